//! The circuit diagram of the front end, from the antenna to the amplifier.

use super::Figure;
use super::canvas::{Canvas, MARGIN, Point, WIDTH};
use super::lettering::{Align, Font};
use super::palette::{INK, PAPER, Pen};
use crate::error::Result;
use crate::problem::Design;
use crate::receiver::{Component, Device, Placement};
use crate::run::Outcome;
use crate::units::{self, Dimension};

const WIRE: Pen = Pen::solid(INK, 1.3);
const VALUE: Font = Font::BODY;
const NAME: Font = Font { is_bold: true, ..Font::BODY };
/// From the signal's wire up to the top of a row, and down to the ground symbols, in pixels.
const HEADROOM: f64 = 62.0;
const DROP: f64 = 76.0;
/// From the signal's wire to each of two parts in parallel.
const FORK: f64 = 15.0;
/// From the signal's wire down to the wire that carries the follower's output to the guards.
const RAIL: f64 = DROP + 30.0;
/// For the mark that carries the wire from one row to the next.
const LINK: f64 = 30.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Resistor,
    Capacitor,
    /// Any impedance.
    Block,
    Source,
    Buffer,
}

#[derive(Debug, Clone)]
struct Part {
    symbol: Symbol,
    name: String,
    value: String,
    /// The share of the follower's output that its far end is at.
    guard: Option<f64>,
}

/// What stands at one place along the signal's wire.
#[derive(Debug, Clone)]
enum Stage {
    /// One part, or two in parallel.
    Series(Vec<Part>),
    Shunt(Part),
    Amplifier,
}

impl Part {
    fn new(symbol: Symbol, name: &str, value: &str) -> Self {
        Self { symbol, name: name.to_owned(), value: value.to_owned(), guard: None }
    }

    fn of(component: &Component) -> Self {
        let (symbol, value) = match component.device {
            Device::Resistor(r) => (Symbol::Resistor, units::show_to(r, Dimension::Resistance, 5)),
            Device::Capacitor(c) => {
                (Symbol::Capacitor, units::show_to(c, Dimension::Capacitance, 5))
            }
            Device::Measured(_) => (Symbol::Block, "measured".to_owned()),
            Device::Buffer(follower) => (Symbol::Buffer, follower.figures().join(", ")),
        };
        let name = format!("{}{}", component.name, if component.is_stray { " stray" } else { "" });
        Self { guard: component.guard, ..Self::new(symbol, &name, &value) }
    }

    fn label_width(&self) -> f64 {
        NAME.width(&self.name).max(VALUE.width(&self.value))
    }

    /// The name above the value, about the height of `(x, y)`.
    fn label(&self, canvas: &mut Canvas, (x, y): Point, align: Align) {
        canvas.text(&self.name, (x, y - 8.0), NAME.aligned(align));
        canvas.text(&self.value, (x, y + 8.0), VALUE.aligned(align));
    }

    /// The symbol with its leads, along a level or an upright line.
    fn draw(&self, canvas: &mut Canvas, from: Point, to: Point) {
        let centre = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
        let at = |along: f64, across: f64| {
            if from.1 == to.1 {
                (centre.0 + along, centre.1 + across)
            } else {
                (centre.0 + across, centre.1 + along)
            }
        };
        let half = if self.symbol == Symbol::Capacitor { 3.0 } else { 15.0 };
        canvas.line(&[from, at(-half, 0.0)], WIRE);
        canvas.line(&[at(half, 0.0), to], WIRE);
        match self.symbol {
            Symbol::Resistor => {
                let teeth = (0..6)
                    .map(|i| at(-12.5 + 5.0 * f64::from(i), if i % 2 == 0 { -5.5 } else { 5.5 }));
                let path: Vec<Point> =
                    [at(-half, 0.0)].into_iter().chain(teeth).chain([at(half, 0.0)]).collect();
                canvas.line(&path, WIRE);
            }
            Symbol::Capacitor => {
                for along in [-half, half] {
                    canvas.line(&[at(along, -9.5), at(along, 9.5)], WIRE.with_width(2.0));
                }
            }
            Symbol::Block => canvas.block([at(-half, -7.0), at(half, 7.0)], PAPER, WIRE),
            Symbol::Buffer => {
                canvas.shape(&[at(-half, -16.0), at(half, 0.0), at(-half, 16.0)], PAPER, WIRE)
            }
            Symbol::Source => {
                canvas.ring(centre, half, WIRE);
                let wave = |step: i32| {
                    at(-4.5 * (f64::from(step) * std::f64::consts::PI / 8.0).sin(), f64::from(step))
                };
                canvas.line(&(-8..=8).map(wave).collect::<Vec<_>>(), WIRE);
            }
        }
    }

