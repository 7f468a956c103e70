//! The circuit diagram of the front end, from the antenna to the ADC.

use super::draw::{Canvas, Figure, Font, INK, MARGIN, PAPER, Pen, Point, Svg};
use crate::problem::Design;
use crate::receiver::{Component, Device, Placement};
use crate::report::notes;
use crate::run::Outcome;
use crate::units::{self, Dimension};

const WIRE: Pen = Pen::solid(INK, 1.3);
const VALUE: Font = Font::BODY;
const NAME: Font = Font { is_bold: true, ..Font::BODY };
/// Where the first row may start, under the title, in pixels.
const TOP: f64 = 25.0;
/// From the signal's wire down to the ground symbols, and to that of a pair's second arm.
const DROP: f64 = 52.0;
const SECOND_DROP: f64 = 72.0;
/// From the signal's wire to each of two parts in parallel.
const FORK: f64 = 15.0;
/// From the signal's wire down to the wire that carries the follower's output to the guards.
const RAIL: f64 = DROP + 24.0;
/// For the mark that carries the wire from one row to the next.
const LINK: f64 = 30.0;
/// A longer name of a part is cut short.
const LONGEST_NAME: f64 = 150.0;
/// For the amplifier's triangle, and for the second arm ahead of it.
const TRIANGLE: f64 = 70.0;
const SECOND_ARM: f64 = 250.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Resistor,
    Capacitor,
    /// Any impedance.
    Block,
    Source,
    Buffer,
}

struct Part {
    symbol: Symbol,
    name: String,
    value: String,
    /// The share of the follower's output that its far end is at.
    guard: Option<f64>,
}

/// What stands at one place along the signal's wire.
enum Stage {
    /// One part, or two in parallel.
    Series(Vec<Part>),
    Shunt(Part),
    /// With a pair, it takes the difference between this arm and the second.
    Amplifier {
        label: Part,
        is_paired: bool,
    },
    /// The filter or the ADC, as lines of text in a box. The first is its name.
    Unit(Vec<String>),
}

/// A part's value, to five digits.
fn shown(value: f64, dimension: Dimension) -> String {
    units::show_to(value, dimension, 5)
}

impl Part {
    fn new(symbol: Symbol, name: &str, value: &str) -> Self {
        Self { symbol, name: NAME.fit(name, LONGEST_NAME), value: value.to_owned(), guard: None }
    }

    /// `part` is the name that the scenario gives its stage.
    fn of(component: &Component, part: Option<&str>) -> Self {
        let (symbol, value) = match component.device {
            Device::Resistor(r) => (Symbol::Resistor, shown(r, Dimension::Resistance)),
            Device::Capacitor(c) => (Symbol::Capacitor, shown(c, Dimension::Capacitance)),
            Device::Measured(_) => (Symbol::Block, "measured".to_owned()),
            Device::Buffer(follower) => {
                let margin = follower.phase_margin.map(|margin| shown(margin, Dimension::Angle));
                let figures: Vec<String> = follower.figures().into_iter().chain(margin).collect();
                (Symbol::Buffer, figures.join(", "))
            }
        };
        let name = part.map_or(component.name.clone(), |part| format!("{} {part}", component.name));
        let value = if component.is_stray { value + " stray" } else { value };
        Self { guard: component.guard, ..Self::new(symbol, &name, &value) }
    }

    fn label_width(&self) -> f64 {
        NAME.width(&self.name).max(VALUE.width(&self.value))
    }

    /// The name above the value, about the height of `(x, y)`.
    fn label(&self, canvas: &mut Canvas, (x, y): Point, is_centred: bool) {
        canvas.text(&self.name, (x, y - 8.0), Font { is_centred, ..NAME });
        canvas.text(&self.value, (x, y + 8.0), Font { is_centred, ..VALUE });
    }

