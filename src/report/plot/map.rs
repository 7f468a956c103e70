//! The deviation over altitude × frequency.
//!
//! A cell shows the deviation farthest from 0 dB along its four edges, each traced through every
//! resonance. A ridge cannot enter a cell without crossing an edge, so it is drawn unbroken and at
//! its height, even where it is a millionth of the cell wide.

use std::collections::BTreeSet;

use super::Figure;
use super::axis::Axis;
use super::canvas::{Canvas, MARGIN, Point, WIDTH};
use super::colour_scale::ColourScale;
use super::frame::Frame;
use super::layer::Marker;
use super::lettering::Font;
use super::palette::{MUTED, Pen};
use super::subject::{Subject, place, signed};
use crate::analysis::{Reading, Tracer};
use crate::parallel;
use crate::report::notes::percent;
use crate::run::Outcome;

/// Cells along the altitudes and along the band.
const CELLS: [usize; 2] = [240, 200];
/// The map's height in pixels.
const HEIGHT: f64 = 240.0;

fn farther(a: f64, b: f64) -> f64 {
    if b.abs() > a.abs() { b } else { a }
}

/// Between every two of `edges`, the deviation of `readings` that is farthest from 0 dB.
fn stretches(readings: &[Reading], edges: &[f64]) -> Vec<f64> {
    let stretch = |pair: &[f64]| {
        let from = readings.partition_point(|reading| reading.at < pair[0]);
        let inside = readings[from..].iter().take_while(|reading| reading.at <= pair[1]);
        inside.map(Reading::deviation).fold(0.0, farther)
    };
    edges.windows(2).map(stretch).collect()
}

/// The deviation of every cell of the worst case, in rows of rising frequency.
pub(super) fn cells(subject: &Subject, [x, y]: [&Axis; 2]) -> Vec<Vec<f64>> {
    let Subject { mesh, circuit, .. } = subject;
    let edges = |axis: &Axis, count: usize, [low, high]: [f64; 2]| -> Vec<f64> {
        (0..=count).map(|edge| axis.value(edge as f64 / count as f64).clamp(low, high)).collect()
    };
    let (altitudes, frequencies) =
        (edges(x, CELLS[0], mesh.altitude), edges(y, CELLS[1], mesh.band));
    let tracer = Tracer::new(mesh, circuit, subject.worst().case, &altitudes, &frequencies);
    let along_row = |at: &f64| stretches(&tracer.along_altitude(*at), &altitudes);
    let along_column = |at: &f64| stretches(&tracer.along_frequency(*at), &frequencies);
    let level: Vec<Vec<f64>> = parallel::map(&frequencies, along_row);
    let upright: Vec<Vec<f64>> = parallel::map(&altitudes, along_column);
    let cell = |row: usize, column: usize| {
        let sides = [0, 1].map(|far| [level[row + far][column], upright[column + far][row]]);
        sides.into_iter().flatten().fold(0.0, farther)
    };
    (0..CELLS[1]).map(|row| (0..CELLS[0]).map(|column| cell(row, column)).collect()).collect()
}

/// The cells within 1 dB that border on one that is not.
fn contour(cells: &[Vec<f64>]) -> Vec<Vec<bool>> {
    let is_out = |row: usize, column: usize| {
        cells.get(row).and_then(|cells| cells.get(column)).is_some_and(|level| level.abs() > 1.0)
    };
    let is_edge = |row: usize, column: usize| {
        let beside = |at: usize| [at.wrapping_sub(1), at + 1].into_iter();
        !is_out(row, column)
            && (beside(row).any(|row| is_out(row, column))
                || beside(column).any(|column| is_out(row, column)))
    };
    (0..CELLS[1]).map(|row| (0..CELLS[0]).map(|column| is_edge(row, column)).collect()).collect()
}

