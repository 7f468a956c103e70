//! One moment, in every spelling and scale that the manual lists, in every kind of file.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, TimeDelta, Timelike};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rust_xlsxwriter::{Format, Workbook};
use whipz::{Ionosphere, Options, Recording, Scenario};

use crate::support::{Folder, numbers};

/// A given source, which is quick to set up.
const DESIGN: &str = "\
model: {c: 10 pF}
antenna: {kind: dipole, length: 2 m, radius: 6 mm, capacitance: 10 pF, effective_height: 2 m}
receiver: [{shunt: {c: 10 pF}}]";
const MANUAL: &str = include_str!("../../../docs/convert.md");
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// Years that had no leap second, and TAI − UTC in them, from the IERS's list.
const YEARS: [(i32, f64); 4] = [(1986, 23.0), (2003, 32.0), (2013, 35.0), (2026, 37.0)];

/// Headings, the cells below them, and the seconds by which that clock is ahead of UTC.
type Spelling = (&'static str, &'static str, Ahead);

#[derive(Clone, Copy)]
enum Ahead {
    Hours(f64),
    Gps,
    Tai,
}
use Ahead::{Gps, Hours, Tai};

const UTC: Ahead = Hours(0.0);
const AFTER_LAUNCH: [Spelling; 5] = [
    ("time_s", "{t}", UTC),
    ("time", "T+{t}", UTC),
    ("time", "T+{m:s}", UTC),
    ("time", "{m:s}", UTC),
    ("MET", "00:{m:s}", UTC),
];
const OF_DAY: [Spelling; 10] = [
    ("time", "{H}:{M}:{S}", UTC),
    ("time", "{I}:{M}:{S} {p}", UTC),
    ("time", "{j}:{H}:{M}:{S}", UTC),
    ("UT (s)", "{day}", UTC),
    ("Seconds of day", "{day}", UTC),
    ("Time (hhmmss)", "{H}{M}{S}", UTC),
    ("hour;min;sec", "{H};{M};{S}", UTC),
    ("GPST", "{H}:{M}:{S}", Gps),
    ("TOW (s)", "{week}", Gps),
    ("Time (CET)", "{H}:{M}:{S}", Hours(1.0)),
];
const DATED: [Spelling; 18] = [
    ("time", "{Y}-{m}-{d}T{H}:{M}:{S}Z", UTC),
    ("time", "{d}.{m}.{Y} {H}:{M}:{S,} +01:00", Hours(1.0)),
    ("time", "{m}/{d}/{Y} {I}:{M}:{S} {p} -0930", Hours(-9.5)),
    ("time", "{d}-{b}-{Y} {H}:{M}:{S}", UTC),
    ("time", "{Y}-{j}T{H}:{M}:{S}", UTC),
    ("time", "{Y}{m}{d}T{H}{M}{S}Z", UTC),
    ("time", "{Y}-{m}-{d} {H}:{M}:{S} JST", Hours(9.0)),
    ("time", "{Y}-{m}-{d} {H}:{M}:{S} GPST", Gps),
    ("time", "{Y}-{m}-{d} {H}:{M}:{S} TAI", Tai),
    ("Time (TAI)", "{Y}-{m}-{d} {H}:{M}:{S}", Tai),
    ("year;month;day;hour;min;sec", "{Y};{m};{d};{H};{M};{S}", UTC),
    ("year;doy;hour;min;sec", "{Y};{j};{H};{M};{S}", UTC),
    ("time", "{sheet}", UTC),
    ("time", "{unix}e-3", UTC),
    ("time", "{unix}", UTC),
    ("time", "{unix}000", UTC),
    ("time", "{unix}000000", UTC),
    ("GPST", "{gps}", Gps),
];

