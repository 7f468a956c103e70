//! `whipz fit`.

use std::path::{Path, PathBuf};

use serde_json::Value;
use whipz::{Bench, Fit, Outcome};

use super::arguments::{FitArguments, Flags};
use super::{Ending, Failure, assignments, report_folder};

/// Refuses a `folder` that holds a fit of other readings than the `count` files of `fit`. A file that has been
/// corrected or moved since is the same one.
fn check_default_folder(folder: &Path, fit: &Fit, count: usize) -> Result<(), Failure> {
    let inputs = |json: &[u8]| match serde_json::from_slice::<Value>(json) {
        Ok(result) => result["inputs"].as_array().cloned().unwrap_or_default(),
        Err(_) => Vec::new(),
    };
    let Ok(stored) = std::fs::read(folder.join("result.json")) else { return Ok(()) };
    let (old, new) = (inputs(&stored), inputs(fit.to_json().as_bytes()));
    let name = |input: &Value| PathBuf::from(input["name"].as_str().unwrap_or_default());
    let is_same = |a: &Value, b: &Value| {
        a["sha256"] == b["sha256"]
            || a["name"] == b["name"]
            || same_file::is_same_file(name(a), name(b)).unwrap_or(false)
    };
    // The readings are the last of a fit's inputs.
    let other = old.iter().rev().take(count).find(|old| !new.iter().any(|new| is_same(old, new)));
    let Some(other) = other else { return Ok(()) };
    Err(format!(
        "{} holds a fit of other readings, {}, and it would be lost; give this fit a folder with `--out`",
        folder.display(),
        name(other).display()
    )
    .into())
}

pub(super) fn run(flags: &Flags, arguments: FitArguments) -> Ending {
    let FitArguments {
        scenario,
        readings,
        dummy,
        gain_error,
        phase_error,
        dummy_tolerance,
        choices,
    } = arguments;
    let mut bench = readings[1..].iter().fold(Bench::new(&readings[0]), Bench::with_file);
    bench = dummy.iter().try_fold(bench, |bench, dummy| bench.with_dummy(dummy))?;
    bench = gain_error.as_deref().into_iter().try_fold(bench, Bench::with_gain_error)?;
    bench = phase_error.as_deref().into_iter().try_fold(bench, Bench::with_phase_error)?;
    bench = dummy_tolerance.as_deref().into_iter().try_fold(bench, Bench::with_dummy_tolerance)?;
    bench = choices.column.iter().fold(bench, |bench, (key, name)| bench.with_column(key, name));
    bench = choices.unit.iter().fold(bench, |bench, (key, unit)| bench.with_unit(key, unit));
    let fit = whipz::fit(&flags.load(&scenario)?, &bench, &flags.options())?;
    fit.files_read().iter().for_each(|line| flags.tell("read", line));
    flags.warn(fit.warnings());
    let readings_stem = readings[0].file_stem().unwrap_or_default().to_string_lossy();
    let folder = report_folder(&scenario).join(format!("fit-{readings_stem}"));
    if flags.out.is_none() && !flags.no_report {
        check_default_folder(&folder, &fit, readings.len())?;
    }
    let extra = [
        dummy.into_iter().map(|dummy| ("--dummy", Some(dummy))).collect(),
        vec![("--gain-error", gain_error), ("--phase-error", phase_error)],
        vec![("--dummy-tolerance", dummy_tolerance)],
        assignments("--column", &choices.column),
        assignments("--unit", &choices.unit),
    ];
    let command = flags.command_line("fit", &[vec![scenario], readings].concat(), &extra.concat());
    flags.deliver(
        || fit.to_json(),
        || fit.summary(),
        folder,
        |folder| fit.write_report(folder, &command),
        fit.as_built().is_some_and(Outcome::limits_met),
    )
}
