//! Results as a note for the terminal.

use super::notes::{self, Table};
use crate::run::{Comparison, Fit, Outcome, Tradeoff, Varied};
use crate::units::{Dimension, show};

const WIDTH: usize = 100;
/// Fixed values that take more characters than this are only counted.
const LONGEST_FIXED: usize = 260;
/// Prints as a space, at which no line is wrapped.
const TIE: &str = "\u{a0}";
/// The report and the JSON have every source of noise. The summary has those with at least this share of the power.
const AUDIBLE: f64 = 0.01;

/// The brief forms of two caveats. Each fits on a line.
const RESONANCE: &str = "The worst is a sheath resonance. No receiver removes it; see `objective: rms`, `model: magnetized`.";
const UNVALIDATED: &str = "Nothing here is validated by a measurement in the ionosphere.";

/// How much a summary says.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    Brief,
    /// With the score under the model to design with.
    Checked,
    Verbose,
}

/// Users' text with nothing in it that a terminal would act on.
pub(super) fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

#[derive(Default)]
struct Note(String);

impl Note {
    /// Wraps `text` after `indent` spaces.
    fn paragraph(&mut self, indent: usize, text: &str) {
        let mut line = " ".repeat(indent);
        for word in one_line(text).split(' ') {
            if line.len() > indent && line.chars().count() + word.chars().count() > WIDTH {
                self.line(&std::mem::replace(&mut line, " ".repeat(indent)));
            }
            line = line + word + " ";
        }
        self.line(&line);
    }

    fn line(&mut self, line: &str) {
        self.0 += one_line(line).replace(TIE, " ").trim_end();
        self.0.push('\n');
    }

    fn heading(&mut self, title: &str) {
        self.line("");
        self.line(title);
    }

    fn table(&mut self, table: &Table) {
        let rows =
            || [&table.header].into_iter().filter(|header| !header.is_empty()).chain(&table.rows);
        let width = |column: usize| {
            let cells = rows().filter_map(|row| row.get(column));
            cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
        };
        for (index, row) in rows().enumerate() {
            let cell = |(column, cell)| format!("  {cell:<0$}", width(column).min(u16::MAX.into()));
            let mut cells: Vec<String> = row.iter().enumerate().map(cell).collect();
            // A header starts at the margin, like a heading.
            if index == 0 && !table.header.is_empty() {
                cells[0] = format!("{}  ", &cells[0][2..]);
            }
            self.line(&cells.concat());
        }
    }

    /// A section with no rows is left out. A short title takes the empty corner of the header.
    fn section(&mut self, title: &str, mut table: Table) {
        let room = table.rows.iter().map(|row| row[0].chars().count()).max();
        let Some(room) = room else { return };
        match table.header.first_mut().filter(|it| it.is_empty() && title.len() <= room + 8) {
            Some(corner) => {
                *corner = title.to_owned();
                self.line("");
            }
            None => self.heading(title),
        }
        self.table(&table);
    }

    fn sentences(&mut self, sentences: impl IntoIterator<Item = String>) {
        sentences.into_iter().for_each(|sentence| self.paragraph(2, &sentence));
    }
}

/// What must be read with the verdict.
fn caveats(outcome: &Outcome, detail: Detail) -> Vec<String> {
    let second_opinion = notes::second_opinion(outcome).filter(|_| detail != Detail::Brief);
    let resonance = notes::resonance(outcome)
        .map(|whole| if detail == Detail::Verbose { whole } else { RESONANCE.to_owned() });
    let all = [
        notes::conflict(outcome),
        notes::choice(outcome),
        notes::network(outcome),
        notes::uncovered(outcome),
        resonance,
        outcome.scores.doubt.clone(),
        second_opinion,
    ];
    all.into_iter().flatten().collect()
}

impl Outcome {
    /// The verdict, the design, its limits and what would help most, as plain text for people. The warnings are
    /// not in it, and the wording may change.
    pub fn summary(&self) -> String {
        self.summary_with(Detail::Brief)
    }

