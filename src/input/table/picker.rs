//! Decides which column holds a quantity and in which unit, and keeps account of it.
//!
//! The user's choice comes first, then the heading, then the notes around the table. A reader may
//! assume a unit only where all three are silent.

use super::choices::{Choices, Pick, is_none, symbols};
use super::heading::{Heading, Logarithm};
use super::legend;
use super::quantity::{Grade, HeadingUnit, Quantity, is_about_another};
use super::units::{self, Unit};
use super::words::{OVER, has};
use crate::input::encoding::Decoding;
use crate::wording::{exact, listed, quoted};
use crate::{Error, Result};

/// The column that holds a [`Quantity`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Found {
    pub column: usize,
    /// `None` when nothing states one.
    pub unit: Option<&'static Unit>,
    /// The multiple of the unit.
    pub factor: f64,
    /// Where the unit is from, if not from the heading.
    source: Option<&'static str>,
}

const GIVEN: Option<&str> = Some("as given");
const NOTED: Option<&str> = Some("stated in a note");

impl Found {
    /// A column that has no unit, as one of text has none.
    pub fn bare(column: usize) -> Self {
        Self { column, unit: None, factor: 1.0, source: None }
    }

    /// Whether the user gave the unit.
    pub fn is_given(&self) -> bool {
        self.source == GIVEN
    }

    /// The same column in a unit that nothing states.
    pub fn assuming(self, unit: &'static Unit) -> Self {
        Self { unit: Some(unit), source: Some("assumed"), ..self }
    }

    /// A value of the column, in the first of its quantity's units.
    pub fn convert(&self, value: f64) -> f64 {
        self.unit.map_or(value, |unit| unit.convert(self.factor * value))
    }
}

/// What reading a file has to tell.
#[derive(Debug, Clone, Default)]
pub(crate) struct Account {
    /// The column and the unit that were taken for each quantity, and the columns that were not.
    pub read: String,
    pub warnings: Vec<String>,
}

/// The columns of one table, to be taken one by one.
#[derive(Clone)]
pub(crate) struct Picker<'a> {
    /// The headings, of which those that have been taken are blank.
    pub headings: Vec<Heading>,
    pub choices: &'a Choices,
    pub warnings: Vec<String>,
    /// The headings as they were at the start.
    all: Vec<Heading>,
    pub preamble: &'a [String],
    /// The comments and notes below the header, each with its line.
    pub(super) remarks: &'a [(usize, String)],
    /// The line of the header.
    pub line: usize,
    pub decoding: Decoding,
    /// Each quantity, its column if it has just one, and what was read for it.
    taken: Vec<(Quantity, Option<usize>, String)>,
}

impl<'a> Picker<'a> {
    pub fn new(
        headings: Vec<Heading>,
        preamble: &'a [String],
        line: usize,
        choices: &'a Choices,
        decoding: Decoding,
    ) -> Self {
        let (all, warnings, taken) = (headings.clone(), Vec::new(), Vec::new());
        Self { headings, choices, warnings, all, preamble, remarks: &[], line, decoding, taken }
    }

    fn notes(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let remarks = self.remarks.iter().map(|(line, text)| (*line, text.as_str()));
        (1..).zip(self.preamble.iter().map(String::as_str)).chain(remarks)
    }

    /// A column's heading, ready for a message.
    pub fn heading(&self, column: usize) -> String {
        let text = &self.all[column].text;
        if text.is_empty() { format!("column {}", column + 1) } else { quoted(text) }
    }

    /// A refusal at the header's line. It also says if a heading may be garbled.
    pub fn refusal(&self, message: String) -> Error {
        let refusal = Error::input(message).at_line(self.line);
        if self.all.iter().any(|heading| self.decoding.may_have_garbled(&heading.text)) {
            return refusal.adding(&self.decoding.advice());
        }
        refusal
    }

    /// What the user would write to choose these columns.
    pub fn column_line(&self, picks: &[Pick]) -> String {
        self.choices.column_line(picks, &self.all)
    }

    /// How to state a unit that the file leaves open.
    pub fn unit_advice(&self, quantity: &Quantity) -> String {
        let line = self.choices.unit_line(quantity, "UNIT");
        format!("write {line}, with {} for UNIT", symbols(quantity))
    }

    pub fn is_chosen(&self, quantity: &Quantity) -> bool {
        self.choices.column(quantity, &self.all).is_some()
    }

