//! Which geometries can be built and computed, by what margin, and the remedy for those that cannot.

use std::f64::consts::PI;
use std::fmt;
use std::ops::RangeInclusive;

use super::harmonics::MOST_RIBS;
use crate::antenna::{Body, Geometry, Kind, Mount, Part, Shape};
use crate::wording::rounded;

/// The least length of a rod, in radii.
const SLENDERNESS: f64 = 4.0;
/// The least angle between a rib and the skin that it runs along, rad.
const GRAZING: f64 = 8.0 * PI / 180.0;
/// The least clearance from a sphere to the body or to the symmetry plane, in sphere radii.
const SPHERE_CLEARANCE: f64 = 0.05;
/// The least clearance from a rod's root to the body or to the opposite arm, in rod radii.
const ROOT_CLEARANCE: f64 = 0.25;
/// The least clearance from a sphere to its grounded boom, in sphere radii.
const BOOM_CLEARANCE: f64 = 0.04;
/// A size in metres outside this range is no size at all.
const SIZES: RangeInclusive<f64> = 1e-9..=1e6;

/// How many margins [`clearances`] gives.
const CLEARANCES: usize = 18;

/// A geometry that cannot be built, or cannot be computed. A search meets thousands, so the cause is put into
/// words only when one is shown.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Clash(pub(super) Geometry);

impl Clash {
    /// Whether no change of size could mend it.
    pub fn is_layout(&self) -> bool {
        layout_fault(&self.0).is_some()
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(geometry @ Geometry { elements, .. }) = self;
        if let Some(fault) = layout_fault(geometry) {
            return f.write_str(fault);
        }
        if !(1..=MOST_RIBS).contains(elements) {
            return write!(f, "a whip cannot have {elements} ribs; use 1 to {MOST_RIBS}");
        }
        if let Some((name, size)) = absurd_size(geometry) {
            let size = shown(size);
            return write!(f, "the {name} is {size}; give a size between 1 nm and 1000 km");
        }
        let mut faults = Vec::new();
        each_limit(geometry, &mut |margin, fault| {
            faults.extend((margin.is_nan() || margin <= 0.0).then(fault));
        });
        // With no limit broken, it is the solver that found no answer.
        f.write_str(faults.first().map_or(
            "the field of this geometry cannot be resolved; widen the gap, or cant the elements \
             nearer to 90 deg",
            String::as_str,
        ))
    }
}

/// A length to four figures, in m or mm.
fn shown(length: f64) -> String {
    let (value, unit) = if length.abs() < 0.1 { (length * 1e3, "mm") } else { (length, "m") };
    let value = rounded(value, 4);
    let is_plain = value == 0.0 || (1e-4..1e7).contains(&value.abs());
    if is_plain { format!("{value} {unit}") } else { format!("{value:e} {unit}") }
}

/// Checks that the geometry can be built and computed.
pub(crate) fn check(geometry: &Geometry) -> Result<(), Clash> {
    let mut is_clear = has_margins(geometry);
    if is_clear {
        each_limit(geometry, &mut |margin, _| is_clear &= margin > 0.0);
    }
    if is_clear { Ok(()) } else { Err(Clash(*geometry)) }
}

/// Dimensionless margins, all positive exactly when [`check`] passes.
///
/// Each keeps its place and is continuous in the sizes, the cant and the position. They are smooth
/// too, but for a corner where a leaning rib starts to clear the body by overhanging its end.
/// One that does not apply is 1. All are −1 if the layout is impossible or a size is absurd.
pub(crate) fn clearances(geometry: &Geometry) -> [f64; CLEARANCES] {
    if !has_margins(geometry) {
        return [-1.0; CLEARANCES];
    }
    let mut margins = [1.0; CLEARANCES];
    let mut free = margins.iter_mut();
    each_limit(geometry, &mut |margin, _| {
        let place = free.next().expect("there is a place for every limit");
        *place = if margin.is_nan() { -1.0 } else { margin };
    });
    margins
}

/// Whether it is free of the faults that have no margin.
fn has_margins(geometry: &Geometry) -> bool {
    layout_fault(geometry).is_none()
        && (1..=MOST_RIBS).contains(&geometry.elements)
        && absurd_size(geometry).is_none()
}

/// Why the kind, the mount, the number of elements and the body do not go together.
fn layout_fault(geometry: &Geometry) -> Option<&'static str> {
    let Geometry { kind, elements, mount, body, .. } = *geometry;
    let whip = kind == Kind::Whip;
    if whip && body.is_none() {
        Some("a whip is measured against the body; give it one, or use a dipole")
    } else if !whip && elements != 1 {
        Some("only a whip has several elements on one front end; use 1")
    } else if whip && geometry.boom.is_some() {
        Some("a whip's ribs stand on the body; remove the boom, or use a dipole")
    } else if mount == Mount::Nose && !whip {
        Some("only a whip fits on the nose; mount this on the side")
    } else if mount == Mount::Nose && elements > 1 {
        Some("the nose takes one whip; mount several on the side")
    } else if !whip && (geometry.cant - PI / 2.0).abs() > 1e-9 {
        Some("only a whip's ribs can be canted; leave the cant at 90 deg")
    } else {
        None
    }
}

