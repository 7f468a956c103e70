//! The antenna on the rocket, to scale, from the side and from the nose.

use std::f64::consts::TAU;

use plotters::style::RGBColor;

use super::draw::{
    BLUE, Canvas, Figure, Font, GRID, INK, MARGIN, ORANGE, Pen, Point, WIDTH, extent, round_step,
};
use crate::antenna::{Antenna, Geometry, Kind, Material, Mount, Part, Purpose, Shape};
use crate::report::notes::origin;
use crate::run::Outcome;
use crate::units::{self, Dimension, metres};
use crate::wording::listed;

/// The most height that a view takes, in pixels.
const TALLEST: f64 = 230.0;
/// The least width of a wire, and the least radius of a sphere, in pixels.
const THINNEST: f64 = 1.6;
/// Left of the side view, for the body's length, and between the views.
const GUTTER: f64 = 34.0;
/// A view is at least as wide as its name.
const NARROWEST: f64 = 110.0;

/// Metres from the nose's centre: to the right, towards the viewer of the side view, and aft.
type Place = [f64; 3];

/// A part, its colour, and its root and its tip.
type Placed = (Part, RGBColor, [Place; 2]);

/// Every part of every element. A grounded boom's metal is drawn over the boom, which shows in the gap.
fn placed_parts(geometry: &Geometry) -> Vec<Placed> {
    let colour = |part: Part| (part, if part.purpose == Purpose::Boom { ORANGE } else { BLUE });
    let mut parts: Vec<_> = geometry.parts().map(colour).collect();
    if let Some(metal) = geometry.grounded_boom() {
        parts.insert(1, (metal, INK));
    }
    let (skin, aft, cant) = match geometry.mount {
        Mount::Nose => (0.0, 0.0, 0.0),
        Mount::Side => {
            (geometry.skin(), geometry.body.map_or(0.0, |_| geometry.position), geometry.cant)
        }
    };
    let count = geometry.elements * geometry.kind.arms();
    let element = |index: u32| {
        let (sin, cos) = (TAU * f64::from(index) / f64::from(count)).sin_cos();
        let place = move |along: f64| {
            let out = skin + along * cant.sin();
            [out * cos, out * sin, aft - along * cant.cos()]
        };
        parts.iter().map(move |&(part, colour)| {
            (part, colour, [part.start, part.start + part.length].map(place))
        })
    };
    (0..count).flat_map(element).collect()
}

fn is_ball(part: &Part) -> bool {
    part.purpose == Purpose::Sensor(Shape::Sphere)
}

/// Draws a part between two points, at `scale` pixels to the metre.
fn draw(canvas: &mut Canvas, (part, colour, _): &Placed, [root, tip]: [Point; 2], scale: f64) {
    if root == tip {
        canvas.disc(tip, (scale * part.radius).max(THINNEST), *colour);
    } else {
        canvas.line(&[root, tip], Pen::solid(*colour, (2.0 * scale * part.radius).max(THINNEST)));
    }
}

/// A level or upright line with a stop across each end.
fn dimension(canvas: &mut Canvas, from: Point, to: Point) {
    let (dx, dy) = if from.1 == to.1 { (0.0, 4.0) } else { (4.0, 0.0) };
    canvas.line(&[from, to], Pen::DATUM);
    for (x, y) in [from, to] {
        canvas.line(&[(x - dx, y - dy), (x + dx, y + dy)], Pen::DATUM);
    }
}

/// What the antenna is, in a few words.
fn description(geometry: &Geometry) -> String {
    let (length, radius) = (metres(geometry.length), metres(geometry.radius));
    match (geometry.kind, geometry.elements) {
        (Kind::Spheres, _) => format!("Two spheres of {radius} radius on {length} booms"),
        (Kind::Dipole, _) => match geometry.boom {
            Some(boom) => {
                format!("Two {length} wires of {radius} radius on {} booms", metres(boom.length))
            }
            None => format!("A dipole with two {length} arms of {radius} radius"),
        },
        (Kind::Whip, 1) => format!("One {length} whip of {radius} radius"),
        (Kind::Whip, count) => format!("{count} ribs, each {length} long and of {radius} radius"),
    }
}

/// What the sensors and the booms are made of, in lines under the drawing.
fn build(Antenna { geometry, structure, .. }: &Antenna) -> Vec<String> {
    let tube = |material: Material, wall: Option<f64>, radius: f64| {
        let is_known = Material::KNOWN.contains(&material);
        let name = if is_known { material.name } else { "the scenario's own material" };
        match wall.filter(|wall| *wall < radius) {
            Some(wall) => format!("{name}, with a {} wall", metres(wall)),
            None => format!("{name}, solid"),
        }
    };
    let mut lines =
        vec![format!("Made of {}", tube(structure.material, structure.wall, geometry.radius))];
    if let Some(boom) = geometry.boom {
        let made = tube(structure.boom_material, Some(structure.boom_wall), boom.radius);
        lines.push(format!("Booms {} in radius, of {made}", metres(boom.radius)));
        lines.push(if boom.is_grounded {
            let gap = metres(geometry.gap);
            format!("They are grounded (black), and end {gap} short of the sensors")
        } else {
            "They are taken as insulators (orange)".to_owned()
        });
    }
    lines
}

/// Where it is on the body, in lines under the drawing.
fn mounting(geometry: &Geometry) -> Vec<String> {
    let Some(body) = geometry.body else { return vec!["No rocket body is modelled".to_owned()] };
    let cant = units::show_to(geometry.cant, Dimension::Angle, 3);
    let root = format!("Roots {} behind the nose", metres(geometry.position));
    let place = match geometry.mount {
        Mount::Nose => "On the axis, ahead of the nose".to_owned(),
        Mount::Side if geometry.kind.has_ribs() => {
            format!("{root}, at {cant} from the nose direction")
        }
        Mount::Side => root,
    };
    let [length, across] = [body.length, 2.0 * body.radius].map(metres);
    vec![place, format!("Body {length} long and {across} across, as modelled")]
}

