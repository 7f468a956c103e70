//! The effective height over the whole flight.

use super::Mesh;
use crate::antenna::BLIND;
use crate::problem::{Circuit, View};
use crate::units::from_db;

/// A height within this factor of its floor has reached it.
const AT_FLOOR: f64 = 1.001;

/// The least and the greatest |h| at any altitude and frequency, in any case.
#[derive(Debug, Clone, Copy)]
pub(crate) struct HeightRange {
    /// m.
    pub ends: [f64; 2],
    /// h passes through zero.
    pub is_blind: bool,
}

impl HeightRange {
    /// `None` if no model of the mesh changes h.
    pub fn of(mesh: &Mesh, circuit: &Circuit) -> Option<Self> {
        mesh.cases.iter().find(|case| case.model.description().has_height_and_noise)?;
        let extremes = mesh.deviations(&circuit.viewed(View::Antenna));
        let (antenna, free) = (&circuit.design.antenna, circuit.free_height());
        let ends = [0, 1].map(|side| {
            let outermost = extremes.iter().map(|pair| pair[side]);
            let outermost = outermost.max_by(|a, b| a.value.total_cmp(&b.value));
            free / from_db(outermost.map_or(0.0, |extreme| extreme.deviation()))
        });
        // The models hold |h| at this floor, which a measured h_0 may start under.
        let floor = BLIND * antenna.geometry.length;
        Some(Self { ends, is_blind: free > floor && ends[0] < AT_FLOOR * floor })
    }
}
