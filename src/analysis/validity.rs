//! Warnings for a design that leaves the theory behind its numbers.

use std::f64::consts::TAU;

use super::{Mesh, Warning, WarningKind};
use crate::antenna::field::{self, FreeSpace};
use crate::antenna::{Antenna, Geometry, Reception, Shape};
use crate::constants::LIGHT_SPEED;
use crate::impedance::{Conditions, Electrode, Exposure, Medium, Model, Sampled};
use crate::problem::Circuit;
use crate::units::{Dimension, hertz, kilometres, metres, show_to};

/// An element counts as short up to this share of a wavelength.
const SHORT: f64 = 0.1;
/// A wire counts as thin from this many radii of length.
const THIN: f64 = 50.0;
/// A measured value this many times the computed one, or as many times less, is more than the solver or the layout can explain.
const IMPLAUSIBLE: f64 = 1.5;
/// About how far a probe floats from the body's potential, V.
const PROBE_VOLTS: f64 = 0.5;
/// The load on a probe is checked from this altitude up, m. Below it, the night's ions would feed no real resistor.
const FLOATS_FROM: f64 = 100e3;
/// A frequency at which every capacitor is open, Hz.
const DC: f64 = 1e-9;

/// If a `quantity` of the altitude and the medium passes `threshold` anywhere: its highest value, and a phrase that says where.
fn passes(
    mesh: &Mesh,
    threshold: f64,
    quantity: impl Fn(f64, &Medium) -> f64,
) -> Option<(f64, String)> {
    let (mut peak, mut span) = (None::<(f64, usize, f64)>, [f64::INFINITY, f64::NEG_INFINITY]);
    for case in 0..mesh.cases.len() {
        let values = mesh.levels(case, |at| (at.altitude, quantity(at.altitude, &at.medium)));
        values.filter(|(_, value)| *value > threshold).for_each(|(altitude, value)| {
            span = [span[0].min(altitude), span[1].max(altitude)];
            peak = peak.filter(|(most, ..)| *most >= value).or(Some((value, case, altitude)));
        });
    }
    let (value, case, altitude) = peak?;
    let [at, from, to] =
        [altitude, span[0], span[1]].map(|altitude| kilometres((altitude / 100.0).round() * 100.0));
    let extent = if from == to {
        String::new()
    } else {
        format!("; affected altitudes lie from {from} to {to}")
    };
    Some((value, format!("at {at} in {}{extent}", mesh.label(case))))
}

/// What each model has to say of its own cases.
fn model_warnings(mesh: &Mesh, electrode: &Electrode, warnings: &mut Vec<String>) {
    let mut models: Vec<Model> = Vec::new();
    for case in &mesh.cases {
        if !models.contains(&case.model) {
            models.push(case.model);
        }
    }
    for model in models {
        let own = mesh.cases.iter().filter(|case| case.model == model);
        let conditions: Vec<Conditions> = own.map(|case| case.conditions).collect();
        let passes = |threshold, quantity: &dyn Fn(&Medium) -> f64| {
            passes(mesh, threshold, |_, medium| {
                if medium.model == model { quantity(medium) } else { f64::NEG_INFINITY }
            })
        };
        let exposure =
            Exposure { electrode, band: mesh.band, conditions: &conditions, passes: &passes };
        warnings.extend(model.warnings(&exposure));
    }
}

/// 1/λ = n·f/c of the shortest wave along the field. That is the whistler, with n² = 1 + ω_pe²/(ω(ω_ce − ω)).
fn waves_per_metre(Medium { plasma, .. }: &Medium, frequency: f64) -> f64 {
    let omega = TAU * frequency;
    let below_cyclotron = plasma.omega_ce() - omega;
    let index_squared = if below_cyclotron > 0.0 {
        1.0 + plasma.omega_pe_squared() / (omega * below_cyclotron)
    } else {
        1.0
    };
    index_squared.sqrt() * frequency / LIGHT_SPEED
}

/// Why the theory does not hold at one point, as a clause, if it does not.
pub(crate) fn breach(circuit: &Circuit, point: &Sampled) -> Option<&'static str> {
    let waves = waves_per_metre(point.medium, point.frequency);
    let is_long = waves * circuit.design.antenna.geometry.reach() > SHORT;
    point.breach().or(is_long.then_some("the element passes a tenth of the wavelength"))
}

fn shape_warnings(mesh: &Mesh, geometry: &Geometry, warnings: &mut Vec<String>) {
    let slenderness = geometry.length / geometry.radius;
    if geometry.kind.shape() == Shape::Wire && slenderness < THIN {
        warnings.push(format!(
            "The wire is not thin: its length is {slenderness:.0} radii, and the sheath and plasma formulas neglect its ends \
             only above about {THIN}. Use a longer or thinner wire."
        ));
    }
    let waves_per_metre = |_, medium: &Medium| waves_per_metre(medium, mesh.band[1]);
    if let Some((waves, place)) = passes(mesh, SHORT / geometry.reach(), waves_per_metre) {
        warnings.push(format!(
            "The {} element is not short: it passes a tenth of the wavelength, which at {} falls to {} {place}. \
             Shorten it or lower the band.",
            metres(geometry.reach()),
            hertz(mesh.band[1]),
            metres(1.0 / waves),
        ));
    }
}

