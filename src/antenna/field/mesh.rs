//! Closed cylinders as rows of rings, graded so that they move smoothly with the geometry.

/// A circle of charge around an axis, which stands for a band of surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Ring {
    pub radius: f64,
    /// Along the axis.
    pub z: f64,
    /// Of the band: the local spacing of the rings.
    pub width: f64,
}

/// A place along a line that draws nodes towards it. Further off than `scale`, it asks for
/// `weight` nodes in each e-fold of distance.
#[derive(Debug, Clone, Copy)]
pub(super) enum Focus {
    /// An edge at one end of the line. Within `scale`, distances go as the node's number squared.
    Edge { at: f64, scale: f64, weight: f64 },
    /// The foot of a charge that is `scale` away. Within `scale`, the spacing is even.
    Foot { at: f64, scale: f64, weight: f64 },
}

impl Focus {
    /// The number of nodes asked for up to `x`, give or take a constant, and its derivative.
    fn count(self, x: f64) -> (f64, f64) {
        match self {
            Self::Edge { at, scale, weight } => {
                let distance = (x - at).abs();
                let (near, far) = (distance.sqrt(), (distance + scale).sqrt());
                let count = ((near + far).powi(2) / scale).ln();
                (weight * count.copysign(x - at), weight / (near * far))
            }
            Self::Foot { at, scale, weight } => {
                let slant = ((x - at).powi(2) + scale * scale).sqrt();
                let count = (((x - at).abs() + slant) / scale).ln();
                (weight * count.copysign(x - at), weight / slant)
            }
        }
    }
}

/// A fixed number of nodes along a line, shared out among its foci by equidistribution: each node
/// stands for an equal step of the foci's summed count.
#[derive(Debug, Clone)]
pub(super) struct Grading {
    pub nodes: usize,
    pub foci: Vec<Focus>,
}

impl Grading {
    /// `nodes` at the standard resolution.
    pub fn new(nodes: f64, resolution: f64, foci: &[Focus]) -> Self {
        Self { nodes: (nodes * resolution).round() as usize, foci: foci.to_vec() }
    }

    /// Those of a cap, which crowd towards its rim within `scale`.
    pub fn from_rim(nodes: f64, resolution: f64, scale: f64) -> Self {
        Self::new(nodes, resolution, &[Focus::Edge { at: 0.0, scale, weight: 1.0 }])
    }

    fn count(&self, x: f64) -> (f64, f64) {
        self.foci.iter().map(|f| f.count(x)).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1))
    }

    /// The place and width of each node from 0 to `length`: the midpoint rule in the count.
    fn place(&self, length: f64) -> Vec<(f64, f64)> {
        let start = self.count(0.0).0;
        let step = (self.count(length).0 - start) / self.nodes as f64;
        let (mut x, mut width) = (0.0, 0.01 * length);
        let next = |node: usize| {
            let density;
            (x, density) = self.invert(start + step * (node as f64 + 0.5), x, length, x + width);
            width = step / density;
            (x, width)
        };
        (0..self.nodes).map(next).collect()
    }

    /// Where the count reaches `target`, and its slope there: Newton's method within a bracket.
    fn invert(&self, target: f64, mut low: f64, mut high: f64, mut x: f64) -> (f64, f64) {
        let mut density = f64::NAN;
        for _ in 0..100 {
            if !(low < x && x < high) {
                x = (low + high) / 2.0;
            }
            let count;
            (count, density) = self.count(x);
            *(if count < target { &mut low } else { &mut high }) = x;
            x += (target - count) / density;
            if (target - count).abs() < 1e-10 {
                break;
            }
        }
        (x, density)
    }
}

/// A closed cylinder from z = 0 to `length`. Its caps are graded from the rim (at 0) inwards.
#[derive(Debug, Clone)]
pub(super) struct Cylinder {
    pub radius: f64,
    pub length: f64,
    pub front: Grading,
    pub side: Grading,
    pub back: Grading,
}

impl Cylinder {
    /// The rings in order along the outline, from the middle of the front cap.
    pub fn rings(&self) -> Vec<Ring> {
        let Self { radius, length, .. } = *self;
        let cap = |grading: &Grading, z: f64| {
            let nodes = grading.place(radius).into_iter();
            nodes.map(move |(inward, width)| Ring { radius: radius - inward, z, width })
        };
        let side = self.side.place(length).into_iter().map(|(z, width)| Ring { radius, z, width });
        cap(&self.front, 0.0).rev().chain(side).chain(cap(&self.back, length)).collect()
    }
}

/// ab/(a + b): a little under the smaller of the two lengths, and smooth in both.
pub(super) fn smooth_min(a: f64, b: f64) -> f64 {
    a * b / (a + b)
}
