//! The deviation over altitude × frequency.
//!
//! A cell shows the deviation farthest from 0 dB along its four edges, each traced through every
//! resonance. A ridge cannot enter a cell without crossing an edge, so it is drawn unbroken and at
//! its height, even where it is a millionth of the cell wide.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::draw::{
    Axis, Canvas, ColourScale, Figure, Font, Frame, MARGIN, MUTED, Marker, Pen, Point, WIDTH,
    stretches,
};
use super::subject::{Subject, place, signed};
use crate::analysis::{Reading, Tracer};
use crate::report::notes::percent;
use crate::run::Outcome;

/// Cells along the altitudes and along the band.
const CELLS: [usize; 2] = [240, 200];
/// The map's height in pixels.
const HEIGHT: f64 = 200.0;

fn farther(a: f64, b: f64) -> f64 {
    if b.abs() > a.abs() { b } else { a }
}

/// Between every two of `edges`, the deviation of `readings` that is farthest from 0 dB.
fn farthest(readings: &[Reading], edges: &[f64]) -> Vec<f64> {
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
    let along_row = |at: &f64| farthest(&tracer.along_altitude(*at), &altitudes);
    let along_column = |at: &f64| farthest(&tracer.along_frequency(*at), &frequencies);
    let level: Vec<Vec<f64>> = frequencies.par_iter().map(along_row).collect();
    let upright: Vec<Vec<f64>> = altitudes.par_iter().map(along_column).collect();
    let cell = |row: usize, column: usize| {
        let sides = [0, 1].map(|far| [level[row + far][column], upright[column + far][row]]);
        sides.into_iter().flatten().fold(0.0, farther)
    };
    (0..CELLS[1]).map(|row| (0..CELLS[0]).map(|column| cell(row, column)).collect()).collect()
}

/// Whether a cell is within 1 dB, and borders on one that is not.
fn is_on_contour(cells: &[Vec<f64>], row: usize, column: usize) -> bool {
    let is_out = |row: usize, column: usize| {
        cells.get(row).and_then(|cells| cells.get(column)).is_some_and(|level| level.abs() > 1.0)
    };
    let beside = |at: usize| [at.wrapping_sub(1), at + 1].into_iter();
    !is_out(row, column)
        && (beside(row).any(|row| is_out(row, column))
            || beside(column).any(|column| is_out(row, column)))
}

/// The cells whose row and column `is_in`, merged along each row and then with the same run of the rows below.
fn tiles(frame: &Frame, is_in: impl Fn(usize, usize) -> bool) -> Vec<[Point; 2]> {
    let x =
        |column: usize| frame.left + (frame.right - frame.left) * column as f64 / CELLS[0] as f64;
    let y = |row: usize| frame.bottom - HEIGHT * row as f64 / CELLS[1] as f64;
    let (mut tiles, mut below): (Vec<[Point; 2]>, Vec<usize>) = (Vec::new(), Vec::new());
    for row in 0..CELLS[1] {
        let mut reached = Vec::new();
        for run in stretches(CELLS[0], |column| is_in(row, column)) {
            let (left, right) = (x(run.start), x(run.end));
            let is_same = |index: &usize| (tiles[*index][0].0, tiles[*index][1].0) == (left, right);
            let index = below.iter().copied().find(is_same).unwrap_or_else(|| {
                tiles.push([(left, 0.0), (right, y(row))]);
                tiles.len() - 1
            });
            tiles[index][0].1 = y(row + 1);
            reached.push(index);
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
    let mut used = Vec::from_iter(BTreeSet::from_iter(shades.iter().flatten().copied()));
    used.sort_by_key(|shade| shade.abs());
    for (index, shade) in used.into_iter().enumerate() {
        let reaches = |other: i32| index == 0 || other * shade.signum() >= shade.abs();
        let tiles = tiles(&frame, |row, column| reaches(shades[row][column]));
        canvas.tiles(&tiles, scale.colour(shade));
    }
    let edge = tiles(&frame, |row, column| is_on_contour(&levels, row, column));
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
    let (within, low, high) = (percent(case.within_1db), signed(low), signed(high));
    let elsewhere = (least != within).then(|| format!(", against only {least} in another case"));
    let caption = format!(
        "The deviation runs from {low} to {high} ({colours}), and {within} of this map is within 1 dB{}.",
        elsewhere.unwrap_or_default(),
    );
    Figure::new(stem, caption, canvas.finish(height))
}
