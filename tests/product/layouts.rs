//! Files in the layouts of instruments, models and archives, from `tests/data/files`.
//!
//! Every sweep holds 3.3 MΩ‖9 pF. At 200 km every profile has n_e = 2.6e11 m⁻³ and T_e = 1400 K.

use std::f64::consts::TAU;

use whipz::Complex64;

use crate::support::{FIXED, Folder, Run, cells, in_repository};

const DESIGN: &str = include_str!("../data/files/design.yaml");

/// A folder with one of the files under its own name.
fn with_copy(kind: &str, name: &str) -> Folder {
    let folder = Folder::with(&[("design.yaml", DESIGN)]);
    let original = in_repository("tests/data/files").join(kind).join(name);
    folder.write(name, std::fs::read(original).unwrap());
    folder
}

/// `whipz table` with a last section of `{file: NAME` and `more`.
pub fn sweep_in(folder: &Folder, name: &str, more: &str) -> Run {
    let start = DESIGN.split("receiver:").next().unwrap();
    folder.write("sweep.yaml", format!("{start}receiver:\n  - shunt: {{file: {name}{more}}}\n"));
    folder.run(&["table", "sweep.yaml", "--altitude", "150km", "--frequency", "10kHz"])
}

fn sweep(name: &str) -> Run {
    sweep_in(&with_copy("impedance", name), name, "")
}

fn profile(name: &str) -> Run {
    with_copy("profiles", name).run(&["profile", name])
}

fn convert(name: &str) -> Run {
    with_copy("flight", name).run(&["convert", "design.yaml", name])
}

pub fn true_impedance(frequency: f64) -> Complex64 {
    Complex64::new(1.0 / 3.3e6, TAU * frequency * 9e-12).inv()
}

impl Run {
    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        assert!(self.stderr.contains(part), "`{part}` is not in: {}", self.stderr);
        self
    }

    #[track_caller]
    pub fn has_the_true_impedance(self) -> Self {
        let run = self.expect(0);
        let found = Complex64::new(run.column("zin_re")[0], run.column("zin_im")[0]);
        assert!((found / true_impedance(1e4) - 1.0).norm() < 1e-5, "{run:#?}");
        run
    }

    /// Checks a column of a profile at one altitude, to four digits.
    #[track_caller]
    pub fn has(self, column: &str, km: f64, expected: f64) -> Self {
        let run = self.expect(0);
        let row = run.column("altitude_km").iter().position(|own| *own == km).unwrap();
        assert!((run.column(column)[row] / expected - 1.0).abs() < 5e-4, "{column}: {run:#?}");
        run
    }

    /// The first piece of advice in backticks that starts so.
    #[track_caller]
    pub fn advice(&self, start: &str) -> String {
        let mut pieces = self.stderr.split('`').skip(1).step_by(2);
        pieces.find(|piece| piece.starts_with(start)).expect(&self.stderr).to_owned()
    }
}

#[test]
fn exports_of_analysers_and_simulators_give_the_true_impedance() {
    for name in [
        "solver.s1p",
        "wrapped.s1p",
        "complex-reference.s1p",
        "traces-a-and-b.txt",
        "bode.csv",
        "waveforms-ansi.csv",
        "a-b.txt",
        "quoted-header.txt",
        "zimg.txt",
        "phase-of-z.txt",
        "gigohms.csv",
        "fields-in-rows.csv",
        "ltspice-cartesian.txt",
        "ngspice-wrdata.txt",
        "row-count.txt",
    ] {
        sweep(name).has_the_true_impedance().says(&format!("read: {name}: frequency"));
    }
    sweep("ltspice-polar.txt").has_the_true_impedance().says("changed the sign of `V(in)/I(V1)`");
    sweep("dc-rows.txt").has_the_true_impedance().says("left out 2 rows at 0 Hz");
}

#[test]
fn a_sweep_that_cannot_give_the_impedance_is_refused_for_its_true_cause() {
    for (name, cause) in [
        ("trace-a.txt", "has no `impedance phase (deg)`"),
        ("return-loss.csv", "`Phase(deg)` belongs to `Return Loss(dB)`"),
        ("low-z.s1p", "repeat the calibration"),
        ("no-phase.csv", "`Phase (deg)` is empty"),
    ] {
        sweep(name).expect(2).says(cause);
    }
}

#[test]
fn a_reactance_that_contradicts_the_phase_is_refused_with_advice_that_works() {
    let refusal = sweep("negated.csv").expect(2).says("`Z'' / Ohm` and `neg. Phase / °` disagree");
    let advice = format!(", {}", refusal.advice("units:"));
    sweep_in(&with_copy("impedance", "negated.csv"), "negated.csv", &advice)
        .has_the_true_impedance();
}

#[test]
fn profiles_are_read_however_they_are_headed() {
    for name in [
        "legend.txt",
        "column-legend.csv",
        "savetxt-commas.csv",
        "uneven-spaces.txt",
        "second-table.txt",
        "date-and-time.txt",
        "radar-log.txt",
        "radar-ratio.txt",
        "radar-words.txt",
        "occultation.csv",
        "suffix.csv",
    ] {
        let run =
            profile(name).has("ne_m3", 200.0, 2.6e11).says(&format!("read: {name}: altitude"));
        if name.starts_with(['r', 'u']) || name.starts_with("save") {
            run.has("te_k", 200.0, 1400.0);
        }
    }
}

