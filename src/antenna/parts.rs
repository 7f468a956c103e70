//! An antenna as the list of its conductors and supports. The plasma models, the mechanics and the
//! drawing read these lists, and need not know the antenna's kind. Lengths are in metres.

use std::f64::consts::{PI, TAU};

use super::geometry::{Geometry, Kind};

/// The shape of a conductor, which sets the laws of its sheath and of its currents.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Wire,
    Sphere,
}

impl Kind {
    /// Of its sensors: the conductors that are wired to a front end.
    pub fn shape(self) -> Shape {
        match self {
            Self::Whip | Self::Dipole => Shape::Wire,
            Self::Spheres => Shape::Sphere,
        }
    }
}

/// What a part of an element is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Boom,
    Sensor(Shape),
}

/// One part of an element. All lie on one straight line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Part {
    pub purpose: Purpose,
    /// From the skin (the axis, with no body) to its root, or to a sphere's centre.
    pub start: f64,
    /// 0 for a sphere.
    pub length: f64,
    pub radius: f64,
}

/// A surface through which a front end's current meets the plasma.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Conductor {
    pub shape: Shape,
    pub radius: f64,
    /// The length of all its wires together. A sphere has its radius again.
    pub extent: f64,
}

impl Conductor {
    /// m².
    pub fn area(&self) -> f64 {
        match self.shape {
            Shape::Wire => TAU * self.radius * self.extent,
            Shape::Sphere => 4.0 * PI * self.radius * self.extent,
        }
    }
}

impl Geometry {
    /// The parts of one element, from the body outwards. The other elements are copies, turned about the axis.
    pub fn parts(&self) -> impl Iterator<Item = Part> + use<> {
        let sensor = self.sensor();
        let boom = self.boom.map(|boom| Part {
            purpose: Purpose::Boom,
            start: 0.0,
            length: match self.kind.shape() {
                Shape::Wire => boom.length,
                Shape::Sphere => sensor.start,
            },
            radius: boom.radius,
        });
        boom.into_iter().chain([sensor])
    }

    /// The last of the [`Self::parts`].
    pub fn sensor(&self) -> Part {
        let shape = self.kind.shape();
        let (start, length) = match (shape, self.boom, self.body) {
            (Shape::Sphere, ..) => (self.length, 0.0),
            (Shape::Wire, Some(boom), _) => (boom.length + self.gap, self.length),
            (Shape::Wire, None, Some(_)) => (self.gap, self.length),
            (Shape::Wire, None, None) => (self.gap / 2.0, self.length),
        };
        Part { purpose: Purpose::Sensor(shape), start, length, radius: self.radius }
    }

    /// The stretch of the boom that is joined to the body, if any is. It ends `gap` short of the sensor.
    pub fn grounded_boom(&self) -> Option<Part> {
        let boom = self.boom.filter(|boom| boom.is_grounded)?;
        let length = match self.kind.shape() {
            Shape::Wire => boom.length,
            Shape::Sphere => self.length - self.radius - self.gap,
        };
        Some(Part { purpose: Purpose::Boom, start: 0.0, length, radius: boom.radius })
    }

    /// The conductors in series behind one front end: its sensors as one, and the body if the current returns
    /// through that. The body counts as a wire that is longer by its radius, which gives it the area of both caps.
    pub fn conductors(&self) -> (Conductor, Option<Conductor>) {
        let shape = self.kind.shape();
        let extent = match shape {
            Shape::Wire => f64::from(self.elements) * self.length,
            Shape::Sphere => self.radius,
        };
        (
            Conductor { shape, radius: self.radius, extent },
            self.hull().filter(|_| self.kind.has_ribs()),
        )
    }

    /// The rocket's body, as a wire of the same area.
    pub fn hull(&self) -> Option<Conductor> {
        self.body.map(|body| Conductor {
            shape: Shape::Wire,
            radius: body.radius,
            extent: body.length + body.radius,
        })
    }
}
