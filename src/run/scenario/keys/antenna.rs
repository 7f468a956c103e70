//! The keys of `antenna`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::value::design_values;
use super::{Block, DesignValue, Text, TextOr};
use crate::antenna::Geometry;
use crate::problem::Slot;

/// An antenna and the body that carries it.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Antenna {
    /// `whip` (the default), `dipole` or `spheres`.
    #[schemars(extend("examples" = ["whip", "dipole", "spheres"]))]
    pub kind: Option<Text>,
    /// The number of a whip's ribs. The default is 1.
    pub elements: Option<DesignValue>,
    /// Of one wire, or from the skin to a sphere's centre.
    #[schemars(required)]
    pub length: Option<DesignValue>,
    /// Of a wire or a sphere.
    #[schemars(required)]
    pub radius: Option<DesignValue>,
    /// Of a tube, or of a sphere's shell. By default rods are solid, and shells 0.5 mm thick.
    pub wall: Option<DesignValue>,
    /// Of the wires or the spheres: a name, or `{density, modulus}`. The default is `aluminium`.
    pub material: Option<TextOr<Material>>,
    /// On the end of each element.
    pub tip_mass: Option<DesignValue>,
    /// `side` (the default), or `nose` for one whip on the axis.
    #[schemars(extend("examples" = ["side", "nose"]))]
    pub mount: Option<Text>,
    /// A rib's angle from the nose direction. The default is 90 deg.
    pub cant: Option<DesignValue>,
    /// Of the roots, behind the nose. The default is 0.25 m.
    pub position: Option<DesignValue>,
    /// The insulator before a wire's root, or between a sphere and its grounded boom. The default is 10 mm.
    pub gap: Option<DesignValue>,
    /// What carries each wire of a dipole, or each sphere.
    pub boom: Option<Boom>,
    /// The same as `boom.radius`.
    pub boom_radius: Option<DesignValue>,
    /// The same as `boom.wall`.
    pub boom_wall: Option<DesignValue>,
    /// The rocket as a closed conducting cylinder, or `none`.
    pub body: Option<TextOr<Body>>,
    /// A measured C_p0, in place of the computed one. The geometry must be fixed.
    pub capacitance: Option<DesignValue>,
    /// A measured h, in place of the computed one. The geometry must be fixed.
    pub effective_height: Option<DesignValue>,
}

/// A boom's radius shapes the field only if the boom is grounded, so it has one slot for each case.
pub(crate) fn boom_radius_slot(geometry: &Geometry) -> Slot {
    if geometry.grounded_boom().is_some() { Slot::GroundedBoomRadius } else { Slot::BoomRadius }
}

design_values!(Antenna, |boom_radius: Slot| {
    elements: Slot::Elements,
    length: Slot::Length,
    radius: Slot::Radius,
    cant: Slot::Cant,
    position: Slot::Position,
    gap: Slot::Gap,
    wall: Slot::Wall,
    tip_mass: Slot::TipMass,
    capacitance: Slot::MeasuredCapacitance,
    effective_height: Slot::MeasuredHeight,
    boom_radius: boom_radius,
    boom_wall: Slot::BoomWall,
});

/// A tube from the skin to a sensor.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Boom {
    /// From the skin to the gap before a dipole's wire. Spheres' booms take none.
    pub length: Option<DesignValue>,
    /// The default is 6 mm.
    pub radius: Option<DesignValue>,
    /// The default is 0.5 mm.
    pub wall: Option<DesignValue>,
    /// A name, or `{density, modulus}`. The default is `fibreglass`.
    pub material: Option<TextOr<Material>>,
    /// `true` for a conductor that is joined to the body. That is the default for a metal or carbon.
    pub grounded: Option<Text>,
}

design_values!(Boom, |radius: Slot| {
    length: Slot::BoomLength,
    radius: radius,
    wall: Slot::BoomWall,
});

/// The rocket's body.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Body {
    /// Such as `0.15 m`.
    #[schemars(required)]
    pub radius: Option<Text>,
    /// Such as `2.5 m`.
    #[schemars(required)]
    pub length: Option<Text>,
}

/// A material that has no name in whipz.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Material {
    /// Such as `2700 kg/m3`.
    #[schemars(required)]
    pub density: Option<Text>,
    /// Young's modulus, such as `69 GPa`.
    #[schemars(required)]
    pub modulus: Option<Text>,
}
