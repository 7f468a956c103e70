//! Impedances and k_c on a grid of altitudes and frequencies.

use rayon::prelude::*;

use super::calibration::{Calibration, RefinedGrid};
use super::json::setting;
use crate::analysis::Mesh;
use crate::antenna::Kind;
use crate::impedance::{Medium, Model, Setting};
use crate::problem::{Case, Circuit, Sample};
use crate::receiver::Chain;
use crate::run::Outcome;
use crate::table::{Table, csv_of};

/// The most that calibration.csv may hold, and the most that a row takes beside its ionosphere's name.
const CALIBRATION_BYTES: usize = 50_000_000;
const ROW_BYTES: usize = 220;
/// Its grids are refined until it has at most this many rows, which is about 14 MB.
const REFINED_ROWS: usize = 100_000;
/// The most steps between the altitudes of a default grid.
const MOST_STEPS: u32 = 60;

/// What one row is computed from.
struct Point<'a> {
    case: &'a Case,
    medium: &'a Medium,
    circuit: &'a Circuit<'a>,
    /// Hz.
    frequency: f64,
    sample: Sample,
}

/// A heading, and the cell below it.
type TableColumn = (&'static str, fn(&Point) -> f64);

const IMPEDANCES: [TableColumn; 6] = [
    ("zp_re", |at| at.sample.source.plasma.re),
    ("zp_im", |at| at.sample.source.plasma.im),
    ("zs_re", |at| at.sample.source.sheath.re),
    ("zs_im", |at| at.sample.source.sheath.im),
    ("zin_re", |at| at.sample.input.re),
    ("zin_im", |at| at.sample.input.im),
];
const COEFFICIENT: [TableColumn; 3] = [
    ("kc_re", |at| at.sample.coefficient.re),
    ("kc_im", |at| at.sample.coefficient.im),
    ("kc_db", |at| at.sample.deviation()),
];
const PHASE: TableColumn = ("kc_phase_deg", |at| at.sample.coefficient.arg().to_degrees());
const NOISE: TableColumn = ("noise_v_per_m_rthz", |at| at.circuit.noise(at.medium, at.frequency));
const OF_THE_PLASMA: [TableColumn; 3] = [
    ("height_m", |at| at.circuit.height(&at.sample.source)),
    ("potential_v", |at| at.medium.potential(&at.circuit.electrode)),
    ("plasma_noise_v2_per_hz", |at| at.sample.source.noise()),
];

macro_rules! setting_column {
    ($setting:expr) => {
        ($setting.column(), |at| setting(&at.case.conditions, $setting))
    };
}

/// The columns that only some `cases` call for: the settings that tell them apart, and those
/// `of_the_plasma` if a model gives them. New ones go at the end, so that no column moves.
fn optional_columns(cases: &[Case], of_the_plasma: &[TableColumn]) -> Vec<TableColumn> {
    let mut columns: Vec<TableColumn> = Vec::new();
    if cases.iter().any(|case| !case.settings_among(cases).is_empty()) {
        columns.push(setting_column!(Setting::Speed));
        columns.push(setting_column!(Setting::FieldAngle));
        columns.push(setting_column!(Setting::SheathScale));
    }
    if cases.iter().any(|case| case.model.description().has_height_and_noise) {
        columns.extend(of_the_plasma);
        columns.push(setting_column!(Setting::Photoemission));
    }
    if cases.iter().any(|case| case.conditions.density_scale != 1.0) {
        columns.push(setting_column!(Setting::DensityScale));
    }
    columns
}

/// The altitudes and frequencies of a table. With none of a kind, it takes round values that span
/// the scenario's range.
#[derive(Debug, Clone, Default)]
pub struct Grid {
    pub(crate) altitudes: Vec<f64>,
    pub(crate) frequencies: Vec<f64>,
}

/// The ends of a range, and the `marks` that are inside it by more than rounding.
fn spanning([low, high]: [f64; 2], marks: impl Iterator<Item = f64>) -> Vec<f64> {
    let inside = marks.filter(|mark| low * (1.0 + 1e-9) < *mark && *mark < high * (1.0 - 1e-9));
    [low].into_iter().chain(inside).chain([high]).collect()
}

/// Each of `digits` times 1, 10, 100 and so on, far enough for any altitude or frequency.
fn in_each_decade(digits: &[f64]) -> impl Iterator<Item = f64> {
    (0..10).flat_map(move |decade| digits.iter().map(move |digit| digit * 10f64.powi(decade)))
}

impl Grid {
    pub(crate) fn completed(&self, mesh: &Mesh) -> Self {
        let mut grid = self.clone();
        if grid.altitudes.is_empty() {
            let [low, high] = mesh.altitude;
            let is_coarse_enough = |step: &f64| high - low <= f64::from(MOST_STEPS) * step;
            let step = in_each_decade(&[1.0, 2.0, 5.0]).find(is_coarse_enough).unwrap_or(high);
            let marks = (0..=MOST_STEPS + 1).map(|i| ((low / step).floor() + f64::from(i)) * step);
            grid.altitudes = spanning(mesh.altitude, marks);
        }
        if grid.frequencies.is_empty() {
            let marks = in_each_decade(&[10.0, 15.0, 20.0, 30.0, 40.0, 50.0, 60.0, 80.0]);
            grid.frequencies = spanning(mesh.band, marks.map(|mark| mark / 100.0));
        }
        grid
    }

    /// The same with at most `most` points, or its four corners. The longer side is halved first.
    fn thinned(mut self, most: usize) -> Self {
        while self.altitudes.len() * self.frequencies.len() > most.max(4) {
            let is_taller = self.altitudes.len() >= self.frequencies.len();
            let side = if is_taller { &mut self.altitudes } else { &mut self.frequencies };
            let (last, rest) = side.split_last().expect("a grid has points");
            *side = rest.iter().step_by(2).chain([last]).copied().collect();
        }
        self
    }

    /// The table of `columns` in one `case`, in a part for each altitude.
    fn parts(
        &self,
        case: &Case,
        kind: Kind,
        circuit: &Circuit,
        columns: Vec<TableColumn>,
    ) -> impl Iterator<Item = Table> {
        let receiver = &circuit.design.receiver;
        let chains: Vec<_> = self.frequencies.iter().map(|&at| (at, receiver.chain(at))).collect();
        self.altitudes.iter().map(move |altitude| {
            let medium = &case.medium(kind, *altitude).expect("the profile covers the grid");
            let (loading, rows) = (medium.load(&circuit.electrode), chains.len());
            let point = |&(frequency, chain): &(f64, Chain)| {
                let source = loading.source(&medium.respond(frequency).0, frequency);
                let (input, coefficient) = (chain.input_impedance(), source.coefficient(&chain));
                let sample = Sample { source, input, coefficient };
                Point { case, medium, circuit, frequency, sample }
            };
            let points: Vec<Point> = chains.iter().map(point).collect();
            let places = Table::default()
                .text("ionosphere", vec![&case.profile.name; rows])
                .text("model", vec![case.model.name(); rows])
                .numbers("altitude_km", vec![altitude / 1e3; rows])
                .numbers("frequency_hz", self.frequencies.iter().copied());
            // Adding zero takes the sign off a negative zero.
            columns.iter().fold(places, |table, (heading, cell)| {
                table.numbers(heading, points.iter().map(|point| cell(point) + 0.0))
            })
        })
    }

    /// Z_p, Z_s, Z_in, k_c and the noise, in a part for each case and altitude.
    pub(crate) fn impedances(&self, mesh: &Mesh, circuit: &Circuit) -> impl Iterator<Item = Table> {
        let optional = optional_columns(&mesh.cases, &OF_THE_PLASMA);
        let columns = [&IMPEDANCES[..], &COEFFICIENT, &optional, &[NOISE]].concat();
        mesh.cases
            .iter()
            .flat_map(move |case| self.parts(case, mesh.kind, circuit, columns.clone()))
    }
}

/// `calibration.csv`: complex k_c of the nominal design, on the default grid thinned if the cases are many.
///
/// Under the model to design with, each case's grid is refined and its error is stated. The older models have peaks
/// that are too narrow for any grid.
pub(super) fn calibration(outcome: &Outcome) -> String {
    let (mesh, circuit) = (&*outcome.mesh, &outcome.circuit());
    let row_bytes = |case: &Case| case.profile.name.len() + ROW_BYTES;
    let most = CALIBRATION_BYTES / mesh.cases.iter().map(row_bytes).sum::<usize>();
    let coarse = Grid::default().completed(mesh).thinned(most);
    let most = most.min(REFINED_ROWS / mesh.cases.len());
    let refined = |(index, case): (usize, &Case)| {
        (case.model == Model::preferred())
            .then(|| Calibration { mesh, case: index, circuit }.refine(&coarse, most))
    };
    let refined: Vec<Option<RefinedGrid>> =
        mesh.cases.par_iter().enumerate().map(refined).collect();

    let has_errors = refined.iter().any(Option::is_some);
    let columns = [&COEFFICIENT[..], &[PHASE], &optional_columns(&mesh.cases, &[])].concat();
    csv_of(mesh.cases.iter().zip(&refined).flat_map(|(case, refined)| {
        let grid = refined.as_ref().map_or(&coarse, |refined| &refined.grid);
        grid.parts(case, mesh.kind, circuit, columns.clone()).enumerate().map(
            move |(index, part)| {
                let error = refined.as_ref().map(|refined| refined.errors[index]);
                if has_errors {
                    part.numbers("interpolation_error_db", vec![error; grid.frequencies.len()])
                } else {
                    part
                }
            },
        )
    }))
}
