//! What users stored in each format, as `tests/data/stored` keeps it. Those files never change.

use serde_json::Value;
use whipz::{Options, Scenario};

use crate::support::{FIXED, Folder, in_repository, number};

/// Where the text may change from release to release: it is for people, or names the release.
const REWORDED: [&str; 2] = ["result.warnings[", "result.version"];

/// Every field of `stored` stands in `fresh`, with the same value.
fn assert_holds(fresh: &Value, stored: &Value, place: &str) {
    match stored {
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, value)| assert_holds(&fresh[key], value, &format!("{place}.{key}"))),
        Value::Array(items) => items.iter().enumerate().for_each(|(index, item)| {
            assert_holds(&fresh[index], item, &format!("{place}[{index}]"))
        }),
        Value::Number(number) => {
            let (old, new) = (number.as_f64().unwrap(), fresh.as_f64().unwrap_or(f64::NAN));
            assert!((new - old).abs() <= 1e-3 * old.abs(), "{place}: {new} was {old}");
        }
        Value::String(_) if REWORDED.iter().any(|start| place.starts_with(start)) => {
            assert!(fresh.is_string(), "{place}");
        }
        Value::String(_) | Value::Bool(_) | Value::Null => assert_eq!(fresh, stored, "{place}"),
    }
}

#[test]
fn a_design_of_format_1_opens_whole_and_its_result_keeps_every_field() {
    let [design, result] = ["design.yaml", "result.json"]
        .map(|name| in_repository(&format!("tests/data/stored/format-1/{name}")));
    let stored: Value = serde_json::from_slice(&std::fs::read(result).unwrap()).unwrap();
    assert_holds(
        &Folder::with(&[]).result(&["evaluate", design.to_str().unwrap()]),
        &stored,
        "result",
    );
}

#[test]
fn text_that_looks_like_something_else_is_written_in_quotes_and_reads_back() {
    // Each of these is a number, a truth value or a date to YAML 1.1 or 1.2.
    for text in ["1.10", "no", "On", "007", "1e3", "1_000", "12:30", "2027-01-02", "True"] {
        let mut yaml = format!("{FIXED}document: {{revision: {text}}}");
        for _ in 0..2 {
            let scenario = Scenario::parse(&yaml, "s.yaml").unwrap();
            yaml = whipz::evaluate(&scenario, &Options::default()).unwrap().to_scenario();
            assert!(yaml.replace('"', "'").contains(&format!("revision: '{text}'\n")), "{yaml}");
        }
    }
}

#[test]
fn an_as_built_pair_with_no_mismatch_takes_at_least_the_default_and_warns() {
    let path = in_repository("tests/data/stored/as-built/as-built.yaml");
    let result = |more: &[&str]| {
        let arguments = ["evaluate", path.to_str().unwrap(), "--set", "limits.min_cmrr=1 dB"];
        let result = Folder::with(&[]).result(&[&arguments[..], more].concat());
        (
            number(&result, "/limits/0/value"),
            result["warnings"].to_string().contains("measuring one arm"),
        )
    };
    let (stated, is_warned) = result(&["--set", "R1.mismatch=1 %", "--set", "C1.mismatch=5 %"]);
    assert!(!is_warned);
    assert_eq!(result(&[]), (stated, true));
    assert!(result(&["--set", "assumptions=null"]).0 > stated + 1.0);
}
