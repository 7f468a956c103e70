//! The model `debye` through the commands: its cases, its height and noise, and its error budget;
//! and what the older models say of their own flaws.

use std::collections::HashSet;

use serde_json::Value;
use whipz::{Complex64, Options, Outcome, Scenario, Setting};

use crate::support::{Folder, cells, number, unwrapped};

/// Its ribs stand 1 m ahead of the body's centre, which is h in dense plasma.
const WHIP: &str = "\
ionosphere: andoya/jul-night-solarmin
model: debye
antenna: {elements: 4, length: 1.5 m, radius: 7 mm, position: 0.25 m, body: {radius: 0.15 m, length: 2.5 m}}
receiver: [shunt: {r: 100 MΩ, c: 4 pF}]
";

const NEAR_THE_FIELD: &str = "\
ionosphere: andoya/jan-night-solarmin
model: magnetized
plasma: {field_angle: 12 deg}
antenna: {kind: whip, mount: nose, length: 1.5 m, radius: 5 mm}
receiver: [{shunt: {r: 100 MΩ, c: 5 pF}}]
";

const SHORT_RIBS: &str = "\
ionosphere: andoya/jan-night-solarmin
model: magnetized
plasma: {field_angle: 20 deg}
antenna: {elements: 4, length: {min: 0.3 m, max: 3 m}, radius: 4 mm, cant: 30 deg, position: 1.2 m, body: {radius: 0.178 m, length: 3 m}}
receiver: [{shunt: {r: 100 MΩ, c: 10 pF}}]
";

fn outcome(text: &str) -> Outcome {
    whipz::optimize(&Scenario::parse(text, "a.yaml").unwrap(), &Options::default()).unwrap()
}

fn json(outcome: &Outcome) -> Value {
    serde_json::from_str(&outcome.to_json()).unwrap()
}

fn warns(outcome: &Outcome, phrase: &str) -> bool {
    outcome.warnings().iter().any(|warning| warning.contains(phrase))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not {expected}");
}

#[test]
fn the_default_cases_follow_the_sun_and_are_stated() {
    let settings = |outcome: &Outcome| -> Vec<[f64; 2]> {
        let both = |case: &whipz::CaseResult| {
            [case.setting(Setting::FieldAngle).to_degrees(), case.setting(Setting::Photoemission)]
        };
        outcome.cases().iter().map(both).collect()
    };
    // At Andøya the Sun is up at midnight in July.
    let (july, january) = (outcome(WHIP), outcome(&WHIP.replace("jul", "jan")));
    assert_eq!(settings(&july), [[0.0, 0.0], [0.0, 30e-6], [90.0, 0.0], [90.0, 30e-6]]);
    assert_eq!(settings(&january), [[0.0, 0.0], [90.0, 0.0]]);
    let older = outcome(&WHIP.replace("debye", "magnetized"));
    for (outcome, defaults) in [
        (july, "speed 2 km/s, field at 0 deg and 90 deg, dark and sunlit at 30 µA/m²."),
        (january, "speed 2 km/s, field at 0 deg and 90 deg, dark."),
        (older, "speed 1 km/s, field at 90 deg."),
    ] {
        assert!(unwrapped(&outcome.verbose_summary()).contains(defaults), "{defaults}");
    }
}

#[test]
fn a_default_body_is_stated_even_behind_measured_values() {
    let measured =
        "antenna: {length: 1 m, radius: 2 mm, capacitance: 15 pF, effective_height: 0.6 m}";
    let text = WHIP.replace(WHIP.lines().nth(2).unwrap(), measured);
    let states_it = |text: &str| outcome(text).assumptions().concat().contains("(`body`)");
    assert!(states_it(&text) && !states_it(&text.replace("debye", "magnetized")));
}

#[test]
fn a_ranking_is_fair_only_if_the_cases_agree_whoever_set_them() {
    let is_fair = |plasma: &str| {
        let both = [WHIP.to_owned(), format!("{WHIP}plasma: {plasma}")]
            .map(|text| Scenario::parse(&text, "a.yaml").unwrap());
        whipz::compare(&both, &Options::default()).unwrap().warnings().is_empty()
    };
    assert!(is_fair("{field_angle: [90 deg, 0 deg]}"));
    assert!(!is_fair("{field_angle: 90 deg}") && !is_fair("{photoemission: 0}"));
}

