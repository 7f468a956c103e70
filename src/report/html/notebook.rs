//! One design at a glance, as a piece of somebody else's page.

use maud::{PreEscaped, html};

use super::parts::{prose, unbroken};
use super::provenance::{UNVALIDATED, scope};
use super::summary;
use crate::error::Result;
use crate::report::{notes, plot};
use crate::run::Outcome;

impl Outcome {
    /// The verdict and the map of the deviation.
    pub(crate) fn fragment(&self) -> Result<String> {
        let map = plot::deviation(self);
        map.check()?;
        let rule = if self.limits_met() { "5px solid #00608f" } else { "7px double #b04400" };
        let fragment = html! {
            div style="max-width: 46em" {
                p { strong { (self.name()) } br; (prose(&scope(&self.scenario))) }
                div style={ "border-left: " (rule) "; padding-left: 0.9em" } {
                    @for sentence in summary::verdict(self).into_iter().chain(notes::choice(self)).chain(notes::uncovered(self)) { p { (prose(&unbroken(&sentence))) } }
                    p { (UNVALIDATED) }
                }
                (PreEscaped(&map.svg.text))
                p { (prose(&unbroken(&map.caption))) }
            }
        };
        Ok(fragment.into_string())
    }
}
