//! The range of |k_c| and of its phase over all cases, against frequency and against altitude.

use rayon::prelude::*;

use super::draw::{
    Axis, BLUE, Figure, GREEN, Layer, Layers, Marker, Panel, Pen, SHORT, Series, TALL, chart,
    extent,
};
use super::subject::{Subject, even_steps, height, hertz, rising, signed};
use crate::analysis::{Extreme, Reading, Tracer};
use crate::report::notes::decibels;
use crate::units::{self, Dimension};

/// Even steps along an axis.
const STEPS: u32 = 220;
/// From this many cases on, there are fewer steps.
const MANY: usize = 12;
/// Even steps across it, before they are refined.
const STEPS_ACROSS: u32 = 20;
/// An envelope passes exactly through the extremes of so many of the worst cases.
const MARKED_CASES: usize = 4;
/// Overlaid curves whose peaks differ by a greater ratio get a logarithmic axis.
const WIDE: f64 = 12.0;

/// The variable that an envelope is drawn against. It ranges over the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Against {
    Frequency,
    Altitude,
}

impl Against {
    pub fn name(self) -> &'static str {
        if self == Self::Frequency { "frequency" } else { "altitude" }
    }

    fn other(self) -> Self {
        if self == Self::Frequency { Self::Altitude } else { Self::Frequency }
    }

    fn ends(self, subject: &Subject) -> [f64; 2] {
        if self == Self::Frequency { subject.mesh.band } else { subject.mesh.altitude }
    }

    fn axis(self, ends: [f64; 2]) -> Axis {
        if self == Self::Frequency { Axis::frequency(ends) } else { Axis::altitude(ends) }
    }

    fn of(self, extreme: &Extreme) -> f64 {
        if self == Self::Frequency { extreme.frequency } else { extreme.altitude }
    }

    fn show(self, value: f64) -> String {
        if self == Self::Frequency { hertz(value) } else { height(value) }
    }

    /// Both ends of `subject`'s range, with even `steps` between them.
    fn steps(self, subject: &Subject, steps: u32) -> Vec<f64> {
        even_steps(&self.axis(self.ends(subject)), self.ends(subject), steps)
    }
}

/// The least and the greatest deviation (dB) and phase (deg) at one altitude or frequency.
#[derive(Clone, Copy)]
struct Range {
    level: [f64; 2],
    phase: [f64; 2],
}

impl Range {
    fn of(readings: &[Reading]) -> Self {
        let span = |values| extent(values).unwrap_or([f64::NAN; 2]);
        let power = readings.iter().map(|reading| reading.coefficient.norm_sqr());
        // This rises with the phase from −180° to 180°, and costs far less.
        let turn = |Reading { coefficient: k, .. }: &Reading| {
            (1.0 - k.re / k.norm_sqr().sqrt()).copysign(k.im)
        };
        let angle = |turn: f64| (1.0 - turn.abs()).clamp(-1.0, 1.0).acos().copysign(turn);
        Self {
            level: span(power.collect::<Vec<_>>()).map(|power| 10.0 * power.log10()),
            phase: span(readings.iter().map(turn).collect()).map(|turn| angle(turn).to_degrees()),
        }
    }

    fn with(self, other: Self) -> Self {
        let join = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        Self { level: join(self.level, other.level), phase: join(self.phase, other.phase) }
    }
}

/// `curve`, led through those of `tips` that it would pass under, or over if `sign` is negative.
fn reaching(mut curve: Series, tips: &[(f64, f64)], sign: f64) -> Series {
    for &(x, y) in tips {
        let next = curve.partition_point(|point| point.0 < x);
        if let Some(&[(x0, y0), (x1, y1)]) = curve.get(next.saturating_sub(1)..=next)
            && sign * (y - y0 - (y1 - y0) * (x - x0) / (x1 - x0)) > 0.0
        {
            curve.insert(next, (x, y));
        }
    }
    curve
}

