//! The ionosphere of the worst case, and the sheath that forms in it.

use std::f64::consts::TAU;

use super::draw::{Figure, Layer, Layers, Pen, SHORT, SILVER, Series, TALL, extent, power_of_ten};
use super::subject::{Subject, height};
use crate::impedance::Medium;
use crate::units::{self, Dimension};

/// The worst case's medium at every altitude.
pub(crate) struct Column<'a> {
    subject: &'a Subject<'a>,
    media: Vec<(f64, Medium)>,
}

/// `from … to …`, over the values of a curve.
fn span(curve: &Series, show: impl Fn(f64) -> String) -> String {
    let [least, most] = extent(curve.iter().map(|point| point.1)).unwrap_or_default().map(show);
    format!("from {least} to {most}")
}

fn rounded(dimension: Dimension) -> impl Fn(f64) -> String {
    move |value| units::show_to(value, dimension, 3)
}

impl<'a> Column<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let (case, altitudes) = (subject.worst().case, subject.altitudes_with(220));
        let media = altitudes.into_iter().map(|at| (at, subject.mesh.medium(case, at))).collect();
        Self { subject, media }
    }

    fn curve(&self, value: impl Fn(&Medium) -> f64) -> Series {
        self.media.iter().map(|(altitude, medium)| (*altitude, value(medium))).collect()
    }

    /// Densities, temperatures and collision rates, like the paper's Fig. 2.
    pub fn profiles(&self) -> Figure {
        let pair = |symbol: &str, value: fn(&Medium) -> [f64; 2]| {
            let names = [format!("electrons, {symbol}_e"), format!("ions, {symbol}_i")];
            let curves = [0, 1].map(|index| self.curve(|medium| value(medium)[index]));
            Layers::default().with_curves(names.into_iter().zip(curves))
        };
        let collisions = pair("ν", |m| [m.plasma.nu_e, m.plasma.nu_i]);
        let panels = [
            pair("n", |m| [m.plasma.ne, m.plasma.ni]).logarithmic("Density (m^−3)", None, SHORT),
            pair("T", |m| [m.plasma.te, m.plasma.ti]).linear("Temperature (K)", SHORT),
            collisions.logarithmic("Collisions (1/s)", None, SHORT),
        ];
        let two_digits = |value| power_of_ten(units::rounded(value, Dimension::Number, 2));
        let caption = format!(
            "Along the flight the electron density ranges {} m^−3, and the electron temperature \
             {}.",
            span(&self.curve(|medium| medium.plasma.ne), two_digits),
            span(&self.curve(|medium| medium.plasma.te), rounded(Dimension::Temperature)),
        );
        self.subject.chart("profiles", "The ionosphere", caption, &panels)
    }

    /// The plasma's own frequencies beside the band, like the paper's Fig. 3.
    pub fn frequencies(&self) -> Figure {
        let mesh = self.subject.mesh;
        let ions = self.curve(|medium| medium.plasma.omega_pi_squared().sqrt() / TAU);
        let electrons = self.curve(|medium| medium.plasma.omega_pe_squared().sqrt() / TAU);
        let model = self.media[0].1.model.description();
        let [low, high] = mesh.band;
        let is_inside = |pair: &&[(f64, f64)]| {
            pair[0].1.max(pair[1].1) >= low && pair[0].1.min(pair[1].1) <= high
        };
        // Where a step enters and leaves the band.
        let ends = |pair: &[(f64, f64)]| {
            let [(z0, f0), (z1, f1)] = [pair[0], pair[1]];
            let at = |f: f64| z0 + (z1 - z0) * (f.clamp(low, high) / f0).ln() / (f1 / f0).ln();
            if f0 == f1 { [z0, z1] } else { [at(f0), at(f1)] }
        };
        let caption = match extent(ions.windows(2).filter(is_inside).flat_map(ends)) {
            Some([from, to]) => format!(
                "The ion plasma frequency lies in the band at altitudes between {} and {}, {}.",
                height(from),
                height(to),
                model.at_ion_frequency,
            ),
            None => format!(
                "The ion plasma frequency ranges {}, and so stays outside the band.",
                span(&ions, rounded(Dimension::Frequency)),
            ),
        };
        let mut layers = Layers::default();
        let band = mesh.band.map(|edge| mesh.altitude.map(|at| (at, edge)).to_vec());
        layers.name("band", Layer::Band(band, Pen::solid(SILVER, 1.0)));
        layers.name("electrons, f_pe", Layer::Curve(electrons, Pen::SERIES[0]));
        layers.name("ions, f_pi", Layer::Curve(ions, Pen::SERIES[1]));
        if model.is_magnetised && self.media.iter().any(|(_, medium)| medium.plasma.b > 0.0) {
            let gyration = self.curve(|medium| medium.plasma.omega_ce() / TAU);
            layers.name("gyration, f_ce", Layer::Curve(gyration, Pen::SERIES[2]));
        }
        let panel = layers.logarithmic("Frequency", Some("Hz"), TALL + 50.0);
        self.subject.chart("plasma-frequencies", "Plasma frequencies", caption, &[panel])
    }

    /// The sheath's potential, thickness and capacitance, like the paper's Fig. 4.
    pub fn sheath(&self) -> Figure {
        let circuit = &self.subject.circuit;
        let thickness = self.curve(|medium| medium.sheath.thickness);
        let capacitance = self.curve(|medium| medium.load(&circuit.electrode).sheath_capacitance());
        let free_space = circuit.free_space.capacitance;
        let caption = format!(
            "The sheath's thickness ranges {}, and its capacitance {}, against {} for the antenna \
             in free space.",
            span(&thickness, rounded(Dimension::Length)),
            span(&capacitance, rounded(Dimension::Capacitance)),
            rounded(Dimension::Capacitance)(free_space),
        );
        let one = |name: &str, curve: Series| Layers::default().with_curves([(name, curve)]);
        let mut capacitances = one("sheath, C_s", capacitance);
        capacitances.name("free space, C_p0", Layer::Level(free_space, Pen::SERIES[1]));
        let panels = [
            one("antenna below the plasma, V_0", self.curve(|medium| medium.sheath.potential))
                .linear("Potential (V)", SHORT),
            one("sheath, r", thickness).logarithmic("Thickness", Some("m"), SHORT),
            capacitances.logarithmic("Capacitance", Some("F"), SHORT),
        ];
        self.subject.chart("sheath", "The sheath", caption, &panels)
    }
}
