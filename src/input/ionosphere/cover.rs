//! Whether profiles reach the altitudes that are needed, and what is lost if they do not.

use super::sounding::Sounding;
use super::{Request, USUAL_KM};
use crate::input::table::Syntax;
use crate::wording::{brief, exact};
use crate::{Error, Result};

/// Below this altitude (km) the plasma is thinnest.
const THIN_BELOW: f64 = 100.0;

/// The altitudes of one profile, km.
pub(super) struct Span {
    /// How messages refer to the profile.
    pub subject: String,
    /// The lowest and highest altitude with an electron density.
    pub measured: [f64; 2],
    /// The lowest and highest at which every other column is known or filled.
    pub complete: [f64; 2],
    /// Why the two ranges can differ, for a message.
    pub fill_ends: String,
}

/// Refuses profiles that miss some of `wanted` (km), and names the altitudes that would work.
pub(super) fn check(spans: &[Span], wanted: [f64; 2], request: &Request) -> Result<()> {
    // An end that is off by the rounding of km to m counts as reached, and is then moved there.
    const ROUNDING: f64 = 1e-9;
    let covers =
        |[low, high]: [f64; 2]| low <= wanted[0] + ROUNDING && high >= wanted[1] - ROUNDING;
    let Some(short) = spans.iter().find(|span| !covers(span.complete)) else { return Ok(()) };
    let common = |start: [f64; 2]| {
        let narrow = |[low, high]: [f64; 2], span: &Span| {
            [low.max(span.complete[0]), high.min(span.complete[1])]
        };
        Some(spans.iter().fold(start, narrow)).filter(|[low, high]| low < high)
    };
    let fix = match common(wanted).or_else(|| common([0.0, f64::MAX])).map(|km| km.map(exact)) {
        Some([low, high]) => {
            format!(
                "write `altitude: [{low} km, {high} km]` in the scenario, or extend the profile"
            )
        }
        None => "its profiles have no altitudes in common, so give each a file of its own".into(),
    };
    let ([low, high], [from, to]) = (short.measured.map(brief), wanted.map(brief));
    let Span { subject, fill_ends, .. } = short;
    let is_thin = short.measured[0] > wanted[0] && wanted[0] < THIN_BELOW && !request.extend_down;
    let thin = if is_thin { format!(". {}", thin_plasma(request)) } else { String::new() };
    Err(Error::input(if covers(short.measured) {
        format!("{subject} cannot be completed from {from} to {to} km: {fill_ends}; {fix}")
    } else {
        format!(
            "the electron density of {subject} starts at {low} km and ends at {high} km, but {from} \
             to {to} km is needed, and it is not filled in unasked; {fix}{thin}"
        )
    }))
}

/// A warning if the altitudes start above rows of the file that have no electron density.
pub(super) fn empty_bottom(
    sounding: &Sounding,
    wanted: [f64; 2],
    request: &Request,
) -> Option<String> {
    let (from, first) = (sounding.lowest.max(USUAL_KM[0]), sounding.ne.altitudes().next()?);
    let is_cut = from < first.min(THIN_BELOW) && wanted[0] <= first;
    is_cut.then(|| {
        format!("has no electron density below {} km. {}", brief(first), thin_plasma(request))
    })
}

fn thin_plasma(request: &Request) -> String {
    let switch = match request.choices.syntax {
        Syntax::Flags => "`--extend-down`",
        Syntax::Scenario => "`extend_down: true` beside `file:`",
        Syntax::Arrays => "`extend_down`",
    };
    format!(
        "The lowest altitudes have the thinnest plasma and often set the score, so a design looks \
         better without them; to keep them, write {switch}, which continues the density downwards \
         in the shape of the built-in ionosphere"
    )
}
