//! Users' files through the real command: saved in every way, converted, and past the limits.

mod exports;

use crate::support::{Folder, Run, cells, numbers};

const SCENARIO: &str = "\
name: Andøya payload
altitude: [90 km, 250 km]
ionosphere: mine.csv
model: magnetized
antenna: {kind: whip, elements: 4, length: 1 m, radius: 3 mm, capacitance: 50 pF, effective_height: 0.4 m}
receiver:
  - series: {c: 0.001 µF}
  - shunt: {r: 10 Mohm, c: 20 pF}
";
/// The effective height in [`SCENARIO`], m.
const HEIGHT: f64 = 0.4;

const PROFILE: &str = "\
altitude_km,ne_cm3,te_k,ti_k,ion_mass_amu,B (µT)
90,2500,190.5,190.5,30,50.9
110.5,48000,260,245,30.5,50.4
160,125000,850.25,700,27.5,49.5
250,574000,2050,990,16.5,47.7
";

const FLIGHT: &str = "\
time_s,altitude_km,frequency_hz,voltage_µV,site
61.5,95.25,3000,1250.5,Andøya
88,140,10000,12.25,Andøya
190.5,260,21000,3,Andøya
";

/// A folder with `scenario.yaml`, `mine.csv` and `flight.csv` in their clean forms.
fn clean_folder() -> Folder {
    Folder::with(&[("scenario.yaml", SCENARIO), ("mine.csv", PROFILE), ("flight.csv", FLIGHT)])
}

impl Folder {
    fn run_line(&self, line: &str) -> Run {
        self.run(&line.split(' ').collect::<Vec<_>>())
    }

    #[track_caller]
    fn stdout(&self, line: &str) -> String {
        self.run_line(line).expect(0).stdout
    }

    #[track_caller]
    fn assert_refuses(&self, line: &str, cause: &str) {
        let Run { status, stdout, stderr } = self.run_line(line);
        assert_eq!((status, stdout.len()), (2, 0), "{stderr}");
        assert!(stderr.contains(cause), "`{cause}` is not in: {stderr}");
    }
}

/// |k_c| in each row of `whipz table`.
fn coefficients(table: &str) -> Vec<f64> {
    let parts = numbers(table, "kc_re").into_iter().zip(numbers(table, "kc_im"));
    parts.map(|(re, im)| re.hypot(im)).collect()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
}

