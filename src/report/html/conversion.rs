//! The page on converted flight data.

use maud::html;

use super::parts::{Page, list, section, verdict};
use super::provenance::{self, UNVALIDATED};
use super::tables::table;
use crate::conversion::{Flag, Tally};
use crate::error::Result;
use crate::report::{File, plot};
use crate::run::Conversion;
use crate::wording::{capitalised, counted};

/// The page and the spectrogram of a conversion.
pub(crate) fn conversion(conversion: &Conversion, command: &str) -> Result<Vec<File>> {
    let Conversion { scenario, sources, tally, warnings, .. } = conversion;
    let blank = Flag::ALL.into_iter().filter(|flag| !flag.keeps_field());
    let blank: usize = blank.map(|flag| tally.count(flag)).sum();
    let Tally { values, clean, .. } = *tally;
    let finding = format!(
        "Of {}, {clean} have a field and no flag, {} a field with a flag, and {blank} no field.",
        counted(values, "value"),
        values - clean - blank,
    );
    let flags = Flag::ALL.into_iter().filter(|flag| tally.count(*flag) > 0).map(|flag| {
        let field = if flag.keeps_field() { "kept" } else { "none" };
        let meaning = capitalised(&tally.meaning(flag));
        [format!("`{}`", flag.name()), tally.count(flag).to_string(), field.to_owned(), meaning]
    });
    // The table of flags says the same.
    let others = warnings.iter().filter(|warning| {
        !warning.contains(": flagged `") && !scenario.assumptions.contains(warning)
    });
    let mut page = Page::default();
    let body = html! {
        (verdict(blank < values, &[finding, UNVALIDATED.to_owned()]))
        (page.show(plot::spectrogram(conversion)))
        (section("Flags", "", table(["flag", "values", "field", "meaning"], flags)))
        (section("The data", "", list("What was read", &conversion.files_read())))
        (provenance::caveats(&[scenario], &others.cloned().collect::<Vec<_>>()))
        (provenance::reproduction(&[scenario], sources, None, command))
    };
    let titles = ["Flight data as field strength", &sources[0].name, &provenance::scope(scenario)];
    page.finish(titles, &scenario.document, body)
}