#[test]
fn the_table_and_the_calibration_hold_the_height_inside_k_c() {
    let folder = Folder::with(&[("a.yaml", WHIP)]);
    let result = folder.run(&["evaluate", "a.yaml", "--json"]).expect(0).json();
    let (table, free) = (
        folder.run(&["table", "a.yaml"]).expect(0),
        number(&result, "/design/antenna/effective_height_m"),
    );
    let [zp, zs, zin, kc] = ["zp", "zs", "zin", "kc"].map(|name| {
        let [re, im] = ["re", "im"].map(|part| table.column(&format!("{name}_{part}")));
        re.into_iter().zip(im).map(|(re, im)| Complex64::new(re, im)).collect::<Vec<_>>()
    });
    let heights = table.column("height_m");
    let [least, most] =
        [0, 1].map(|end| number(&result, &format!("/figures/effective_height_range_m/{end}")));
    for (row, height) in heights.iter().enumerate() {
        let expected = (1.0 + (zp[row] + zs[row]) / zin[row]) * free / height;
        assert!((kc[row] / expected - 1.0).norm() < 1e-12);
        assert!((least - 1e-9..=most + 1e-9).contains(height), "{height}");
    }
    assert!(free <= least && least < 0.8 && (0.99..=1.0).contains(&most), "{least} to {most}");
    let calibration = folder.read("reports/a/calibration.csv");
    let rows = |csv: &str| {
        let columns = [
            "altitude_km",
            "frequency_hz",
            "kc_re",
            "kc_im",
            "field_angle_deg",
            "photoemission_a_m2",
        ]
        .map(|column| cells(csv, column));
        (0..columns[0].len())
            .map(|row| columns.each_ref().map(|cells| cells[row].clone()))
            .collect::<HashSet<_>>()
    };
    assert!(rows(&table.stdout).is_subset(&rows(&calibration)));

    for figure in ["budget", "height", "kc-parts", "potential"] {
        assert!(folder.path(&format!("reports/a/{figure}.svg")).exists(), "{figure}");
    }
    let page = folder.read("reports/a/report.html");
    let (first_screen, rest) = page.split_once("<section>").unwrap();
    for phrase in ["error budget: ", "direct field solution", "omits the wake", "the noise is"] {
        assert!(first_screen.contains(phrase), "{phrase}");
    }
    assert!(rest.contains("effective height h") && !rest.contains("Under the other models"));

    folder.run(&["evaluate", "a.yaml", "--set", "model=magnetized"]).expect(0);
    let page = folder.read("reports/a/report.html");
    let (_, others) = page.split_once("Under the other models</h2>").unwrap();
    assert!(others.contains("particle simulation") && others.contains("false peak"));
}

#[test]
fn the_noise_limit_counts_the_plasmas_own() {
    let text = format!("{WHIP}limits: {{max_noise: 200 nV/m/rtHz}}");
    assert!(outcome(&text.replace("debye", "magnetized")).limits_met());
    let folder = Folder::with(&[("a.yaml", &text)]);
    let result = folder.run(&["evaluate", "a.yaml", "--json", "--no-report"]).expect(1).json();
    let sources = result["noise"]["sources"].as_array().unwrap();
    let power = |name: &str| {
        number(sources.iter().find(|source| source["name"] == name).unwrap(), "/v_per_m_per_rthz")
            .powi(2)
    };
    let at = &result["noise"]["worst_at"];
    let (altitude, frequency) =
        (format!("{} km", at["altitude_km"]), format!("{} Hz", at["frequency_hz"]));
    let table =
        folder.run(&["table", "a.yaml", "--altitude", &altitude, "--frequency", &frequency]);
    let fields = table.column("plasma_noise_v2_per_hz").into_iter().zip(table.column("height_m"));
    let loudest = fields.map(|(noise, height)| noise / (height * height)).fold(0.0, f64::max);
    let own = ["sheath shot noise", "plasma thermal noise", "electron thermal plateau"].map(power);
    assert_near(own.iter().sum::<f64>() / loudest, 1.0, 1e-6);
}

#[test]
fn the_least_height_holds_the_ribs_from_the_centre_and_counts_the_tolerances() {
    let night = WHIP.replace("jul", "jan");
    // `magnetized` gains by ribs near the body's centre, where they see little of the field.
    let sliding = night
        .replace("debye", "magnetized")
        .replace("position: 0.25 m", "position: {min: 0.1 m, max: 1.1 m}");
    assert!(outcome(&sliding).effective_height() < 0.1);
    let held = outcome(&format!("{sliding}limits: {{min_effective_height: 0.5 m}}"));
    assert!(held.limits_met());
    assert_near(held.effective_height(), 0.5, 1e-3);

    // The plasma's 1 m does not count: the limit is on h_0.
    let measured =
        night.replace("0.25 m", "0.25 m, effective_height: {value: 0.6 m, tolerance: 10 %}");
    let short = outcome(&format!("{measured}samples: 5\nlimits: {{min_effective_height: 0.55 m}}"));
    assert!(!short.limits_met());
    assert_near(number(&json(&short), "/limits/0/value"), 0.54, 1e-9);
}

