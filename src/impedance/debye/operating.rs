//! The potentials of a sensor and of the body, which the receiver joins at DC. `docs/debye.md` gives the equations,
//! under "The operating point".

use super::currents::{Collecting, Currents};
use crate::impedance::{Bias, Electrode};

/// A sensor and the body, each with its currents and the state in which it floats.
pub(super) struct Surfaces<'a> {
    pub sensor: (&'a Currents, Collecting),
    pub body: (&'a Currents, Collecting),
}

impl Surfaces<'_> {
    /// The sensor and the body of `electrode` under a signed `bias`.
    ///
    /// For each potential of the body that is tried, the sensor's own is found. Both balances rise with their own
    /// potential, and the body's hardly depends on the sensor's, so each takes a few steps.
    pub fn under(&self, electrode: &Electrode, Bias { load, emf }: Bias) -> [Collecting; 2] {
        let ((sensor, sensor_floating), (body, body_floating)) = (self.sensor, self.body);
        let (area, conductance) = (electrode.sensor.area(), load.resistance.recip());
        // The current that the sensor gives to the plasma is what the receiver gives to the sensor.
        let sensor_at = |body: f64, start: Collecting| {
            sensor.balanced(start, |own| {
                let supplied = load.current - conductance * (own.potential - body + emf);
                [area * own.current - supplied, area * own.conductance + conductance]
            })
        };
        let mut own = sensor_at(body_floating.potential, sensor_floating);
        let Some(hull) = electrode.geometry.hull() else { return [own, body_floating] };
        let arms = f64::from(electrode.geometry.kind.arms());
        let returned = body.balanced(body_floating, |tried| {
            own = sensor_at(tried.potential, own);
            let sheath = area * own.conductance;
            let in_series = sheath * conductance / (sheath + conductance);
            [
                hull.area() * tried.current + arms * area * own.current,
                hull.area() * tried.conductance + arms * in_series,
            ]
        });
        [own, returned]
    }
}
