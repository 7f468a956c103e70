//! What a review reads: the terminal's summary, the report's first page, and the changes from a baseline.

use std::fs;

use crate::support::{Folder, cells, in_repository, unwrapped};

/// Has every kind of value and every limit, and needs no ionosphere.
const WHOLE: &str = "
model: {r: 5 MΩ, c: 10 pF}
antenna: {kind: dipole, length: 1 m, radius: 5 mm, wall: 0.5 mm, gap: 30 mm, tip_mass: 1 g,
          capacitance: 15 pF, effective_height: 2 m, body: {radius: 0.15 m, length: 2.5 m},
          boom: {length: 1 m, radius: 6 mm, wall: 0.3 mm, material: fibreglass}}
receiver:
  - shunt: {c: {value: 1 pF, tolerance: 0.1 pF}, stray: true}
  - shunt: {r: 1 GΩ, c: 5 pF, guard: 90 %}
  - follower: {gain: 0.999, bandwidth: 10 MHz, capacitance: 1 pF, max_output: 4.5 V, bias_current: 1 pA,
               voltage_noise: 5 nV/rtHz, noise_corner: 100 Hz, current_noise: 1 fA/rtHz}
  - series: {c: 22 nF}
  - shunt: {r: 100 kΩ}
amplifier: {gain: 6, max_output: 4.5 V, voltage_noise: 8 nV/rtHz}
filter: {highpass: 300 Hz, lowpass: 80 kHz, order: 4}
adc: {full_scale: 2.5 V, bits: 14, rate: 250 kHz}
spin: 2 Hz
samples: 10
signal: {weakest: 1 µV/m/rtHz, strongest: 20 mV/m, steady: 100 mV/m}
limits: {min_spin_rejection: 10 dB, max_offset: 1 V, max_recovery: 1 s, max_noise: 1 µV/m/rtHz,
         max_phase_error: 30 deg, max_mass: 1 kg, min_bending_frequency: 0.1 Hz, min_effective_height: 1 m,
         max_loop_gain: 0.99, max_deviation: 6 dB, min_snr: 3 dB, min_headroom: 3 dB, min_cmrr: 20 dB}
";

/// The text of each cell of each row in the page's list of differences.
fn differences(page: &str) -> Vec<Vec<String>> {
    let Some((_, list)) = page.split_once("Everything that differs</h3>") else { return vec![] };
    let text = |cell: &str| cell.split('<').filter_map(|it| Some(it.split_once('>')?.1)).collect();
    let row = |row: &str| {
        row.split("<td").skip(1).map(text).map(|it: String| it.trim().to_owned()).collect()
    };
    let rows = list.split_once("<h3>").unwrap().0.split("<tr").map(row);
    rows.filter(|row: &Vec<String>| !row.is_empty()).collect()
}

/// The page of `scenario` with that one value set, against `scenario` as its baseline.
fn page_with(scenario: &str, change: &str) -> String {
    let revised = format!("{scenario}baseline: a.yaml");
    let folder = Folder::with(&[("a.yaml", scenario), ("b.yaml", &revised)]);
    let run = folder.run(&["evaluate", "b.yaml", "--set", change, "--out", "out", "--quiet"]);
    assert!(run.status < 2, "{change}: {}", run.stderr);
    folder.read("out/report.html")
}