#[test]
fn a_flight_that_climbs_into_sunlight_is_not_dark() {
    // The Sun is below the ground's horizon, and up above about 100 km.
    let text = "ionosphere: svalbard/jan-day-solarmin\naltitude: [210 km, 300 km]\nmodel: debye\n\
        antenna: {kind: dipole, length: 2 m, radius: 6 mm}\n\
        receiver: [{series: {c: 1 nF}}, {shunt: {r: 100 MΩ, c: 12 pF}}]\n";
    let light = |text: &str| -> Vec<f64> {
        outcome(text).cases().iter().map(|case| case.setting(Setting::Photoemission)).collect()
    };
    assert_eq!(light(text), [0.0, 30e-6, 0.0, 30e-6]);
    assert_eq!(light(&text.replace("jan-day", "jan-night")), [0.0, 0.0]);
}

#[test]
fn the_notes_say_that_sunlit_noise_below_100_km_is_uncertain_and_that_there_is_no_aurora() {
    let summary = |text: &str| unwrapped(&outcome(text).verbose_summary());
    let sunlit = summary(WHIP);
    assert!(sunlit.contains("uncertain") && sunlit.contains("no aurora"), "{sunlit}");
    assert!(!summary(&WHIP.replace("jul", "jan")).contains("uncertain"));
    assert!(!summary(&format!("{WHIP}altitude: [100 km, 300 km]")).contains("uncertain"));
}

#[test]
fn a_dc_path_that_stops_the_probe_from_floating_is_warned_of_with_the_resistance_that_would_do() {
    let with = |model: &str, ahead: &str, bias: &str| {
        outcome(&format!(
            "ionosphere: poker-flat/jan-night-solarmin\nmodel: {model}\naltitude: [90 km, 350 km]\n\
             antenna: {{kind: dipole, length: 2.8 m, radius: 6 mm, gap: 30 mm}}\n\
             receiver: [series: {{{ahead}}}, shunt: {{r: {bias}}}, follower: {{gain: 0.9999}}]"
        ))
    };
    let phrase = "stop the probe from floating";
    let warnings = with("magnetized", "r: 10 kΩ", "47 MΩ").warnings().join("\n");
    assert!(warnings.contains("DC path of 47 MΩ") && warnings.contains("altitudes lie from"));
    let (_, advice) = warnings.split_once("Use at least ").unwrap();
    let megohms: f64 = advice.split_once(" MΩ").unwrap().0.parse().unwrap();
    // 0.5 V over the least ion current of tests/data/debye/debye.py, which is 2.7 nA.
    assert_eq!(megohms, 190.0);
    assert!(!warns(&with("magnetized", "r: 10 kΩ", &format!("{megohms} MΩ")), phrase));
    assert!(!warns(&with("magnetized", "c: 1 nF", "47 MΩ"), phrase));
    // A guard of 90 % makes the resistor look ten times as large.
    assert!(!warns(&with("magnetized", "r: 10 kΩ", "47 MΩ, guard: 90 %"), phrase));
    // `debye` computes what the path does.
    assert!(!warns(&with("debye", "r: 10 kΩ", "47 MΩ"), phrase));
}

#[test]
fn a_measured_value_far_from_the_computed_one_is_warned_of() {
    // This dipole has about 7 pF and 2.8 m.
    for (measured, is_far) in [
        ("effective_height: 5.5 m", true),
        ("effective_height: 1.4 m", true),
        ("capacitance: 3.5 pF", true),
        ("effective_height: 2.6 m, capacitance: 7.5 pF", false),
    ] {
        let antenna = format!(
            "antenna: {{kind: dipole, length: 0.5 m, radius: 6 mm, gap: 0.99 m, {measured}}}"
        );
        let text = WHIP.replace("jul", "jan").replace(WHIP.lines().nth(2).unwrap(), &antenna);
        assert_eq!(warns(&outcome(&text), "is used as given"), is_far, "{measured}");
    }
}