    /// How far it reaches to each side of an upright wire.
    fn reach(&self) -> f64 {
        if self.symbol == Symbol::Source { 16.0 } else { 10.0 }
    }
}

fn ground(canvas: &mut Canvas, (x, y): Point) {
    for (down, half) in [(0.0, 9.0), (4.0, 5.5), (8.0, 2.0)] {
        canvas.line(&[(x - half, y + down), (x + half, y + down)], WIRE);
    }
}

/// The driver that puts a `share` of the rail below it on the point `(x, y)`.
fn guard(canvas: &mut Canvas, (x, y): Point, share: f64) {
    canvas.line(&[(x, y), (x, y + RAIL - DROP + 0.6)], WIRE);
    canvas.shape(&[(x, y), (x + 8.0, y + 15.0), (x - 8.0, y + 15.0)], PAPER, WIRE);
    canvas.text(&units::percentage(share), (x + 13.0, y + 9.0), VALUE.aligned(Align::Start));
}

impl Stage {
    /// Where, from its start, it meets the guards' rail; and whether it drives that.
    fn tap(&self) -> Option<(f64, bool)> {
        match self {
            Self::Shunt(part) => part.guard.map(|_| (part.reach(), false)),
            Self::Series(parts) if parts[0].symbol == Symbol::Buffer => {
                Some((self.width() / 2.0 + 30.0, true))
            }
            _ => None,
        }
    }

    fn width(&self) -> f64 {
        match self {
            Self::Series(parts) => parts.iter().map(Part::label_width).fold(56.0, f64::max) + 12.0,
            Self::Shunt(part) => {
                let share = part.guard.map_or(0.0, |share| VALUE.width(&units::percentage(share)));
                2.0 * part.reach() + part.label_width().max(share) + 10.0
            }
            Self::Amplifier => 66.0,
        }
    }

    /// Draws it from `(x, y)` on the signal's wire, and the wire as far as `end`.
    fn draw(&self, canvas: &mut Canvas, (x, y): Point, end: f64) {
        match self {
            Self::Series(parts) => {
                let middle = x + self.width() / 2.0;
                let (left, right) = (middle - 26.0, middle + 26.0);
                canvas.line(&[(x, y), (left, y)], WIRE);
                canvas.line(&[(right, y), (end, y)], WIRE);
                let fork = if parts.len() > 1 { FORK } else { 0.0 };
                for (part, side) in parts.iter().zip([-1.0, 1.0]) {
                    let level = y + side * fork;
                    part.draw(canvas, (left, level), (right, level));
                    part.label(
                        canvas,
                        (
                            middle,
                            level + side * if part.symbol == Symbol::Buffer { 36.0 } else { 28.0 },
                        ),
                        Align::Middle,
                    );
                }
                for joint in [left, right].into_iter().filter(|_| parts.len() > 1) {
                    canvas.line(&[(joint, y - FORK - 0.6), (joint, y + FORK + 0.6)], WIRE);
                    canvas.disc((joint, y), 2.6, INK);
                }
            }
            Self::Shunt(part) => {
                let (stem, is_source) = (x + part.reach(), part.symbol == Symbol::Source);
                canvas.line(&[(if is_source { stem - 0.6 } else { x }, y), (end, y)], WIRE);
                if !is_source {
                    canvas.disc((stem, y), 2.6, INK);
                }
                part.draw(canvas, (stem, y), (stem, y + DROP));
                part.label(canvas, (stem + part.reach() + 3.0, y + DROP / 2.0), Align::Start);
                match part.guard {
                    Some(share) => guard(canvas, (stem, y + DROP), share),
                    None => ground(canvas, (stem, y + DROP)),
                }
            }
            Self::Amplifier => {
                canvas.line(&[(x, y), (x + 62.0, y)], WIRE);
                canvas.shape(
                    &[(x + 14.0, y - 19.0), (x + 50.0, y), (x + 14.0, y + 19.0)],
                    PAPER,
                    WIRE,
                );
                canvas.text("V_in", (x + 1.0, y - 14.0), VALUE.aligned(Align::Middle));
                canvas.text("amplifier", (x + 33.0, y - 36.0), Font::NOTE.aligned(Align::Middle));
            }
        }
    }
}

