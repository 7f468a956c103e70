//! What a column can hold, and whether a heading names it.

use std::slice::from_ref;

use super::heading::{Heading, StatedUnit};
use super::units::{self, Unit};
use super::words::{has, is_logarithm};

/// The most words that one name runs to, and that a heading of several names does.
const NAME_WORDS: usize = 5;
const HEADING_WORDS: usize = 10;
/// Words that say where a value is from, and leave the quantity as it is.
const QUALIFIERS: &str = "probe langmuir lp nlp mnlp impedanceprobe radar isr ionosonde rocket \
    payload flight gps gnss iri msis model modelled modeled fit fitted obs meas exp mean avg \
    average median smooth smoothed interpolated corrected corr calibrated cal final derived \
    retrieved estimated insitu local value values profile test sample channel ch1 ch2 geo geod 1 2 3 4";
/// Words of a column that is about a quantity and does not hold it.
const NOT_THE_VALUE: &str = "error err errors sigma std stdev sd dev rms uncertainty unc accuracy \
    res resolution step delta diff difference residual min max low high lo hi lower upper peak ln \
    supply battery batt bat bias offset noise range distance plasma gyro sampling sample bandwidth \
    virtual h' scale loss attenuation velocity vel speed acceleration accel x y east north \
    downrange crossrange hmf2 hmf1 hme hmd nmf2 nmf1 nme nmd";

/// Whether a name is that of an error, a bound, a logarithm or the like.
pub(crate) fn is_about_another(heading: &Heading) -> bool {
    heading.words.iter().any(|word| has(NOT_THE_VALUE, word) || is_logarithm(word))
}

/// Something that a column can hold. Names are in lower case without punctuation or spaces, and
/// set apart by spaces.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Quantity {
    /// What `columns:` and `units:` call it.
    pub key: &'static str,
    /// What messages call it.
    pub what: &'static str,
    names: &'static str,
    /// Names that count only when no column has one of the others.
    weak_names: &'static str,
    /// Words that may stand beside a name, and are none themselves.
    beside: &'static str,
    /// Whether any label may follow a name.
    labelled: bool,
    /// Whether any other column in one of its units could be it too, under whatever name.
    known_by_unit: bool,
    /// Empty for a pure number.
    pub units: &'static [Unit],
    /// Recognises a heading that has none of its names.
    pattern: fn(&Heading) -> bool,
}

/// How surely a name is that of a quantity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grade {
    /// A name, then an unknown word, then the unit, as in `Ne_DCP (m-3)`.
    Labelled,
    Weak,
    /// A name and a qualifier, as in `Ne_probe`.
    Qualified,
    Plain,
}

/// What a heading says of a quantity's unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum HeadingUnit {
    Absent,
    /// One of the quantity's units, and its multiple.
    Known(&'static Unit, f64),
    /// An unknown unit, or one of another quantity.
    Unsuitable,
}

impl Quantity {
    pub const fn new(key: &'static str, what: &'static str, units: &'static [Unit]) -> Self {
        Self {
            key,
            what,
            names: "",
            weak_names: "",
            beside: "",
            labelled: false,
            known_by_unit: false,
            units,
            pattern: |_| false,
        }
    }

    pub const fn named(self, names: &'static str) -> Self {
        Self { names, ..self }
    }

    pub const fn known_by_unit(self) -> Self {
        Self { known_by_unit: true, ..self }
    }

    pub const fn labelled(self) -> Self {
        Self { labelled: true, ..self }
    }

    pub const fn weak(self, weak_names: &'static str) -> Self {
        Self { weak_names, ..self }
    }

    pub const fn beside(self, beside: &'static str) -> Self {
        Self { beside, ..self }
    }

    pub const fn in_units(self, units: &'static [Unit]) -> Self {
        Self { units, ..self }
    }

    pub const fn known_by(self, pattern: fn(&Heading) -> bool) -> Self {
        Self { pattern, ..self }
    }

    /// Whether the heading has one of this quantity's names, in whatever unit.
    pub fn is_named_by(&self, heading: &Heading) -> bool {
        self.read(heading).is_some()
    }

    /// Whether the heading states one of this quantity's units, under whatever name.
    pub fn has_unit_of(&self, heading: &Heading) -> bool {
        matches!(self.unit_in(heading), HeadingUnit::Known(..))
    }

