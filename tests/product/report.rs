//! The report folder's page and figures, through the command. Their layout is checked in a browser,
//! by `.ci/check_report.py`.

use std::collections::BTreeMap;
use std::fs;

use crate::support::{Folder, cells, numbers};

/// The worst case of `tests/data/reference/worst.csv`: 96.383 dB at 300 km and 40066.4 Hz.
const RESONANT: &str = "
ionosphere: k9m19-iri
model: kamada
antenna: {kind: whip, elements: 4, length: 1 m, radius: 2 mm, capacitance: 135 pF}
receiver: [shunt: {r: 10 MΩ, c: 10 pF}]
";

const FREE: &str = "
ionosphere: esrange/jan-*-solarmin
model: magnetized
antenna: {kind: dipole, length: {min: 0.5 m, max: 3 m}, radius: 2 mm}
receiver:
  - series: {c: {value: 100 pF, tolerance: 5 %}}
  - shunt: {r: 10 MΩ, c: 5 pF}
amplifier: {voltage_noise: 5 nV/rtHz}
samples: 50
limits: {max_mass: 100 g}
";

/// The files of a report, by name.
struct Report(BTreeMap<String, String>);

impl Report {
    /// Runs `command` on that many threads, in a new folder that holds `scenarios`.
    fn made(command: &str, scenarios: &[(&str, &str)], threads: u32) -> Self {
        let folder = Folder::with(scenarios);
        let output = folder
            .command(&["--out", "out"])
            .args(command.split(' '))
            .env("RAYON_NUM_THREADS", threads.to_string())
            .output()
            .unwrap();
        assert!(
            matches!(output.status.code(), Some(0 | 1)),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let read = |entry: std::io::Result<fs::DirEntry>| {
            let entry = entry.unwrap();
            (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
        };
        let report = Self(fs::read_dir(folder.path("out")).unwrap().map(read).collect());
        let root = folder.path("");
        let private = root.file_name().unwrap().to_str().unwrap();
        assert!(!report.page().contains(private), "the page gives an absolute path away");
        report
    }

    fn of(scenario: &str) -> Self {
        Self::made("optimize a.yaml", &[("a.yaml", scenario)], 2)
    }

    fn page(&self) -> &str {
        &self.0["report.html"]
    }

    fn has(&self, figure: &str) -> bool {
        self.0.contains_key(&format!("{figure}.svg"))
    }

    fn figures(&self) -> impl Iterator<Item = (&String, &String)> {
        self.0.iter().filter(|(name, _)| name.ends_with(".svg"))
    }

    #[track_caller]
    fn assert_says(&self, file: &str, phrases: &[&str]) {
        let text = self.0[file].replace('\u{a0}', " ");
        for phrase in phrases {
            assert!(text.contains(phrase), "{file} lacks `{phrase}`");
        }
    }
}

#[test]
fn the_resonance_is_reported_at_its_reference_height_and_place() {
    let report = Report::of(RESONANT);
    report.assert_says("deviation.svg", &["+96.38 dB at 300 km and 40.07 kHz"]);
    report.assert_says("schematic.svg", &[">10 MΩ<", ">10 pF<"]);
    report.assert_says("kc-altitude.svg", &[">3 kHz<", ">13 kHz<", ">60 kHz<"]);
    report.assert_says(
        "report.html",
        &[
            "\"score.worst_db\">96.38 dB<",
            "No receiver removes it",
            "validated against a measurement in the ionosphere",
        ],
    );
}

#[test]
fn a_figure_is_drawn_only_where_it_applies_and_is_both_inline_and_a_file() {
    let fixed = Report::of(RESONANT);
    let scenario = format!("{FREE}baseline: old.yaml");
    let full = Report::made("optimize a.yaml", &[("a.yaml", &scenario), ("old.yaml", RESONANT)], 2);
    for figure in ["convergence", "tolerance", "balance", "before", "after"] {
        assert!(full.has(figure) && !fixed.has(figure), "{figure}");
    }
    assert!(full.page().contains("Before and after") && !fixed.page().contains("Before and after"));
    for report in [fixed, full] {
        assert_eq!(report.page().matches("<figcaption>").count(), report.figures().count());
        for (name, svg) in report.figures() {
            assert!(report.page().contains(svg.as_str()), "{name} is not in the page");
        }
    }
}

#[test]
fn the_page_and_figures_do_not_depend_on_the_run_or_the_thread_count() {
    let [one, three] =
        [1, 3].map(|threads| Report::made("optimize a.yaml", &[("a.yaml", FREE)], threads));
    assert!(one.page() == three.page() && one.figures().eq(three.figures()));
}

#[test]
fn a_name_is_shown_as_text() {
    let named = format!("name: \"<b>&\\\" \\a<script>\"{RESONANT}");
    let report =
        Report::made("compare a.yaml b.yaml", &[("a.yaml", &named), ("b.yaml", RESONANT)], 2);
    for file in [
        "report.html",
        "deviation-1.svg",
        "overlay-altitude.svg",
        "overlay-noise.svg",
        "scores.svg",
    ] {
        report.assert_says(file, &["&lt;b&gt;&amp;&quot;"]);
    }
    for text in report.figures().map(|(_, svg)| svg.as_str()).chain([report.page()]) {
        assert!(!["<b>", "<script", "\u{7}", "href", "src="].iter().any(|bad| text.contains(bad)));
    }
}

#[test]
fn eighty_ionospheres_are_all_listed_within_two_megabytes() {
    let report = Report::of(&RESONANT.replace("k9m19-iri", "\"*/*\""));
    assert!(report.page().len() < 2_000_000, "{} bytes", report.page().len());
    let rows = report
        .page()
        .lines()
        .filter(|row| row.contains("-solarmin</td>") || row.contains("-solarmax</td>"));
    assert!(rows.count() >= 80);
}

#[test]
fn compared_maps_share_the_scale_of_the_worst() {
    let calm = RESONANT.replace("kamada", "magnetized");
    let report =
        Report::made("compare a.yaml b.yaml", &[("a.yaml", RESONANT), ("b.yaml", &calm)], 2);
    report.assert_says("deviation-1.svg", &["magnetized model", ">+100<", ">−100<"]);
    report.assert_says("deviation-2.svg", &["kamada model", ">+100<", ">−100<"]);
    report.assert_says("report.html", &["the ranking is unfair"]);
}

#[test]
fn a_trade_off_marks_the_values_that_cannot_be_met() {
    // Two 0.5 m aluminium rods of 2 mm radius weigh 34 g.
    let command = "tradeoff a.yaml --limit max_mass --from 20g --to 80g --points 3";
    let report = Report::made(command, &[("a.yaml", FREE)], 2);
    report.assert_says("tradeoff.svg", &["cannot be met", "best design"]);
    report.assert_says("report.html", &["at 1 of the 3 values the limits cannot be met"]);
}

#[test]
fn a_worst_point_in_a_thick_sheath_is_flagged_beside_the_verdict() {
    // The night's sheath is over 2 m thick at 80 km, and centimetres thick at 300 km.
    let flag = "the worst deviation is only an estimate";
    let low =
        RESONANT.replace("k9m19-iri", "esrange/jan-night-solarmin") + "altitude: [80 km, 80.3 km]";
    assert!(Report::of(&low).page().contains(flag) && !Report::of(RESONANT).page().contains(flag));
}

#[test]
fn a_broken_limit_is_on_the_first_screen() {
    let report = Report::of(&format!("{RESONANT}limits: {{max_mass: 100 g}}"));
    let (first_screen, _) = report.page().split_once("<section>").unwrap();
    // Four 1 m aluminium rods of 2 mm radius weigh 135.7 g.
    for phrase in ["verdict broken", "135.7 g", "−35.7 %", "BROKEN"] {
        assert!(first_screen.contains(phrase), "{phrase}");
    }
}

/// The index of the step of `axis` that holds `at`, and the share of the way along it.
fn locate(axis: &[f64], at: f64) -> (usize, f64) {
    let index = axis.partition_point(|point| *point <= at).clamp(1, axis.len() - 1) - 1;
    (index, (at - axis[index]) / (axis[index + 1] - axis[index]))
}

/// The `calibration.csv` of a scenario with one case, interpolated as the manual says at 3600 points that
/// are not its own. For each: how far it is from `table`, and the error that it states there, dB.
fn interpolation_errors(scenario: &str) -> Vec<[f64; 2]> {
    let folder = Folder::with(&[("a.yaml", scenario)]);
    folder.run(&["evaluate", "a.yaml", "--out", "out"]).expect(0);
    let file = folder.read("out/calibration.csv");
    let [mut altitudes, frequencies, re, im, level, stated] =
        ["altitude_km", "frequency_hz", "kc_re", "kc_im", "kc_db", "interpolation_error_db"]
            .map(|heading| numbers(&file, heading));
    altitudes.dedup();
    let width = frequencies.len() / altitudes.len();
    assert_eq!(frequencies, frequencies[..width].repeat(altitudes.len()));
    let logarithms: Vec<f64> = frequencies[..width].iter().map(|at| at.ln()).collect();

    let spread = |axis: &[f64], index: u32| {
        let share = (f64::from(index) * std::f64::consts::FRAC_1_SQRT_2).fract();
        axis[0] + share * (axis[axis.len() - 1] - axis[0])
    };
    let flags = (1..=60).flat_map(|index| {
        [
            format!("--altitude={} km", spread(&altitudes, index)),
            format!("--frequency={} Hz", spread(&logarithms, index).exp()),
        ]
    });
    let flags: Vec<String> = flags.collect();
    let words = ["table", "a.yaml"].into_iter().chain(flags.iter().map(String::as_str));
    let table = folder.run(&words.collect::<Vec<_>>()).expect(0);
    let exact = ["altitude_km", "frequency_hz", "kc_db"].map(|heading| table.column(heading));
    assert_eq!(exact[0].len(), 3600);

    let compare = |row: usize| {
        let (below, up) = locate(&altitudes, exact[0][row]);
        let (left, across) = locate(&logarithms, exact[1][row].ln());
        let corner = below * width + left;
        let interpolated = |column: &[f64]| {
            let along = |at: usize| column[at] + across * (column[at + 1] - column[at]);
            along(corner) + up * (along(corner + width) - along(corner))
        };
        let [direct, complex] =
            [interpolated(&level), 20.0 * interpolated(&re).hypot(interpolated(&im)).log10()]
                .map(|found| (found - exact[2][row]).abs());
        [direct.max(complex), stated[corner].min(stated[corner + width])]
    };
    (0..exact[0].len()).map(compare).collect()
}

#[test]
fn the_calibration_interpolates_to_a_tenth_of_a_decibel() {
    // Near 88 km, the k_c of this short dipole changes too fast for the default grid of `table`.
    let scenario = "
ionosphere: esrange/jan-day-solarmin
altitude: [80 km, 300 km]
antenna: {kind: dipole, length: 0.52 m, radius: 2.5 mm, gap: 60 mm}
receiver: [shunt: {c: 600 fF}, series: {c: 10 nF}, shunt: {r: 1 GΩ}]
amplifier: {capacitance: 3.9 pF, bias_current: 8.2 pA}
";
    for (angle, light) in [("0 deg", "0"), ("90 deg", "0"), ("90 deg", "30 µA/m²")] {
        let case = format!("{scenario}plasma: {{field_angle: {angle}, photoemission: {light}}}");
        for [error, stated] in interpolation_errors(&case) {
            assert!(error <= 0.1 && stated == 0.1, "{error} dB, stated as {stated}");
        }
    }
}

#[test]
fn the_calibration_states_its_error_where_a_resonance_is_too_narrow_for_it() {
    // The antenna resonates with the receiver just under the plasma frequency.
    let scenario = "
ionosphere: wallops/jul-day-solarmax
altitude: [180 km, 230 km]
band: [3 MHz, 4.5 MHz]
plasma: {field_angle: 90 deg, photoemission: 0}
antenna: {kind: dipole, length: 1 m, radius: 3 mm}
receiver: [shunt: {r: 1 MΩ, c: 100 pF}]
";
    let errors = interpolation_errors(scenario);
    assert!(errors.iter().any(|[error, _]| *error > 0.1));
    for [error, stated] in errors {
        assert!(error <= stated, "{error} dB, stated as {stated}");
    }
}

#[test]
fn the_older_models_have_no_stated_error_and_a_debye_report_draws_none_of_them() {
    let scenario = "
ionosphere: kamada-night
altitude: [100 km, 110 km]
antenna: {length: 1 m, radius: 2 mm}
receiver: [shunt: {r: 10 MΩ, c: 10 pF}]
";
    let folder = Folder::with(&[("a.yaml", scenario)]);
    folder.run(&["evaluate", "a.yaml", "--out", "alone"]).expect(0);
    assert!(!folder.path("alone/other-model.svg").exists());

    folder
        .run(&["evaluate", "a.yaml", "--out", "both", "--set", "model=[kamada, debye]"])
        .expect(0);
    assert!(folder.path("both/other-model.svg").exists());
    let file = folder.read("both/calibration.csv");
    for (model, error) in cells(&file, "model").iter().zip(cells(&file, "interpolation_error_db")) {
        assert_eq!(error, if model == "debye" { "0.1" } else { "" });
    }
}