#[test]
fn air_too_dense_for_the_sheaths_theory_is_warned_of() {
    let profile = "\
altitude_km,ne_m3,ni_m3,te_k,ti_k,ion_mass_amu,neutral_m3,tn_k,b_nt
60,2e7,6e8,240,240,55,5e21,240,51500
65,8e7,6e8,232,232,55,2.6e21,232,51400
70,2e8,6e8,225,225,55,1.3e21,225,51300
75,5e8,7e8,220,220,50,6e20,220,51200
80,1e9,1.1e9,215,215,40,2.9e20,215,51100
85,3e9,3e9,210,210,31,1.3e20,210,51000
";
    let folder = Folder::with(&[("d-region.csv", profile)]);
    for (bottom, is_dense) in [(62, true), (80, false)] {
        let text = format!(
            "ionosphere: d-region.csv\nmodel: debye\naltitude: [{bottom} km, 85 km]\n\
             antenna: {{kind: spheres, length: 1 m, radius: 30 mm}}\nreceiver: [shunt: {{r: 10 GΩ, c: 7 pF}}]"
        );
        folder.write("a.yaml", text);
        let warnings = folder.result(&["evaluate", "a.yaml"])["warnings"].to_string();
        assert_eq!(warnings.contains("too dense for the sheath's theory"), is_dense, "{warnings}");
        assert_eq!(warnings.contains("at 62 km"), is_dense);
    }
}

#[test]
fn a_tolerance_on_the_layout_or_a_measured_height_moves_k_c_through_h() {
    for (key, nominal, tolerance, ends) in [
        ("position", "0.25 m", "0.05 m", ["0.2 m", "0.3 m"]),
        ("position: 0.25 m, effective_height", "0.6 m", "10 %", ["0.54 m", "0.66 m"]),
    ] {
        let with = |value: &str| {
            let text = WHIP.replace("position: 0.25 m", &format!("{key}: {value}"));
            outcome(&format!("{}samples: 5", text.replace("jul", "jan")))
        };
        let toleranced = with(&format!("{{value: {nominal}, tolerance: {tolerance}}}"));
        let worse = ends.map(|end| with(end).worst_db()).into_iter().fold(0.0, f64::max);
        assert_near(toleranced.worst_corner_db().unwrap(), worse, 2e-3);
        assert!(worse > toleranced.worst_db() + 0.01);
    }
}

/// The profile as CSV, with each of `columns` times `factor`.
fn scaled(profile: &str, columns: &[&str], factor: f64) -> String {
    let mut lines = profile.lines().filter(|line| !line.starts_with('#'));
    let header = lines.next().unwrap();
    let row = |line: &str| {
        let cell = |(name, cell): (&str, &str)| {
            let factor = if columns.contains(&name) { factor } else { 1.0 };
            (cell.parse::<f64>().unwrap() * factor).to_string()
        };
        header.split(',').zip(line.split(',')).map(cell).collect::<Vec<_>>().join(",") + "\n"
    };
    format!("{header}\n{}", lines.map(row).collect::<String>())
}

#[test]
fn the_budget_is_what_scenarios_with_those_assumptions_score() {
    let folder = Folder::with(&[]);
    let profile = folder.run(&["profile", "andoya/jul-night-solarmin"]).expect(0).stdout;
    for objective in ["worst", "rms", "spread"] {
        let base = format!("{WHIP}objective: {objective}\naltitude: [80 km, 130 km]\n");
        let set = |setting: &str| format!("{base}plasma: {{{setting}}}");
        let edited = |columns: [&str; 2], factor: f64| {
            let name = format!("{}-{factor}.csv", columns[0]);
            folder.write(&name, scaled(&profile, &columns, factor));
            base.replace("andoya/jul-night-solarmin", folder.path(&name).to_str().unwrap())
        };
        let score = |outcome: &Outcome| number(&json(outcome), &format!("/score/{objective}_db"));
        let nominal = outcome(&base);
        let (budget, listed) = (nominal.budget(), json(&nominal)["budget"].clone());
        assert_eq!(budget.len(), 7);
        let moves = [
            ("electron density", vec![set("density_scale: 0.1"), set("density_scale: 10")]),
            ("temperatures", [1.0 / 1.5, 1.5].map(|by| edited(["te_k", "ti_k"], by)).into()),
            ("collision rates", [0.5, 2.0].map(|by| edited(["nu_e_hz", "nu_i_hz"], by)).into()),
            ("speed", vec![set("speed: 0.3 km/s"), set("speed: 3 km/s")]),
            ("photoemission", vec![set("photoemission: [0, 60 µA/m²]")]),
        ];
        for (name, scenarios) in moves.iter().take(if objective == "worst" { 5 } else { 1 }) {
            let mut scores: Vec<f64> = scenarios.iter().map(|text| score(&outcome(text))).collect();
            scores.push(score(&nominal));
            scores.sort_by(f64::total_cmp);
            let index = budget.iter().position(|entry| entry.name == *name).unwrap();
            assert_near(budget[index].low_db, scores[0], 1e-4);
            assert_near(budget[index].high_db, scores[scores.len() - 1], 1e-4);
            assert_eq!(listed[index]["name"], *name);
            assert_eq!(listed[index]["low_db"], budget[index].low_db);
            assert_eq!(listed[index]["high_db"], budget[index].high_db);
        }
    }
}