/// The cells of a time, `elapsed` seconds after `launch`.
fn spelt((_, pattern, ahead): Spelling, launch: NaiveDateTime, elapsed: f64, tai: f64) -> String {
    let ahead = match ahead {
        Hours(hours) => 3600.0 * hours,
        Gps => tai - 19.0,
        Tai => tai,
    };
    let at = launch + TimeDelta::milliseconds((1e3 * (elapsed + ahead)).round() as i64);
    let (unix, two) = (at.and_utc().timestamp_millis(), |number: u32| format!("{number:02}"));
    let second = format!("{:02}.{:03}", at.second(), at.nanosecond() / 1_000_000);
    let day = f64::from(at.num_seconds_from_midnight()) + f64::from(at.nanosecond()) / 1e9;
    let fields = [
        ("Y", at.year().to_string()),
        ("m", two(at.month())),
        ("b", MONTHS[at.month0() as usize].to_owned()),
        ("d", two(at.day())),
        ("j", format!("{:03}", at.ordinal())),
        ("H", two(at.hour())),
        ("I", at.hour12().1.to_string()),
        ("p", if at.hour12().0 { "PM" } else { "AM" }.to_owned()),
        ("M", two(at.minute())),
        ("S,", second.replace('.', ",")),
        ("S", second),
        ("t", format!("{elapsed:.4}")),
        ("m:s", format!("{:02}:{:06.3}", (elapsed / 60.0).floor(), elapsed % 60.0)),
        ("day", format!("{day:.4}")),
        ("week", format!("{:.4}", day + 86_400.0 * f64::from(at.weekday().num_days_from_sunday()))),
        ("unix", unix.to_string()),
        ("gps", format!("{:.3}", unix as f64 / 1e3 - 315_964_800.0)),
        ("sheet", format!("@{unix}")),
    ];
    fields
        .iter()
        .fold(pattern.to_owned(), |text, (name, value)| text.replace(&format!("{{{name}}}"), value))
}

