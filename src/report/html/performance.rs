//! How k_c behaves: over all cases, beside a baseline, and under the other models.

use maud::{Markup, html};

use super::parts::{Page, pairs, section, unbroken};
use super::tables::{headed, table};
use crate::analysis::CaseScores;
use crate::problem::{LimitKind, Objective};
use crate::report::notes::{self, decibels, percent};
use crate::report::plot::{
    self, Against, ColourScale, Envelope, Figure, Subject, height, hertz, place, signed,
};
use crate::run::{Outcome, Review};
use crate::units::{self, Dimension};
use crate::wording::{capitalised, listed};

/// The largest deviation of each of `subjects`, against frequency and against altitude.
pub(super) fn overlays(stem: &str, subjects: &[(String, &Subject)]) -> [Figure; 2] {
    let draw = |against| plot::overlay(stem, subjects, against);
    rayon::join(|| draw(Against::Frequency), || draw(Against::Altitude)).into()
}

/// The range of the design's k_c over all cases.
pub(super) fn envelope(outcome: &Outcome, against: Against) -> Envelope {
    Envelope::new(&Subject::of(outcome), against, &[outcome.scores.phase])
}

/// The envelopes, of which that `by_frequency` is at hand, and the table of the cases.
pub(super) fn cases(page: &mut Page, outcome: &Outcome, by_frequency: &Envelope) -> Markup {
    let (subject, phase) = (Subject::of(outcome), outcome.scores.phase);
    let envelopes =
        [by_frequency, &envelope(outcome, Against::Altitude)].map(|it| it.figure(&subject, &phase));
    let row = |case: &CaseScores| {
        let worst = case.worst();
        [
            outcome.mesh.label(worst.case),
            signed(worst.deviation()),
            unbroken(&format!("{}, {}", height(worst.altitude), hertz(worst.frequency))),
            decibels(case.rms),
            percent(case.within_1db),
        ]
    };
    let lead = format!(
        "A case is one ionosphere under one model and one plasma setting, and each score is that \
         of its own worst case. The nominal design's largest phase error is {}, {}.",
        units::show_to(phase.value, Dimension::Angle, 3),
        notes::place(&outcome.mesh, &phase),
    );
    let content = html! {
        (page.show_all(envelopes))
        @match subject.cases.len() {
            1 => h3 { "The one case" },
            count => h3 { "The " (count) " cases, worst first" },
        }
        (table(["case", "worst", "at", "RMS", "within 1 dB"], subject.cases.iter().map(row)))
    };
    section("Gain and phase over the flight", &lead, content)
}

/// The design's maps and curves beside its baseline's, if it has one.
pub(super) fn baseline(page: &mut Page, after: &Outcome) -> Markup {
    let Some(before) = after.baseline.as_deref() else { return html! {} };
    let scale = ColourScale::reaching(before.worst_db().max(after.worst_db()));
    let sides =
        [("before", before), ("after", after)].map(|(stem, it)| (stem, it.name(), Subject::of(it)));
    let maps = sides.each_ref().map(|(stem, name, subject)| {
        plot::map(stem, &format!("{}: {name}", capitalised(stem)), subject, &scale)
    });
    let curves =
        overlays("baseline", &sides.each_ref().map(|(stem, _, it)| (stem.to_string(), it)));
    let content = page.show_all(maps.into_iter().chain(curves));
    section("Before and after", "The two maps share one colour scale.", content)
}

/// What differs from the baseline, and what that does to the figures.
pub(super) fn changes(after: &Outcome) -> Markup {
    let Some(before) = after.baseline.as_deref() else { return html! {} };
    let outcomes = [before, after];
    let row = |name: &str, value: &dyn Fn(&Outcome) -> Option<String>| {
        let [before, after] = outcomes.map(value);
        let absent = || "none".to_owned();
        (before.is_some() || after.is_some())
            .then(|| [name.to_owned(), before.unwrap_or_else(absent), after.unwrap_or_else(absent)])
    };
    let score = |score: Objective| row(score.label(), &|one| Some(decibels(one.scores.get(score))));
    let mut figures = Vec::from(Objective::ALL.map(score));
    figures.push(row("within 1 dB", &|one| Some(percent(one.scores.within_1db))));
    let kinds = LimitKind::ALL.into_iter().filter(|kind| *kind != LimitKind::Deviation);
    figures.extend(kinds.map(|kind| row(kind.label(), &|one| Some(kind.show(one.figure(kind)?)))));
    figures.push(row("C_p0", &|one| {
        Some(units::show(one.free_space.capacitance, Dimension::Capacitance))
    }));
    figures.push(row("its own limits", &|one| {
        (!one.limits.is_empty()).then(|| if one.limits_met() { "met" } else { "broken" }.to_owned())
    }));
    let differences = notes::differences(after);
    let same = if differences.rows.is_empty() { " Nothing differs from it." } else { "" };
    let lead = format!("The baseline is “{}”.{same}", before.scenario.name);
    let effects = html! {
        h3 { "The nominal figures" }
        (table(["", "before", "after"], figures.into_iter().flatten()))
    };
    let differences = headed("Everything that differs", differences);
    section("What has changed", &lead, pairs([differences, effects]))
}

