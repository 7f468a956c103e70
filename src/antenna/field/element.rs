//! One side-mounted rod or sphere, with any grounded boom: its unknown charges, and their potentials on each other.

use std::f64::consts::{PI, SQRT_2};

use nalgebra::{DMatrix, DVector, Matrix2, Vector3};

use super::harmonics::Drive;
use super::kernel::{Kernel, REACH, Targets, own_term};
use super::mesh::{Cylinder, Focus, Grading, Ring, smooth_min};
use crate::antenna::{Geometry, Part, Shape};
use crate::lanes::widest;

/// How many neighbouring rings of a rod share one unknown for each harmonic around it.
const RINGS_PER_GROUP: usize = 4;

/// A point charge through which the element acts on the body and on the other elements.
///
/// x is radial, z runs aft from the nose, and the element lies in y = 0. Half of the charge is at
/// the mirror image in that plane.
pub(super) struct Site {
    pub at: Vector3<f64>,
    /// The unknowns that put charge here, and how much of it.
    pub shares: Vec<(usize, f64)>,
    /// On the side of a rod: the ring that the site belongs to.
    ring: Option<Ring>,
}

/// The first of the elements. The others are copies, turned about the body's axis.
pub(super) struct Element {
    pub sites: Vec<Site>,
    /// Entry (i, j) is the potential that unknown j makes at unknown i, were the element alone.
    pub own: DMatrix<f64>,
    /// How many of the unknowns, which come first, are the sensor's. The rest are the boom's.
    on_sensor: usize,
}

impl Element {
    pub fn new(geometry: &Geometry, resolution: f64) -> Self {
        let boom = geometry.grounded_boom().map(|it| (0.0, boom_outline(it, geometry, resolution)));
        match (geometry.kind.shape(), boom) {
            (Shape::Wire, boom) => {
                let wire = (geometry.sensor().start, rod_outline(geometry, resolution));
                Self::rods(geometry, &Vec::from_iter([wire].into_iter().chain(boom)), resolution)
            }
            (Shape::Sphere, None) => Self::sphere(geometry, resolution),
            (Shape::Sphere, Some(boom)) => {
                let sphere = Self::sphere(geometry, resolution);
                sphere.carried_by(Self::rods(geometry, &[boom], resolution))
            }
        }
    }

    /// Solid `rods` on one axis, each with its root's distance from the skin. The first is the sensor.
    ///
    /// Each ring has an unknown charge, and groups of rings share the harmonics around the rod that draw
    /// that charge towards the body or away from other rods.
    fn rods(geometry: &Geometry, rods: &[(f64, Cylinder)], resolution: f64) -> Self {
        let orders = (3.0 * resolution) as usize;
        let (mut rings, mut is_side, mut shares) = (Vec::new(), Vec::new(), Vec::new());
        let (mut unknowns, mut on_sensor) = (0, None);
        for (start, outline) in rods {
            let own = outline.rings();
            let groups = own.len().div_ceil(RINGS_PER_GROUP);
            for (i, ring) in own.iter().enumerate() {
                rings.push(Ring { z: ring.z + (start - rods[0].0), ..*ring });
                is_side.push((outline.front.nodes..own.len() - outline.back.nodes).contains(&i));
                shares.push((unknowns + i, 1.0));
                shares.extend((1..orders).map(|order| {
                    let unknown = unknowns + own.len() + (order - 1) * groups + i / RINGS_PER_GROUP;
                    (unknown, (ring.radius / outline.radius).powi(order as i32))
                }));
            }
            unknowns += own.len() + (orders - 1) * groups;
            on_sensor = on_sensor.or(Some(unknowns));
        }
        let shares_of = |ring: usize| &shares[ring * orders..][..orders];

        let mut own = DMatrix::zeros(unknowns, unknowns);
        let triangle = widest!(simd => Kernel::lowest().triangle(&mut Targets::new(simd, &rings)));
        for i in 0..rings.len() {
            for (j, potentials) in triangle[i * (i + 1) / 2..][..=i].iter().enumerate() {
                let pairs = shares_of(i).iter().zip(shares_of(j));
                for ((&(a, on_a), &(b, on_b)), potential) in pairs.zip(potentials.0) {
                    own[(a, b)] += on_a * on_b * potential;
                    if i != j {
                        own[(b, a)] += on_a * on_b * potential;
                    }
                }
            }
        }

        let (sin, cos) = geometry.cant.sin_cos();
        let (along, across) = (Vector3::new(sin, 0.0, -cos), Vector3::new(cos, 0.0, sin));
        let root = Vector3::new(geometry.skin(), 0.0, geometry.position) + along * rods[0].0;
        // For each point around the rod: its direction, and its part in each harmonic.
        let around = |point: usize| {
            let angle = PI * (point as f64 + 0.5) / orders as f64;
            let shape =
                |order| if order == 0 { 1.0 } else { SQRT_2 * (order as f64 * angle).cos() };
            let parts: Vec<f64> = (0..orders).map(|order| shape(order) / orders as f64).collect();
            (across * angle.cos() + Vector3::y() * angle.sin(), parts)
        };
        let points: Vec<_> = (0..orders).map(around).collect();
        let mut sites = Vec::with_capacity(orders * rings.len());
        for (i, ring) in rings.iter().enumerate() {
            for (outward, parts) in &points {
                let shares = shares_of(i).iter().zip(parts);
                let shares = shares.map(|((unknown, amount), part)| (*unknown, amount * part));
                sites.push(Site {
                    at: root + along * ring.z + outward * ring.radius,
                    shares: shares.collect(),
                    ring: is_side[i].then_some(*ring),
                });
            }
        }
        Self { sites, own, on_sensor: on_sensor.unwrap_or(0) }
    }

