//! The antenna at DC and as R‖C, for the figures that rest on the receiver's DC paths and poles. Each is the worst
//! over the altitudes, the cases and the signs of the antenna's bias.

use super::plane::{Mesh, Sweep, read_around_peaks};
use crate::impedance::{DcPath, Loading, Medium, OperatingPoint, Signs};
use crate::problem::{Antennas, Case, Circuit};
use crate::receiver::{Lumped, Receiver, in_parallel};
use crate::units::kilometres;

/// The plasma changes by at most this factor between the altitudes that are read first.
const PLASMA_STEP: f64 = 1.3;

/// One state of the antenna.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Terminal {
    /// It is C_p0.
    FreeSpace,
    /// It is its sheath's R‖C, in one of `Mesh::cases` and at an altitude in m.
    Sheath {
        case: usize,
        altitude: f64,
        signs: Signs,
        /// The sensor is in the shadow of the sunlit body.
        is_shaded: bool,
    },
}

/// `None` where there is no sheath.
fn sheath(loading: Loading) -> Option<Lumped> {
    let sheath = Lumped {
        resistance: loading.sheath_resistance(),
        capacitance: loading.sheath_capacitance(),
    };
    (sheath.capacitance.is_finite() && sheath.resistance > 0.0).then_some(sheath)
}

/// `medium` with these `signs`, and for a shaded sensor if it `is_shaded`; `None` if there is no sunlight to shade.
fn varied(medium: &Medium, signs: Signs, is_shaded: bool) -> Option<Medium> {
    let signed = medium.signed(signs);
    if is_shaded { signed.shaded() } else { Some(signed) }
}

impl Terminal {
    fn medium(self, mesh: &Mesh) -> Option<Medium> {
        let Self::Sheath { case, altitude, signs, is_shaded } = self else { return None };
        varied(&mesh.medium(case, altitude), signs, is_shaded)
    }

    pub fn lumped(self, mesh: &Mesh, circuit: &Circuit) -> Lumped {
        let sheath = self.medium(mesh).and_then(|medium| sheath(medium.load(&circuit.electrode)));
        sheath.unwrap_or(Lumped::capacitor(circuit.free_space.capacitance))
    }

    /// `None` in free space, and under a model that takes the antenna as floating.
    pub fn operating_point(self, mesh: &Mesh, circuit: &Circuit) -> Option<OperatingPoint> {
        self.medium(mesh)?.operating_point(&circuit.electrode)
    }

    /// `in free space (20 pF)`, or `at 80 km in … (1 GΩ ‖ 30 pF)`.
    pub fn describe(self, mesh: &Mesh, circuit: &Circuit) -> String {
        let [r, c] = self.lumped(mesh, circuit).parts();
        let parts = in_parallel(r, c, 3);
        match self {
            Self::FreeSpace => format!("in free space ({parts})"),
            Self::Sheath { case, .. } if mesh.cases[case].model.is_given() => {
                format!("as the {}", mesh.cases[case].profile.name)
            }
            Self::Sheath { case, altitude, .. } => {
                let altitude = (altitude / 100.0).round() * 100.0;
                format!("at {} in {} ({parts})", kilometres(altitude), mesh.label(case))
            }
        }
    }
}

impl Antennas {
    /// Whether the sheath of `case` is one of them.
    pub(super) fn include(self, case: &Case) -> bool {
        self == Self::All || case.model.dc_path() != DcPath::NotCounted
    }
}

/// The higher of two. A figure that is not a number is the highest, so that it is not passed over.
fn higher(a: (f64, Terminal), b: (f64, Terminal)) -> (f64, Terminal) {
    if a.0 > b.0 || a.0.is_nan() { a } else { b }
}

