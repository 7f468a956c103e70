//! The bench card: how to check a built front end.

use maud::{Markup, html};

use super::parts::{pairs, prose, section, unbroken};
use super::tables::table;
use crate::analysis::{Band, BenchReading, Dummy};
use crate::receiver::in_parallel;
use crate::report::plot::{hertz, with_minus};
use crate::run::Outcome;
use crate::units::fixed;
use crate::wording::capitalised;

/// The nominal value, and its range. Both are in a `unit` that is `scale` of the band's own.
fn cells(band: Band, scale: f64, decimals: usize, unit: &str) -> [String; 2] {
    let [nominal, low, high] = [band.nominal, band.range[0], band.range[1]]
        .map(|value| with_minus(&fixed(value * scale, decimals)));
    [format!("{nominal}{unit}"), format!("{low} to {high}")]
}

fn card(outcome: &Outcome, dummy: &Dummy, has_bands: bool) -> Markup {
    let row = |BenchReading { frequency, gain, phase }: &BenchReading| {
        let ([gain, gains], [phase, phases]) =
            (cells(*gain, 1.0, 2, " dB"), cells(*phase, 1_f64.to_degrees(), 1, "°"));
        [hertz(*frequency), gain, gains, phase, phases]
    };
    let rows = dummy.readings.iter().map(row);
    let origin =
        dummy.origin.map_or("It tells a gain from a stray capacitance.".to_owned(), |it| {
            format!("It stands for the antenna {}.", it.describe(&outcome.mesh, &outcome.circuit()))
        });
    let [r, c] = dummy.parts.parts();
    html! {
        h3 { (capitalised(dummy.name)) ": " (in_parallel(r, c, 3)) }
        @if has_bands {
            (table(["at", "gain", "range", "phase", "range"], rows))
        } @else {
            (table(["at", "gain", "phase"], rows.map(|[at, gain, _, phase, _]| [at, gain, phase])))
        }
        p.aside { (prose(&unbroken(&origin))) }
    }
}

pub(super) fn bench(outcome: &Outcome) -> Markup {
    let dummies = outcome.bench_card();
    let mut readings = dummies.iter().flat_map(|dummy| &dummy.readings);
    let has_bands = readings.any(|reading| reading.gain.range[0] < reading.gain.range[1]);
    let receiver = &outcome.design.receiver;
    let mut lead = vec![
        "Take the antenna off, and drive its terminal from a generator through each dummy in turn. \
         The gain and the phase are those of the amplifier's input against the generator. A gain has the \
         opposite sign to a deviation: a front end that reads 1 dB low has a gain of −1 dB, and a deviation of +1 dB.",
    ];
    if receiver.sections().any(|(_, section)| section.is_stray) {
        lead.push("They count the stray parts, so leave the mount and its cable in place.");
    }
    if dummies.iter().any(|dummy| receiver.floating(dummy.parts).next().is_some()) {
        lead.push("Behind a dummy with no resistor an input has no DC path, and drifts: discharge it before each reading.");
    }
    lead.push(if has_bands {
        "A good build lies within each range, which holds the tolerances of the front end but not \
         those of the dummy or the meter. Write the readings into `bench.csv`, and `whipz fit` finds the \
         values as built."
    } else {
        "No part of the front end has a `tolerance`, so there are no ranges."
    });
    let cards = pairs(dummies.iter().map(|dummy| card(outcome, dummy, has_bands)));
    section("Bench card", &lead.join(" "), cards)
}