    /// Whether a column that was left unused could be this quantity, as well as the one `taken`.
    pub(super) fn could_be(&self, heading: &Heading, taken: &Heading) -> bool {
        let is_unsure = self.read(taken).is_some_and(|(grade, _)| grade <= Grade::Weak);
        let by_unit = self.known_by_unit || self.labelled && is_unsure;
        let has_name = heading.words.iter().any(|word| word.len() > 1 && has(self.names, word));
        // `Level (dBm)` and `Level (V/Hz)` lack only the rest of their unit.
        let unit = heading.unit_spelling();
        match self.read(heading) {
            Some((grade, HeadingUnit::Known(..))) if grade >= Grade::Weak => true,
            Some((grade, HeadingUnit::Absent)) if grade > Grade::Weak => true,
            Some(_) if by_unit && (unit.starts_with("db") || has(units::INCOMPLETE, &unit)) => true,
            _ if is_about_another(heading) => false,
            _ if self.has_unit_of(heading) => by_unit || self.labelled && has_name,
            _ => self.labelled && has_name && heading.unit.is_none(),
        }
    }

    /// How surely a heading names this quantity, and the unit that it states. `None` if it does not name it.
    pub(super) fn read(&self, heading: &Heading) -> Option<(Grade, HeadingUnit)> {
        if (self.pattern)(heading) {
            return Some((Grade::Weak, self.unit_in(heading)));
        }
        if let Some(grade) = self.grade(&heading.words) {
            let is_qualified = heading.leg.is_some() || heading.above_ground;
            let grade = if is_qualified { grade.min(Grade::Qualified) } else { grade };
            let whole = Heading { aside: 0, ..heading.clone() };
            return Some((grade, self.unit_in(&whole)));
        }
        if heading.aside > 0 {
            return Some((self.grade(heading.stem())?, HeadingUnit::Unsuitable));
        }
        let is_name = |length: usize| has(self.names, &heading.words[..length].concat());
        if self.labelled
            && (1..heading.words.len().min(NAME_WORDS)).any(is_name)
            && !is_about_another(heading)
            && self.has_unit_of(heading)
        {
            return Some((Grade::Labelled, self.unit_in(heading)));
        }
        // One word may hold both, as `AltitudeKm` does.
        let word = heading.words.concat();
        let mut names = self.names.split(' ').filter(|name| name.len() > 2);
        let (unit, count) =
            names.find_map(|name| units::among(self.units, word.strip_prefix(name)?))?;
        heading.unit.is_none().then_some((Grade::Plain, HeadingUnit::Known(unit, count)))
    }

    pub(super) fn unit_in(&self, heading: &Heading) -> HeadingUnit {
        match (&heading.unit, &heading.words[..]) {
            (Some(stated), _) => match self.unit(stated) {
                // `Frequency f` ends in its symbol, and not in farads.
                HeadingUnit::Unsuitable if self.grade(from_ref(&stated.spelling)).is_some() => {
                    HeadingUnit::Absent
                }
                stated_unit => stated_unit,
            },
            (None, _) if heading.aside > 0 => HeadingUnit::Unsuitable,
            // A heading such as `km` is its own unit.
            (None, [word]) => units::among(self.units, word)
                .map_or(HeadingUnit::Absent, |(unit, count)| HeadingUnit::Known(unit, count)),
            (None, _) => HeadingUnit::Absent,
        }
    }

    pub(super) fn unit(&self, stated: &StatedUnit) -> HeadingUnit {
        let unit = units::among(self.units, &stated.spelling);
        unit.filter(|(unit, _)| !unit.is_level() || stated.factor == 1.0)
            .map_or(HeadingUnit::Unsuitable, |(unit, count)| {
                HeadingUnit::Known(unit, count * stated.factor)
            })
    }

    /// The grade of words that are all names of this quantity, or may stand beside one: a name may
    /// be followed by its symbol, as in `Electron density, Ne`.
    pub(super) fn grade(&self, words: &[String]) -> Option<Grade> {
        if words.len() > HEADING_WORDS {
            return None;
        }
        let lists = [self.names, self.weak_names, self.beside, QUALIFIERS];
        let (mut rest, mut used) = (words, [false; 4]);
        while !rest.is_empty() {
            // The longest name that comes next, and the index of the list that holds it.
            let (length, list) = (1..=rest.len().min(NAME_WORDS)).rev().find_map(|length| {
                let name = rest[..length].concat();
                // `km` names a column, but in `alt_km (m)` it contradicts the unit.
                let is_unit = name.len() > 1 && units::among(self.units, &name).is_some();
                let list = lists.iter().position(|list| has(list, &name))?;
                (length == words.len() || !is_unit || list == 0).then_some((length, list))
            })?;
            used[list] = true;
            rest = &rest[length..];
        }
        let [strong, weak, _, qualified] = used;
        match (strong, qualified) {
            (true, false) => Some(Grade::Plain),
            (true, true) => Some(Grade::Qualified),
            (false, _) => weak.then_some(Grade::Weak),
        }
    }
}