fn stages(design: &Design) -> Vec<Stage> {
    let mut stages = vec![
        Stage::Shunt(Part::new(Symbol::Source, "hE", "signal")),
        Stage::Series(vec![Part::new(Symbol::Block, "Z_a", "antenna")]),
    ];
    for components in design.receiver.components() {
        let placed = |placement| {
            components.iter().filter(move |each| each.placement == placement).map(Part::of)
        };
        stages.extend(placed(Placement::Shunt).map(Stage::Shunt));
        let series: Vec<Part> = placed(Placement::Series).collect();
        stages.extend((!series.is_empty()).then_some(Stage::Series(series)));
    }
    let capacitance = design.receiver.amplifier.capacitance;
    if capacitance > 0.0 {
        let value = units::show_to(capacitance, Dimension::Capacitance, 5);
        stages.push(Stage::Shunt(Part::new(Symbol::Capacitor, "C amp", &value)));
    }
    stages.push(Stage::Amplifier);
    stages
}

/// `stages` in rows of at most `room` pixels.
fn rows(stages: &[Stage], room: f64) -> Vec<&[Stage]> {
    let (mut rows, mut start, mut used) = (Vec::new(), 0, 0.0);
    for (index, stage) in stages.iter().enumerate() {
        let link = if index + 1 < stages.len() { LINK } else { 0.0 };
        if index > start && used + stage.width() + link > room {
            rows.push(&stages[start..index]);
            (start, used) = (index, LINK);
        }
        used += stage.width();
    }
    rows.push(&stages[start..]);
    rows
}

/// The ring at which the wire leaves a row, or enters the next, with the letter that pairs them.
fn link(canvas: &mut Canvas, centre: Point, letter: char) {
    canvas.ring(centre, 9.0, WIRE);
    canvas.text(&letter.to_string(), (centre.0, centre.1 + 1.0), VALUE.aligned(Align::Middle));
}

/// The guards' rail under a row at the height `y`, from its first `taps` to its last. It `is_open` if it
/// comes from the row before, and is left so if it goes on, at `end`, to the next.
fn rail(canvas: &mut Canvas, y: f64, taps: &[(f64, bool)], end: f64, is_open: &mut bool) -> bool {
    let level = y + RAIL;
    let start = match taps.first() {
        _ if *is_open => MARGIN + 19.0,
        Some((x, false)) => *x,
        _ => return false,
    };
    if *is_open {
        link(canvas, (MARGIN + 10.0, level), 'g');
    }
    for (x, _) in taps.iter().filter(|(x, drives)| *x > start && !drives) {
        canvas.disc((*x, level), 2.6, INK);
    }
    let driver = taps.iter().find(|(_, drives)| *drives);
    *is_open = driver.is_none();
    if let Some(&(x, _)) = driver {
        canvas.line(&[(start, level), (x, level), (x, y)], WIRE);
        canvas.disc((x, y), 2.6, INK);
        canvas.text("guard", (x + 6.0, level - 6.0), Font::NOTE.aligned(Align::Start));
    } else {
        canvas.line(&[(start, level), (end + LINK - 19.0, level)], WIRE);
        link(canvas, (end + LINK - 10.0, level), 'g');
    }
    true
}