    /// Whether a column is chosen for the quantity or has its name, in whatever unit.
    pub fn has(&self, quantity: &Quantity) -> bool {
        self.is_chosen(quantity) || !self.named(quantity).is_empty()
    }

    /// Keeps a column from being taken for any quantity, and from being listed as unused.
    pub fn hide(&mut self, column: usize) {
        self.headings[column] = Heading::default();
    }

    /// The columns that are neither taken nor chosen.
    pub fn free(&self) -> impl Iterator<Item = (usize, &Heading)> {
        let chosen = self.choices.chosen(&self.all);
        let free = move |(at, heading): &(usize, &Heading)| {
            !heading.text.is_empty() && !chosen.contains(at)
        };
        self.headings.iter().enumerate().filter(free)
    }

    fn named(&self, quantity: &Quantity) -> Vec<(usize, Grade, HeadingUnit)> {
        let read = |(at, heading)| {
            quantity.read(heading).map(|(grade, stated_unit)| (at, grade, stated_unit))
        };
        self.free().filter(|_| !self.choices.drops(quantity)).filter_map(read).collect()
    }

    /// The one column that holds this quantity, if any does.
    pub fn find(&self, quantity: &Quantity) -> Result<Option<Found>> {
        let given = self.choices.unit(quantity)?;
        let Some((column, stated_unit)) = self.column(quantity, given.is_some())? else {
            return match self.named_before_garble(quantity) {
                Some(column) => Err(self.unknown_unit(quantity, column)),
                None => Ok(None),
            };
        };
        let heading = &self.all[column];
        if given.is_none() && !quantity.units.is_empty() {
            self.refuse_garbled_unit(quantity, column)?;
        }
        let noted = || legend::unit(self.notes(), heading, quantity);
        // A bare `V` is the quantity's symbol as much as its unit.
        let is_symbol = heading.unit.is_none() && heading.words.concat().len() == 1;
        let (unit, source) = match (given, stated_unit) {
            (Some(given), _) => (Some(given), GIVEN),
            (None, HeadingUnit::Known(unit, factor)) => match is_symbol.then(noted) {
                Some(Ok(Some(noted))) => (Some(noted), NOTED),
                _ => (Some((unit, factor)), None),
            },
            (None, HeadingUnit::Unsuitable) => return Err(self.unknown_unit(quantity, column)),
            (None, HeadingUnit::Absent) => {
                let noted = noted().map_err(|line| self.unit_in_doubt(quantity, column, line))?;
                (noted, noted.and(NOTED))
            }
        };
        let factor = unit.map_or(1.0, |(_, factor)| factor);
        let found = Found { column, unit: unit.map(|(unit, _)| unit), factor, source };
        self.refuse_unheeded_logarithm(quantity, found)?;
        Ok(Some(found))
    }

    /// Refuses a column that is named like a logarithm, unless its quantity or its unit is one.
    fn refuse_unheeded_logarithm(&self, quantity: &Quantity, found: Found) -> Result<()> {
        let Some(kind) = self.all[found.column].logarithm() else { return Ok(()) };
        let is_level = found.unit.is_some_and(Unit::is_level);
        let is_heeded = match kind {
            _ if quantity.units == units::LOG_DENSITY => true,
            // An analyser's `Log Mag (dB)` is in decibels.
            _ if is_level && !found.is_given() => true,
            Logarithm::Decibels => is_level,
            Logarithm::Perhaps => found.is_given() || quantity.units == units::TIME,
            Logarithm::Plain => false,
        };
        if is_heeded {
            return Ok(());
        }
        let levels = quantity.units.iter().filter(|unit| unit.is_level());
        let own_level = levels.clone().find(|level| {
            found
                .unit
                .is_some_and(|unit| (unit.dimension, unit.size) == (level.dimension, level.size))
        });
        let fix = match (kind, own_level.or(levels.clone().next())) {
            (Logarithm::Decibels, Some(level)) => {
                format!(
                    "if it is in {}, write {}",
                    level.symbol,
                    self.choices.unit_line(quantity, level.symbol)
                )
            }
            (Logarithm::Perhaps, _) if !quantity.units.is_empty() => {
                format!("save its plain values, or if it is none, {}", self.unit_advice(quantity))
            }
            _ => "save its plain values, under a heading that says so".to_owned(),
        };
        let (name, what) = (self.heading(found.column), quantity.what);
        Err(self.refusal(format!(
            "the column {name} is named like a logarithm, but would be read as the {what} itself; {fix}"
        )))
    }

