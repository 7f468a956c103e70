//! How many values got each flag.

use super::{Field, Flag, Flagged, Flags};
use crate::wording::counted;

/// How many values were of some kind, and the line or index of the first.
#[derive(Debug, Clone, Copy, Default)]
struct Count {
    values: usize,
    first: Option<usize>,
}

impl Count {
    fn add(&mut self, place: usize) {
        self.values += 1;
        self.first.get_or_insert(place);
    }
}

/// The account of a conversion.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tally {
    pub values: usize,
    /// The values with a field and no flag.
    pub clean: usize,
    flags: [Count; Flag::ALL.len()],
    negative: Count,
    /// Each of the model's conditions that some value broke.
    breaches: Vec<&'static str>,
}

impl Tally {
    /// Counts the value at `place`, which is its line or its index.
    pub fn add(&mut self, place: usize, field: &Flagged<Field>) {
        let flags = Flags::of(field);
        self.values += 1;
        if flags.is_empty() {
            self.clean += 1;
        } else {
            flags.iter().for_each(|flag| self.flags[flag as usize].add(place));
        }
        if let Ok(field) = field {
            self.breaches.extend(field.breach.filter(|breach| !self.breaches.contains(breach)));
            if field.nominal < 0.0 {
                self.negative.add(place);
            }
        }
    }

    pub fn count(&self, flag: Flag) -> usize {
        self.flags[flag as usize].values
    }

    /// What `flag` means in this conversion.
    pub fn meaning(&self, flag: Flag) -> String {
        match flag {
            Flag::OutsideModel => format!("{}, as {}", flag.meaning(), self.breaches.join(", or ")),
            _ => flag.meaning().to_owned(),
        }
    }

    /// A sentence for each flag. `noun` is what a value is called, and `place` where it stands.
    pub fn warnings(&self, noun: &str, place: &str) -> Vec<String> {
        let told = |count: Count| {
            Some(format!("{}, starting at {place} {}", counted(count.values, noun), count.first?))
        };
        let flagged = Flag::ALL.into_iter().filter_map(|flag| {
            let (values, name) = (told(self.flags[flag as usize])?, flag.name());
            let effect = if flag.keeps_field() { "" } else { " and gave no field" };
            Some(format!("flagged `{name}`{effect} in {values}: {}", self.meaning(flag)))
        });
        let negative = told(self.negative).map(|values| {
            format!(
                "the voltage is negative in {values}, and so is the field; if these are decibels, \
                 give their unit, such as dBV or dBµV"
            )
        });
        flagged.chain(negative).collect()
    }
}