/// The range of k_c along one variable.
pub(crate) struct Envelope {
    against: Against,
    points: Vec<(f64, Range)>,
    /// Each case's lowest deviation, and its highest.
    tips: [Series; 2],
}

impl Envelope {
    /// Passes through the extremes of the worst cases and through `also`, so that it reaches the
    /// scores that the report states.
    pub fn new(subject: &Subject, against: Against, also: &[Extreme]) -> Self {
        let Subject { mesh, circuit, cases } = subject;
        let mut marks = also.to_vec();
        for side in 0..2 {
            let mut ranked: Vec<Extreme> = cases.iter().map(|case| case.extremes[side]).collect();
            ranked.sort_by(|a, b| b.value.total_cmp(&a.value));
            marks.extend(ranked.into_iter().take(MARKED_CASES));
        }
        let thinning = match against {
            _ if cases.len() < MANY => 1,
            Against::Altitude => 2,
            Against::Frequency => 4,
        };
        let steps = against.steps(subject, STEPS / thinning);
        let along = rising(steps.into_iter().chain(marks.iter().map(|mark| against.of(mark))));
        let of_case = |case: usize| -> Vec<Range> {
            let own =
                marks.iter().filter(|mark| mark.case == case).map(|mark| against.other().of(mark));
            if against == Against::Frequency {
                let across = rising(subject.altitudes(case).chain(own));
                let tracer = Tracer::new(mesh, circuit, case, &across, &[]);
                along
                    .par_iter()
                    .map(|at| Range::of(&tracer.along_altitude(*at)))
                    .collect::<Vec<_>>()
            } else {
                let steps = Against::Frequency.steps(subject, STEPS_ACROSS);
                let across = rising(steps.into_iter().chain(own).chain(subject.knots()));
                let tracer = Tracer::new(mesh, circuit, case, &[], &across);
                along
                    .par_iter()
                    .map(|at| Range::of(&tracer.along_frequency(*at)))
                    .collect::<Vec<_>>()
            }
        };
        let join =
            |a: Vec<Range>, b: Vec<Range>| a.into_iter().zip(b).map(|(a, b)| a.with(b)).collect();
        let ranges = cases
            .par_iter()
            .map(|case| of_case(case.worst().case))
            .collect::<Vec<_>>()
            .into_iter()
            .reduce(join);
        let tip = |extreme: &Extreme| (against.of(extreme), extreme.deviation());
        let tips = [1, 0].map(|side| cases.iter().map(|case| tip(&case.extremes[side])).collect());
        Self { against, points: along.into_iter().zip(ranges.unwrap_or_default()).collect(), tips }
    }

    fn sides(&self, part: fn(&Range) -> [f64; 2]) -> [Series; 2] {
        [0, 1].map(|side| self.points.iter().map(|(at, range)| (*at, part(range)[side])).collect())
    }

    /// The lowest and the highest deviation.
    pub(super) fn levels(&self) -> [Series; 2] {
        let [low, high] = self.sides(|range| range.level);
        [reaching(low, &self.tips[0], -1.0), reaching(high, &self.tips[1], 1.0)]
    }

    /// The deviation farthest from 0 dB at each point, as a size.
    pub(super) fn largest(&self) -> Series {
        let sizes =
            self.points.iter().map(|(at, range)| (*at, range.level[1].max(-range.level[0])));
        let tips: Series =
            self.tips.iter().flatten().map(|(at, level)| (*at, level.abs())).collect();
        reaching(sizes.collect(), &tips, 1.0)
    }