#[test]
fn the_place_and_the_time_choose_the_fill() {
    profile("deg-west.csv").says("alcantara/").says("read as -2.4°, -44.4°");
    profile("minutes.csv").says("wallops/").says("read as 37.83°, -75.48°");
    profile("west-column.csv").says("wallops/").says("read as 37.8°, -75.5°");
    let run = profile("iso-time.csv").says("wallops/jan-day-solarmin");
    assert!(!run.stderr.contains("did not use"), "{}", run.stderr);
}

#[test]
fn anomalous_oxygen_is_not_the_oxygen_density() {
    let folder = with_copy("profiles", "anomalous-oxygen.txt");
    folder.write("plain.csv", include_str!("../data/files/profiles/plain.csv"));
    let run = folder.run(&["profile", "plain.csv", "--neutrals", "anomalous-oxygen.txt"]);
    run.has("neutral_m3", 100.0, 1.108e19).says("O density from `O` in cm⁻³");
}

#[test]
fn a_profile_with_unknown_headings_is_refused_with_its_columns() {
    let columns =
        "`day_ne`, `day_ne_z`, `night_ne` and `night_ne_z`, and none is known as the altitude";
    profile("day-night.csv").expect(2).says(columns);
    let choices = ["--column", "altitude=day_ne_z", "--column", "ne=day_ne"];
    let folder = with_copy("profiles", "day-night.csv");
    folder.run(&[&["profile", "day-night.csv"], &choices[..]].concat()).has("ne_m3", 200.0, 2.6e11);
}

#[test]
fn shift_jis_is_read_and_named() {
    let advice = profile("shift-jis.csv").expect(2).says("read as Shift-JIS").advice("--column");
    assert_eq!(advice, r#"--column "altitude=高度(km)" --column "ne=電子密度(m-3)""#);
    let choices = ["--column", "altitude=高度(km)", "--column", "ne=電子密度(m-3)"];
    let folder = with_copy("profiles", "shift-jis.csv");
    folder.run(&[&["profile", "shift-jis.csv"], &choices[..]].concat()).has("ne_m3", 200.0, 2.6e11);

    let folder = with_copy("", "shift-jis.yaml");
    let table = |name| folder.run(&["table", name]).expect(0).stdout;
    assert_eq!(table("shift-jis.yaml"), table("design.yaml"));
}

#[test]
fn flight_data_name_their_voltage_and_leave_out_markers() {
    let volts = convert("u-volts.csv").expect(0).says("voltage from `U (V)` in V");
    let field = volts.column("field_v_per_m")[0];
    assert!((field / 2.339e-4 - 1.0).abs() < 1e-3, "{field}");

    convert("supply-and-signal.csv").says("`Vin (V)`").says("`VLF (uV)`");
    assert_eq!(cells(&convert("fill-in-mv.csv").stdout, "flag"), ["", "missing_value", ""]);
}

#[test]
fn chosen_columns_are_in_the_report_and_stay_in_the_design() {
    let entry = "{file: radar.txt, columns: {ne: Dichte, altitude: Höhe}, units: {ne: 1e4 cm-3}}";
    let folder = Folder::with(&[
        ("radar.txt", "Höhe (km);Dichte\n80;0,05\n200;26\n300;74\n"),
        ("plain.txt", "alt_km,ne_m3\n80,5e8\n200,2.6e11\n300,7.4e11\n"),
        ("chosen.yaml", &FIXED.replace("k9m19-iri", &format!("[{entry}]"))),
        ("plain.yaml", &FIXED.replace("k9m19-iri", "plain.txt")),
    ]);
    let told = "electron density from `Dichte` in 10000 cm⁻³ (as given)";
    folder.run(&["evaluate", "chosen.yaml", "--out", "out"]).expect(0).says(told);
    assert!(folder.read("out/result.json").contains(told));
    assert!(folder.read("out/report.html").contains("in 10000 cm⁻³ (as given)"));
    let k_c = |name| {
        let run = folder.run(&["table", name, "--altitude", "90km", "--frequency", "10kHz"]);
        run.expect(0).column("kc_db")[0]
    };
    assert!((k_c("out/design.yaml") - k_c("plain.yaml")).abs() < 1e-9);
}

#[test]
fn a_night_with_no_plasma_at_the_bottom_can_be_extended_down() {
    let folder = Folder::with(&[
        ("night.csv", "alt_km,ne_m3\n80,0\n86,2e8\n200,4e9\n300,9e10\n"),
        ("short.yaml", &FIXED.replace("k9m19-iri", "night.csv")),
        ("kept.yaml", &FIXED.replace("k9m19-iri", "[{file: night.csv, extend_down: true}]")),
    ]);
    let evaluate = |name| folder.run(&["evaluate", name, "--no-report"]);
    evaluate("short.yaml").expect(2).says("often set the score").says("`extend_down: true`");
    evaluate("kept.yaml").expect(0).says("filled ne_m3 over 80–86 km");

    let usual = folder.run(&["profile", "k9m19-iri"]);
    let at = |km| usual.column("altitude_km").iter().position(|own| *own == km).unwrap();
    let fall = usual.column("ne_m3")[at(80.0)] / usual.column("ne_m3")[at(86.0)];
    folder.run(&["profile", "night.csv", "--extend-down"]).has("ne_m3", 80.0, 2e8 * fall);
}