#[test]
fn only_the_debye_cases_have_a_budget() {
    let under = |models: &str| outcome(&WHIP.replace("debye", models));
    assert!(json(&under("magnetized"))["budget"].is_null());
    for (mixed, alone) in under("[kamada, debye]").budget().iter().zip(under("debye").budget()) {
        assert_near(mixed.low_db, alone.low_db, 1e-4);
        assert_near(mixed.high_db, alone.high_db, 1e-4);
    }
}

#[test]
fn an_antenna_whose_height_turns_round_in_flight_is_called_blind() {
    // These swept-back ribs have their centroid behind the body's centre, and their charge ahead of it.
    let text = WHIP
        .replace("position: 0.25 m", "position: 0.6 m, cant: 140 deg, gap: 30 mm")
        .replace("jul", "jan")
        + "limits: {max_noise: 1 mV/m/rtHz}";
    let found = outcome(&text);
    assert!(warns(&found, "passes through zero") && !found.limits_met());
    assert!(unwrapped(&found.summary()).contains("blind in part of the flight"));
    let altitudes: Vec<f64> = (0..=4400).map(|step| 80e3 + 50.0 * f64::from(step)).collect();
    let levels =
        found.on_grid(1, &altitudes, &[3e3, 1e4, 6e4], |point| 20.0 * point.k_c.norm().log10());
    assert!(levels.unwrap().iter().all(|level| level.abs() <= found.worst_db() + 1e-3));
    assert!(found.budget().iter().all(|entry| entry.high_db.is_finite()));
}

#[test]
fn the_thin_wire_peak_is_warned_of_whenever_it_sets_the_score_and_debye_has_none() {
    for (angle, is_peak) in [("12 deg", true), ("21 deg", true), ("90 deg", false)] {
        let found = outcome(&NEAR_THE_FIELD.replace("12 deg", angle));
        assert_eq!((found.worst_db() > 10.0, warns(&found, "false peak")), (is_peak, is_peak));
    }
    assert_near(outcome(&NEAR_THE_FIELD.replace("magnetized", "debye")).worst_db(), 2.38, 0.005);
}

#[test]
fn the_hole_of_the_capped_sheath_is_warned_of_and_debye_has_none() {
    assert!(warns(&outcome(SHORT_RIBS), "The min()"));
    let found = outcome(&SHORT_RIBS.replace("magnetized", "debye"));
    let altitudes: Vec<f64> = (80..=300).map(|km| 1e3 * f64::from(km)).collect();
    let sizes = found.on_grid(0, &altitudes, &[3e3, 6e4], |point| point.z_p.norm()).unwrap();
    assert!(sizes.iter().all(|size| *size > 0.0) && !warns(&found, "The min()"));
}

#[test]
fn an_older_model_says_what_it_leaves_out_and_with_a_report_what_debye_scores() {
    let night = WHIP.replace("jul", "jan");
    let older = night.replace("debye", "magnetized");
    let (folder, newer) = (Folder::with(&[("a.yaml", &older)]), outcome(&night));
    let opinion = format!(
        "Under `debye`, the model to design with, its worst deviation is {:.2} dB.",
        newer.worst_db()
    );
    let summary = |arguments: &[&str]| unwrapped(&folder.run(arguments).expect(0).stdout);
    assert!(summary(&["evaluate", "a.yaml"]).contains(&opinion));
    assert!(summary(&["compare", "a.yaml"]).contains(&opinion));
    let quick = summary(&["evaluate", "a.yaml", "--no-report"]);
    let omitted = format!("it is 1 m: {:.1} dB that", -20.0 * newer.effective_height().log10());
    assert!(quick.contains(&omitted) && !quick.contains("Under `debye`"), "{quick}");
    assert_eq!(newer.checked_summary(), newer.summary());

    let page = folder.read("reports/compare/report.html");
    let (verdict, _) = page.split_once("<figure").unwrap();
    assert!(verdict.contains("The sheath is comparable to the"));
}
