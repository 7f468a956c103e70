//! The shape of an antenna and of the rocket that carries it. Lengths are in metres.

/// The kinds of antenna.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Wires joined to one front end, and measured against the rocket body.
    Whip,
    /// Two opposite radial wires, each with its own front end.
    Dipole,
    /// Two spheres on opposite radial booms, each with its own front end.
    Spheres,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Whip, Self::Dipole, Self::Spheres];

    /// The name in scenarios and results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Whip => "whip",
            Self::Dipole => "dipole",
            Self::Spheres => "spheres",
        }
    }

    /// How many front ends the antenna feeds.
    pub fn arms(self) -> u32 {
        if self.has_ribs() { 1 } else { 2 }
    }

    /// Whether one front end may have several elements, which may be canted. They are measured against the body.
    pub fn has_ribs(self) -> bool {
        self == Self::Whip
    }
}

/// The tube that carries a sphere, or a dipole's wire, away from the body.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Boom {
    /// From the skin to the gap before a wire. It is 0 for a sphere, whose own `length` sets the boom's.
    pub length: f64,
    pub radius: f64,
    /// Whether it is a conductor that is joined to the body. Otherwise it is an insulator, and leaves the field alone.
    pub is_grounded: bool,
}

impl Boom {
    pub fn adjective(&self) -> &'static str {
        if self.is_grounded { "grounded" } else { "insulating" }
    }
}

impl Default for Boom {
    fn default() -> Self {
        Self { length: 0.0, radius: 6e-3, is_grounded: false }
    }
}

/// The rocket body: a closed conducting cylinder.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Body {
    pub radius: f64,
    pub length: f64,
}

impl Default for Body {
    /// The payload section of a mid-sized sounding rocket.
    fn default() -> Self {
        Self { radius: 0.15, length: 2.5 }
    }
}

/// Where the elements leave the body.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mount {
    /// Evenly spaced around the side, at `Geometry::position`.
    Side,
    /// One whip on the axis, ahead of the nose. `position` and `cant` play no part.
    Nose,
}

/// Everything that sets the antenna's capacitance and effective height.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Geometry {
    pub kind: Kind,
    /// Elements on one front end: a whip's ribs, and 1 for the other kinds.
    pub elements: u32,
    /// Of one wire; for spheres, of one boom, from the skin (the axis, with no body) to the
    /// sphere's centre.
    pub length: f64,
    /// Of a wire, or of a sphere.
    pub radius: f64,
    /// A rib's angle from the nose direction, rad: π/2 is radial, and more leans it aft.
    /// Always π/2 for the other kinds.
    pub cant: f64,
    /// How far behind the nose the elements are rooted.
    pub position: f64,
    /// The insulator before a wire's root, from the skin or from its boom's tip; for a dipole with neither,
    /// between its two roots. A sphere has one only beyond a grounded boom.
    pub gap: f64,
    pub mount: Mount,
    /// A whip always has one.
    pub body: Option<Body>,
    /// Spheres always have one, and a whip never.
    pub boom: Option<Boom>,
}

impl Geometry {
    /// Radial elements near the nose of the default body.
    pub fn new(kind: Kind, elements: u32, length: f64, radius: f64) -> Self {
        Self {
            kind,
            elements,
            length,
            radius,
            cant: std::f64::consts::FRAC_PI_2,
            position: 0.25,
            gap: 0.01,
            mount: Mount::Side,
            body: Some(Body::default()),
            boom: (kind == Kind::Spheres).then(Boom::default),
        }
    }

    /// In a few words: "whip of 4 ribs".
    pub fn name(&self) -> String {
        let kind = match (self.kind, self.elements) {
            (Kind::Whip, 1) => "single whip".to_owned(),
            (Kind::Whip, ribs) => format!("whip of {ribs} ribs"),
            (Kind::Dipole, _) => "dipole".to_owned(),
            (Kind::Spheres, _) => "sphere pair".to_owned(),
        };
        match self.boom {
            Some(boom) => format!("{kind} on {} booms", boom.adjective()),
            None => kind,
        }
    }

    /// Whether its elements are ribs on the body's side, whose cant and position set the effective height.
    pub fn has_side_ribs(&self) -> bool {
        self.kind.has_ribs() && self.mount == Mount::Side
    }

    /// Whether `gap` plays a part.
    pub fn has_gap(&self) -> bool {
        self.kind != Kind::Spheres || self.boom.is_some_and(|boom| boom.is_grounded)
    }

    /// An element's length with its boom's, but without the gap.
    pub fn reach(&self) -> f64 {
        self.length + self.boom.map_or(0.0, |boom| boom.length)
    }

    /// `gap`, and an insulating boom's length with it: all that lies between a wire and the next conductor.
    pub fn insulated_length(&self) -> f64 {
        self.gap + self.boom.filter(|boom| !boom.is_grounded).map_or(0.0, |boom| boom.length)
    }

    /// The radius of the body, or 0 with none.
    pub fn skin(&self) -> f64 {
        self.body.map_or(0.0, |body| body.radius)
    }

    /// The distance between the surfaces of neighbouring ribs, `along` metres from their roots.
    /// It is least at the roots, and negative where they overlap. `None` without neighbours.
    pub fn rib_clearance(&self, along: f64) -> Option<f64> {
        let (axis, reach) = self.rib_to_bisector(along)?;
        Some(2.0 * (axis - reach * self.radius))
    }

    /// The radius at which neighbouring ribs would touch at their roots.
    pub fn largest_rib_radius(&self) -> Option<f64> {
        self.rib_to_bisector(0.0).map(|(axis, reach)| axis / reach)
    }

    /// How far a rib's axis is from the plane midway to the next rib, and how many radii its
    /// cross-section reaches towards that plane.
    fn rib_to_bisector(&self, along: f64) -> Option<(f64, f64)> {
        let body = self.body.filter(|_| self.elements > 1)?;
        let spread = (std::f64::consts::PI / f64::from(self.elements)).sin();
        let outward = self.cant.sin();
        let axis = (body.radius + (self.gap + along) * outward) * spread;
        Some((axis, (1.0 - (outward * spread).powi(2)).sqrt()))
    }
}
