//! Trajectories, radar tables and workbooks that are easy to misread, from `tests/data/files/faults`.
//!
//! Every file is made up. The rocket is at (100 + t) km, t seconds after a launch at 09:15:00 UTC on
//! 4 March 2026. `seconds.csv` and `utc.csv` hold one reading, at 70 s.

use std::fs;
use std::process::Stdio;

use crate::support::{Folder, Run, cells, in_repository};

/// What `level.csv` gives with no gain, V/m.
const FIELD: f64 = 6.748e-5;

/// A folder with the sound files, and those of one `kind`.
pub fn folder(kind: &str) -> Folder {
    let (folder, faults) = (Folder::with(&[]), in_repository("tests/data/files/faults"));
    let files =
        [faults.join(kind), faults].into_iter().rev().flat_map(|at| fs::read_dir(at).unwrap());
    for path in files.map(|file| file.unwrap().path()).filter(|path| path.is_file()) {
        folder.write(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    folder
}

/// Runs a command line, in which double quotes keep words together.
pub fn run(folder: &Folder, line: &str) -> Run {
    let words = line.split('"').enumerate().flat_map(|(at, part)| match at % 2 {
        0 => part.split_whitespace().collect(),
        _ => vec![part],
    });
    folder.run(&words.collect::<Vec<_>>())
}

pub fn convert(folder: &Folder, flags: &str) -> Run {
    run(folder, &format!("convert design.yaml {flags}"))
}

/// Converts `seconds.csv` along a trajectory with this text.
fn along(trajectory: &str, flags: &str) -> Run {
    let folder = folder("");
    folder.write("track.csv", trajectory);
    convert(&folder, &format!("seconds.csv --trajectory track.csv {flags}"))
}

fn profile(text: &str, flags: &str) -> Run {
    run(&Folder::with(&[("mine.csv", text)]), &format!("profile mine.csv {flags}"))
}

impl Run {
    #[track_caller]
    pub fn gives(self, column: &str, expected: &[f64]) -> Self {
        let run = self.expect(0);
        let found = run.column(column);
        let close = |(found, expected): (&f64, &f64)| (found / expected - 1.0).abs() < 2e-4;
        assert!(found.len() == expected.len() && found.iter().zip(expected).all(close), "{run:#?}");
        run
    }

    #[track_caller]
    pub fn lies_at(self, km: &[f64]) -> Self {
        self.gives("altitude_km", km)
    }

    #[track_caller]
    fn does_not_say(self, part: &str) -> Self {
        assert!(!self.stderr.contains(part), "`{part}` is in: {}", self.stderr);
        self
    }
}

#[test]
fn a_clock_may_be_split_over_columns() {
    let folder = folder("split-clock");
    let line = "data.csv --trajectory path.csv --launch 09:15:00";
    convert(&folder, line).lies_at(&[150.0, 170.0]).says("`HOUR`, `MIN` and `SEC`");
    for (headings, cells, flags) in [
        ("hour,minute,second", "9,16,10", ""),
        ("hour,minute,second", "9,16,10", "--column time=second"),
        ("UTC_Hour,UTC_Min,UTC_Sec", "9,16,10", ""),
        ("YYYY,MM,DD,HH,MM,SS,ms", "2026,3,4,9,16,9,999.999", ""),
        ("Hour (h),Minute (min),Second (s)", "9,16,10", ""),
        ("h,m,s", "9,16,10", "--column time=s"),
        ("GPS_Hour,GPS_Min,GPS_Sec", "9,16,10", ""),
        ("UTH,UTM,UTS", "9,16,10", "--column time=UTS"),
        ("hr,min,Sek", "9,16,10", "--column time=Sek"),
        ("time_h,time_min,time_s", "9,16,10", ""),
        ("time_h,time_min,time_s", "0.01944,1.1667,70", ""),
        ("min,sec", "1,10", ""),
    ] {
        folder.write("data.csv", format!("{headings},10 kHz (uV)\n{cells},100\n"));
        convert(&folder, &format!("{line} {flags}")).lies_at(&[170.0]);
    }
}

#[test]
fn gps_time_is_18_seconds_ahead_and_a_heading_only_raises_the_doubt() {
    let folder = folder("gps-scale");
    convert(&folder, "utc.csv --trajectory gpst.csv").lies_at(&[170.0]).does_not_say("18 s");
    convert(&folder, "utc.csv --trajectory heading.csv")
        .lies_at(&[152.0])
        .says("18 s ahead of UTC");
    for text in [
        "# Time system: GPST\ntime,alt_km\n09:16:23,165\n09:16:33,175",
        "gps_week,gps_seconds,alt_km\n2408,292583,165\n2408,292593,175",
    ] {
        folder.write("track.csv", text);
        convert(&folder, "utc.csv --trajectory track.csv").lies_at(&[170.0]);
    }
}

#[test]
fn an_unknown_zone_is_never_taken_for_utc() {
    let folder = folder("gps-scale");
    folder.write("data.csv", "time,10 kHz (uV)\n09:16:10 HKT,100\n");
    convert(&folder, "data.csv --trajectory gpst.csv").expect(2).says("zone of one is not known");
    convert(&folder, "data.csv --trajectory path.csv --launch 09:15:00")
        .lies_at(&[170.0])
        .says("is not known");
}

#[test]
fn a_leap_second_is_one_second() {
    let folder = folder("");
    for [before, after] in [["2016-12-31T", "2017-01-01T"], ["", ""]] {
        let fixes = format!(
            "{before}23:59:59,150\n{before}23:59:60,151\n{after}00:00:00,152\n{after}00:00:04,156"
        );
        folder.write("track.csv", format!("UTC,altitude_km\n{fixes}\n"));
        folder.write(
            "data.csv",
            format!("UTC,10 kHz (uV)\n{before}23:59:60.5,1\n{after}00:00:02,1\n"),
        );
        convert(&folder, "data.csv --trajectory track.csv").lies_at(&[151.5, 154.0]);
    }
}

#[test]
fn an_altitude_that_a_receiver_holds_is_not_used() {
    let run = convert(&folder("frozen-fix"), "seconds.csv --trajectory held.csv").expect(0);
    assert_eq!(cells(&run.says("the altitude repeats").stdout, "flag"), ["time_outside"]);

    let track = |altitude: &dyn Fn(f64) -> f64| {
        let row = |t: u8| format!("{t},{}\n", altitude(t.into()));
        format!("time_s,altitude_km\n{}", (0..=140).map(row).collect::<String>())
    };
    let regained =
        along(&track(&|t| if (60.0..90.0).contains(&t) { 160.0 } else { 100.0 + t }), "");
    assert_eq!(cells(&regained.stdout, "flag"), ["trajectory_gap"]);
    along(&track(&|t| if t == 70.0 { 169.1 } else { 100.1 + t }), "").lies_at(&[170.1]);
    // Rounded altitudes repeat at the apogee, and are sound.
    for per_km in [1.0, 10.0, 1000.0] {
        let coast = |t: f64| (per_km * (200.0 - 0.0046 * (t - 70.0).powi(2))).round() / per_km;
        along(&track(&coast), "").lies_at(&[200.0]).does_not_say("repeats");
    }
}

#[test]
fn two_densities_are_refused_or_told() {
    run(&folder("input-density"), "profile model.txt")
        .expect(2)
        .says("both `Ne(in)` and `Ne(out)`");
    let rows = "\n100,1e9,2e9\n110,1e10,2e10";
    profile(&format!("alt_km,Ne,Ne(calc){rows}"), "").expect(0).says("`Ne(calc)` could be it too");
    profile(&format!("alt_km,Ne(a),Ne(b){rows}"), "").expect(2).says("both `Ne(a)` and `Ne(b)`");
}

#[test]
fn a_channel_that_may_hide_a_fraction_is_refused() {
    let folder = folder("mangled-channel");
    convert(&folder, "table.csv").expect(2).says("`x5_6kHz_uV` could hold a decimal fraction");
    for name in ["5k6Hz (uV)", "f5_6kHz_uV", "V5_6kHz_uV"] {
        folder.write("table.csv", format!("altitude_km,{name}\n150,1\n"));
        convert(&folder, "table.csv").expect(2).says("decimal fraction");
    }
}

#[test]
fn a_trajectory_names_the_columns_that_it_left() {
    let frame = convert(&folder("cartesian-z"), "seconds.csv --trajectory frame.csv");
    frame.lies_at(&[170.0]).says("not used: `X (km)`, `Y (km)` and `Z (km)`");
    along("t_s,X (km),Z (km),Höhe (km)\n65,1,161,165\n75,2,171,175", "")
        .says("`Höhe (km)` could be it too")
        .says("horizontal plane");
    along("t_s,alt_km,baro alt (m)\n65,165,1\n75,175,1", "").says("`baro alt (m)` could be it too");
    along("t_s,alt_km,Range (km)\n65,165,1\n75,175,1", "").does_not_say("could be it too");
}

#[test]
fn a_loss_is_no_gain_and_a_complex_gain_gives_its_magnitude() {
    let (tables, simulated) = (folder("gain-advice"), folder("spice-gain"));
    let chosen = "level.csv --gain loss.csv --column \"gain.gain=Attenuation (dB)\"";
    convert(&tables, chosen).expect(2).says("gain.gain=-dB");
    for flags in ["", "--unit gain.gain=V/V"] {
        convert(&tables, &format!("level.csv --gain complex.csv {flags}"))
            .gives("field_v_per_m", &[FIELD / 100.0]);
    }
    convert(&simulated, "level.csv --gain ac.txt").gives("field_v_per_m", &[FIELD / 100.0]);
    convert(&simulated, "level.csv --gain amp.s2p").expect(2).says("Touchstone");
    for text in [
        "frequency v(out)/v(in) v(out)/v(in)\n1e3 60 80\n1e5 60 80",
        "f_hz,Im(gain),Re(gain)\n1e3,80,60\n1e5,80,60",
        "f_hz,gain\n1e3,(60+80j)\n1e5,(60+80j)",
    ] {
        tables.write("gain.txt", text);
        convert(&tables, "level.csv --gain gain.txt").gives("field_v_per_m", &[FIELD / 100.0]);
    }
    for text in
        ["f_hz,ReH,ImH\n1e3,60,80\n1e5,60,80", "Freq.\tV(n2)\n1e3\t(40dB,1°)\n1e5\t(40dB,1°)"]
    {
        tables.write("gain.txt", text);
        convert(&tables, "level.csv --gain gain.txt --column gain.gain=2")
            .gives("field_v_per_m", &[FIELD / 100.0]);
    }
    tables.write("gain.txt", "f_hz,Gain real (V/V)\n1e3,60\n1e5,60");
    convert(&tables, "level.csv --gain gain.txt").expect(2).says("give its magnitude");
}

#[test]
fn a_field_is_not_converted_twice() {
    let folder = folder("already-field");
    for flags in ["", "--unit voltage=mV"] {
        convert(&folder, &format!("field.csv {flags}")).expect(2).says("is already a field");
    }
    folder.write("noted.csv", "# Units: mV/m\naltitude_km,10 kHz\n150,1");
    convert(&folder, "noted.csv").expect(2).says("is already a field");
    for heading in ["E (µV/m/√Hz)", "PSD ((V/m)^2/Hz)", "PSD (V^2 m^-2 Hz^-1)", "level_dbuv_per_m"]
    {
        folder.write("field.csv", format!("altitude_km,frequency_hz,{heading}\n150,1e4,1\n"));
        convert(&folder, "field.csv").expect(2).says("is already a field").does_not_say("--unit");
    }
}

#[test]
fn a_profile_may_be_a_plasma_frequency() {
    let folder = folder("plasma-frequency");
    run(&folder, "profile named.csv").has("ne_m3", 100.0, 1.2404e10).has("ne_m3", 120.0, 4.9617e10);
    for key in ["ne", "log_ne"] {
        run(&folder, &format!("profile short.csv --column {key}=fp"))
            .expect(2)
            .says("plasma frequency");
    }
}

#[test]
fn a_bad_cell_is_missing_and_a_bad_column_can_be_dropped() {
    let folder = folder("failed-fit");
    let read = run(&folder, "profile ti.txt").has("ne_m3", 93.0, 2e10).has("ti_k", 93.0, 180.0);
    read.says("took 1 cell as missing, starting at line 3");
    run(&folder, "profile ti.txt --column ti=none")
        .expect(0)
        .says("not used: `TI`")
        .does_not_say("recognise");
    profile("alt_km,ne\n100,1e4\n105,failed\n110,1e20\n120,1e5\n130,2e5", "")
        .has("ne_m3", 120.0, 1e11);
    along("t_s,alt_km\n60,160\n65,165\nlost,1\n70,no fix\n75,175", "")
        .lies_at(&[170.0])
        .says("`no fix`");
}

#[test]
fn a_table_of_several_times_or_places_is_refused_as_such() {
    let records = folder("many-records");
    run(&records, "profile records.txt").expect(2).says("runs over time");
    let two: Vec<String> = records.read("records.txt").lines().take(7).map(String::from).collect();
    profile(&two.join("\n"), "").expect(2).says("runs over time");
    profile("lat,alt_km,ne_m3\n60,100,1e9\n62,100,2e9\n60,110,3e9\n62,110,4e9", "")
        .says("runs over latitude");
    run(&folder("scattered-places"), "profile plasma.csv --neutrals air.txt")
        .expect(2)
        .says("runs over latitude");
}

#[test]
fn a_total_below_dates_and_a_row_of_dashes_are_no_rows() {
    let text = "date,alt_km,ne_m3\n,-,-\n2021-01-13,90,1e9\n2021-01-13,100,2e9\nTotal,190,3e9";
    assert_eq!(profile(text, "").expect(0).column("altitude_km"), [90.0, 100.0]);
}

#[test]
fn two_fixes_close_together_may_share_a_time() {
    convert(&folder("repeated-time"), "seconds.csv --trajectory simulated.csv").lies_at(&[170.0]);
}

#[test]
fn clock_times_need_no_unit() {
    for flags in ["", "--unit \"trajectory.time=clock time\""] {
        convert(&folder("remark-as-unit"), &format!("utc.csv --trajectory range.csv {flags}"))
            .lies_at(&[170.0]);
    }
}

#[test]
fn spectra_are_read_from_a_data_frame_and_from_an_archives_listing() {
    let frame = "frame.csv --trajectory path.csv --column time=1 --unit time=s --unit frequency=Hz --unit voltage=uV";
    let (listing, seconds) = (folder("matrix-header"), folder(""));
    seconds.write("frame.csv", listing.read("frame.csv"));
    for run in [convert(&seconds, frame), convert(&listing, "listing.txt --trajectory path.csv")] {
        run.lies_at(&[170.0, 170.0, 172.0, 172.0]).gives("frequency_hz", &[5e3, 1e4, 5e3, 1e4]);
    }
}

#[test]
fn two_traces_are_both_named_as_the_voltage() {
    let refusal = convert(&folder("frequency-unseen"), "traces.csv").expect(2);
    refusal.says("both `Trace 1 (dBṼ)` and `Trace 2 (dBṼ)` could be the voltage");
}

#[test]
fn flight_computers_names_and_units_are_known() {
    let folder = folder("logger-names");
    convert(&folder, "seconds.csv --trajectory ts.csv").lies_at(&[170.0]);
    for unit in ["mm", "0.001 m"] {
        convert(
            &folder,
            &format!("seconds.csv --trajectory mm.csv --unit \"trajectory.altitude={unit}\""),
        )
        .lies_at(&[170.0]);
    }
    along("t_s,Ft-AGL\n65,500000\n75,500000.1", "").lies_at(&[152.4]).says("above the ground");
    for speed in ["velocity[m/s]", "Steig (m/s)", "speed_m_s"] {
        along(&format!("Zeit,altitude[m],{speed}\n65,1,1\n75,2,2"), "")
            .expect(2)
            .says("trajectory.time=HEADING");
    }
}

#[test]
fn an_archives_format_is_named() {
    let folder = folder("binary-unnamed");
    folder.write("a.mat", "MATLAB 5.0 MAT-file");
    folder.write("a.wav", b"RIFF\x24\0\0\0WAVEfmt ");
    folder.write("a.nc", b"CDF\x01\0\0\0\0");
    let example = "python/examples/waveform_from_cdf.py";
    for (file, format) in
        [("waves.cdf", "in CDF"), ("a.mat", "MAT"), ("a.wav", "WAV"), ("a.nc", "netCDF")]
    {
        convert(&folder, file).expect(2).says(&format!("{format} format")).says(example);
    }
    assert!(in_repository(example).exists());
}

#[test]
fn a_lost_square_is_not_a_root() {
    convert(&folder("lost-square"), "spectrum.csv").expect(2).says("lost a character");
}

#[test]
fn a_workbook_gives_whole_seconds_and_no_uncalculated_formulas() {
    let folder = folder("workbook");
    let km: Vec<f64> = (101..=120).map(f64::from).collect();
    convert(&folder, "seconds.xlsx --trajectory path.csv").lies_at(&km);
    convert(&folder, "flight-formula-zero.xlsx").expect(2).says("never calculated");
    run(&folder, "profile formula-uncached-ne.xlsx").expect(2).says("never calculated");
}

/// Whether a profile at White Sands counts as dark, with this comment and these columns for its time.
fn is_dark(comment: &str, headings: &str, cells: &str) -> bool {
    let row = |values| format!("32.4,-106.3,{cells},{values}");
    let rows = [row("80,5e8"), row("300,5e11")].join("\n");
    let text = format!("# {comment}\nlat,lon,{headings},alt_km,ne_m3\n{rows}");
    profile(&text, "").expect(0).stdout.contains("dark")
}

#[test]
fn an_unknown_hour_keeps_the_sunlit_cases() {
    let folder = folder("zone-and-day");
    run(&folder, "evaluate morning.yaml --no-report")
        .expect(1)
        .says("no sure hour")
        .says("its time is unknown, so it counts as sunlit: give `time`");
    run(&folder, "profile day-91.csv").expect(0).says("month 4, 11.4 h solar time");
    assert!(is_dark("", "doy,hour", "196,8") && !is_dark("", "doy,hour (MT)", "196,8"));
    let at = |comment, time| is_dark(comment, "time", &format!("2021-07-15 {time}"));
    assert!(at("", "07:30 UT") && at("", "01:30 MDT"));
    for time in ["07:30 HKT", "07:30 Alaska Daylight Time", "07:30 (Mountain)", "07:30 MT"] {
        assert!(!at("", time), "{time}");
    }
    assert!(!at("Time zone: Denver", "07:30"));
}

#[test]
fn the_date_of_a_calibration_does_not_make_a_july_noon_dark() {
    let folder = folder("date-in-a-comment");
    let cases = |entry: &str| {
        folder.write("entry.yaml", folder.read("noon.yaml").replace("noon.csv", entry));
        let table = run(&folder, "table entry.yaml --altitude 100km --frequency 10kHz").expect(0);
        (table.stdout.lines().count() - 1, table.stderr)
    };
    let at = |time| format!("{{file: noon.csv, latitude: 69.3, longitude: 16, time: {time}}}");
    let (count, told) = cases("noon.csv");
    // One case is in the body's shadow, and one is sunlit.
    assert_eq!(count, 2);
    assert!(told.contains("give `latitude`, `longitude` and `time`"), "{told}");
    let (count, told) = cases(&at("2024-07-15T11:00Z"));
    assert_eq!(count, 2);
    assert!(!told.contains("unknown"), "{told}");
    assert_eq!(cases(&at("2024-01-10T23:00Z")).0, 1);
}

#[test]
fn a_stated_place_and_time_go_before_the_files_and_stay_in_the_design() {
    let folder = folder("zone-and-day");
    let evaluate = |keys: &str| {
        let entry = format!("{{file: morning.csv, {keys}}}");
        folder.write("stated.yaml", folder.read("morning.yaml").replace("morning.csv", &entry));
        run(&folder, "evaluate stated.yaml --out out")
    };
    evaluate("time: 2021-07-15T01:00-06:00").says("white-sands/jul-night");
    for place in ["latitude: 69.6 deg, longitude: -340.8 deg", "latitude: 69.6 N, longitude: 19.2"]
    {
        evaluate(&format!("{place}, time: 2024-01-13T21:00Z"))
            .says("jan-night-solarmax")
            .says("22.3 h");
        run(&folder, "evaluate out/design.yaml --no-report").says("69.6°").says("month 1, 22.3 h");
    }
    for (keys, cause) in [
        ("latitude: 69.6 deg", "`longitude` is missing"),
        ("latitude: 96 deg, longitude: 0", "from −90 to 90"),
        ("time: 01/02/2024 21:00", "no sure date"),
        ("time: 2024-01-13 21:00 MT", "zone is not known"),
    ] {
        evaluate(keys).expect(2).says(cause);
    }
}

#[test]
fn loads_counts_remarks_and_thin_plasma() {
    let folder = folder("small");
    // −100 dBm in 50 Ω is 2.236 µV, and `level.csv` holds 100 µV.
    convert(&folder, "dbm.csv").gives("field_v_per_m_rthz", &[FIELD * 0.02236]);
    convert(&folder, "counts.csv").expect(2).says("voltage=N V^2/Hz");
    let counts = convert(&folder, "counts.csv --unit \"voltage=5.82e-9 V^2/Hz\"");
    counts.gives("voltage_v_rthz", &[(12.0 * 5.82e-9_f64).sqrt()]);

    let table = run(&folder, "table comment.yaml --altitude 150km --frequency 10kHz");
    let z = whipz::Complex64::new(1e-6, std::f64::consts::TAU * 1e4 * 20e-12).inv();
    table.gives("zin_re", &[z.re]).gives("zin_im", &[z.im]).says("a comment says 75 Ω");

    profile("alt_km,ne_cm3\n90,12\n100,32.4", "").has("ne_m3", 100.0, 3.24e7);
    profile("alt_km,ne_m3,ti_k,Te/Ti\n90,1e9,200,150\n100,1e9,200,150", "--unit te_over_ti=0.01")
        .has("te_k", 90.0, 300.0);
}

#[test]
fn a_tab_may_stand_before_a_comment_in_a_scenario() {
    let folder = folder("");
    let tabbed = folder.read("design.yaml").replace('\n', "\t# so\n\t# and so\n");
    folder.write("design.yaml", tabbed);
    convert(&folder, "level.csv").gives("field_v_per_m", &[FIELD]);
}

#[test]
fn rows_outside_the_designs_altitudes_keep_their_fields_and_are_flagged() {
    let csv =
        run(&folder(""), "convert convert-altitude.yaml convert-altitude.csv").expect(0).stdout;
    let outside: Vec<bool> =
        cells(&csv, "flag").iter().map(|flags| flags.contains("outside_design")).collect();
    let kept: Vec<bool> =
        cells(&csv, "field_v_per_m").iter().map(|cell| !cell.is_empty()).collect();
    assert_eq!(outside, [false, true, false, true, false]);
    assert_eq!(kept, [false, true, true, true, false]);
}

#[test]
fn a_built_in_ionosphere_is_no_file() {
    let refusal = run(&folder(""), "evaluate built-in-as-file.yaml --no-report").expect(2);
    refusal.says("is built in and complete").does_not_say("did you mean");
}

#[test]
fn the_page_is_written_though_the_rows_reader_has_left() {
    let folder = folder("");
    folder.write("long.csv", format!("altitude_km,10 kHz (uV)\n{}", "150,1\n".repeat(20_000)));
    let mut command = folder.command(&["convert", "design.yaml", "long.csv", "--out", "page"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());
    assert!(folder.read("page/report.html").contains("20000"));
}