/// Says so, if the receiver's DC path would draw more than the ion current. It is for a model that takes the probe as
/// floating.
fn dc_load(mesh: &Mesh, circuit: &Circuit) -> Option<String> {
    let path = circuit.design.receiver.chain(DC).input_impedance().norm();
    let needed = |altitude: f64, medium: &Medium| {
        let current = medium.ion_current(&circuit.electrode).filter(|_| altitude >= FLOATS_FROM);
        current.map_or(0.0, |current| PROBE_VOLTS / current)
    };
    let (needed, place) = passes(mesh, path, needed)?;
    // Rounded up to two digits, so that the advice suffices.
    let step = 10f64.powf(needed.log10().floor() - 1.0);
    let ohms = |resistance: f64| show_to(resistance, Dimension::Resistance, 3);
    Some(format!(
        "The receiver's DC path of {} may stop the probe from floating, which the model leaves out: {PROBE_VOLTS} V across \
         it would draw more than the probe's ion current, which falls to {} {place}. Use at least {}, or block DC with \
         a series capacitor.",
        ohms(path),
        show_to(PROBE_VOLTS / needed, Dimension::Current, 2),
        ohms((needed / step).ceil() * step),
    ))
}

/// Says so, if a measured C_p0 or h is far from the `computed` one.
fn measurement_warnings(antenna: &Antenna, computed: FreeSpace, warnings: &mut Vec<String>) {
    let is_far = |ratio: f64| ratio.max(ratio.recip()) > IMPLAUSIBLE;
    let farads = |capacitance: f64| show_to(capacitance, Dimension::Capacitance, 3);
    if let Some(measured) =
        antenna.capacitance.filter(|measured| is_far(measured / computed.capacitance))
    {
        let (excess, wires) = (measured - computed.capacitance, farads(computed.capacitance));
        let remedy = if excess > 0.0 {
            format!(
                "only {wires}. If the rest is mount and cable, remove `capacitance` and start the receiver with \
                 `- shunt: {{c: {}}}`.",
                farads(excess)
            )
        } else {
            format!(
                "{wires}. Check the sizes, and that it is the capacitance behind one front end."
            )
        };
        warnings.push(format!(
            "The measured {} is used as given, but this geometry has {remedy}",
            farads(measured)
        ));
    }
    if let Some(measured) =
        antenna.effective_height.filter(|measured| is_far(measured / computed.effective_height))
    {
        warnings.push(format!(
            "The measured effective height of {} is used as given, but this geometry has {}. Under `debye`, h in dense \
             plasma follows the geometry, so the difference enters the score. Check the sizes, the body and any `boom`.",
            metres(measured),
            metres(computed.effective_height),
        ));
    }
}

/// One sentence or two for each theory that the design leaves, with the numbers and the remedy.
/// `computed` is the field solver's answer, whatever was measured.
pub(crate) fn warnings(mesh: &Mesh, circuit: &Circuit, computed: FreeSpace) -> Vec<Warning> {
    let antenna = &circuit.design.antenna;
    let [mut low_height, mut doubtful, mut outside] = [const { Vec::new() }; 3];
    measurement_warnings(antenna, computed, &mut doubtful);
    if antenna.reception(circuit.free_space) != Reception::Normal {
        low_height.push(format!(
            "The effective height is only {}: the layout is nearly symmetric, so the antenna hardly sees the field and h \
             is uncertain. Move the ribs towards one end of the body, or cant them.",
            metres(circuit.free_space.effective_height),
        ));
    }
    if antenna.is_computed()
        && !field::is_easy(&antenna.geometry)
        && let Some(error) = field::estimated_error(&antenna.geometry)
    {
        doubtful.push(format!(
            "The field solver's C_p0 or h may be off by {:.0} % for this geometry. Measure them, and give \
             `capacitance` and `effective_height`.",
            100.0 * error,
        ));
    }
    model_warnings(mesh, &circuit.electrode, &mut outside);
    shape_warnings(mesh, &antenna.geometry, &mut outside);
    outside.extend(dc_load(mesh, circuit));
    let mut warnings = super::electronics::warnings(mesh, circuit);
    for (kind, texts) in [
        (WarningKind::LowHeight, low_height),
        (WarningKind::DoubtfulAntenna, doubtful),
        (WarningKind::OutsideTheory, outside),
    ] {
        warnings.extend(texts.into_iter().map(|text| kind.saying(text)));
    }
    warnings
}
