//! Instruments' own exports, and values as engineers type them. The bench readings are those of a circuit
//! with C2 = 11 pF.

use serde_json::Value;

use crate::support::{Folder, Run, in_repository, number};

/// A copy of one folder of small inputs.
fn folder(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    for entry in std::fs::read_dir(in_repository("tests/data/files/faults").join(name)).unwrap() {
        let entry = entry.unwrap();
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    folder
}

/// Runs a `line` whose words are set apart by spaces, except within double quotes.
fn run(folder: &Folder, line: &str) -> Run {
    let mut words = Vec::new();
    for (index, piece) in line.split('"').enumerate() {
        if index % 2 == 1 {
            words.push(piece);
        } else {
            words.extend(piece.split_whitespace());
        }
    }
    folder.run(&words)
}

#[track_caller]
fn refused(folder: &Folder, line: &str, cause: &str) -> String {
    let message = run(folder, line).expect(2).stderr;
    assert!(message.contains(cause), "{line}: {message}");
    message
}

#[track_caller]
fn result(folder: &Folder, line: &str, status: i32) -> Value {
    run(folder, &format!("{line} --json --no-report")).expect(status).json()
}

/// Asserts that a fit finds the 11 pF to within `error` pF, and that it read phases.
#[track_caller]
fn assert_fits(folder: &Folder, readings: &str, error: f64) {
    let fit = result(folder, &format!("fit fe.yaml {readings}"), 0);
    assert!((1e12 * number(&fit, "/values/0/value") - 11.0).abs() < error, "{readings}: {fit}");
    assert!(number(&fit, "/residual_deg") < 0.05, "{readings}: {fit}");
}

fn snr(folder: &Folder, line: &str) -> f64 {
    number(&result(folder, line, 0), "/limits/0/value")
}

#[test]
fn a_bare_number_beside_a_unit_is_refused_with_what_was_meant() {
    let folder = folder("bare-number-beside-a-unit");
    for (name, meant) in
        [("once", "`10 kΩ`"), ("comma", "`4.7 kΩ`"), ("length", "`1.5 m`"), ("gain", "`20 dB`")]
    {
        refused(&folder, &format!("optimize {name}.yaml"), meant);
    }
    assert!(run(&folder, "evaluate milliohm.yaml --no-report").stderr.contains("in milliohms"));

    let sound = folder.read("milliohm.yaml").replace("1000 mohm", "100 MΩ");
    folder.write("s.yaml", sound.replace("[3 kHz, 60 kHz]", "[100, 120 kHz]"));
    refused(&folder, "evaluate s.yaml", "did you mean `100 kHz`");
    // A stored design keeps its meaning, and so does a number that can only be SI.
    folder.write("stored.yaml", format!("format: 1\n{}", folder.read("s.yaml")));
    folder.write("si.yaml", sound.replace("[3 kHz,", "[3000,"));
    for (name, lowest) in [("stored.yaml", 100.0), ("si.yaml", 3e3)] {
        assert_eq!(
            run(&folder, &format!("table {name}")).expect(0).column("frequency_hz")[0],
            lowest
        );
    }
    refused(
        &folder,
        "evaluate si.yaml --set \"plasma.density_scale=[5, 50 %]\"",
        "`5` has no unit",
    );
}

#[test]
fn omega_is_no_impedance() {
    let folder = folder("omega-taken-for-ohm");
    assert!(!refused(&folder, "table s.yaml", "{z: HEADING}").contains("z: ω"));
    refused(&folder, "table advised.yaml", "`ω` does not give the impedance");
}

#[test]
fn a_fit_reads_the_phase_or_refuses_to_leave_it() {
    let folder = folder("fit-drops-the-phase");
    for readings in ["inverted.csv --column gain=4", "inverted.csv", "traces.csv"] {
        let causes = result(&folder, &format!("fit fe.yaml {readings}"), 1)["causes"].to_string();
        assert!(causes.contains("the signal is inverted"), "{causes}");
    }
    for heading in ["Winkel (Grad)", "Winkel (°)", "x1"] {
        folder.write("other.csv", folder.read("inverted.csv").replace("CH3 Phase(Deg)", heading));
        refused(&folder, "fit fe.yaml other.csv", "could be the phase");
        result(&folder, "fit fe.yaml other.csv --column phase=none", 0);
    }
    folder.write("lag.csv", folder.read("inverted.csv").replace("CH3 Phase", "Phase lag"));
    refused(&folder, "fit fe.yaml lag.csv", "--unit phase=-deg");
}

#[test]
fn a_logarithm_in_a_heading_is_never_passed_over() {
    let folder = folder("weakest-log-heading");
    for name in ["s", "db", "negative"] {
        refused(&folder, &format!("evaluate {name}.yaml"), "named like a logarithm");
    }
    let stated = "--set \"signal.weakest.units={field: dBµV/m/√Hz}\"";
    refused(&folder, &format!("evaluate negative.yaml {stated}"), "named like a logarithm");
    let one = snr(&folder, "evaluate db.yaml --set \"signal.weakest=1 µV/m/rtHz\"");
    assert!((snr(&folder, &format!("evaluate db.yaml {stated}")) - one - 6.0).abs() < 1e-6);
}

#[test]
fn a_fit_takes_an_export_and_a_dummy_for_each_sweep() {
    let folder = folder("fit-needs-a-dummy-column");
    let both = "22pF.csv 1M-120pF.csv --dummy \"22 pF\"";
    assert_fits(&folder, "22pF.csv --dummy \"22 pF\"", 0.5);
    assert_fits(&folder, &format!("{both} --dummy \"1 MΩ, 120 pF\""), 0.05);
    for (readings, cause) in [
        (both, "1M-120pF.csv:4: no column is known as a dummy's part"),
        ("22pF.csv --dummy 22pF --dummy 1nF", "is given 2 times, for 1 file"),
        ("22pF.csv --dummy \"4,7 pF\"", "`4` has no unit"),
        ("22pF.csv --dummy \"1 pF, 2 pF\"", "two parts of one kind"),
        ("22pF.csv 22pF.csv --dummy 22pF --dummy 1nF", "the readings of 22pF.csv again"),
    ] {
        refused(&folder, &format!("fit fe.yaml {readings}"), cause);
    }
    folder.write("1M-120pF.csv", folder.read("1M-120pF.csv").replace("-0.755", "-1.755"));
    let fit = result(&folder, &format!("fit fe.yaml {both} --dummy 120p,1M"), 1);
    assert_eq!(fit["causes"][0], "the reading on line 6 of file 2 is wrong");
    assert_eq!(
        [&fit["inputs"][1]["name"], &fit["inputs"][2]["name"]],
        ["22pF.csv", "1M-120pF.csv"]
    );
}

#[test]
fn each_layout_of_a_sweep_gives_the_same_fit() {
    let folder = folder("fit-needs-a-dummy-column");
    let rows: [[f64; 3]; 4] =
        [[3e3, -3.59, 7.09], [8e3, -3.532, 2.27], [2e4, -3.525, -0.07], [6e4, -3.538, -3.12]];
    for (header, row) in [
        (
            "Frequency (Hz),Channel 1 Magnitude (dB),Channel 2 Magnitude (dB),Channel 2 Phase (*)",
            "{f},0.01,{db},{deg}",
        ),
        ("Frequency (Hz),Channel 2 Magnitude (X),Channel 2 Phase (°)", "{f},{x},{deg}"),
        ("#, Frequency (Hz), Amplitude (Vpp), Gain (dB), Phase (°)", "{n}, {f}, 0.2, {db}, {deg}"),
        ("in Sa,Frequency in Hz,Gain in dB,Phase in °,Amplitude in Vpp", "{n},{f},{db},{deg},1"),
        (
            "Frequency (Hz);Trace 1: Gain: Real ();Trace 1: Gain: Imaginary ();Trace 1: Gain: Magnitude (dB);Trace 2: Gain: Phase (°)",
            "{f};{re};{im};{db};{deg}",
        ),
        (
            "Start,3000\nPoints,4\nBode Data\nFrequency [Hz], Amplitude [dB], Phase [deg]",
            "{f}, {db}, {deg}",
        ),
        ("Frequency,Gain,Phase\n,CH2,CH2\nHz,dB,deg", "{f},{db},{deg}"),
        ("Frequency,Gain,Phase", "{f} Hz,{db} dB,{deg}°"),
        ("f (Hz),Gain (dB),-Phase (deg)", "{f},{db},{lag}"),
        ("f (Hz),V in (Vpp),V out (Vpk),Phase (deg)", "{f},2,{x},{deg}"),
        ("Freq.\tV(in)\tV(out)", "{f}\t(0dB,0°)\t({db}dB,{deg}°)"),
    ] {
        let mut text = format!("{header}\n");
        for ([f, db, deg], n) in rows.into_iter().zip(1..) {
            let x = 10_f64.powf(db / 20.0);
            let (im, re) = deg.to_radians().sin_cos();
            let cells = [
                ("n", f64::from(n)),
                ("f", f),
                ("db", db),
                ("deg", deg),
                ("lag", -deg),
                ("x", x),
                ("re", x * re),
                ("im", x * im),
            ];
            let filled = |row: String, (key, value): (&str, f64)| {
                row.replace(&format!("{{{key}}}"), &value.to_string())
            };
            text += &cells.into_iter().fold(format!("{row}\n"), filled);
        }
        folder.write("sweep.txt", &text);
        assert_fits(&folder, "sweep.txt --dummy 22pF", 0.1);
    }
}

#[test]
fn a_column_that_could_be_a_dummys_part_must_be_named_or_dropped() {
    let folder = folder("fit-drops-the-dummy-resistor");
    let chosen = "r.csv --column \"dummy_c=Cd (pF)\"";
    for readings in ["r.csv", "r.csv --dummy 22pF --column dummy_c=2", chosen] {
        refused(&folder, &format!("fit fe.yaml {readings}"), "`Rd (Mohm)` was not read");
    }
    assert_fits(&folder, &format!("{chosen} --column dummy_r=Rd"), 0.05);
}

#[test]
fn numbered_columns_work_whatever_stands_above_the_table() {
    let folder = folder("text-above-taken-for-the-header");
    folder.write("dated.txt", format!("Run of day\n2024 1 15\n{}", folder.read("titled.txt")));
    for (file, altitude, density) in [
        ("titled.txt --unit ne=cm-3", 90.0, 4e9),
        ("dated.txt --unit ne=cm-3", 90.0, 4e9),
        ("semicolons.dat", 100.0, 2e10),
        ("short-header.txt --unit ne=cm-3", 90.0, 3e9),
    ] {
        let profile =
            run(&folder, &format!("profile {file} --column altitude=1 --column ne=2")).expect(0);
        let row = profile.column("altitude_km").iter().position(|km| *km == altitude).unwrap();
        assert_eq!(
            (profile.column("altitude_km")[0], profile.column("ne_m3")[row]),
            (80.0, density),
            "{file}"
        );
    }
    for flags in ["", "--column gain.frequency=1 --column gain.gain=2"] {
        refused(
            &folder,
            &format!("convert d.yaml row.csv --gain steps.txt {flags}"),
            "holds 3 runs",
        );
    }
}

#[test]
fn a_header_may_put_a_name_above_a_frequency_above_a_unit() {
    let folder = folder("gain-headings");
    folder.write("wide.csv", "Altitude,CH1,CH2\n,10000 Hz,20 kHz\nkm,mV,mVpp\n150,1000,2828.427\n");
    let converted = run(&folder, "convert d.yaml wide.csv --gain 20dB").expect(0);
    assert_eq!(converted.column("frequency_hz"), [1e4, 2e4]);
    assert!(converted.column("field_v_per_m").iter().all(|field| (field - 0.075).abs() < 5e-6));
}

#[test]
fn a_gain_is_read_from_an_analyser_an_oscilloscope_and_a_simulator() {
    for (name, file) in [
        ("comma-header-split-at-spaces", "g.csv"),
        ("gain-headings", "scope.csv"),
        ("gain-headings", "spice.txt"),
    ] {
        let converted =
            run(&folder(name), &format!("convert d.yaml row.csv --gain {file}")).expect(0);
        assert!((converted.column("field_v_per_m")[0] - 0.075).abs() < 5e-6, "{file}");
    }
    let folder = folder("gain-headings");
    for (heading, cause) in
        [("Vin/Vout (dB)", "named like a loss"), ("Noise (dB)", "none is known as the gain")]
    {
        folder.write("g.csv", format!("f (Hz),{heading}\n1e3,20\n1e5,20\n"));
        refused(&folder, "convert d.yaml row.csv --gain g.csv", cause);
    }
}

#[test]
fn units_are_taken_as_a_data_sheet_prints_them() {
    let folder = folder("typed-units");
    folder.write("plain.yaml", folder.read("rate.yaml").replace("kSPS", "kHz"));
    let figures = |line: &str| {
        let result = result(&folder, &format!("evaluate {line}"), 0);
        ["design", "score", "figures", "tolerance"].map(|field| result[field].clone())
    };
    let plain = figures("plain.yaml");
    for name in ["rate", "bits", "volts", "strongest", "psd", "times", "band", "quotes"] {
        assert_eq!(figures(&format!("{name}.yaml")), plain, "{name}");
    }
    for (typed, meant) in [
        ("tolerance.yaml", "plain.yaml --set C1.tolerance=5%"),
        ("tolerance.yaml --set C1=12pF", "plain.yaml --set \"C1={value: 12 pF, tolerance: 5 %}\""),
        (
            "plain.yaml --set amplifier.max_output=5Vpp",
            "plain.yaml --set amplifier.max_output=2.5V",
        ),
        ("plain.yaml --set signal.weakest=2uV/m --set signal.bandwidth=4Hz", "plain.yaml"),
    ] {
        assert_eq!(figures(typed), figures(meant), "{typed}");
    }
    // 0.5 dB is a ratio of 1.05925.
    let [level, share] = ["0.5dB", "5.925%"].map(|it| {
        snr(&folder, &format!("evaluate plain.yaml --set amplifier.gain.tolerance={it}"))
    });
    assert!((level - share).abs() < 1e-4);
    for (change, cause) in [
        ("signal.weakest=10uV/m", "add the `bandwidth`"),
        ("signal.bandwidth=200Hz", "is a density already"),
        ("adc.full_scale=±5Vpp", "keep one"),
        ("signal.steady=1mVpp/m", "a steady value belongs here"),
    ] {
        refused(&folder, &format!("evaluate plain.yaml --set {change}"), cause);
    }
}

#[test]
fn bench_cells_may_have_prefixes_be_open_or_polar_or_hold_two_voltages() {
    let folder = folder("bench-cells");
    folder
        .write("inf.csv", folder.read("open.csv").replacen("open", "inf", 2).replace("open", "∞"));
    for readings in
        ["prefixes.csv", "open.csv", "inf.csv", "polar.txt --unit frequency=Hz", "two-voltages.csv"]
    {
        assert_fits(&folder, readings, 0.05);
    }
    folder.write("mixed.csv", folder.read("two-voltages.csv").replace("Vin (V)", "Vin (Vpp)"));
    refused(&folder, "fit fe.yaml mixed.csv", "does not say what it is");
    folder.write("milli.csv", folder.read("prefixes.csv").replacen("1M", "1m", 1));
    refused(&folder, "fit fe.yaml milli.csv", "milli.csv:6: a dummy must be known on every row");
}

#[test]
fn a_fit_never_replaces_that_of_another_unit_in_the_default_folder() {
    let source = folder("bench-cells");
    let (first, design) = (source.read("open.csv"), source.read("fe.yaml"));
    let second = first.replace("-3.59,", "-3.6,");
    let folder = Folder::with(&[
        ("fe.yaml", &design),
        ("unit1/bench.csv", &first),
        ("unit2/bench.csv", &second),
    ]);
    run(&folder, "fit fe.yaml unit1/bench.csv").expect(0);
    let built = || folder.read("reports/fe/fit-bench/as-built.yaml");
    let before = built();
    refused(&folder, "fit fe.yaml unit2/bench.csv", "`--out`");
    assert_eq!(built(), before);
    folder.write("unit1/bench.csv", second);
    run(&folder, "fit fe.yaml ./unit1/bench.csv").expect(0);
    assert_ne!(built(), before);
}

#[test]
fn a_row_that_is_left_out_of_a_curve_is_named() {
    let (gains, signal) = (folder("gain-headings"), folder("weakest-log-heading"));
    gains.write("g.csv", "f (Hz),gain (dB)\n500 mHz,0\n1e3,20\n1e4,\n1e5,20\n");
    let warnings = run(&gains, "convert d.yaml row.csv --gain g.csv").expect(0).stderr;
    assert!(
        warnings.contains("left out 2 rows with a missing value, starting at line 2"),
        "{warnings}"
    );
    signal.write("hiss.csv", "f (Hz),E (µV/m/rtHz)\n1e3,NaN\n1e4,1\n1e5,1\n");
    refused(&signal, "evaluate s.yaml", "left out 1 row with a missing value");
    signal.write("hiss.csv", "f (Hz),E (µVpp/m)\n1e3,5.656854\n1e5,5.656854\n");
    let density = snr(&signal, "evaluate s.yaml --set signal.weakest=1uV/m/rtHz");
    assert!((snr(&signal, "evaluate s.yaml --set signal.bandwidth=4Hz") - density).abs() < 1e-5);
}