/// Rows with cells between semicolons, as text or as a workbook. `@` marks a spreadsheet's own date.
fn file(rows: &str, is_workbook: bool) -> Vec<u8> {
    let millis = |cell: &str| cell.strip_prefix('@').map(|millis| millis.parse::<i64>().unwrap());
    if !is_workbook {
        let iso = |ms| format!("{:?}", DateTime::from_timestamp_millis(ms).unwrap().naive_utc());
        let line = |line: &str| {
            line.split(';')
                .map(|cell| millis(cell).map_or(cell.to_owned(), iso))
                .collect::<Vec<_>>()
                .join("\t")
        };
        return rows.lines().map(line).collect::<Vec<_>>().join("\n").into();
    }
    let (mut workbook, format) =
        (Workbook::new(), Format::new().set_num_format("yyyy-mm-dd hh:mm:ss"));
    let sheet = workbook.add_worksheet();
    for (row, line) in (0..).zip(rows.lines()) {
        for (column, cell) in (0..).zip(line.split(';')) {
            match (millis(cell), cell.parse::<f64>()) {
                (Some(ms), _) => sheet.write_number_with_format(
                    row,
                    column,
                    25_569.0 + ms as f64 / 864e5,
                    &format,
                ),
                (_, Ok(number)) => sheet.write(row, column, number),
                _ => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

/// Launches, each with TAI − UTC and the time of one reading after it. Every other one is just before
/// midnight, and every third reading is on a whole second.
fn flights() -> impl Iterator<Item = (NaiveDateTime, f64, f64)> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(22);
    (0..YEARS.len()).map(move |number| {
        let (year, tai) = YEARS[number];
        let date = NaiveDate::from_yo_opt(year, random.random_range(2..365)).unwrap();
        let second = if number % 2 == 0 { 86_370 } else { random.random_range(0..86_400) };
        let millis = random.random_range(1000..99_000_u32);
        let millis = if number % 3 == 0 { millis / 1000 * 1000 } else { millis };
        (NaiveDateTime::from(date) + TimeDelta::seconds(second), tai, f64::from(millis) / 1e3)
    })
}

#[test]
fn a_moment_comes_back_to_a_millisecond_from_data_trajectories_and_the_launch() {
    let folder = Folder::with(&[("scenario.yaml", DESIGN)]);
    let design = Scenario::load(folder.path("scenario.yaml")).unwrap();
    for ((launch, tai, elapsed), is_workbook) in flights().zip([true, true, false, false]) {
        let check = |[data, track, start]: [Spelling; 3]| {
            let cells = |spelling, elapsed| spelt(spelling, launch, elapsed, tai);
            let data = format!("{};10 kHz (V)\n{};1", data.0, cells(data, elapsed));
            let track = format!(
                "{};alt_km\n{};100\n{};200",
                track.0,
                cells(track, 0.0),
                cells(track, 100.0)
            );
            folder.write("data", file(&data, is_workbook));
            folder.write("track", file(&track, is_workbook));
            let recording = Recording::new(folder.path("data"))
                .with_trajectory(folder.path("track"))
                .with_launch(&cells(start, 0.0));
            let (mut csv, case) = (Vec::new(), format!("{data}\n{track}\n{}", cells(start, 0.0)));
            whipz::convert_recording(&design, &recording, &mut csv, &Options::default())
                .expect(&case);
            let csv = String::from_utf8(csv).unwrap();
            assert!(!csv.contains("time_outside"), "{case}");
            // The rocket climbs a metre in a millisecond.
            assert!(
                (numbers(&csv, "altitude_km")[0] - 100.0 - elapsed).abs() < 5e-4,
                "{case}\n{csv}"
            );
        };
        let [iso, seconds] = [DATED[0], AFTER_LAUNCH[0]];
        for spelling in [&AFTER_LAUNCH[..], &OF_DAY, &DATED].concat() {
            check([spelling, iso, iso]);
            check([iso, spelling, iso]);
        }
        for spelling in [&OF_DAY[..3], &DATED[..9], &DATED[13..17]].concat() {
            check([iso, seconds, spelling]);
        }
    }
}

#[test]
fn a_profile_has_the_same_month_and_hour_in_every_spelling() {
    let folder = Folder::with(&[]);
    // With the day past the 12th, no date has a second reading.
    for (launch, tai, _) in
        flights().map(|(at, tai, t)| (at.with_day(at.day().clamp(14, 27)).unwrap(), tai, t))
    {
        let launch = launch.with_minute(30).unwrap().with_second(0).unwrap();
        let expected = format!("month {}, {}.5 h solar time", launch.month(), launch.hour());
        for spelling in &DATED[..17] {
            let (headings, cells) = (spelling.0, spelt(*spelling, launch, 0.0, tai));
            let rows = format!("50;0;{cells};90;1e9\n50;0;{cells};95;1e9");
            let text = &format!("lat;lon;{headings};alt_km;ne_m3\n{rows}");
            for is_workbook in [false, true] {
                folder.write("mine", file(text, is_workbook));
                let written = whipz::profile(&Ionosphere::new(folder.path("mine")), Vec::new());
                let told = written.expect(text).warnings.join("\n");
                assert!(told.contains(&expected), "{text}\n{told}");
            }
        }
    }
}

#[test]
fn the_manuals_own_examples_are_among_the_spellings() {
    let launch = NaiveDate::from_ymd_opt(2026, 2, 1).unwrap().and_hms_opt(13, 3, 4).unwrap();
    let all = [&AFTER_LAUNCH[..], &OF_DAY, &DATED].concat();
    let short = |text: &str| text.replace(['0', ' '], "").replace(';', ",");
    let known: Vec<String> = all
        .iter()
        .flat_map(|one| [short(one.0), short(&spelt(*one, launch, 61.5, 37.0))])
        .collect();
    let table = MANUAL.split_once("| a time may be |").unwrap().1.split_once("\n\n").unwrap().0;
    let examples: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    assert!(examples.len() > 20);
    for example in examples {
        assert!(known.contains(&short(example)), "{example}");
    }
}