    /// The symbol with its leads, along a level or an upright line.
    fn draw(&self, canvas: &mut Canvas, from: Point, to: Point) {
        let centre = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
        let at = |along: f64, across: f64| {
            let (right, down) = if from.1 == to.1 { (along, across) } else { (across, along) };
            (centre.0 + right, centre.1 + down)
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

/// The driver that puts a `share` of the rail below it on the point `(x, y)`. The whole needs only a wire.
fn guard(canvas: &mut Canvas, (x, y): Point, share: f64) {
    canvas.line(&[(x, y), (x, y + RAIL - DROP + 0.6)], WIRE);
    if share < 1.0 {
        canvas.shape(&[(x, y), (x + 8.0, y + 15.0), (x - 8.0, y + 15.0)], PAPER, WIRE);
        canvas.text(&units::percentage(share), (x + 13.0, y + 9.0), VALUE);
    }
}

/// A box around `lines` of text, the first in bold, from `(x, y)` on a wire that meets its middle.
fn unit(canvas: &mut Canvas, lines: &[String], (x, y): Point) {
    let (width, half) = (unit_width(lines), 8.0 * lines.len() as f64);
    canvas.block([(x, y - half - 5.0), (x + width, y + half + 5.0)], PAPER, WIRE);
    for (row, line) in lines.iter().enumerate() {
        let font = if row == 0 { NAME } else { VALUE }.centred();
        canvas.text(line, (x + width / 2.0, y - half + 8.5 + 16.0 * row as f64), font);
    }
}

fn unit_width(lines: &[String]) -> f64 {
    lines.iter().map(|line| NAME.width(line)).fold(0.0, f64::max) + 8.0
}

/// The second arm of a pair, under the first one's wire from `(x, y)`. It ends at `input`.
fn second_arm(canvas: &mut Canvas, (x, y): Point, input: Point) {
    let (level, bend) = (y + 32.0, input.0 - 12.0);
    let source = Part::new(Symbol::Source, "", "");
    source.draw(canvas, (x + 20.0, level), (x + 20.0, y + SECOND_DROP));
    ground(canvas, (x + 20.0, y + SECOND_DROP));
    canvas.text("−hE/2", (x + 38.0, y + SECOND_DROP - 4.0), NAME);
    Part::new(Symbol::Block, "", "").draw(canvas, (x + 19.4, level), (x + 125.0, level));
    canvas.text("Z_a", (x + 72.0, level + 18.0), NAME.centred());
    canvas.line(&[(x + 125.0, level), (bend, level), (bend, input.1), input], WIRE);
    unit(canvas, &["second arm".into(), "the same parts".into()], (x + 112.0, level));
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

    /// How far it reaches above the signal's wire, and below it.
    fn extent(&self) -> [f64; 2] {
        match self {
            Self::Series(parts) if parts.len() > 1 => [FORK + 45.0; 2],
            Self::Series(parts) if parts[0].symbol == Symbol::Buffer => [53.0, 18.0],
            Self::Series(_) => [45.0, 12.0],
            Self::Shunt(_) => [12.0, DROP + 10.0],
            Self::Amplifier { is_paired, .. } => {
                [59.0, if *is_paired { SECOND_DROP + 10.0 } else { 26.0 }]
            }
            Self::Unit(lines) => [8.0 * lines.len() as f64 + 7.0; 2],
        }
    }

    fn width(&self) -> f64 {
        match self {
            Self::Series(parts) => parts.iter().map(Part::label_width).fold(56.0, f64::max) + 12.0,
            Self::Shunt(part) => {
                let share = part.guard.map_or(0.0, |share| VALUE.width(&units::percentage(share)));
                2.0 * part.reach() + part.label_width().max(share) + 10.0
            }
            Self::Amplifier { label, is_paired } => {
                TRIANGLE.max(label.label_width()) + if *is_paired { SECOND_ARM } else { 14.0 }
            }
            Self::Unit(lines) => unit_width(lines) + 14.0,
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
                    let clear = if part.symbol == Symbol::Buffer { 36.0 } else { 28.0 };
                    part.label(canvas, (middle, level + side * clear), true);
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
                part.label(canvas, (stem + part.reach() + 3.0, y + DROP / 2.0), false);
                match part.guard {
                    Some(share) => guard(canvas, (stem, y + DROP), share),
                    None => ground(canvas, (stem, y + DROP)),
                }
            }
            Self::Amplifier { label, is_paired } => {
                let middle = x + self.width() - TRIANGLE.max(label.label_width()) / 2.0;
                let (back, tip, rise) =
                    (middle - 22.0, middle + 22.0, if *is_paired { 11.0 } else { 0.0 });
                let bend = back - 12.0;
                canvas.line(&[(x, y), (bend, y), (bend, y - rise), (back, y - rise)], WIRE);
                canvas.line(&[(tip, y), (end, y)], WIRE);
                canvas.shape(&[(back, y - 24.0), (tip, y), (back, y + 24.0)], PAPER, WIRE);
                canvas.text("V_in", (bend - 18.0, y - 12.0), VALUE.centred());
                label.label(canvas, (middle, y - 42.0), true);
                if *is_paired {
                    second_arm(canvas, (x, y), (back, y + rise));
                    canvas.text("+", (back + 3.0, y - 9.0), VALUE);
                    canvas.text("−", (back + 3.0, y + 10.0), VALUE);
                }
            }
            Self::Unit(lines) => {
                canvas.line(&[(x, y), (end, y)], WIRE);
                unit(canvas, lines, (x + 14.0, y));
            }
        }
    }
}

fn stages(design: &Design) -> Vec<Stage> {
    let is_paired = design.antenna.geometry.kind.arms() > 1;
    let mut stages = vec![
        Stage::Shunt(Part::new(Symbol::Source, if is_paired { "hE/2" } else { "hE" }, "signal")),
        Stage::Series(vec![Part::new(Symbol::Block, "Z_a", "antenna")]),
    ];
    for (index, components) in design.receiver.components().enumerate() {
        // The stage's name goes with its last component, and so not with a follower's capacitance.
        let part = |(at, each)| {
            Part::of(each, design.part_name(Some(index)).filter(|_| at + 1 == components.len()))
        };
        let placed = |placement| {
            let all = components.iter().enumerate();
            all.filter(move |(_, each)| each.placement == placement).map(part)
        };
        stages.extend(placed(Placement::Shunt).map(Stage::Shunt));
        let series: Vec<Part> = placed(Placement::Series).collect();
        stages.extend((!series.is_empty()).then_some(Stage::Series(series)));
    }
    let capacitance = design.receiver.amplifier.capacitance;
    if capacitance > 0.0 {
        let value = shown(capacitance, Dimension::Capacitance);
        stages.push(Stage::Shunt(Part::new(Symbol::Capacitor, "C amp", &value)));
    }
    let back_end = &design.receiver.back_end;
    let mut gain = format!("gain {}", shown(back_end.gain, Dimension::Number));
    if let Some(bandwidth) = back_end.bandwidth {
        gain += &format!(", {}", shown(bandwidth, Dimension::Frequency));
    }
    let label = Part::new(Symbol::Buffer, design.part_name(None).unwrap_or("amplifier"), &gain);
    stages.push(Stage::Amplifier { label, is_paired });
    for (name, figures) in notes::back_end(design) {
        stages.push(Stage::Unit([vec![name.to_owned()], figures].concat()));
    }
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
    canvas.text(&letter.to_string(), (centre.0, centre.1 + 1.0), VALUE.centred());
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
        canvas.text("guard", (x + 6.0, level - 6.0), Font::NOTE);
    } else {
        canvas.line(&[(start, level), (end + LINK - 19.0, level)], WIRE);
        link(canvas, (end + LINK - 10.0, level), 'g');
    }
    true
}

fn draw(outcome: &Outcome, width: f64) -> Svg {
    let stages = stages(&outcome.design);
    let room = width - 2.0 * MARGIN;
    let count = rows(&stages, room).len();
    // The narrowest rows that are no more in number come out about even.
    let narrower = (0..40).rev().map(|step| rows(&stages, room * (1.0 - f64::from(step) / 80.0)));
    let rows = narrower.into_iter().find(|rows| rows.len() == count).unwrap_or_default();
    let mut canvas = Canvas::headed(width, "The front end, with the rocket's body as ground", "");
    let (mut bottom, mut is_guarding) = (TOP, false);
    let letter = |row: usize| char::from(b'A' + (row % 26) as u8);
    for (index, row) in rows.iter().enumerate() {
        let [above, below] =
            [0, 1].map(|side| row.iter().map(|stage| stage.extent()[side]).fold(0.0, f64::max));
        let y = bottom + above;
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
        for (place, stage) in row.iter().enumerate() {
            taps.extend(stage.tap().map(|(along, drives)| (x + along, drives)));
            let end = x + stage.width() + if leaves || place + 1 < row.len() { gap } else { 0.0 };
            stage.draw(&mut canvas, (x, y), end);
            x = end;
        }
        if leaves {
            canvas.line(&[(x, y), (x + LINK - 19.0, y)], WIRE);
            link(&mut canvas, (x + LINK - 10.0, y), letter(index));
        }
        let has_rail = rail(&mut canvas, y, &taps, x, &mut is_guarding);
        bottom = y + if has_rail { below.max(RAIL + 10.0) } else { below };
    }
    canvas.finish(bottom + 2.0)
}

/// The ladder with its values: two figures wide, and folded to one for narrow screens.
pub(crate) fn schematic(stem: &str, outcome: &Outcome) -> Figure {
    let (receiver, band) = (&outcome.design.receiver, outcome.mesh.band);
    let load = |frequency: f64| {
        let impedance = receiver.chain(frequency).input_impedance().norm();
        let size = units::show_to(impedance, Dimension::Resistance, 3);
        format!("{size} at {}", units::show(frequency, Dimension::Frequency))
    };
    let [low, high] = band.map(load);
    let mut caption = format!("The front end loads the antenna with {low} and {high}.");
    let mut components = receiver.components().flatten();
    if components.any(|each| each.guard.is_some_and(|share| share < 1.0)) {
        caption += " A triangle passes a share of the guard.";
    }
    Figure::double(stem, caption, |width| draw(outcome, width))
}
