//! The field of a flight against frequency and time or altitude.

use plotters::style::RGBColor;

use super::draw::{
    Axis, BLUE, Canvas, Figure, Font, Frame, GRID, Layer, MARGIN, PAPER, Pen, Raster, SILVER, Svg,
    VERMILION, number, round_step, sequential,
};
use crate::conversion::Bin;
use crate::run::Conversion;
use crate::units::to_db;

/// A cell's side in pixels, and the cells across the band.
const SIDE: f64 = 2.0;
const ROWS: usize = 150;
const SHADES: usize = 40;
/// The colours span at least and at most this many dB.
const RANGE: [f64; 2] = [10.0, 80.0];
/// The height of the altitude's panel, and the width of the colour bar with its lettering.
const TRACE: f64 = 80.0;
const BAR: f64 = 80.0;

/// How one flag is marked.
struct Hatching {
    name: &'static str,
    rises: bool,
    pen: Pen,
    marks: fn(&Bin) -> bool,
}

/// The first is for densities only.
const HATCHINGS: [Hatching; 2] = [
    Hatching {
        name: "near the noise",
        rises: false,
        pen: Pen::solid(PAPER, 0.8),
        marks: Bin::is_near_noise,
    },
    Hatching {
        name: "outside the model",
        rises: true,
        pen: Pen::solid(VERMILION, 1.4),
        marks: |bin| bin.is_outside_model,
    },
];

/// dB above 1 µV/m, or 1 µV/m/√Hz.
fn level(bin: &Bin) -> Option<f64> {
    bin.field().map(|field| to_db(field * 1e6))
}

/// The levels that the colours span.
struct Scale {
    ends: [f64; 2],
    step: f64,
}

impl Scale {
    /// It holds all `levels` but the weakest hundredth and the strongest thousandth.
    fn holding(mut levels: Vec<f64>) -> Self {
        levels.retain(|level| level.is_finite());
        levels.sort_by(f64::total_cmp);
        let at = |share: f64| levels.get((share * levels.len() as f64) as usize).copied();
        let high = at(0.999).unwrap_or(0.0);
        let low = at(0.01).unwrap_or(0.0).clamp(high - RANGE[1], high - RANGE[0]);
        let step = round_step((high - low) / 8.0);
        Self { ends: [(low / step).floor() * step, (high / step).ceil() * step], step }
    }

    fn share(&self, level: f64) -> f64 {
        (level - self.ends[0]) / (self.ends[1] - self.ends[0])
    }

    fn shade(&self, level: f64) -> usize {
        ((self.share(level) * SHADES as f64) as usize).min(SHADES - 1)
    }

    fn colour(shade: usize) -> RGBColor {
        sequential((shade as f64 + 0.5) / SHADES as f64)
    }

    fn draw(&self, canvas: &mut Canvas, frame: &Frame, title: &str) {
        let (left, right) = (frame.right + 12.0, frame.right + 24.0);
        let y = |share: f64| frame.bottom + (frame.top - frame.bottom) * share;
        for shade in 0..SHADES {
            let corners = [(left, frame.top), (right, y(shade as f64 / SHADES as f64))];
            canvas.tiles(&[corners], Self::colour(shade));
        }
        let steps = ((self.ends[1] - self.ends[0]) / self.step).round() as u32;
        for tick in (0..=steps).map(|count| self.ends[0] + f64::from(count) * self.step) {
            let y = y(self.share(tick));
            canvas.line(&[(right, y), (right + 3.0, y)], Pen::DATUM);
            canvas.text(&number(tick), (right + 5.0, y), Font::BODY);
        }
        canvas.upright_text(title, (canvas.width - 12.0, y(0.5)), Font::BODY);
    }
}

/// The keys of the two hatchings and of the cells with no field.
fn legend(canvas: &mut Canvas, is_density: bool) {
    let (mut x, y) = (MARGIN, Canvas::TOP + 8.0);
    for hatching in HATCHINGS.iter().skip(usize::from(!is_density)).map(Some).chain([None]) {
        let key = Raster { corner: (x, y + 6.0), side: SIDE, size: [11, 6] };
        let fill = if hatching.is_some() { sequential(0.2) } else { SILVER };
        canvas.tiles(&[[(x, y - 6.0), (x + 22.0, y + 6.0)]], fill);
        hatching.into_iter().for_each(|mark| key.hatch(canvas, mark.rises, mark.pen, |_, _| true));
        let name = hatching.map_or("no field", |mark| mark.name);
        canvas.text(name, (x + 27.0, y), Font::BODY);
        x += 40.0 + Font::BODY.width(name);
    }
}