/// A text of Latin-1 characters, as editors and Windows save it.
fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let crlf = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    vec![
        ("UTF-16LE", wide(&marked, u16::to_le_bytes)),
        ("UTF-16BE", wide(&marked, u16::to_be_bytes)),
        ("Windows-1252", crlf.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("byte-order mark", marked.into()),
        ("CRLF", crlf.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
    ]
}

/// A CSV text as spreadsheets, people and Fortran save it.
fn table_forms(csv: &str) -> Vec<(&'static str, Vec<u8>)> {
    let each_cell = |rewrite: fn(&str) -> String| -> String {
        let line = |line: &str| line.split(',').map(rewrite).collect::<Vec<_>>().join(",") + "\n";
        csv.lines().map(line).collect()
    };
    let fortran = |cell: &str| match cell.parse::<f64>() {
        Ok(number) => format!("{number:.6E}").replace('E', "D+0"),
        Err(_) => cell.to_owned(),
    };
    let (header, rows) = csv.split_once('\n').unwrap();
    let continental = csv.replace(',', ";").replace('.', ",");
    let titled = format!("Flight 12, second stage\n\n{csv}");
    let mut forms = vec![
        ("semicolons", csv.replace(',', ";").into()),
        ("decimal commas", continental.clone().into()),
        ("tabs", csv.replace(',', "\t").into()),
        ("spaces", csv.replace(',', "   ").into()),
        ("quotes", each_cell(|cell| format!("\"{cell}\"")).into()),
        ("Fortran exponents", each_cell(fortran).into()),
        ("upper case", format!("{}\n{rows}", header.to_uppercase()).into()),
        ("empty rows", csv.replace('\n', "\n\n,,,\n").into()),
        ("workbook", workbook(&titled)),
        ("title", titled.into()),
    ];
    forms.extend(encodings(csv));
    forms.extend(encodings(&continental));
    forms
}

fn workbook(csv: &str) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, line) in (0..).zip(csv.lines()) {
        for (column, cell) in (0..).zip(line.split(',')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_scenario_gives_the_same_result_in_every_encoding() {
    let folder = clean_folder();
    let clean = folder.result(&["evaluate", "scenario.yaml"]);
    assert_eq!(clean["design"]["receiver"][0]["c_f"], 1e-9);
    for (form, bytes) in encodings(SCENARIO) {
        folder.write("scenario.yaml", bytes);
        let result = folder.result(&["evaluate", "scenario.yaml"]);
        for part in ["name", "design", "score", "warnings"] {
            assert_eq!(result.get(part).unwrap(), &clean[part], "{form}");
        }
    }
}

#[test]
fn a_profile_gives_the_same_result_however_it_is_saved() {
    let folder = clean_folder();
    let outputs = || ["profile mine.csv", "table scenario.yaml"].map(|line| folder.stdout(line));
    let clean = outputs();
    assert_eq!(numbers(&clean[0], "ne_m3").last(), Some(&5.74e11));

    let (header, rows) = PROFILE.split_once('\n').unwrap();
    let descending = format!("{header}\n{}", rows.lines().rev().collect::<Vec<_>>().join("\n"));
    let markers = format!("{PROFILE}260,-1,NaN,-999,,n/a\n");
    let own = [("descending", descending.into()), ("missing values", markers.into())];
    for (form, bytes) in table_forms(PROFILE).into_iter().chain(own) {
        folder.write("mine.csv", bytes);
        assert_eq!(outputs(), clean, "{form}");
    }
}

#[test]
fn flight_data_give_the_same_fields_however_they_are_saved() {
    let folder = clean_folder();
    let converted = || {
        let csv = folder.stdout("convert scenario.yaml flight.csv").to_lowercase();
        ["site", "field_v_per_m", "field_low_v_per_m", "field_high_v_per_m", "flag"]
            .map(|heading| cells(&csv, heading))
    };
    let clean = converted();
    assert_eq!(clean[0], ["andøya"; 3]);
    assert_eq!(clean[4], ["", "", "altitude_outside"]);
    for (form, bytes) in table_forms(FLIGHT) {
        folder.write("flight.csv", bytes);
        assert_eq!(converted(), clean, "{form}");
    }
}

#[test]
fn a_known_field_returns_through_the_conversion_coefficient() {
    const FIELD: f64 = 2.5e-4;
    type Unit = (&'static str, fn(f64) -> f64);
    let units: [Unit; 5] = [
        ("v", |volts| volts),
        ("mv", |volts| volts * 1e3),
        ("µv", |volts| volts * 1e6),
        ("dbv", |volts| 20.0 * volts.log10()),
        ("dbµv", |volts| 20.0 * volts.log10() + 120.0),
    ];
    let folder = clean_folder();
    for model in ["kamada", "magnetized"] {
        folder.write("scenario.yaml", SCENARIO.replace("magnetized", model));
        let table = folder.stdout("table scenario.yaml");
        let (km, hz) = (cells(&table, "altitude_km"), cells(&table, "frequency_hz"));
        assert!(km.len() > 20);
        for (unit, reading) in units {
            let mut data = format!("altitude_km,frequency_hz,voltage_{unit}\n");
            for ((km, hz), kc) in km.iter().zip(&hz).zip(coefficients(&table)) {
                data += &format!("{km},{hz},{}\n", reading(FIELD * HEIGHT / kc));
            }
            folder.write("flight.csv", data);
            let fields =
                numbers(&folder.stdout("convert scenario.yaml flight.csv"), "field_v_per_m");
            assert_eq!(fields.len(), km.len());
            fields.into_iter().for_each(|field| assert_close(field, FIELD));
        }
    }
}

#[test]
fn the_low_and_high_fields_span_both_legs_and_both_models() {
    let folder = clean_folder();
    folder.write("scenario.yaml", SCENARIO.replace("magnetized", "[magnetized, kamada]"));
    folder.write("mine.csv", format!("{PROFILE}150,40000,800,650,28,49.7\n90,900,190,190,30,50.9"));
    folder.write("flight.csv", "altitude_km,frequency_hz,voltage_v\n123.4,7700,0.002");
    let table = folder.stdout("table scenario.yaml --altitude 123.4km --frequency 7.7kHz");
    let mut fields: Vec<f64> = coefficients(&table).iter().map(|kc| kc * 0.002 / HEIGHT).collect();
    fields.sort_by(f64::total_cmp);
    fields.dedup();
    assert_eq!(fields.len(), 4);
    let csv = folder.stdout("convert scenario.yaml flight.csv");
    assert_close(numbers(&csv, "field_low_v_per_m")[0], fields[0]);
    assert_close(numbers(&csv, "field_high_v_per_m")[0], fields[3]);
}

#[test]
fn a_measured_input_acts_as_the_parts_that_were_measured() {
    let folder = clean_folder();
    let expected = coefficients(&folder.stdout("table scenario.yaml"));
    let row = |hz: f64| format!("{hz} 1e-7 {}\n", std::f64::consts::TAU * hz * 20e-12);
    folder.write("preamp.s1p", format!("# Hz Y RI R 1\n{}", [1e3, 1e4, 1e5].map(row).concat()));
    folder.write("scenario.yaml", SCENARIO.replace("r: 10 Mohm, c: 20 pF", "file: preamp.s1p"));
    let found = coefficients(&folder.stdout("table scenario.yaml"));
    assert_eq!(found.len(), expected.len());
    found.into_iter().zip(expected).for_each(|(found, expected)| assert_close(found, expected));

    folder.write("preamp.s1p", format!("# Hz Y RI R 1\n{}", [1e3, 1e4].map(row).concat()));
    folder.assert_refuses("table scenario.yaml", "does not cover the band");
}

#[test]
fn what_was_filled_is_in_the_result() {
    let folder = clean_folder();
    let entry = "{file: mine.csv, neutrals: air.csv, fill: wallops/jan-day-solarmin}";
    folder.write("scenario.yaml", SCENARIO.replace("mine.csv", entry));
    folder.write("air.csv", "altitude_km,neutral_m3\n90,7e19\n110.5,2e18");
    let warnings = folder.result(&["evaluate", "scenario.yaml"])["warnings"].to_string();
    for told in [
        "nu_e_hz and nu_i_hz over 90–110.5 km from the neutral density in air.csv",
        "250 km from the built-in wallops/jan-day-solarmin",
    ] {
        assert!(warnings.contains(told), "`{told}` is not in: {warnings}");
    }
}

#[test]
fn a_short_profile_is_refused_with_the_altitudes_that_work() {
    let folder = clean_folder();
    folder.write("scenario.yaml", SCENARIO.replace("altitude: [90 km, 250 km]\n", ""));
    folder.assert_refuses("table scenario.yaml", "`altitude: [90 km, 250 km]`");
}

#[test]
fn a_files_name_stays_text_in_a_table() {
    let folder = clean_folder();
    folder.write("=1+1.csv", PROFILE);
    folder.write("scenario.yaml", SCENARIO.replace("mine.csv", "=1+1.csv"));
    assert_eq!(cells(&folder.stdout("table scenario.yaml"), "ionosphere")[0], "'=1+1.csv");
}

#[test]
fn files_past_their_size_limit_are_refused() {
    let folder = clean_folder();
    let file = std::fs::File::create(folder.path("huge")).unwrap();
    file.set_len(32_000_001).unwrap();
    folder.assert_refuses("table huge", "limit of 256 kB");
    folder.assert_refuses("profile huge", "limit of 32 MB");
    for (part, huge) in
        [("mine.csv", "{file: mine.csv, neutrals: huge}"), ("r: 10 Mohm, c: 20 pF", "file: huge")]
    {
        folder.write("scenario.yaml", SCENARIO.replace(part, huge));
        folder.assert_refuses("table scenario.yaml", "limit of 32 MB");
    }
}

#[test]
fn scenarios_past_their_limits_are_refused() {
    let folder = clean_folder();
    let scales: Vec<String> = (1000..2001).map(|scale| format!("{scale}e-3")).collect();
    for (text, limit) in [
        ("- ".repeat(40), "limit of 32 levels"),
        ("[".repeat(4001), "4000 brackets"),
        (format!("a: &a [{}]\nb: [{}]", "1,".repeat(200), "*a,".repeat(200)), "limit of 20000"),
        (SCENARIO.to_owned() + &"  - shunt: {c: 1 pF}\n".repeat(31), "33 sections"),
        (format!("{SCENARIO}plasma: {{sheath_scale: [{}]}}", scales.join(",")), "limit of 1000"),
    ] {
        folder.write("scenario.yaml", text);
        folder.assert_refuses("table scenario.yaml", limit);
    }
}

#[test]
fn names_that_look_like_numbers_stay_as_they_were_typed() {
    let folder = clean_folder();
    folder.write("41.110", PROFILE);
    let numbered = SCENARIO.replace("Andøya payload", "36.290").replace("mine.csv", "41.110");
    folder.write("scenario.yaml", numbered);
    folder.stdout("evaluate scenario.yaml --out first");
    for scenario in ["scenario.yaml", "first/design.yaml"] {
        assert_eq!(folder.result(&["evaluate", scenario])["name"], "36.290");
    }
}

#[test]
fn patterns_are_expanded_without_a_shell_and_pass_over_hidden_files() {
    let scenario = SCENARIO.replace("mine.csv", "'*.csv'");
    let folder = Folder::with(&[("a.yaml", &scenario), ("mine.csv", PROFILE)]);
    for litter in ["._a.yaml", "._mine.csv"] {
        folder.write(litter, b"\0\x05\x16\x07\0\x02\0\0Mac OS X");
    }
    assert_eq!(folder.result(&["evaluate"])["name"], "Andøya payload");
    folder.write("b.yaml", scenario.replace("Andøya", "Second"));
    let compared = folder.result(&["compare", "*.yaml"]);
    assert_eq!(compared, folder.result(&["compare", "a.yaml", "b.yaml"]));
}

/// A text in each code page that has its signs. The last is UTF-8 with one stray byte of Windows-1252.
fn in_code_pages(text: &str) -> Vec<Vec<u8>> {
    let pages = [
        "windows-1252",
        "windows-1253",
        "macintosh",
        "shift_jis",
        "euc-jp",
        "gbk",
        "big5",
        "euc-kr",
    ];
    let encoded = pages.into_iter().flat_map(|label| {
        let page = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        // A code page has either the micro sign or the Greek letter.
        [text.to_owned(), text.replace('\u{b5}', "\u{3bc}")].into_iter().find_map(|text| {
            let (bytes, _, is_lossy) = page.encode(&text);
            (!is_lossy).then(|| bytes.into_owned())
        })
    });
    encoded.chain([[text.as_bytes(), b"\n# And\xf8ya\n"].concat()]).collect()
}

/// Saves `text` as `name` in each code page. `line` must print in `column` what it prints for UTF-8,
/// or else ask for UTF-8.
#[track_caller]
fn assert_read_or_refused(folder: &Folder, name: &str, text: &str, line: &str, column: &str) {
    let run = || folder.run(&line.split(' ').collect::<Vec<_>>());
    folder.write(name, text);
    let expected = run().expect(0).column(column);
    for bytes in in_code_pages(text) {
        folder.write(name, &bytes);
        let run = run();
        let is_refused = run.status == 2 && run.stderr.contains("save as UTF-8");
        assert!(
            is_refused || run.status == 0 && run.column(column) == expected,
            "{text}\n{bytes:x?}\n{run:#?}"
        );
    }
}

#[test]
fn a_garbled_unit_is_refused_and_never_read_as_another() {
    let design = include_str!("../data/files/design.yaml");
    let (start, _) = design.split_once("receiver:").unwrap();
    let measured = format!("{start}receiver: [shunt: {{file: z.csv}}]");
    let folder = Folder::with(&[("design.yaml", design), ("measured.yaml", &measured)]);
    let table = |name| format!("table {name} --altitude 150km --frequency 10kHz");

    for text in [
        "alt_km,f_hz,U (µV)\n150,1e4,30",
        "alt_km,f_hz,voltage µ V\n150,1e4,30",
        "alt_km,f_hz,V\n,,µV\n150,1e4,30",
        "alt_km,f_hz,V\nkm,Hz,µV\n150,1e4,30",
        "# Units: µV\nalt_km,f_hz,V\n150,1e4,30",
        "alt_km,5 kHz (mV),10 kHz µ V\n150,1,30",
        "alt_km,f_hz,U (uV)\n150,1e4,30\n160,1e4,30 µV",
    ] {
        let line = "convert design.yaml data.csv";
        assert_read_or_refused(&folder, "data.csv", text, line, "field_v_per_m");
    }
    for (text, column) in [
        ("alt_km,ne_m3,B_µT\n90,1e9,30\n95,1e9,30", "b_nt"),
        ("# Ne in ×10^3 cm-3\nalt_km,Ne\n90,200\n95,300", "ne_m3"),
    ] {
        assert_read_or_refused(&folder, "mine.csv", text, "profile mine.csv", column);
    }
    for text in [
        "f_hz,R (kΩ),X (kΩ)\n1e3,900,0\n1e5,900,0",
        "# R and X in kΩ\nf_hz,R,X\n1e3,900,0\n1e5,900,0",
        "f_hz,R,X\n1e3,9e5,0\n1e4,800 kΩ,0\n1e5,9e5,0",
    ] {
        assert_read_or_refused(&folder, "z.csv", text, &table("measured.yaml"), "zin_re");
    }
    for parts in ["r: 10 MΩ\n      c: 1 nF", "r: 10 Mohm\n      c: 0.001 µF"] {
        let text = format!("{start}receiver:\n  - shunt:\n      {parts}\n");
        assert_read_or_refused(&folder, "mine.yaml", &text, &table("mine.yaml"), "zin_im");
    }
}