#[test]
fn each_value_and_each_limit_is_listed_when_it_alone_changes() {
    let values = [
        ("antenna.length=1.1 m", "length"),
        ("antenna.radius=5.00001 mm", "radius"),
        ("antenna.wall=0.4 mm", "wall"),
        ("antenna.gap=40 mm", "gap"),
        ("antenna.position=0.4 m", "position"),
        ("antenna.tip_mass=null", "tip mass"),
        ("antenna.capacitance=16 pF", "measured Cp0"),
        ("antenna.effective_height=2.1 m", "measured h"),
        ("antenna.material=steel", "material"),
        ("antenna.body.radius=0.2 m", "body radius"),
        ("antenna.body.length=3 m", "body length"),
        ("antenna.boom.length=1.1 m", "boom length"),
        ("antenna.boom.radius=7 mm", "boom radius"),
        ("antenna.boom.wall=0.4 mm", "boom wall"),
        ("antenna.boom.material={density: 1400 kg/m3, modulus: 3 GPa}", "boom material"),
        ("antenna.boom.grounded=true", "antenna"),
        ("C1.tolerance=0.2 pF", "C1"),
        ("C1.mismatch=0", "mismatch of C1"),
        ("C4={value: 22 nF, series: E6}", "series of C4"),
        ("receiver.1.stray=false", "stage 1"),
        ("R2=2 GΩ", "R2"),
        ("C2=6 pF", "C2"),
        ("receiver.2.guard=80 %", "guard 2"),
        ("receiver.3.part=JFET", "part of stage 3"),
        ("receiver.3.gain=0.99", "follower gain"),
        ("receiver.3.bandwidth=2 MHz", "follower bandwidth"),
        ("receiver.3.capacitance=7 pF", "follower C"),
        ("receiver.3.max_output=3 V", "follower max output"),
        ("receiver.3.bias_current=2 pA", "follower bias current"),
        ("receiver.3.voltage_noise=6 nV/rtHz", "follower voltage noise"),
        ("receiver.3.noise_corner=1 kHz", "follower noise corner"),
        ("receiver.3.current_noise=2 fA/rtHz", "follower current noise"),
        ("amplifier.part=INA", "part of the amplifier"),
        ("amplifier.gain=7", "amplifier gain"),
        ("amplifier.capacitance=3 pF", "amplifier C"),
        ("amplifier.max_output=5 V", "amplifier max output"),
        ("amplifier.bias_current=1 nA", "bias current"),
        ("amplifier.voltage_noise=9 nV/rtHz", "voltage noise"),
        ("amplifier.noise_corner=10 Hz", "noise corner"),
        ("amplifier.current_noise=1 pA/rtHz", "current noise"),
        ("filter.order=2", "filter"),
        ("adc.bits=12", "ADC"),
        ("temperature=250 K", "temperature"),
        ("spin=3 Hz", "spin"),
        ("band=[3 kHz, 50 kHz]", "band"),
        ("altitude=[90 km, 200 km]", "altitude"),
        ("model.r=4 MΩ", "model"),
        ("signal.weakest=2 µV/m/rtHz", "weakest signal"),
        ("signal.strongest=30 mV/m", "strongest signal"),
        ("signal.steady=50 mV/m", "steady field"),
        ("signal.probe_potential=2 V", "probe potential"),
        ("objective=rms", "objective"),
    ];
    let words = WHOLE.split_once("limits:").unwrap().1.split([' ', '{']);
    let limits = words
        .filter_map(|word| word.strip_suffix(':'))
        .map(|key| (format!("limits.{key}=null"), key));
    let values = values.map(|(change, name)| (change.to_owned(), name));
    for (change, name) in values.into_iter().chain(limits) {
        let rows = differences(&page_with(WHOLE, &change));
        assert!(
            rows.len() == 1 && rows[0][0] == name && rows[0][1] != rows[0][2],
            "{change}: {rows:?}"
        );
    }
    assert!(page_with(WHOLE, "samples=20").contains("Nothing differs"));
}

#[test]
fn a_whips_layout_and_its_plasma_are_listed_when_they_change() {
    let whip = "ionosphere: esrange/jan-night-solarmin\nmodel: magnetized\naltitude: [200 km, 210 km]\n\
                antenna: {elements: 4, length: 1 m, radius: 2 mm}\nreceiver: [shunt: {r: 10 MΩ}]\n";
    let changes: [(&str, &[&str]); 4] = [
        ("elements=3", &["antenna", "elements"]),
        ("cant=120 deg", &["cant"]),
        ("plasma.sheath_scale=2", &["sheath_scale"]),
        (
            "ionosphere=wallops/jul-day-solarmax",
            &["ionosphere wallops/jul-day-solarmax", "ionosphere esrange/jan-night-solarmin"],
        ),
    ];
    for (change, names) in changes {
        let rows = differences(&page_with(whip, change));
        assert_eq!(rows.iter().map(|row| &row[0]).collect::<Vec<_>>(), names, "{change}");
    }
}