    /// A column such as `B_ƒÊT`, which has the quantity's name and then what may be a garbled unit.
    fn named_before_garble(&self, quantity: &Quantity) -> Option<usize> {
        let is_named = |heading: &Heading| {
            let name = heading.words.split(|word| !word.is_ascii()).next().unwrap_or_default();
            quantity.grade(name.strip_suffix(&[OVER.to_owned()]).unwrap_or(name)).is_some()
        };
        let mut garbled = self.free().filter(|(_, h)| self.decoding.may_have_garbled(&h.text));
        let (column, _) = garbled.find(|(_, heading)| is_named(heading))?;
        (!self.choices.drops(quantity)).then_some(column)
    }

    /// Refuses a column if some of its unit may be garbled, since the rest could pass for another
    /// unit: `ƒÊ V` was `μ V`. A heading that states no unit may have it in any note.
    fn refuse_garbled_unit(&self, quantity: &Quantity, column: usize) -> Result<()> {
        let heading = &self.all[column];
        // In `Höhe (km)`, the user vouches for the name and the brackets hold the whole unit.
        let is_sure =
            self.is_chosen(quantity) && heading.unit.as_ref().is_some_and(|unit| unit.bracketed);
        let own = (!is_sure).then_some((self.line, heading.text.as_str()));
        let notes = self.notes().filter(|_| heading.unit.is_none());
        let mut sources = own.into_iter().chain(notes);
        let Some((line, _)) = sources.find(|(_, text)| self.decoding.may_have_garbled(text)) else {
            return Ok(());
        };
        let message = format!(
            "this line may hold a garbled unit for the column {}: {}, or {}",
            self.heading(column),
            self.decoding.advice(),
            self.unit_advice(quantity)
        );
        Err(Error::input(message).at_line(line))
    }

    fn column(
        &self,
        quantity: &Quantity,
        unit_given: bool,
    ) -> Result<Option<(usize, HeadingUnit)>> {
        if let Some(column) = self.choices.column(quantity, &self.all) {
            let heading = &self.all[column];
            let stated_unit = quantity
                .read(heading)
                .map_or_else(|| quantity.unit_in(heading), |(_, stated_unit)| stated_unit);
            return Ok(Some((column, stated_unit)));
        }
        let named = self.named(quantity);
        for grade in [Grade::Plain, Grade::Qualified, Grade::Weak, Grade::Labelled] {
            let of_grade = || named.iter().filter(|(_, own, _)| *own == grade);
            let mut usable: Vec<_> = of_grade()
                .filter(|(.., stated_unit)| *stated_unit != HeadingUnit::Unsuitable)
                .collect();
            if usable.is_empty() && grade == Grade::Plain {
                // Brackets after a sure name hold its unit, though an unknown one.
                let is_meant = |at: usize| self.all[at].unit.as_ref().is_none_or(|u| u.bracketed);
                usable = of_grade().filter(|(at, ..)| is_meant(*at)).collect();
            }
            match usable[..] {
                [] => {}
                [&(column, _, stated_unit)] => return Ok(Some((column, stated_unit))),
                [&(first, ..), &(second, ..), ..] => {
                    let [a, b] =
                        [first, second].map(|at| self.column_line(&[(quantity, Some(at))]));
                    return Err(self.refusal(format!(
                        "both {} and {} could be the {}; write {a} for the first, or {b} for the second",
                        self.heading(first),
                        self.heading(second),
                        quantity.what
                    )));
                }
            }
        }
        let only = named.first().filter(|_| unit_given && named.len() == 1);
        Ok(only.map(|&(at, _, stated_unit)| (at, stated_unit)))
    }

    /// The one column that holds this quantity.
    pub fn require(&self, quantity: &Quantity) -> Result<Found> {
        self.find(quantity)?.ok_or_else(|| match self.named(quantity).iter().max_by_key(|n| n.1) {
            Some(&(column, ..)) => self.unknown_unit(quantity, column),
            None => self.missing(&[quantity], &[]),
        })
    }

    /// Takes the column of a quantity whose unit must be stated.
    pub fn take_with_unit(&mut self, quantity: &Quantity) -> Result<Found> {
        let found = self.require(quantity)?;
        if found.unit.is_none() {
            return Err(self.lacks_unit(quantity, found.column));
        }
        self.take(quantity, found);
        Ok(found)
    }