fn draw(outcome: &Outcome, width: f64) -> Result<String> {
    let stages = stages(&outcome.design);
    let room = width - 2.0 * MARGIN;
    let count = rows(&stages, room).len();
    // The narrowest rows that are no more in number come out about even.
    let narrower = (0..40).rev().map(|step| rows(&stages, room * (1.0 - f64::from(step) / 80.0)));
    let rows = narrower.into_iter().find(|rows| rows.len() == count).unwrap_or_default();
    let is_paired = outcome.design.antenna.geometry.kind.arms() > 1;
    let subtitle = if is_paired {
        "One of two alike, a front end for each arm"
    } else {
        "Ground is the rocket's body"
    };
    let mut canvas = Canvas::headed(width, "The front end", subtitle);
    let (mut y, mut is_guarding) = (Canvas::TOP + HEADROOM, false);
    let letter = |row: usize| char::from(b'A' + (row % 26) as u8);
    for (index, row) in rows.iter().enumerate() {
        let (enters, leaves) = (index > 0, index + 1 < count);
        let links = LINK * f64::from(u8::from(enters) + u8::from(leaves));
        let slack = room - links - row.iter().map(Stage::width).sum::<f64>();
        let gap = (slack / row.len() as f64).min(40.0);
        let mut x = MARGIN;
        if enters {
            link(&mut canvas, (x + 10.0, y), letter(index - 1));
            canvas.line(&[(x + 19.0, y), (x + LINK, y)], WIRE);
            x += LINK;
        }
        let mut taps = Vec::new();
        for stage in *row {
            taps.extend(stage.tap().map(|(along, drives)| (x + along, drives)));
            let end = x + stage.width() + gap;
            stage.draw(&mut canvas, (x, y), end);
            x = end;
        }
        if leaves {
            canvas.line(&[(x, y), (x + LINK - 19.0, y)], WIRE);
            link(&mut canvas, (x + LINK - 10.0, y), letter(index));
        }
        let has_rail = rail(&mut canvas, y, &taps, x, &mut is_guarding);
        y += HEADROOM + if has_rail { RAIL } else { DROP } + 12.0;
    }
    canvas.finish(y - HEADROOM + 4.0)
}

/// The ladder with its values: two figures wide, and folded to one for narrow screens.
pub(crate) fn schematic(stem: &str, outcome: &Outcome) -> Result<Figure> {
    let (receiver, band) = (&outcome.design.receiver, outcome.mesh.band);
    let load = |frequency: f64| {
        let impedance = receiver.chain(frequency).input_impedance().norm();
        let size = units::show_to(impedance, Dimension::Resistance, 3);
        format!("{size} at {}", units::show(frequency, Dimension::Frequency))
    };
    let sections = match receiver.sections().count() {
        1 => "one section".to_owned(),
        count => format!("{count} sections"),
    };
    let circuit = match receiver.follower() {
        Some(_) => format!("a follower and {sections}"),
        None => format!("a ladder of {sections}"),
    };
    let guards = if receiver.has_guard() {
        " A guarded part ends at the stated share of the follower's output, and not at ground."
    } else {
        ""
    };
    let caption = format!(
        "The antenna, a source hE behind Z_a = Z_p + Z_s, drives {circuit}, which \
         with the amplifier loads it with |Z_in| = {} and {}.{guards}",
        load(band[0]),
        load(band[1]),
    );
    let wide = Figure::new(stem, caption, draw(outcome, 2.0 * WIDTH)?);
    Ok(Figure { folded: Some(draw(outcome, WIDTH)?), ..wide })
}