#[test]
fn a_revision_shows_its_follower_and_its_loosened_limit() {
    let revision = |capacitance: &str, noise: &str| {
        format!(
            "ionosphere: poker-flat/jan-night-solarmin\nmodel: debye\naltitude: [90 km, 350 km]\n\
             antenna: {{kind: spheres, length: 2.8 m, radius: 30 mm}}\nlimits: {{max_noise: {noise} nV/m/rtHz}}\n\
             receiver: [follower: {{capacitance: {capacitance}}}, series: {{c: 100 nF}}, shunt: {{r: 47 kΩ}}]\n"
        )
    };
    let later = revision("7 pF", "900") + "baseline: a.yaml";
    let folder = Folder::with(&[("a.yaml", &revision("2 pF", "200")), ("b.yaml", &later)]);
    let run = folder.run(&["evaluate", "b.yaml", "--verbose", "--out", "out"]);
    let rows = [["follower C", "2 pF", "7 pF"], ["max_noise", "200 nV/m/√Hz", "900 nV/m/√Hz"]];
    assert_eq!(differences(&folder.read("out/report.html")), rows);
    assert!(unwrapped(&run.stdout).contains(&rows.concat().join(" ")), "{}", run.stdout);
}

#[test]
fn a_title_block_and_the_names_of_parts_stay_text() {
    let text = r#""=1+1,<b>&\"\n.control\n*#shell $x""#;
    let scenario = WHOLE
        .replace("gain: 6,", &format!("gain: 6, part: {text},"))
        .replace("{c: 22 nF}", &format!("{{c: 22 nF, part: {text}}}"))
        + &format!("document: {{project: {text}, author: {text}, revision: {text}, date: {text}}}");
    let folder = Folder::with(&[("a.yaml", &scenario)]);
    let run = folder.run(&["evaluate", "a.yaml", "--out", "."]).expect(0);
    assert_eq!(run.stdout.matches("=1+1,<b>&").count(), 2);

    let page = folder.read("report.html");
    let (header, _) = page.split_once("</header>").unwrap();
    assert_eq!(header.matches("<dd>=1+1,&lt;b&gt;&amp;&quot;").count(), 4);
    assert!(folder.read("schematic.svg").contains("C4 =1+1,&lt;b") && !page.contains("<b>"));

    let parts = folder.read("parts.csv");
    assert_eq!(cells(&parts, "reference"), ["R2", "C2", "U3", "C4", "R5", "U6"]);
    assert_eq!(cells(&parts, "quantity"), ["2", "2", "2", "2", "2", "1"]);
    assert_eq!(
        cells(&parts, "name").iter().filter(|name| name.starts_with("'=1+1,<b>")).count(),
        2
    );

    for netlist in ["front-end.cir", "front-end.lib"].map(|name| folder.read(name)) {
        let named = Vec::from_iter(netlist.lines().filter(|line| line.contains("shell")));
        let is_comment = |line: &&str| line.starts_with("* Part: =1+1") && !line.contains('$');
        assert!(named.len() == 2 && named.iter().all(is_comment), "{netlist}");
    }
}

#[test]
fn the_starting_design_takes_forty_lines_and_a_first_page() {
    let start = fs::read_to_string(in_repository("scenarios/start.yaml")).unwrap();
    let folder = Folder::with(&[("a.yaml", &start)]);
    let run = folder.run(&["optimize", "a.yaml", "--out", "out"]).expect(0);
    assert!(run.stdout.lines().chain(run.stderr.lines()).count() <= 40, "{run:#?}");
    assert!(run.stdout.contains("deviation is from the ideal"));

    let page = folder.read("out/report.html");
    let (first, rest) = page.split_once("<section>").unwrap();
    let phrases = ["<dt>Project", "Requirements", "What the search chose", "Open risks"];
    for phrase in phrases.into_iter().chain(["\"schematic.svg\"", "\"deviation.svg\""]) {
        assert!(first.contains(phrase), "{phrase}");
    }
    let (body, appendix) = rest.split_once("<h1>Appendix").unwrap();
    for figure in ["response", "noise", "levels", "balance", "tolerance"] {
        assert!(body.contains(&format!("\"{figure}.svg\"")), "{figure}");
    }
    assert!(!appendix.contains("Under the other models"));
}