    pub(crate) fn summary_with(&self, detail: Detail) -> String {
        let mut note = Note::default();
        note.line(&self.scenario.name);
        note.line(&notes::scope(&self.scenario));
        note.line("");
        let baseline = self.baseline.as_ref().map(|before| {
            let [worst, rms] = [before.scores.worst.value, before.scores.rms].map(notes::decibels);
            format!("The baseline, {}, has {worst} at worst and {rms} RMS.", before.scenario.name)
        });
        let meaning = "The deviation is from the ideal input: the field times the antenna's free-space effective height.";
        let lead = [notes::verdict(self), meaning.to_owned()].into_iter();
        for text in lead.chain(caveats(self, detail)).chain(notes::unlimited(self)).chain(baseline)
        {
            note.paragraph(0, &text);
        }
        // Beside what the search chose, the values that were given take only a sentence.
        let mut values = notes::values(self);
        let is_folded = detail != Detail::Verbose && self.search.is_some();
        let fixed = values.rows.extract_if(.., |row| is_folded && row[2].starts_with(notes::FIXED));
        let fixed: Vec<String> = fixed.map(|row| row[..2].join(" = ").replace(' ', TIE)).collect();
        note.section(&format!("Design: a {}", self.design.antenna.geometry.name()), values);
        let all = fixed.join("; ");
        if all.chars().count() > LONGEST_FIXED {
            note.sentences([format!(
                "Fixed: {} more values, which `--verbose` lists.",
                fixed.len()
            )]);
        } else if !all.is_empty() {
            note.sentences([format!("Fixed: {all}.")]);
        }
        note.section("Limits", notes::limits(self));
        let objective = self.scenario.problem.objective.label();
        let helpful = notes::most_helpful(self);
        if !helpful.is_empty() {
            note.heading(&format!("What would help the {objective} most"));
            note.sentences(helpful.clone());
        }
        if detail != Detail::Verbose {
            note.heading(&format!("{UNVALIDATED} `--verbose` prints the rest."));
            return note.0;
        }
        note.section("What differs from the baseline", notes::differences(self));
        note.section("The best network of each size", notes::networks(self));
        note.section("The best design with each choice of parts", notes::choices(self));
        note.section("What follows from the values", notes::properties(self));
        note.section("Scores", notes::scores(self));
        note.section("Tolerances", notes::tolerances(self));
        let warmth = show(self.design.receiver.temperature, Dimension::Temperature);
        let title = format!("Noise, referred to the field, with the resistors at {warmth}");
        note.section(&title, notes::noise(self, AUDIBLE));
        note.sentences(notes::noise_doubt(self));
        note.section("What holds each free value", notes::holds(self));
        let title = format!("What each value does to the {objective}");
        note.section(&title, notes::sensitivities(self));
        note.heading("Notes");
        note.sentences(notes::loosenings(self).into_iter().filter(|it| !helpful.contains(it)));
        note.sentences([notes::findings(self), self.scenario.assumptions.clone()].concat());
        note.paragraph(2, UNVALIDATED);
        note.0
    }
}

impl Comparison {
    /// The ranking and each design's verdict as plain text for people, without the warnings. The wording may change.
    pub fn summary(&self) -> String {
        self.summary_with(Detail::Brief)
    }

    pub(crate) fn summary_with(&self, detail: Detail) -> String {
        let mut shared = caveats(&self.outcomes[0], detail);
        shared.retain(|it| self.outcomes.iter().all(|other| caveats(other, detail).contains(it)));
        let mut note = Note::default();
        let objective = self.ranked_by.label();
        note.line(&format!("Ranked by {objective}, with designs that meet their limits first"));
        note.table(&notes::ranking(self));
        note.sentences(shared.clone());
        for (index, outcome) in self.outcomes.iter().enumerate() {
            let antenna = outcome.design.antenna.geometry.name();
            note.heading(&format!("{}: a {antenna}", notes::ranked(index, outcome)));
            note.sentences([notes::verdict(outcome)]);
            note.sentences(caveats(outcome, detail).into_iter().filter(|it| !shared.contains(it)));
        }
        note.heading("`--verbose` prints each design in full.");
        note.0
    }
}

impl Tradeoff {
    /// The curve as plain text for people, without its warnings. The wording may change.
    pub fn summary(&self) -> String {
        let mut note = Note::default();
        note.line(&self.scenario.name);
        note.line(&notes::scope(&self.scenario));
        let verb = if let Varied::Limit(_) = self.kind { "loosens" } else { "moves" };
        note.section(&format!("The best design as {} {verb}", self.kind.key()), notes::curve(self));
        note.section("The noise, and each limit's margin", notes::margins(self));
        note.sentences(self.scenario.assumptions.iter().cloned());
        note.0
    }
}

impl Fit {
    /// The fit as plain text for people, without its warnings. The wording may change.
    pub fn summary(&self) -> String {
        let mut note = Note::default();
        note.line(&format!("{} on the bench", self.scenario.name));
        note.line(&notes::scope(&self.scenario));
        note.line("");
        notes::fit::verdict(self).iter().for_each(|sentence| note.paragraph(0, sentence));
        note.section("Values", notes::fit::values(self));
        let dummies = (0..self.nominal.dummies.len()).map(|index| self.nominal.describe(index));
        note.sentences([dummies.collect::<Vec<_>>().join("; "), notes::fit::assumptions(self)]);
        if let Some(built) = &self.as_built {
            note.heading("In flight");
            note.sentences(notes::fit::in_flight(self));
            note.section("Limits", notes::limits(built));
        }
        note.0
    }
}