/// The design under every model, so that the reader sees how much hangs on that choice.
pub(super) fn other_models(page: &mut Page, review: &Review) -> Markup {
    let (Review { outcome, other_models }, own) = (review, Subject::of(review.outcome));
    let models = outcome.scenario.problem.flight.models.iter();
    let mut all: Vec<Subject> = models.filter_map(|model| own.under(*model)).collect();
    all.sort_by_key(|subject| subject.model() != own.model());
    let counted = all.len();
    let others = other_models.iter();
    all.extend(others.map(|(mesh, scores)| Subject::new(mesh, outcome.circuit(), scores)));
    if all.len() < 2 {
        return html! {};
    }
    let named: Vec<_> = all.iter().map(|each| (each.model().label(), each)).collect();
    let scale = |subject: &Subject| ColourScale::reaching(subject.worst().value);
    let map = |(index, (name, other)): (usize, &(String, &Subject))| {
        let number = if index == 0 { String::new() } else { format!("-{}", index + 1) };
        let stem = format!("other-model{number}");
        plot::map(&stem, &format!("The same design under {name}"), other, &scale(other))
    };
    let (maps, curve) = rayon::join(
        || named[1..].iter().enumerate().map(map).collect::<Vec<_>>(),
        || plot::overlay("models", &named, Against::Altitude),
    );
    let figures = maps.into_iter().chain([curve]);
    let row = |(name, subject): &(String, &Subject)| {
        let (worst, cases) = (subject.worst(), subject.cases.iter());
        [
            format!("`{name}`"),
            signed(worst.deviation()),
            format!("{} in {}", place(&worst), subject.mesh.label(worst.case)),
            decibels(cases.clone().map(|case| case.rms).fold(0.0, f64::max)),
            percent(cases.map(|case| case.within_1db).fold(1.0, f64::min)),
        ]
    };
    let scores = named
        .iter()
        .map(|(name, subject)| format!("{} under `{name}`", decibels(subject.worst().value)));
    let summaries: Vec<&str> = all.iter().map(|each| each.model().description().summary).collect();
    let is_shared = all.iter().all(|each| scale(each) == scale(&own));
    let lead = format!(
        "The worst deviation is {}. This design's scores count {} alone. {}{}",
        listed(scores),
        listed(named[..counted].iter().map(|(name, _)| format!("`{name}`"))),
        summaries.join(" "),
        if is_shared { "" } else { " Each map has a colour scale of its own." },
    );
    let content = html! {
        (table(["model", "worst", "at", "RMS", "within 1 dB"], named.iter().map(row)))
        (page.show_all(figures))
    };
    section("Under the other models", &lead, content)
}

/// The plasma, the sheath and the impedances of the worst case.
pub(super) fn physics(page: &mut Page, outcome: &Outcome) -> Markup {
    let subject = Subject::of(outcome);
    if subject.model().is_given() {
        return html! {};
    }
    let (column, cuts) = (plot::Column::new(&subject), plot::Cuts::new(&subject));
    let mut figures = vec![column.profiles(), column.sheath(), column.frequencies()];
    figures.extend([cuts.impedance(), cuts.coefficient()]);
    let mut models = outcome.scenario.problem.flight.models.iter();
    let fullest = models.find(|model| model.description().has_height_and_noise);
    if let Some(own) = fullest.and_then(|model| subject.under(*model)) {
        let heights = plot::effective_height(&own);
        figures.extend([plot::coefficient_parts(&own), heights, plot::potential(&own)]);
    }
    let lead = format!(
        "The plasma sets the sheath around the antenna; the two together set the antenna's \
         impedance Z_a = Z_p + Z_s; and the receiver's load on Z_a sets k_c. These figures follow \
         that chain, in the manner of Kamada and Kurahashi's Figs. 2 to 6, for {}{}. {}",
        if subject.cases.len() > 1 { "the worst case: " } else { "" },
        subject.worst_case(),
        subject.model().description().peaks,
    );
    section("The physics behind it", &lead, page.show_all(figures))
}