impl Mesh {
    /// The sheaths among these `antennas`, at every altitude of the mesh.
    pub(super) fn sheaths<'a>(
        &'a self,
        circuit: &'a Circuit<'a>,
        antennas: Antennas,
    ) -> impl Iterator<Item = (Terminal, Lumped)> {
        let cases = (0..self.cases.len()).filter(move |case| antennas.include(&self.cases[*case]));
        let signed = cases.flat_map(|case| {
            circuit.electrode.bias.signs().into_iter().map(move |signs| (case, signs))
        });
        signed.flat_map(move |(case, signs)| {
            let read = move |at: &Sweep| {
                let terminal =
                    Terminal::Sheath { case, altitude: at.altitude, signs, is_shaded: false };
                Some((terminal, sheath(at.medium.signed(signs).load(&circuit.electrode))?))
            };
            self.levels(case, read).flatten()
        })
    }

    /// The highest that `figure` gets in the cases that `count`, under each of `variants`: the signs, and whether the
    /// sensor is shaded.
    fn highest_terminal(
        &self,
        counts: impl Fn(&Case) -> bool + Sync,
        variants: &[(Signs, bool)],
        figure: impl Fn(&Medium) -> Option<f64> + Sync,
    ) -> Option<(f64, Terminal)> {
        let of_each = self.map_pieces(self.own_pieces(), |_, piece| {
            let case = Some(piece.case).filter(|case| counts(&self.cases[*case]))?;
            let sweeps = self.bare_sweeps(piece);
            let of_variant = |&(signs, is_shaded): &(Signs, bool)| {
                let read = |at: &Sweep| {
                    let terminal =
                        Terminal::Sheath { case, altitude: at.altitude, signs, is_shaded };
                    Some((figure(&varied(&at.medium, signs, is_shaded)?)?, terminal))
                };
                read_around_peaks(&sweeps, PLASMA_STEP, read, |(figure, _)| *figure)
            };
            variants.iter().flat_map(of_variant).reduce(higher)
        });
        of_each.into_iter().flatten().reduce(higher)
    }

    /// The highest `figure` of the receiver behind any of these `antennas`, and which that is.
    pub fn worst_terminal(
        &self,
        circuit: &Circuit,
        antennas: Antennas,
        figure: impl Fn(&Receiver, Lumped) -> f64 + Sync,
    ) -> (f64, Terminal) {
        let (receiver, electrode) = (&circuit.design.receiver, &circuit.electrode);
        let signs = self.signs(circuit).into_iter().map(|signs| (signs, false));
        let in_plasma = self.highest_terminal(
            |case| antennas.include(case),
            &signs.collect::<Vec<_>>(),
            |medium| Some(figure(receiver, sheath(medium.load(electrode))?)),
        );
        let has_free_space =
            antennas == Antennas::All || !self.cases.iter().all(|case| antennas.include(case));
        let free = Terminal::FreeSpace;
        let in_free_space =
            has_free_space.then(|| (figure(receiver, free.lumped(self, circuit)), free));
        in_plasma.into_iter().chain(in_free_space).reduce(higher).unwrap_or((f64::NAN, free))
    }

    /// Where the bias current alone drives the sensor farthest below the plasma.
    pub(crate) fn most_driven(&self, circuit: &Circuit) -> Terminal {
        let chi = |medium: &Medium| Some(medium.operating_point(&circuit.electrode)?.chi);
        let drawn = Signs { emf: 0, current: -1 };
        self.highest_terminal(|_| true, &[(drawn, false)], chi)
            .map_or(Terminal::FreeSpace, |(_, at)| at)
    }

    /// Where the receiver's input lies farthest from the body's potential, with the sensor lit or shaded. `None` if
    /// no model computes that.
    pub(super) fn farthest_input(&self, circuit: &Circuit) -> Option<Terminal> {
        // The input's potential rises with both the emf and the current.
        let variants = [-1, 1]
            .map(|sign| Signs { emf: sign, current: sign })
            .map(|signs| [(signs, false), (signs, true)]);
        let size = |medium: &Medium| Some(medium.operating_point(&circuit.electrode)?.input.abs());
        Some(self.highest_terminal(|_| true, variants.as_flattened(), size)?.1)
    }
}