pub(crate) fn rocket(stem: &str, outcome: &Outcome) -> Figure {
    let antenna = &outcome.design.antenna;
    let (geometry, parts) = (&antenna.geometry, placed_parts(&antenna.geometry));
    let (skin, tail) = geometry.body.map_or((0.0, 0.0), |body| (body.radius, body.length));

    let span = |axis: usize, body: [f64; 2]| {
        let ends = parts.iter().flat_map(|(part, _, [root, tip])| {
            let ball = if is_ball(part) { part.radius } else { 0.0 };
            [root[axis] - ball, tip[axis] + ball]
        });
        extent(ends.chain(body)).unwrap_or_default()
    };
    let spans = [span(0, [-skin, skin]), span(1, [-skin, skin]), span(2, [0.0, tail])];
    let sizes = spans.map(|[low, high]| high - low);
    let room = (WIDTH - 2.0 * GUTTER - 2.0 * MARGIN) / 2.0;
    let scale = (room / sizes[0]).min(TALLEST / sizes[1].max(sizes[2]));
    let height = (scale * sizes[1].max(sizes[2])).max(24.0);

    let mut canvas = Canvas::headed(WIDTH, "The antenna on the rocket", &description(geometry));
    let middle = Canvas::TOP + 30.0 + height / 2.0;
    let centres = [MARGIN + GUTTER + room / 2.0, WIDTH - MARGIN - room / 2.0 - GUTTER / 3.0];
    let offset =
        |place: Place, axis: usize| scale * (place[axis] - (spans[axis][0] + spans[axis][1]) / 2.0);
    let side = |place: Place| (centres[0] + offset(place, 0), middle + offset(place, 2));
    let end_on = |place: Place| (centres[1] + offset(place, 0), middle + offset(place, 1));
    let (behind, before): (Vec<&Placed>, Vec<_>) =
        parts.iter().partition(|(.., [root, _])| root[1] < -1e-9);
    behind.iter().for_each(|part| draw(&mut canvas, part, part.2.map(side), scale));
    if geometry.body.is_some() {
        let outline = Pen::solid(INK, 1.0);
        let corners = [side([-skin, 0.0, 0.0]), side([skin, 0.0, tail])];
        canvas.block(corners, GRID, outline);
        canvas.disc(end_on([0.0; 3]), scale * skin, GRID);
        canvas.ring(end_on([0.0; 3]), scale * skin, outline);
        let x = centres[0] - scale * sizes[0] / 2.0 - 10.0;
        let [(_, nose), (_, end)] = corners;
        dimension(&mut canvas, (x, nose), (x, end));
        canvas.upright_text(&metres(tail), (x - 13.0, (nose + end) / 2.0), Font::BODY);
    }
    before.iter().for_each(|part| draw(&mut canvas, part, part.2.map(side), scale));
    parts.iter().for_each(|part| draw(&mut canvas, part, part.2.map(end_on), scale));
    for (name, x) in ["From the side, nose up", "From the nose"].into_iter().zip(centres) {
        canvas.text(name, (x, Canvas::TOP + 12.0), Font::NOTE.centred());
    }

    let mut y = middle + height / 2.0 + 14.0;
    let bar = round_step(NARROWEST / 2.5 / scale);
    for (x, length, name) in [(centres[0], bar, "scale: "), (centres[1], sizes[0], "overall: ")] {
        dimension(&mut canvas, (x - scale * length / 2.0, y), (x + scale * length / 2.0, y));
        canvas.text(&format!("{name}{}", metres(length)), (x, y + 14.0), Font::BODY.centred());
    }
    y += 22.0;
    for line in build(antenna).into_iter().chain(mounting(geometry)) {
        y += 18.0;
        canvas.text(&Font::NOTE.fit(&line, WIDTH - 2.0 * MARGIN), (MARGIN, y), Font::NOTE);
    }

    let widened = geometry
        .parts()
        .filter(|part| !is_ball(part) && 2.0 * scale * part.radius < THINNEST)
        .map(|part| if part.purpose == Purpose::Boom { "booms'" } else { "wires'" });
    let caption = format!(
        "This {} antenna has a {} C_p0 of {}{} and a {} effective height of {}{}.",
        units::show(antenna.structure.mass(geometry), Dimension::Mass),
        origin(antenna.capacitance),
        units::show(outcome.free_space.capacitance, Dimension::Capacitance),
        if geometry.kind.arms() > 1 { " per arm" } else { "" },
        origin(antenna.effective_height),
        units::show(outcome.free_space.effective_height, Dimension::Length),
        match listed(widened) {
            none if none.is_empty() => none,
            names => format!("; only the {names} thickness is not to scale"),
        },
    );
    Figure::new(stem, caption, canvas.finish(y + 12.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cant_past_ninety_degrees_leans_the_ribs_aft() {
        let geometry =
            Geometry { cant: 120f64.to_radians(), ..Geometry::new(Kind::Whip, 4, 1.99, 0.002) };
        let (.., [_, tip]) = placed_parts(&geometry)[1];
        let expected = [0.0, 0.15 + 3f64.sqrt(), 0.25 + 1.0];
        assert!(tip.iter().zip(expected).all(|(got, want)| (got - want).abs() < 1e-12), "{tip:?}");
    }
}