#[test]
fn only_what_can_be_acted_on_is_advised() {
    let folder = Folder::with(&[("a.yaml", &WHOLE.replace("90 %", "95 %"))]);
    let printed = |flags: &[&str]| {
        unwrapped(&folder.run(&[&["evaluate", "a.yaml", "--no-report"], flags].concat()).stdout)
    };
    let (brief, verbose) = (printed(&[]), printed(&["--verbose"]));
    assert!(!brief.contains("10 % more"), "{brief}");
    let (_, sensitivities) = verbose.split_once("10 % more").unwrap();
    for phrase in ["guard 2 not possible +", "follower gain not possible +"] {
        assert!(sensitivities.contains(phrase), "{verbose}");
    }
    assert!(!sensitivities.contains("0.000 dB 0.000 dB"), "{verbose}");
    // The ADC spans 2.5 V, and 20 mV/m across 2 m is 4 V after this gain.
    assert!(printed(&["--set", "amplifier.gain=100"]).contains("The signal clips."));
}

#[test]
fn a_fault_of_the_electronics_heads_the_open_risks() {
    // The measured capacitance is far from the computed one, and nothing gives the amplifier a DC path.
    let scenario = "model: {c: 10 pF}\nreceiver: [shunt: {c: 5 pF}]\n\
                    antenna: {kind: dipole, length: 1 m, radius: 2 mm, capacitance: 100 pF}";
    let folder = Folder::with(&[("a.yaml", scenario)]);
    folder.run(&["evaluate", "a.yaml", "--out", "."]).expect(0);
    let page = folder.read("report.html");
    let (_, risks) = page.split_once("Open risks").unwrap();
    let [fault, doubt] = ["will saturate it", "is used as given"].map(|it| risks.find(it).unwrap());
    assert!(fault < doubt && doubt < risks.find("<section>").unwrap());
}

/// The page of a fixed design, with plain spaces.
fn page_of(scenario: &str) -> String {
    let folder = Folder::with(&[("a.yaml", scenario)]);
    let run = folder.run(&["evaluate", "a.yaml", "--out", "."]);
    assert!(run.status < 2, "{}", run.stderr);
    folder.read("report.html").replace('\u{a0}', " ")
}

#[test]
fn no_stray_or_figure_of_a_data_sheet_is_advised_and_a_part_keeps_to_its_series() {
    let advice = |stages: &str| {
        let scenario = format!(
            "model: {{c: 10 pF}}\nantenna: {{kind: dipole, length: 1 m, radius: 2 mm}}\nreceiver: [{stages}]"
        );
        let folder = Folder::with(&[("a.yaml", &scenario)]);
        folder.run(&["evaluate", "a.yaml", "--no-report"]).expect(0).stdout
    };
    let facts = advice(
        "shunt: {c: 5 pF, stray: true, guard: 50 %}, follower: {gain: 0.8, capacitance: 5 pF}",
    );
    assert!(!facts.contains("--set"), "{facts}");
    // k_c = 1 + C/10 pF, which falls from 2 to 1.68: 1.51 dB.
    let standard = advice("shunt: {c: {value: 10 pF, series: E6}}");
    assert!(standard.contains("`--set \"C1=6.8 pF\"` would buy 1.51 dB"), "{standard}");
}

#[test]
fn the_response_is_that_of_a_divider_and_a_butterworth_filter() {
    // 2 m × 10 / 2 is 10 V, and √2 less at the corner. The image of 60 kHz is 190 kHz: (1 + (190/60)⁴)/2 is 17.1 dB.
    let page = page_of(
        "model: {c: 10 pF}\nantenna: {kind: dipole, length: 1 m, radius: 2 mm, effective_height: 2 m}\n\
         receiver: [shunt: {c: 10 pF}]\namplifier: {gain: 10}\nfilter: {lowpass: 60 kHz, order: 2}\n\
         adc: {full_scale: 2.5 V, bits: 14, rate: 250 kHz}",
    );
    for phrase in
        ["7.07 V to 10 V at the ADC", "vary by 3.01 dB", "190 kHz to 247 kHz", "least 17.1 dB"]
    {
        assert!(page.contains(phrase), "{phrase}");
    }
}