    /// |k_c| above its phase, whose largest error is `phase`.
    pub fn figure(&self, subject: &Subject, phase: &Extreme) -> Figure {
        let (against, worst) = (self.against, subject.worst());
        let panel = |title: &str, sides, pen: Pen, mark: Option<(f64, f64)>| -> Panel {
            let mut layers = Layers::around(0.0);
            layers.add(Layer::Band(sides, pen));
            if let Some(mark) = mark {
                layers.name("worst point", Layer::Points(vec![mark], Marker::Target));
            }
            layers.linear(title, if mark.is_some() { 180.0 } else { SHORT })
        };
        let (levels, phases) = (self.levels(), self.sides(|range| range.phase));
        let widths = self.points.iter().map(|(at, range)| (*at, range.level[1] - range.level[0]));
        let (widest, width) =
            widths.reduce(|a, b| if b.1 > a.1 { b } else { a }).unwrap_or_default();
        let caption = format!(
            "Against {}, |k_c| is farthest from 1 at {} ({}), its range is widest near {} (about \
             {}), and the phase error is largest at {} ({}).",
            against.name(),
            against.show(against.of(&worst)),
            signed(worst.deviation()),
            against.show(units::rounded(widest, Dimension::Number, 3)),
            units::show_to(width, Dimension::Level, 2),
            against.show(against.of(phase)),
            units::show_to(phase.value, Dimension::Angle, 3),
        );
        let mark = (against.of(&worst), worst.deviation());
        let panels = [
            panel("|k_c| (dB)", levels, Pen::solid(BLUE, 1.6), Some(mark)),
            panel("Phase of k_c (deg)", phases, Pen::solid(GREEN, 1.6), None),
        ];
        let cases = match subject.cases.len() {
            1 => format!(": {}", subject.worst_case()),
            count => format!(" and all {count} cases"),
        };
        let title = format!("Gain and phase of k_c against {}", against.name());
        let subtitle = format!("Every {}{cases}", against.other().name());
        let (stem, x) =
            (format!("envelope-{}", against.name()), against.axis(against.ends(subject)));
        chart(&stem, [&title, &subtitle], caption, &x, &panels)
    }
}

/// How many designs an [`overlay`] can tell apart.
pub(crate) const MOST_OVERLAID: usize = Pen::SERIES.len();

/// The largest deviation of each of `subjects`, on one pair of axes. The file's name starts with
/// `stem`.
pub(crate) fn overlay(stem: &str, subjects: &[(String, &Subject)], against: Against) -> Figure {
    let subjects = &subjects[..subjects.len().min(MOST_OVERLAID)];
    let largest =
        |(_, subject): &(String, &Subject)| Envelope::new(subject, against, &[]).largest();
    let curves: Vec<Series> = subjects.into_par_iter().map(largest).collect();
    let span = |curve: &Series| extent(curve.iter().map(|point| point.1)).unwrap_or_default();
    let spans: Vec<[f64; 2]> = curves.iter().map(span).collect();
    let names = subjects.iter().map(|(name, _)| name);
    let top = |curve: &Series| curve.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1));
    let mut peaks: Vec<_> = names.clone().zip(curves.iter().filter_map(top)).collect();
    peaks.sort_by(|a, b| a.1.1.total_cmp(&b.1.1));
    let mut layers = Layers::default().with_curves(names.zip(curves));
    let [low, high] = extent(spans.iter().map(|span| span[1])).unwrap_or_default();
    let panel = if high > WIDE * low && spans.iter().all(|span| span[0] > 1e-6) {
        layers.logarithmic("Largest |deviation| (dB, log scale)", None, TALL)
    } else {
        layers.add(Layer::Level(0.0, Pen::DATUM));
        layers.linear("Largest |deviation| (dB)", TALL)
    };
    let peak = |(name, (at, level)): &(&String, (f64, f64))| {
        format!("{} at {} for “{name}”", decibels(*level), against.show(*at))
    };
    let peaks: Vec<String> =
        peaks.first().into_iter().chain(peaks.iter().skip(1).last()).map(peak).collect();
    let caption = format!("The deviation peaks at {}.", peaks.join(", against "));
    let ends = extent(subjects.iter().flat_map(|(_, subject)| against.ends(subject)));
    let title = format!("Largest deviation against {}", against.name());
    let subtitle = format!("Over every {} and case", against.other().name());
    let x = against.axis(ends.unwrap_or([1.0, 2.0]));
    chart(&format!("{stem}-{}", against.name()), [&title, &subtitle], caption, &x, &[panel])
}
