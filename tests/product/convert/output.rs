//! The rows that are written.

use whipz::{ErrorKind, Options, Recording, Scenario};

use super::{Folder, assert_close, response, scenario};
use crate::support::{Run, cells, numbers};

const HEADER: &str = "altitude_km,frequency_hz,voltage_v";

fn folder(data: &str) -> Folder {
    Folder::with(&[("scenario.yaml", &scenario("magnetized")), ("data.csv", data)])
}

fn convert(data: &str) -> Run {
    folder(data).run(&["convert", "scenario.yaml", "data.csv"]).expect(0)
}

#[test]
fn the_field_and_its_bounds_follow_the_kept_columns() {
    let csv = convert(&format!("t_s,{HEADER},note\n061.50,150,10000,0.25,ok\n")).stdout;
    let start = "t_s,altitude_km,frequency_hz,voltage_v,note,field_v_per_m,field_low_v_per_m,\
                 field_high_v_per_m,flag\n061.50,150,10000,0.25,ok,";
    assert!(csv.starts_with(start) && csv.ends_with(",\n"), "{csv}");
    assert_eq!(
        convert(&format!("t_s;{};note\n061,50;150;10000;0,25;ok", HEADER.replace(',', ";"))).stdout,
        csv
    );

    let again = convert(&csv);
    assert!(again.stdout.contains("input_flag,field_v_per_m"));
    assert!(again.stderr.contains("`input_field_v_per_m`"));
}

#[test]
fn rows_without_a_field_are_flagged_and_kept_in_order() {
    let rows = "59,1e4,1\n150,1e4,1\n150,1e5,1\n150,1e4,NaN\n150,1e4,-9999\n150,1e4,sat\n150,1e4";
    let Run { stdout, stderr, .. } = convert(&format!("{HEADER}\n{rows}"));
    let expected = "altitude_outside  frequency_outside missing_value missing_value not_a_number \
                    short_row";
    assert_eq!(cells(&stdout, "flag").join(" "), expected);
    assert_eq!(cells(&stdout, "field_v_per_m").iter().filter(|cell| cell.is_empty()).count(), 6);
    assert!(stderr.contains("in 2 rows, starting at line 5"), "{stderr}");
}

#[test]
fn a_negative_voltage_keeps_its_bounds_in_order_and_is_told() {
    let folder = folder(&format!("{HEADER}\n150,1e4,-0.25"));
    folder.write("scenario.yaml", scenario("[kamada, magnetized]"));
    let run = folder.run(&["convert", "scenario.yaml", "data.csv"]).expect(0);
    let both = response(&folder, 150.0, 1e4);
    assert_close(run.column("field_low_v_per_m")[0], -0.25 / both[0].min(both[1]));
    assert_close(run.column("field_v_per_m")[0], -0.25 / (both[0] * both[1]).sqrt());
    assert!(run.stderr.contains("if these are decibels"));
}

#[test]
fn a_follower_behind_a_given_source_is_undone() {
    // 10 pF into 10 pF halves the voltage, and the follower passes 0.8 of that.
    let folder = folder(&format!("{HEADER}\n150,1e4,1"));
    folder.write(
        "scenario.yaml",
        "model: {r: 1000 GΩ, c: 10 pF}
antenna: {kind: whip, length: 1 m, radius: 3 mm, effective_height: 0.5 m}
receiver:
  - follower: {gain: 0.8, capacitance: 10 pF}
  - shunt: {r: 10 kΩ}",
    );
    let run = folder.run(&["convert", "scenario.yaml", "data.csv"]).expect(0);
    assert_close(run.column("field_v_per_m")[0], 2.0 / 0.8 / 0.5);
}

#[test]
fn text_stays_text() {
    let rows = "150,1e4,1,=1+1\n150,1e4,1,\"two\nlines, \"\"quoted\"\"\"\n150,1e4,1,-3.5\n\
                150,1e4,1,a;=b\n150,1e4,@x,";
    let csv = convert(&format!("{HEADER},=note\n{rows}")).stdout;
    assert_eq!(cells(&csv, "'=note"), ["'=1+1", "two\nlines, \"quoted\"", "-3.5", "a;=b", ""]);
    assert_eq!(cells(&csv, "voltage_v")[4], "'@x");
    assert!(csv.contains(",\"a;=b\","));
}

#[test]
fn long_files_keep_their_order_and_a_closed_pipe_stops_them_early() {
    let rows: String = (0..100_001).map(|n| format!("{n},150,1e4,1\n")).collect();
    let folder = folder(&format!("n,{HEADER}\n{rows}"));
    let scenario = Scenario::load(folder.path("scenario.yaml")).unwrap();
    let mut csv = Vec::new();
    assert_eq!(whipz::convert(&scenario, folder.path("data.csv"), &mut csv).unwrap().rows, 100_001);
    let written = numbers(std::str::from_utf8(&csv).unwrap(), "n");
    assert!(written.into_iter().eq((0..100_001).map(f64::from)));

    let (sender, shares) = std::sync::mpsc::channel();
    let options = Options::default().with_progress(move |_, done| sender.send(done).unwrap());
    let recording = Recording::new(folder.path("data.csv"));
    let stopped = whipz::convert_recording(&scenario, &recording, &mut [0; 100][..], &options);
    assert!(matches!(stopped.unwrap_err().kind(), ErrorKind::Io(_)));
    let shares: Vec<f64> = shares.try_iter().collect();
    assert!(shares.len() == 1 && (0.01..0.5).contains(&shares[0]), "{shares:?}");
}