#[test]
fn the_first_page_says_what_each_kind_of_antenna_senses() {
    let kinds: [(&str, &[&str]); 4] = [
        ("elements: 4", &["only the field along the rocket's axis", "does not modulate"]),
        ("position: 1.25 m", &["is blind along the axis", "twice in each turn, at 4 Hz"]),
        ("elements: 4, position: 1.25 m", &["the antenna is blind", "cannot be relied on"]),
        // 3.8 × √(1.32² + 1²) m.
        ("kind: dipole", &["is blind along the axis", "shorter than 6.3 m"]),
    ];
    for (keys, phrases) in kinds {
        let page = page_of(&format!(
            "model: {{c: 10 pF}}\nantenna: {{{keys}, length: 1 m, radius: 2 mm}}\n\
             receiver: [shunt: {{r: 10 MΩ}}]\nspin: 2 Hz"
        ));
        let (first, _) = page.split_once("<section>").unwrap();
        assert!(phrases.iter().all(|phrase| first.contains(phrase)), "{keys}");
        assert_eq!(first.contains("shorter than"), keys.contains("dipole"), "{keys}");
    }
}

/// Scores 0.70 dB, and 1.55 dB in its error budget. 1 pA of bias current has 0.57 fA/√Hz of shot noise.
const MARGINAL: &str = "
ionosphere: esrange/jan-night-solarmin
altitude: [140 km, 145 km]
antenna: {kind: dipole, length: 1.8 m, radius: 10 mm, gap: 0.1 m}
receiver:
  - series: {r: 47 kΩ}
  - shunt: {r: 1 GΩ}
  - follower: {bandwidth: 10 MHz, capacitance: 2.5 pF, bias_current: 1 pA, current_noise: 0.5 fA/rtHz}
limits: {max_deviation: 1 dB}
";

#[test]
fn an_error_budget_over_the_limit_stands_above_a_low_current_noise() {
    let page = page_of(MARGINAL);
    let (_, risks) = page.split_once("<section>").unwrap().0.split_once("Open risks").unwrap();
    let phrases =
        ["error budget reaches", "of 60 deg", "both 0 F and 9 pF", "is understated", "validated"];
    assert!(phrases.map(|phrase| risks.find(phrase).expect(phrase)).is_sorted(), "{risks}");
}

#[test]
fn a_circuit_that_is_too_long_for_the_first_page_follows_it() {
    let ladder = "  - series: {r: 1 kΩ, c: 1 nF}\n  - shunt: {r: 1 MΩ, c: 1 pF}\n";
    for (rungs, is_on_first) in [(3, true), (13, false)] {
        let scenario = WHOLE.replace("max_mass: 1 kg", "max_mass: 1 g");
        let page = page_of(&scenario.replace("amplifier:", &(ladder.repeat(rungs) + "amplifier:")));
        let (first, rest) = page.split_once("<section>").unwrap();
        let places = [first, rest].map(|part| part.contains("\"schematic.svg\""));
        assert_eq!(places, [is_on_first, !is_on_first], "{rungs}");
    }
}

#[test]
fn the_verdict_says_once_when_the_margin_is_less_than_the_models_error() {
    // docs/validation.md gives 0.4 dB for a dipole. The margins are 0.3 dB, 0.5 dB and none.
    let folder = Folder::with(&[("a.yaml", MARGINAL)]);
    for (limit, is_thin) in [("1 dB", true), ("1.2 dB", false), ("0.6 dB", false)] {
        let setting = format!("limits.max_deviation={limit}");
        let run = folder.run(&["evaluate", "a.yaml", "--no-report", "--set", &setting]);
        let printed = unwrapped(&run.stdout);
        assert_eq!(printed.contains("0.30 dB, is less than the model's own"), is_thin, "{printed}");
        assert_eq!(printed.matches("model's own error").count(), 1, "{printed}");
    }
    let page = page_of(MARGINAL);
    assert!(page.split_once("<figure").unwrap().0.contains("is less than the model's own error"));
}