    /// A sphere. Each unknown is the surface charge that looks from outside like a point charge
    /// within. Most of the points lie along the boom, where the images of the body or twin fall.
    fn sphere(geometry: &Geometry, resolution: f64) -> Self {
        // The image of a grounded boom's tip lies much nearer to the surface.
        let (count, ratio) = if geometry.has_gap() { (8.0, 0.6_f64) } else { (5.0, 0.65) };
        let count = (count * resolution).round() as i32;
        let ratio = ratio.powf(resolution.sqrt().recip());
        let along = (0..count).map(|k| Vector3::new(ratio.powi(k) - 1.0, 0.0, 0.0));
        let beside = [(0.0, 0.3), (0.0, -0.3), (0.3, 0.0)].map(|(y, z)| Vector3::new(-0.3, y, z));
        let points: Vec<_> = along.chain(beside).collect();

        // Kelvin's inversion gives the potential of one such surface charge on another.
        let kelvin = |a: &Vector3<f64>, b: &Vector3<f64>| {
            (1.0 - 2.0 * a.dot(b) + a.norm_squared() * b.norm_squared()).sqrt().recip()
        };
        let own = DMatrix::from_fn(points.len(), points.len(), |i, j| {
            let (a, b) = (&points[i], &points[j]);
            (kelvin(a, b) + kelvin(a, &mirrored(b))) / (2.0 * geometry.radius)
        });
        let centre = Vector3::new(geometry.skin() + geometry.length, 0.0, geometry.position);
        let sites = points.iter().enumerate().map(|(unknown, point)| Site {
            at: centre + point * geometry.radius,
            shares: vec![(unknown, 1.0)],
            ring: None,
        });
        Self { sites: sites.collect(), own, on_sensor: points.len() }
    }

    /// This sensor and a `boom` as one element. They act on each other through their sites.
    fn carried_by(mut self, mut boom: Self) -> Self {
        let (first, count) = (self.own.nrows(), boom.own.nrows());
        self.own.resize_mut(first + count, first + count, 0.0);
        self.own.view_mut((first, first), (count, count)).copy_from(&boom.own);
        for site in &self.sites {
            let potentials = boom.moment(|at| {
                ((at - site.at).norm().recip() + (at - mirrored(&site.at)).norm().recip()) / 2.0
            });
            for &(unknown, share) in &site.shares {
                for (other, potential) in (first..).zip(&potentials) {
                    self.own[(unknown, other)] += share * potential;
                    self.own[(other, unknown)] += share * potential;
                }
            }
        }
        for (unknown, _) in boom.sites.iter_mut().flat_map(|site| &mut site.shares) {
            *unknown += first;
        }
        self.sites.extend(boom.sites);
        self
    }

    /// The charge that each unknown puts on the sensor.
    pub fn sensor_charge(&self) -> DVector<f64> {
        let mut charge = self.moment(|_| 1.0);
        charge.as_mut_slice()[self.on_sensor..].fill(0.0);
        charge
    }

    /// For each unknown, the sum over its sites of charge × `value`.
    pub fn moment(&self, value: impl Fn(&Vector3<f64>) -> f64) -> DVector<f64> {
        let mut moment = DVector::zeros(self.own.nrows());
        for site in &self.sites {
            for &(unknown, share) in &site.shares {
                moment[unknown] += share * value(&site.at);
            }
        }
        moment
    }