/// The cells that `is_in`, merged along each row and then with the same run of the rows below.
fn tiles<Cell: Copy>(
    cells: &[Vec<Cell>],
    frame: &Frame,
    is_in: impl Fn(Cell) -> bool,
) -> Vec<[Point; 2]> {
    let x =
        |column: usize| frame.left + (frame.right - frame.left) * column as f64 / CELLS[0] as f64;
    let y = |row: usize| frame.bottom - HEIGHT * row as f64 / CELLS[1] as f64;
    let (mut tiles, mut below): (Vec<[Point; 2]>, Vec<usize>) = (Vec::new(), Vec::new());
    for (row, cells) in cells.iter().enumerate() {
        let (mut start, mut reached) = (0, Vec::new());
        for run in cells.chunk_by(|a, b| is_in(*a) == is_in(*b)) {
            let (left, right) = (x(start), x(start + run.len()));
            start += run.len();
            if is_in(run[0]) {
                let same = below
                    .iter()
                    .find(|index| (tiles[**index][0].0, tiles[**index][1].0) == (left, right));
                let index = same.copied().unwrap_or_else(|| {
                    tiles.push([(left, 0.0), (right, y(row))]);
                    tiles.len() - 1
                });
                tiles[index][0].1 = y(row + 1);
                reached.push(index);
            }
        }
        below = reached;
    }
    tiles
}

/// The map of one design, on a scale of its own.
pub(crate) fn deviation(outcome: &Outcome) -> Figure {
    let scale = ColourScale::reaching(outcome.worst_db());
    map("deviation", "Deviation over the flight", &Subject::of(outcome), &scale)
}

/// The map of `subject`'s worst case, as the file `stem`.
pub(crate) fn map(stem: &str, title: &str, subject: &Subject, scale: &ColourScale) -> Figure {
    let (x, y) = (Axis::altitude(subject.mesh.altitude), Axis::frequency(subject.mesh.band));
    let levels = cells(subject, [&x, &y]);
    let to_shades = |row: &Vec<f64>| row.iter().map(|level| scale.shade(*level)).collect();
    let shades: Vec<Vec<i32>> = levels.iter().map(to_shades).collect();

    let mut canvas = Canvas::headed(WIDTH, title, &subject.shown_case());
    let (bar, top) = (WIDTH - scale.width(), Canvas::TOP + 29.0);
    let (left, right) = (y.gutter(), bar - x.overhang());
    let frame = Frame { x: &x, y: &y, left, right, top, bottom: top + HEIGHT };
    // Each shade is painted over all the paler ones, so that no seam shows between them.
    let mut used: Vec<i32> =
        BTreeSet::from_iter(shades.iter().flatten().copied()).into_iter().collect();
    used.sort_by_key(|shade| shade.abs());
    for (index, shade) in used.into_iter().enumerate() {
        let reaches = |other: i32| index == 0 || other * shade.signum() >= shade.abs();
        canvas.tiles(&tiles(&shades, &frame, reaches), scale.colour(shade));
    }
    let edge = tiles(&contour(&levels), &frame, |is_edge| is_edge);
    canvas.tiles(&edge, MUTED);
    if !edge.is_empty() {
        let (x, y) = (WIDTH - 72.0, Canvas::TOP + 8.0);
        canvas.line(&[(x, y), (x + 18.0, y)], Pen::solid(MUTED, 1.4));
        canvas.text("±1 dB", (x + 23.0, y), Font::BODY);
    }
    frame.draw_axes(&mut canvas, [false; 2]);
    scale.draw(&mut canvas, bar, [frame.top, frame.bottom]);

    let (worst, case) = (subject.worst(), &subject.cases[0]);
    Marker::Target.draw(&mut canvas, frame.at((worst.altitude, worst.frequency)));
    Marker::Target.draw(&mut canvas, (MARGIN + 7.0, Canvas::TOP + 8.0));
    let legend = format!("worst point: {} at {}", signed(worst.deviation()), place(&worst));
    canvas.text(&legend, (MARGIN + 19.0, Canvas::TOP + 8.0), Font::BODY);
    let height = frame.draw_foot(&mut canvas);

    let [high, low] = case.extremes.map(|extreme| extreme.deviation());
    let colours = match (high > 0.0, low < 0.0) {
        (true, true) => "red where the receiver reads low and blue where it reads high",
        (true, false) => "red throughout, since the receiver always reads low",
        (false, _) => "blue throughout, since the receiver always reads high",
    };
    let least = percent(subject.cases.iter().map(|case| case.within_1db).fold(1.0, f64::min));
    let elsewhere = if least == percent(case.within_1db) {
        String::new()
    } else {
        format!(", against only {least} in another case")
    };
    let caption = format!(
        "The deviation runs from {} to {} ({colours}), and {} of this map is within 1 \
         dB{elsewhere}.",
        signed(low),
        signed(high),
        percent(case.within_1db),
    );
    Figure::new(stem, caption, canvas.finish(height))
}