    /// The refusal of a column whose unit is stated nowhere.
    pub(super) fn lacks_unit(&self, quantity: &Quantity, column: usize) -> Error {
        let (heading, advice) = (self.heading(column), self.unit_advice(quantity));
        self.refusal(format!("the column {heading} has no unit; {advice}"))
    }

    /// The only column in a quantity's unit that is none of `known`.
    pub(super) fn likely(&self, quantity: &Quantity, known: &[&Quantity]) -> Option<usize> {
        let mut likely = self.free().filter(|(_, heading)| {
            let names = |other: &&Quantity| {
                other.read(heading).is_some_and(|r| r.1 != HeadingUnit::Unsuitable)
            };
            // A heading of one letter, such as `f` or `h`, is a symbol and not a unit.
            let is_symbol = heading.unit.is_none() && heading.words.concat().len() == 1;
            quantity.has_unit_of(heading)
                && !is_symbol
                && heading.logarithm().is_none()
                && !is_about_another(heading)
                && !known.iter().any(names)
        });
        likely.next().filter(|_| likely.next().is_none()).map(|(column, _)| column)
    }

    /// The refusal of a table in which no column is known as any of `wanted`.
    pub fn missing(&self, wanted: &[&Quantity], known: &[&Quantity]) -> Error {
        let mut picks: Vec<Pick> = Vec::new();
        for quantity in wanted {
            let alike = wanted.iter().filter(|other| other.units == quantity.units).count();
            picks.push((quantity, self.likely(quantity, known).filter(|_| alike == 1)));
        }
        let what = wanted.iter().map(|quantity| format!("the {}", quantity.what));
        let named = self.all.iter().filter(|heading| !heading.text.is_empty());
        let placeholder = if picks.iter().any(|(_, column)| column.is_none()) {
            ", with a column's heading or number for HEADING"
        } else {
            ""
        };
        self.refusal(format!(
            "the columns are {}, and none is known as {}; if the file has {}, write {}{placeholder}",
            listed(named.map(|heading| quoted(&heading.text))),
            listed(what).replace(" and ", " or "),
            if wanted.len() > 1 { "them" } else { "it" },
            self.column_line(&picks),
        ))
    }

    fn unit_in_doubt(&self, quantity: &Quantity, column: usize, line: usize) -> Error {
        let (name, advice) = (self.heading(column), self.unit_advice(quantity));
        let message = format!(
            "this line leaves the unit of the column {name} in doubt; {advice}, or a multiple such \
             as `10^3 {}`",
            quantity.units[0].symbol
        );
        Error::input(message).at_line(line)
    }

    fn unknown_unit(&self, quantity: &Quantity, column: usize) -> Error {
        let heading = &self.all[column];
        let spelling = heading.unit.as_ref().map_or("", |unit| unit.spelling.as_str());
        let (name, what) = (self.heading(column), quantity.what);
        if has(units::MOHM, spelling) {
            let advice = self.unit_advice(quantity);
            return self.refusal(format!(
                "the column {name} could be in milliohms or in megohms; {advice}"
            ));
        }
        // Another name for the unit cannot mend values that are of another kind.
        let is_spectral = heading.aside > 0 && heading.unit_spelling().contains("hz");
        let fix = if spelling.is_empty() && !is_spectral {
            let line = self.choices.unit_line(quantity, "UNIT");
            format!("if it means one of these or a multiple, write {line} with that for UNIT")
        } else {
            "its values must first be converted to one of these".to_owned()
        };
        self.refusal(format!(
            "the column {name} does not give the {what} in a known unit ({}); {fix}",
            symbols(quantity)
        ))
    }