/// A length, with its name.
type Size = (&'static str, f64);

fn absurd_size(geometry: &Geometry) -> Option<Size> {
    let Geometry { kind, body, .. } = *geometry;
    let sizes = [
        Some(("length", geometry.length)),
        Some(("radius", geometry.radius)),
        geometry.has_gap().then_some(("gap", geometry.gap)),
        geometry.boom.filter(|_| kind == Kind::Dipole).map(|boom| ("boom's length", boom.length)),
        geometry.grounded_boom().map(|boom| ("boom's radius", boom.radius)),
        body.map(|body| ("body's radius", body.radius)),
        body.map(|body| ("body's length", body.length)),
    ];
    sizes.into_iter().flatten().find(|size| !SIZES.contains(&size.1))
}

/// Is given a limit's margin, and a way to say what is wrong unless that is positive.
trait Visitor: FnMut(f64, &dyn Fn() -> String) {}

impl<F: FnMut(f64, &dyn Fn() -> String)> Visitor for F {}

/// Passes every limit to `visit`, the more basic first.
fn each_limit(geometry: &Geometry, visit: &mut impl Visitor) {
    let Geometry { kind, length, radius, body, .. } = *geometry;
    let side = body.filter(|_| geometry.mount == Mount::Side);
    if let Some(body) = side {
        placement(geometry, body, visit);
    }
    if kind == Kind::Spheres {
        let least = (1.0 + SPHERE_CLEARANCE) * radius;
        visit(1.0 - least / length, &|| {
            let touch = if length <= radius { "touch" } else { "all but touch" };
            let other = if body.is_none() { "each other" } else { "the body" };
            let [radius, length, least] = [radius, length, least].map(shown);
            format!(
                "spheres of radius {radius} on booms of {length} {touch} {other}; make the booms \
                 longer than {least}, or the spheres smaller"
            )
        });
    } else {
        rod("element", geometry.sensor(), body, visit);
    }
    match (geometry.grounded_boom(), side) {
        (Some(boom), _) => grounded_boom(geometry, boom, visit),
        _ if kind == Kind::Spheres => {}
        (None, Some(body)) => rib(geometry, body, visit),
        (None, None) => axial_root(geometry, visit),
    }

    let element = ("length", length);
    let nearest = match (kind, geometry.boom) {
        (Kind::Spheres, _) => element,
        (_, Some(_)) => ("boom's length", geometry.sensor().start),
        (_, None) => ("gap", geometry.gap),
    };
    proportion(element, ("radius", radius), 1e7, visit);
    proportion(element, nearest, 1e5, visit);
    proportion(nearest, element, 100.0, visit);
    if let Some(body) = body {
        let (wide, long) = (("body's radius", body.radius), ("body's length", body.length));
        proportion(wide, element, 30.0, visit);
        proportion(wide, long, 10.0, visit);
        proportion(long, wide, 1e4, visit);
        proportion(long, nearest, 1e5, visit);
    }
}

/// One size is under `limit` times another. Beyond that, a fixed number of rings cannot span the scales.
fn proportion((name, large): Size, (other, small): Size, limit: f64, visit: &mut impl Visitor) {
    visit(1.0 - large / (limit * small), &|| {
        let [large, small] = [large, small].map(shown);
        format!(
            "the {name}, {large}, is too large beside the {other}, {small}, to be computed; check \
             their units, and keep their ratio under {limit}"
        )
    });
}

/// The elements are rooted between the nose and the tail, and point outwards. Both ends of each range are allowed.
fn placement(&Geometry { position, cant, .. }: &Geometry, body: Body, visit: &mut impl Visitor) {
    let ends = |share: f64| [share, 1.0 - share].map(|margin| margin + f64::MIN_POSITIVE);
    for margin in ends(position / body.length) {
        visit(margin, &|| {
            let [at, tail] = [position, body.length].map(shown);
            format!(
                "the position, {at} behind the nose, is off the body; keep it between 0 and {tail}"
            )
        });
    }
    for margin in ends(cant / PI) {
        visit(margin, &|| {
            let cant = cant.to_degrees();
            format!("a cant of {cant:.1} deg points into the body; keep it between 0 and 180 deg")
        });
    }
}

/// A wire or a grounded boom must be slender, and thinner than the body.
fn rod(
    name: &str,
    Part { length, radius, .. }: Part,
    body: Option<Body>,
    visit: &mut impl Visitor,
) {
    let least = SLENDERNESS * radius;
    // A sphere that leaves no room for its boom gives that a negative length, so the margin goes on in a straight line.
    let ratio = length / least;
    visit(if ratio > 1.0 { 1.0 - least / length } else { ratio - 1.0 }, &|| {
        let [length, radius, least] = [length.max(0.0), radius, least].map(shown);
        format!(
            "the {name}, {length} long and {radius} in radius, is too stubby to compute as a wire; \
             make it longer than {least}, or thinner"
        )
    });
    let most = body.map_or(f64::INFINITY, |body| body.radius);
    visit(1.0 - radius / most, &|| {
        let [own, most] = [radius, most].map(shown);
        format!("the {name}'s radius, {own}, is not less than the body's, {most}; make it thinner")
    });
}

/// A grounded `boom` by itself, and against its sensor.
fn grounded_boom(geometry: &Geometry, boom: Part, visit: &mut impl Visitor) {
    let Geometry { kind, gap, radius, body, .. } = *geometry;
    rod("grounded boom", boom, body, visit);
    let share = match kind.shape() {
        Shape::Wire => ROOT_CLEARANCE,
        Shape::Sphere => BOOM_CLEARANCE,
    };
    let needed = (share * radius).max(ROOT_CLEARANCE * boom.radius);
    visit((gap - needed) / (gap + needed), &|| {
        let [gap, needed] = [gap, needed].map(shown);
        format!(
            "the grounded boom ends {gap} from its sensor, too close for their radii to be \
             computed; widen the gap to more than {needed}, or make them thinner"
        )
    });
    proportion(("boom's length", boom.length), ("boom's radius", boom.radius), 1e7, visit);
    proportion(("length", geometry.reach()), ("gap", gap), 1e5, visit);
}

/// What to say of a root that has less `clearance` from the body than is `needed`. `gap` would give it that.
fn root_fault(clearance: f64, needed: f64, gap: f64) -> String {
    let [distance, needed, gap] = [clearance.abs(), needed, gap].map(shown);
    if clearance <= 0.0 {
        return format!(
            "the element's root touches the body, and passes {distance} into it; widen the gap to \
             more than {gap}, make the element thinner, or cant it nearer to 90 deg"
        );
    }
    format!(
        "the element's root clears the body by {distance}, and needs more than {needed} to be \
         computed; widen the gap to more than {gap}, or make the element thinner"
    )
}

/// The root of a rod that faces the nose, or the other arm of a dipole.
fn axial_root(geometry: &Geometry, visit: &mut impl Visitor) {
    let (gap, needed) = (geometry.insulated_length(), ROOT_CLEARANCE * geometry.radius);
    visit((gap - needed) / (gap + geometry.radius), &|| {
        if geometry.body.is_some() {
            return root_fault(gap, needed, needed);
        }
        let [gap, needed] = [gap, needed].map(shown);
        format!(
            "the dipole's arms are {gap} apart, too close for their radius to be computed; widen \
             the gap to more than {needed}, or make them thinner"
        )
    });
}

/// A side-mounted rod against the body ahead of it and behind it, and against its neighbours.
fn rib(geometry: &Geometry, body: Body, visit: &mut impl Visitor) {
    let Geometry { radius, cant, position, elements, .. } = *geometry;
    let (gap, needed) = (geometry.insulated_length(), ROOT_CLEARANCE * radius);
    let (sin, cos) = cant.sin_cos();
    // Each way: the angle between the rod and the skin, its cosine, and how far the skin runs on.
    let ways = [(cant, cos, position), (PI - cant, -cos, body.length - position)];
    for (_, cos, skin) in ways {
        // Rod and body are convex, so a plane parts them: the skin's, the root's or the end's.
        // Along each plane's normal, the clearance is slope × gap − offset.
        let planes = [(sin, radius * cos), (1.0, skin * cos), (cos, radius * sin + skin)];
        let clearance =
            planes.map(|(slope, offset)| slope * gap - offset).into_iter().fold(f64::MIN, f64::max);
        visit((clearance - needed) / (gap + radius), &|| {
            let opening = planes.iter().filter(|(slope, _)| *slope > 0.0);
            let gaps = opening.map(|(slope, offset)| (needed + offset) / slope);
            root_fault(clearance, needed, gaps.fold(f64::MAX, f64::min))
        });
    }
    for (angle, _, skin) in ways {
        visit((angle / GRAZING - 1.0).max(1.0 - skin / gap), &|| {
            let [cant, least] = [cant, GRAZING].map(f64::to_degrees);
            format!(
                "at a cant of {cant:.1} deg the element runs too close along the body to be computed; \
                 cant it more than {least:.0} deg from the skin, or root it at the end that it leans over"
            )
        });
    }
    let largest = geometry.largest_rib_radius().unwrap_or(f64::INFINITY);
    visit(1.0 - radius / largest, &|| {
        let [radius, largest] = [radius, largest].map(shown);
        format!(
            "{elements} ribs of radius {radius} touch each other at their roots; use fewer, a \
             radius under {largest}, or a wider body"
        )
    });
}
