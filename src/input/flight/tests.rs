use super::*;
use crate::ErrorKind;
use crate::conversion::Gain;
use crate::input::caps;
use crate::input::table::Choices;
use crate::input::testing::{assert_close, assert_says, feed_damaged, workbook};
use crate::ionosphere::Leg;

const HEADER: &str = "altitude_km,frequency_hz,voltage_v";

struct Outcome {
    entries: Vec<Entry>,
    is_density: bool,
    warnings: Vec<String>,
}

impl Outcome {
    fn amplitudes(&self) -> Vec<Flagged<f64>> {
        self.entries.iter().flat_map(|entry| &entry.values).map(|value| value.amplitude).collect()
    }

    fn altitude(&self) -> f64 {
        self.entries[0].position.unwrap().altitude
    }
}

fn read_with(bytes: impl AsRef<[u8]>, choices: &Choices, track: Option<&Track>) -> Result<Outcome> {
    let mut data = Data::open(bytes.as_ref(), choices, track, None)?;
    let (mut entries, is_density) = (Vec::new(), data.format.is_density());
    while let Some(batch) = data.next_batch()? {
        entries.extend(batch);
    }
    Ok(Outcome { entries, is_density, warnings: data.finish().warnings })
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Outcome> {
    read_with(bytes, &Choices::default(), None)
}

#[track_caller]
fn refusal(text: &str) -> String {
    read(text).err().expect(text).to_string()
}

fn track(text: &str, launch: Option<&str>) -> Result<Track> {
    let launch = launch.map(Timeline::from_launch).transpose()?;
    Ok(Track::read(text.as_bytes(), &Choices::default(), launch)?.0)
}

#[test]
fn the_header_gives_the_units() {
    for text in [
        "altitude_km,frequency_hz,voltage_v\n100,10000,0.01",
        "altitude_m,frequency_khz,voltage_mv\n100000,10,10",
        "Alt [km],Freq [kHz],Voltage [µV]\n100,10,10000",
        "ALT (KM),F (HZ),VOLTAGE (DBV)\n100,1e4,-40",
        "Height/km,f/kHz,Level (dBµV)\n100,10,80",
        "h_km,f_khz,voltage_rms_uv\n100,10,1e4",
        "alt,freq,V\nkm,kHz,dB re 1 µV\n100,10,80",
        "alt_km;f_khz;dBmV\n100,0;10,0;20,0",
        "alt_km,f_khz,U (V)\n100,10,0.01",
        "alt_km,f_khz,U/V\n100,10,0.01",
        "alt_km,f_khz,u_v\n100,10,0.01",
        "alt,f,U\nkm,kHz,V\n100,10,0.01",
        "alt_km,10 kHz (mV)\n100,10",
        "Flight 12 altitude data\nAlt (km),10 kHz (mV)\n100,10",
        "alt_ft,10 kHz (mV)\n328083.989501312336,10",
        "alt,10 kHz\nkm,mV\n100,10",
        "# Units: mV\nalt_km,V(10kHz)\n100,10",
    ] {
        let read = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_close(read.altitude(), 100e3);
        assert_close(read.entries[0].values[0].frequency.unwrap(), 1e4);
        assert_close(read.amplitudes()[0].unwrap(), 0.01);
        assert!(!read.is_density, "{text}");
    }
}

#[test]
fn every_spelling_of_a_density_is_one_microvolt_per_root_hertz() {
    for (unit, number) in [
        (" (V/√Hz)", "1e-6"),
        (" (uV/rtHz)", "1"),
        (" [nV/sqrt(Hz)]", "1000"),
        (" mV/sqrt(Hz)", "1e-3"),
        (" (µVrms/√(Hz))", "1"),
        (" (V Hz^-1/2)", "1e-6"),
        (" (V/Hz^0.5)", "1e-6"),
        (" (µV/?Hz)", "1"),
        ("_uv_per_sqrt_hz", "1"),
        ("_v_rthz", "1e-6"),
        (" (V^2/Hz)", "1e-12"),
        (" (V² Hz⁻¹)", "1e-12"),
        (" (V**2/Hz)", "1e-12"),
        (" (mV²/Hz)", "1e-6"),
        (" (µV)²/Hz", "1"),
        (" (10^-12 V^2/Hz)", "1"),
        ("_nv2_per_hz", "1e6"),
        (" (dBV/√Hz)", "-120"),
        (" (dBV²/Hz)", "-120"),
        (" (dBV/Hz)", "-120"),
        (" (dB(V^2/Hz))", "-120"),
        (" dB re 1 V^2/Hz", "-120"),
        (" (dB rel. 1 V^2/Hz)", "-120"),
        (" (dB re 1 nV/rtHz)", "60"),
        (" (dBµV/√Hz)", "0"),
        (" (dBm/Hz into 50 Ω)", "-106.98970004336"),
    ] {
        for text in [
            format!("alt_km,f_khz,PSD{unit}\n100,10,{number}"),
            format!("alt_km,10 kHz{unit}\n100,{number}"),
        ] {
            let read = read(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
            let found = read.amplitudes()[0].unwrap();
            assert!(read.is_density && (found / 1e-6 - 1.0).abs() < 1e-9, "{text}: {found}");
        }
    }
}

#[test]
fn a_unit_is_never_guessed() {
    for (heading, cause) in [
        ("voltage", "has no unit"),
        ("voltage_db", "no reference"),
        ("Level (dB/Hz)", "no reference"),
        ("Level (dBm)", "no impedance"),
        ("PSD (dBm/Hz)", "no impedance"),
        ("Level (dBm into 100 Ω)", "10 log10(50 Ω/R)"),
        ("Level (dBFS)", "`--gain`"),
        ("Level (µV/Hz)", "an amplitude density or a power density"),
        ("PSD (dBV)", "named like a density"),
        ("Power (mV)", "named like a power"),
    ] {
        assert_says(refusal(&format!("alt_km,f_hz,{heading}\n100,1e4,1")), cause);
        assert_says(refusal(&format!("alt_km,10 kHz {heading}\n100,1")), cause);
    }
    for (header, cause) in [
        ("altitude,frequency_hz,voltage_v", "`altitude` has no unit"),
        ("altitude_km,frequency_hz,voltage_v,voltage_mv", "could be the voltage"),
        ("altitude_km,log10 3 kHz (V^2/Hz)", "a logarithm"),
        ("altitude_km,3000 (V),5000 (V)", "--unit frequency=Hz"),
        ("altitude_km,ch1 (V),ch2 (V)", "head each channel like"),
        ("altitude_km,Ex 3 kHz (V),Ey 3 kHz (V)", "both at 3 kHz"),
        ("altitude_km,3 kHz (V),5 kHz (V^2/Hz)", "not both spectral densities"),
        ("time_s,3 kHz (V),5 kHz (V)", "--trajectory"),
    ] {
        let row = vec!["100"; header.split(',').count()].join(",");
        assert_says(refusal(&format!("{header}\n{row}")), cause);
    }
    assert_says(refusal("# Units: V/Hz\nalt_km,10 kHz\n100,1"), "in doubt");
}

#[test]
fn bare_numbers_head_channels_once_their_units_are_given() {
    let mut choices = Choices::default();
    choices.units =
        [("frequency", "kHz"), ("voltage", "V^2/Hz")].map(|(a, b)| (a.into(), b.into())).into();
    let read = read_with("alt_km,3,4.5,6\n100,4,9,-1", &choices, None).unwrap();
    assert_eq!(read.amplitudes(), [Ok(2.0), Ok(3.0), Err(Flag::NegativePower)]);
    assert_eq!(read.entries[0].values[1].frequency, Ok(4500.0));
    assert_eq!(read.warnings, [""; 0]);
}

#[test]
fn another_voltage_or_a_column_of_gains_is_told() {
    let warnings = |other: &str| {
        read(format!("{HEADER},{other},v (km/s)\n100,1e4,28,3,1")).unwrap().warnings.join("\n")
    };
    for other in ["Level (mV)", "Level (dBm/Hz)", "VLF (µV)", "Clock 10 MHz (V)"] {
        assert_says(warnings(other), &format!("but `{other}` could be it too"));
    }
    assert_says(warnings("AGC gain (dB)"), "`AGC gain (dB)` is copied but not used");
}

#[test]
fn a_spectrum_may_have_4096_channels_with_three_decimals() {
    let frequency = |bin: u32| f64::from(bin) * 15.625;
    let headings: String =
        (0..=4096).map(|bin| format!(",{:.3} Hz (V^2/Hz)", frequency(bin))).collect();
    let read = read(format!("alt_km{headings}\n100{}", ",1.2345678901234567e-12".repeat(4097)));
    let values = &read.unwrap().entries[0].values;
    assert!(values.iter().map(|value| value.frequency.unwrap()).eq((0..=4096).map(frequency)));
}

#[test]
fn nines_are_missing_unless_the_rows_beside_them_make_them_credible() {
    for (beside, expected) in [(2, Err(Flag::MissingValue)), (9000, Ok(9999.0 * 1e-3))] {
        let text =
            format!("alt_km,3 kHz (mV),5 kHz (mV)\n99,1,{beside}\n100,1,9999\n101,1,{beside}");
        assert_eq!(read(text).unwrap().amplitudes()[3], expected);
    }
}

#[test]
fn a_guessed_code_page_is_told_where_it_touches_the_rows() {
    let header = b"alt_km,f_hz,U (\xb5V),site\n100,1e4,1,".as_slice();
    assert_eq!(read([header, b"Kiruna"].concat()).unwrap().warnings, [""; 0]);
    assert_says(&read([header, b"And\xf8ya"].concat()).unwrap().warnings[0], "line 2");
}

#[test]
fn what_casts_doubt_on_the_whole_file_stops_it() {
    for (rows, cause) in [
        ("", "no rows"),
        ("100,5,1e4,0,25", "line 2: this row has 5 cells"),
        ("100.5,\"10,000\",1", "line 2: `10,000`"),
        ("100,1e4,1\nalt_m,f_khz,v_mv\n1e5,10,1", "line 3: a second table"),
    ] {
        assert_says(refusal(&format!("{HEADER}\n{rows}")), cause);
    }
    let endless = format!("{HEADER}\n{}", "1".repeat(caps::LINE_BYTES + 1));
    assert_eq!(read(endless).err().unwrap().kind(), ErrorKind::TooLarge);
}

#[test]
fn data_and_trajectory_may_spell_their_times_differently() {
    let seconds = "time_s,alt_km\n60,100\n65,110";
    let clock = "UTC,Altitude (m)\n2026-01-31T23:59:58Z,100000\n2026-02-01T00:00:03Z,110000";
    for (trajectory, launch, heading, time) in [
        (seconds, None, "Time", "62"),
        (seconds, None, "t (ms)", "62000"),
        (seconds, None, "MET", "00:01:02"),
        (seconds, None, "Time after launch [s]", "62"),
        (seconds, None, "time", "T+62"),
        (seconds, Some("13:04:00"), "Time (hh:mm:ss)", "13:05:02"),
        (clock, None, "Time (UTC)", "00:00:00"),
        (clock, None, "Date/Time", "01.02.2026 00:00:00"),
        (clock, None, "unix_time", "1769904000"),
        (clock, None, "timestamp", "1769904000000"),
        (clock, None, "timestamp", "1769904000000000000"),
        (clock, None, "Date,UTC", "2026-02-01,00:00:00"),
        (clock, None, "UT (s)", "86400"),
        (clock, None, "Seconds of day", "0"),
        (clock, None, "UT (h)", "24"),
        (clock, Some("23:58:58"), "time_s", "62"),
    ] {
        let track = track(trajectory, launch).unwrap();
        let text = format!("{heading},3 kHz (V)\n{time},1");
        let read = read_with(&text, &Choices::default(), Some(&track));
        assert_close(read.unwrap_or_else(|error| panic!("{text}: {error}")).altitude(), 104e3);
    }
    for (trajectory, heading, time, cause) in [
        (seconds, "time", "13:05:02", "--launch"),
        (clock, "time", "62", "--launch"),
        (clock, "time", "2/1/2026 0:00", "no seconds"),
        (clock, "time", "46054.5", "a spreadsheet's dates"),
        (clock, "time", "noon", "is no time"),
        (clock, "UTC", "130502", "plain numbers"),
    ] {
        let (text, track) =
            (format!("{heading},3 kHz (V)\n{time},1"), track(trajectory, None).unwrap());
        assert_says(read_with(&text, &Choices::default(), Some(&track)).err().expect(&text), cause);
    }
}

#[test]
fn a_trajectory_passes_over_markers_and_names_the_line_of_a_bad_fix() {
    let track = |middle: &str| track(&format!("t_s,alt_km\n60,100\n61,{middle}\n62,104"), None);
    for marker in ["", "-999", "9999"] {
        assert_close(track(marker).unwrap().trajectory.at(61.0).unwrap().altitude, 102e3);
    }
    assert_says(track("0").unwrap_err(), "line 3: the trajectory jumps");
}

#[test]
fn a_gain_states_whether_it_is_in_decibels() {
    for text in ["40dB", "+40,0 db", "100x", "×100", "100 V/V"] {
        assert_close(gain(text).unwrap().unwrap().at(1e4).unwrap(), 100.0);
    }
    assert_says(gain("40").unwrap().unwrap_err(), "40dB or 40x");
    assert!(gain("gain.csv").is_none());

    let table = |text: &str| gains(text.as_bytes(), &Choices::default()).map(|(gain, _)| gain);
    let expected = Gain::Table(vec![[1e3, 20.0], [1e5, 40.0]]);
    assert_eq!(table("f_khz,gain_db\n1,20\n100,40").unwrap(), expected);
    assert_eq!(table("Frequency (Hz);Gain (V/V)\n1e5;100\n1e3;10").unwrap(), expected);
    assert_says(table("f_khz,gain\n1,20").unwrap_err(), "has no unit");
}

#[test]
fn the_apogee_shows_in_the_times_or_in_rows_that_climb_and_fall() {
    let legs = |header: &str, rows: &str| {
        let rows: String = rows.split(' ').map(|row| format!("{row},1\n")).collect();
        let (text, choices) = (format!("{header},3 kHz (V)\n{rows}"), Choices::default());
        let open = || Data::open(text.as_bytes(), &choices, None, None).unwrap();
        let mut data = open();
        data.format.turn = open().turn(|| Ok(())).unwrap();
        let batch = data.next_batch().unwrap().unwrap();
        let word = |entry: &Entry| entry.position.unwrap().leg.map_or("?", Leg::word);
        batch.iter().map(word).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(legs("t_s,alt_km", "90,100 10,100 50,200"), "down up up");
    assert_eq!(legs("t_s,alt_km", "10,200 20,190"), "down down");
    assert_eq!(legs("alt_km", "100 99.9 200 100"), "up up up down");
    assert_eq!(legs("alt_km", "100 150 200"), "? ? ?");
    assert_eq!(legs("alt_km", "100 200 100 200"), "? ? ? ?");
    assert_eq!(legs("alt_km,leg", "100,down 200,up"), "down up");
}

#[test]
fn damaged_files_give_a_refusal_or_finite_numbers() {
    let plain = format!("{HEADER},note\n100,1e4,0.25,\"a, b\"\n150.5,21000,1e-3,\n310,3e3,1,c\n");
    let wide = "Flight 12\r\nTime;Alt;3,5 kHz;V(5kHz)\r\nUTC;km;dBµV/√Hz;V²/Hz\r\n\
                1.2.2026 13:04:05,5 +01:00;100,5;10;40,25\r\n20260201T130406Z;120;21;38\r\n";
    let book = workbook(&[("A", "altitude_km,frequency_hz,voltage_v\n100,1e4,0.25")]);
    assert_eq!(read(wide).unwrap().amplitudes().len(), 4);
    feed_damaged(&[plain.as_bytes(), wide.as_bytes(), &book], |bytes| {
        drop(Track::read(bytes, &Choices::default(), None));
        let amplitudes = read(bytes).map(|read| read.amplitudes()).unwrap_or_default();
        assert!(amplitudes.into_iter().flatten().all(f64::is_finite));
    });
}

#[test]
fn an_unknown_heading_over_clock_times_is_named() {
    for rows in
        ["2026-01-15T11:05:00Z,80.5", "11:05:00,80.5", "15.01.2026 11:05:00;80,5", "T+01:01\t80.5"]
    {
        let mark = [';', '\t', ','].into_iter().find(|mark| rows.contains(*mark)).unwrap();
        let refused =
            track(&format!("Uhrzeit{mark}altitude_km\n{rows}\n"), None).unwrap_err().to_string();
        assert!(refused.contains("Uhrzeit") && refused.contains("--column"), "{refused}");
    }
}