fn draw(conversion: &Conversion, span: [f64; 2], width: f64) -> Svg {
    let Conversion { spectrogram, is_density, time_zero, .. } = conversion;
    let steps = (width / 100.0) as usize + 1;
    let x = match time_zero {
        Some(zero) => Axis::spanning(&format!("Time after {zero} (s)"), span, steps, number),
        None => Axis::spanning("Altitude (km)", span, steps, |altitude| number(altitude / 1e3)),
    };
    let y = Axis::frequency(spectrogram.band);
    let trace = spectrogram.altitudes().filter(|(time, _)| (span[0]..=span[1]).contains(time));
    let trace: Vec<_> = trace.map(|(time, altitude)| (time, altitude.map(|at| at / 1e3))).collect();
    let heights = Axis::linear("Altitude (km)", trace.iter().filter_map(|point| point.1), 3);

    let (left, top) = (y.gutter().max(heights.gutter()), Canvas::TOP + 28.0);
    let size = [((width - BAR - left) / SIDE) as usize, ROWS];
    let (right, bottom) = (left + SIDE * size[0] as f64, top + SIDE * ROWS as f64);
    let frame = Frame { x: &x, y: &y, left, right, top, bottom };
    let raster = Raster { corner: (left, bottom), side: SIDE, size };
    let cells = spectrogram.cells(span, size);
    let scale = Scale::holding(cells.iter().flatten().flatten().filter_map(level).collect());
    let shade = |cell: &Option<Bin>| cell.map(|bin| level(&bin).map(|level| scale.shade(level)));
    let shades: Vec<Vec<_>> = cells.iter().map(|row| row.iter().map(shade).collect()).collect();

    let subtitle =
        format!("{}, with the design “{}”", conversion.sources[0].name, conversion.scenario.name);
    let mut canvas = Canvas::headed(width, "Electric field", &subtitle);
    legend(&mut canvas, *is_density);
    for shade in (0..SHADES).map(Some).chain([None]) {
        let runs = raster.runs(|column, row| shades[row][column] == Some(shade));
        canvas.cells(raster.corner, SIDE, &runs, shade.map_or(SILVER, Scale::colour));
    }
    for Hatching { rises, pen, marks, .. } in HATCHINGS {
        let has_mark = |bin: Bin| bin.field().is_some() && marks(&bin);
        raster
            .hatch(&mut canvas, rises, pen, |column, row| cells[row][column].is_some_and(has_mark));
    }
    canvas.line(&[(left, top), (right, top), (right, bottom)], Pen::solid(GRID, 0.8));
    frame.draw_axes(&mut canvas, [false; 2]);
    let unit = if *is_density { "µV/m/√Hz" } else { "µV/m" };
    scale.draw(&mut canvas, &frame, &format!("Field (dB above 1 {unit})"));

    let below = Frame { y: &heights, top: bottom + 36.0, bottom: bottom + 36.0 + TRACE, ..frame };
    if time_zero.is_some() {
        below.draw_axes(&mut canvas, [true; 2]);
        for stretch in trace.split(|point| point.1.is_none()).filter(|stretch| stretch.len() > 1) {
            let points = stretch.iter().filter_map(|(time, altitude)| Some((*time, (*altitude)?)));
            Layer::Curve(points.collect(), Pen::solid(BLUE, 2.0)).draw(&mut canvas, &below);
        }
    }
    let height = if time_zero.is_some() { below } else { frame }.draw_foot(&mut canvas);
    canvas.finish(height)
}

/// The spectrogram of a conversion. It is empty if no value has a field.
pub(crate) fn spectrogram(conversion: &Conversion) -> Figure {
    let span = conversion.spectrogram.span().unwrap_or([0.0, 1.0]);
    let legs = if conversion.time_zero.is_some() { "" } else { ", of both legs if there are two" };
    let caption = format!(
        "Each cell shows the root mean square of the fields in it{legs}, or else the nearest. It is \
         marked as outside the model if any of them is, and otherwise as most of them are. White \
         is where nothing was recorded."
    );
    Figure::double("spectrogram", caption, |width| draw(conversion, span, width))
}
