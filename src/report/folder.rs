//! The files that each kind of report folder gets.

use std::path::Path;

use super::manifest::{self, Kind};
use super::replace::replace;
use super::{File, bench_card, html, parts, spice, table};
use crate::error::Result;
use crate::run::{Comparison, Conversion, Fit, Outcome, Review, Scenario, Source, Tradeoff};

fn write(
    folder: &Path,
    mut files: Vec<File>,
    scenarios: &[&Scenario],
    also_read: &[Source],
) -> Result<()> {
    for attached in scenarios.iter().flat_map(|scenario| &scenario.attachments) {
        if !files.contains(attached) {
            files.push(attached.clone());
        }
    }
    let inputs: Vec<_> =
        scenarios.iter().flat_map(|scenario| scenario.inputs()).chain(also_read).collect();
    replace(folder, &files, &inputs)
}

impl Outcome {
    /// The scenario with every free value fixed, which works from any folder: the text of `design.yaml`.
    pub fn to_scenario(&self) -> String {
        self.scenario.text_with(&self.design)
    }
}

impl Review<'_> {
    pub fn write(&self, folder: &Path, command: &str) -> Result<()> {
        let outcome = self.outcome;
        let mut files = vec![
            ("result.json".to_owned(), outcome.to_json()),
            ("design.yaml".to_owned(), outcome.to_scenario()),
            ("parts.csv".to_owned(), parts::parts_list(outcome)),
            ("bench.csv".to_owned(), bench_card::table(outcome).to_csv()),
            ("calibration.csv".to_owned(), table::calibration(outcome)),
            ("front-end.cir".to_owned(), spice::netlist(outcome)),
            ("front-end.lib".to_owned(), spice::subcircuit(outcome)),
        ];
        files.extend(html::design(self, command)?);
        write(folder, files, &[&outcome.scenario], &[])
    }
}

impl Comparison {
    pub(crate) fn write(&self, folder: &Path, command: &str) -> Result<()> {
        let mut files = vec![
            ("result.json".to_owned(), self.to_json()),
            ("comparison.csv".to_owned(), self.table().to_csv()),
        ];
        for (outcome, rank) in self.outcomes.iter().zip(1..) {
            files.push((format!("design-{rank}.yaml"), outcome.to_scenario()));
        }
        files.extend(html::comparison(self, command)?);
        let scenarios: Vec<_> = self.outcomes.iter().map(|outcome| &outcome.scenario).collect();
        write(folder, files, &scenarios, &[])
    }
}

impl Tradeoff {
    /// Writes the report's files into `folder`. `command` is quoted as the way to reproduce them.
    pub fn write_report(&self, folder: impl AsRef<Path>, command: &str) -> Result<()> {
        let mut files = vec![
            ("result.json".to_owned(), self.to_json()),
            ("tradeoff.csv".to_owned(), self.table().to_csv()),
        ];
        for (point, number) in self.points.iter().zip(1..) {
            if point.score.is_some() {
                let text = point.scenario.text_with(&point.design);
                files.push((format!("design-{number}.yaml"), text));
            }
        }
        files.extend(html::tradeoff(self, command)?);
        write(folder.as_ref(), files, &[&self.scenario], &[])
    }
}

impl Fit {
    /// Writes the report's files into `folder`. `command` is quoted as the way to reproduce them.
    pub fn write_report(&self, folder: impl AsRef<Path>, command: &str) -> Result<()> {
        let mut files = vec![("result.json".to_owned(), self.to_json())];
        if let Some(built) = self.as_built() {
            files.push(("as-built.yaml".to_owned(), built.to_scenario()));
        }
        files.extend(html::fit(self, command)?);
        let readings = std::slice::from_ref(&self.measurements.source);
        write(folder.as_ref(), files, &[&self.scenario], readings)
    }
}

impl Conversion {
    /// Refuses a `folder` that holds another kind of report, as [`Self::write_report`] would. A
    /// program may ask before it starts a long conversion.
    pub fn check_folder(folder: impl AsRef<Path>) -> Result<()> {
        manifest::replaceable_files(folder.as_ref(), Kind::Conversion).map(drop)
    }

    /// Writes the spectrogram and its page into `folder`. `command` is quoted as the way to reproduce them.
    pub fn write_report(&self, folder: impl AsRef<Path>, command: &str) -> Result<()> {
        write(folder.as_ref(), html::conversion(self, command)?, &[&self.scenario], &self.sources)
    }
}