    /// [`Self::own`], with the potential of all the other elements added. There is no body yet.
    #[inline(always)]
    pub fn elastance(&self, drive: Drive) -> DMatrix<f64> {
        let (copies, count) = (Turned::all(drive), self.sites.len());
        if copies.is_empty() {
            return self.own.clone();
        }
        let [xs, ys, zs] =
            [0, 1, 2].map(|axis| self.sites.iter().map(|site| site.at[axis]).collect::<Vec<_>>());

        // Of each pair of sites, only the later one's potential on the earlier is taken.
        let mut on_sites = DMatrix::zeros(count, self.own.nrows());
        let mut potentials = vec![0.0; count];
        for (i, source) in self.sites.iter().enumerate() {
            let is_apart = |target: &Site| source.ring.is_none() || source.ring != target.ring;
            let apart = self.sites[..=i].iter().rposition(is_apart).map_or(0, |last| last + 1);
            let (potentials, width) = (&mut potentials[..=i], source.ring.map(|ring| ring.width));
            potentials.fill(0.0);
            for copy in &copies {
                let (at, charge) = (copy.of(&source.at), copy.charge);
                let distance = |x: f64, y: f64, z: f64| {
                    ((at.x - x).powi(2) + (at.y - y).powi(2) + (at.z - z).powi(2)).sqrt()
                };
                let targets = xs.iter().zip(&ys).zip(&zs);
                for (sum, ((x, y), z)) in potentials[..apart].iter_mut().zip(targets) {
                    *sum += charge / distance(*x, *y, *z);
                }
                for (j, width) in (apart..=i).zip(width.iter().cycle()) {
                    potentials[j] +=
                        charge * spread_potential(distance(xs[j], ys[j], zs[j]), *width);
                }
            }
            potentials[i] /= 2.0;
            for &(unknown, share) in &source.shares {
                let column = &mut on_sites.as_mut_slice()[unknown * count..];
                for (sum, potential) in column.iter_mut().zip(&*potentials) {
                    *sum += share * potential;
                }
            }
        }
        let (on_sites, mut half) = (on_sites.transpose(), self.own.map(|_| 0.0));
        for (target, seen) in self.sites.iter().zip(on_sites.column_iter()) {
            for &(unknown, share) in &target.shares {
                half.column_mut(unknown).axpy(share, &seen, 1.0);
            }
        }
        &self.own + half.transpose() + half
    }
}

/// The rings of a rod, from its root at z = 0.
fn rod_outline(geometry: &Geometry, resolution: f64) -> Cylinder {
    let (Geometry { length, radius, .. }, gap) = (*geometry, geometry.insulated_length());
    // The end that faces a grounded boom draws much of the charge.
    let facing = if geometry.grounded_boom().is_some() { 6.0 } else { 2.0 };
    let side = [
        Focus::Edge { at: 0.0, scale: 2.0 * smooth_min(gap, length), weight: 1.0 },
        Focus::Edge { at: length, scale: radius + 0.01 * length, weight: 0.4 },
    ];
    Cylinder {
        radius,
        length,
        front: Grading::from_rim(facing, resolution, radius),
        side: Grading::new(18.0, resolution, &side),
        back: Grading::from_rim(2.0, resolution, radius),
    }
}

/// The rings of a grounded `boom`, from the skin at z = 0 to its tip, which faces the sensor.
///
/// It is open at the root, and its rings are evenly spaced there, so their images in the skin continue the row.
fn boom_outline(boom: Part, &Geometry { gap, .. }: &Geometry, resolution: f64) -> Cylinder {
    let Part { length, radius, .. } = boom;
    let facing = 2.0 * smooth_min(gap, radius + 0.01 * length);
    let side = [
        Focus::Foot { at: 0.0, scale: 0.1 * length + radius, weight: 0.5 },
        Focus::Edge { at: length, scale: facing, weight: 1.0 },
    ];
    let tip = [
        Focus::Edge { at: 0.0, scale: radius, weight: 1.0 },
        Focus::Foot { at: radius, scale: gap, weight: 0.5 },
    ];
    Cylinder {
        radius,
        length,
        front: Grading::new(0.0, resolution, &[]),
        side: Grading::new(22.0, resolution, &side),
        back: Grading::new(6.0, resolution, &tip),
    }
}

fn mirrored(point: &Vector3<f64>) -> Vector3<f64> {
    Vector3::new(point.x, -point.y, point.z)
}

/// A site, or its mirror image, on another element.
struct Turned {
    /// The rotation, or the reflection, of x and y.
    map: Matrix2<f64>,
    /// Its charge, as a share of the site's.
    charge: f64,
}

impl Turned {
    /// The site and its mirror image, on every element but the first.
    fn all(drive: Drive) -> Vec<Self> {
        let halves = |n: u32| {
            let (sin, cos) = (2.0 * PI * f64::from(n) / f64::from(drive.elements())).sin_cos();
            [1.0, -1.0].map(|half| Self {
                map: Matrix2::new(cos, -sin * half, sin, cos * half),
                charge: drive.neighbour_sign() / 2.0,
            })
        };
        (1..drive.elements()).flat_map(halves).collect()
    }

    fn of(&self, site: &Vector3<f64>) -> Vector3<f64> {
        (self.map * site.xy()).push(site.z)
    }
}

/// Stands in for 1/`distance` between a ring and the same ring of another rib. Ribs may be closer together
/// than their rings are, so the charge is spread along its rib, whose rings are `width` apart.
fn spread_potential(distance: f64, width: f64) -> f64 {
    let t = distance / width;
    let slant = |along: f64| (along * along + t * t).sqrt();
    let integral = ((REACH + slant(REACH)) / t).ln();
    own_term(integral, [1.0, 2.0, 3.0].map(|j| slant(j).recip())) / width
}