    /// Records that a column is used, and warns of whatever speaks against it.
    pub fn take(&mut self, quantity: &Quantity, found: Found) {
        let (name, what) = (self.heading(found.column), quantity.what);
        self.hide(found.column);
        let grade = quantity.read(&self.all[found.column]).map(|(grade, _)| grade);
        if grade == Some(Grade::Labelled) && !self.is_chosen(quantity) {
            self.warnings.push(format!("took {name} as the {what}, by the start of its name"));
        }

        let written = |unit: &Unit, factor: f64| match factor {
            1.0 => unit.symbol.to_owned(),
            -1.0 => format!("−{}", unit.symbol),
            _ => format!("{} {}", exact(factor), unit.symbol),
        };
        let unit = found.unit.map(|unit| written(unit, found.factor));
        let heading = &self.all[found.column];
        let (other, place) = match (found.source, quantity.unit_in(heading)) {
            (GIVEN, HeadingUnit::Known(unit, factor)) => (Some((unit, factor)), "its heading"),
            (None, _) => (legend::unit(self.notes(), heading, quantity).unwrap_or(None), "a note"),
            _ => (None, ""),
        };
        if let Some(((other, factor), unit)) = other.zip(unit.as_ref())
            && (Some(other), factor) != (found.unit, found.factor.abs())
        {
            let doubt = format!("though {place} says {}", written(other, factor));
            self.warnings.push(format!("read the column {name} in {unit}, {doubt}"));
        }
        let unit = unit.map_or(String::new(), |unit| format!(" in {unit}"));
        let source = found.source.map_or(String::new(), |source| format!(" ({source})"));
        let read = format!("{what} from {name}{unit}{source}");
        self.taken.push((*quantity, Some(found.column), read));
    }

    /// Records what was read for a quantity that has no one column.
    pub fn record(&mut self, quantity: &Quantity, read: String) {
        self.taken.push((*quantity, None, read));
    }

    /// The warning that unused columns could be a quantity too, unless the user chose its column.
    fn rivals(&self, quantity: &Quantity, taken: usize) -> Option<String> {
        let rivals = self.free().filter(|(_, other)| quantity.could_be(other, &self.all[taken]));
        let rivals: Vec<usize> = rivals.map(|(column, _)| column).collect();
        let first = *rivals.first().filter(|_| !self.is_chosen(quantity))?;
        Some(format!(
            "took {} as the {}, but {} could be it too; for {}, write {}",
            self.heading(taken),
            quantity.what,
            listed(rivals.iter().map(|at| self.heading(*at))),
            self.heading(first),
            self.column_line(&[(quantity, Some(first))])
        ))
    }

    /// Refuses to guess a column's unit while a note has one that `could_be` the column's.
    pub fn refuse_unclaimed_unit(
        &self,
        quantity: &Quantity,
        column: usize,
        could_be: impl Fn(&Unit, f64) -> bool,
    ) -> Result<()> {
        let others = self.all.iter().enumerate().filter(|(at, _)| *at != column);
        let others: Vec<&Heading> = others.map(|(_, heading)| heading).collect();
        for (line, text) in self.notes() {
            let mut units = legend::unclaimed(text, &others, quantity).into_iter();
            if let Some((unit, factor)) = units.find(|(unit, factor)| could_be(unit, *factor)) {
                let (name, if_not) = (self.heading(column), self.unit_advice(quantity));
                let if_so = self.choices.unit_line(quantity, &unit.typed(factor));
                let message = format!(
                    "the column {name} has no unit, and this line may give it; if so, write \
                     {if_so}, and if not, {if_not}"
                );
                return Err(Error::input(message).at_line(line));
            }
        }
        Ok(())
    }

    /// Takes a column in a unit that nothing states, and says so.
    pub fn assume(&mut self, found: Found, unit: &'static Unit) -> Found {
        let heading = self.heading(found.column);
        self.warnings.push(format!("the column {heading} has no unit; assumed {}", unit.symbol));
        found.assuming(unit)
    }

    /// What was read so far.
    pub fn read(&self) -> String {
        self.taken.iter().map(|(.., read)| read.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// What was read and what was not. It warns of each rival, and each choice that had no effect.
    pub fn finish(mut self) -> Account {
        let mut warnings = std::mem::take(&mut self.warnings);
        let rivals =
            self.taken.iter().filter_map(|(quantity, at, _)| self.rivals(quantity, (*at)?));
        warnings.extend(rivals);
        for (key, value) in self.choices.columns.iter().chain(&self.choices.units) {
            let is_read = self.taken.iter().any(|(taken, ..)| taken.key.eq_ignore_ascii_case(key));
            if !is_read && !is_none(value) {
                warnings.push(format!("did not use {}, as no `{key}` was read", quoted(value)));
            }
        }
        let unused = listed(self.free().map(|(column, _)| self.heading(column)));
        let label = if unused.is_empty() { "" } else { "; not used: " };
        Account { read: format!("{}{label}{unused}", self.read()), warnings }
    }
}
