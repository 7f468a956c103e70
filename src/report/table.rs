//! Impedances and k_c on a grid, as CSV.

use std::io::{self, Write};

use super::columns::Column;
use super::parts::csv;
use crate::analysis::Mesh;
use crate::impedance::Source;
use crate::problem::{Case, Circuit, Sample};
use crate::run::Outcome;
use crate::wording::exact;

/// The most that calibration.csv may hold, and the most that a row takes beside its ionosphere's name.
const CALIBRATION_BYTES: usize = 50_000_000;
const ROW_BYTES: usize = 220;

/// The altitudes and frequencies of a table. With none of a kind, it takes round values that span
/// the scenario's range.
#[derive(Debug, Clone, Default)]
pub struct Grid {
    pub(crate) altitudes: Vec<f64>,
    pub(crate) frequencies: Vec<f64>,
}

/// The ends of a range, and the `marks` well inside it.
fn spanning([low, high]: [f64; 2], marks: impl Iterator<Item = f64>) -> Vec<f64> {
    [low]
        .into_iter()
        .chain(marks.filter(|mark| low * (1.0 + 1e-9) < *mark && *mark < high * (1.0 - 1e-9)))
        .chain([high])
        .collect()
}

impl Grid {
    pub(crate) fn completed(&self, mesh: &Mesh) -> Self {
        let mut grid = self.clone();
        if grid.altitudes.is_empty() {
            let [low, high] = mesh.altitude;
            let steps =
                (0..9).flat_map(|decade| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(decade)));
            let step = steps.into_iter().find(|step| high - low <= 60.0 * step).unwrap_or(high);
            grid.altitudes = spanning(
                mesh.altitude,
                (0..62).map(|i| ((low / step).floor() + f64::from(i)) * step),
            );
        }
        if grid.frequencies.is_empty() {
            let marks = (0..10).flat_map(|decade| {
                [10.0, 15.0, 20.0, 30.0, 40.0, 50.0, 60.0, 80.0]
                    .map(|digits| digits * 10f64.powi(decade) / 100.0)
            });
            grid.frequencies = spanning(mesh.band, marks);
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

    /// Writes a row for each case, altitude and frequency: `columns`, then whichever of the plasma
    /// settings and of `further` the cases call for.
    fn write<const N: usize>(
        &self,
        mesh: &Mesh,
        circuit: &Circuit,
        columns: &str,
        cells: fn(&Sample) -> [f64; N],
        further: &[Column],
        out: &mut impl Write,
    ) -> io::Result<u64> {
        let optional = Column::called_for(&mesh.cases, further);
        let settings: String =
            optional.iter().map(|column| format!(",{}", column.name())).collect();
        writeln!(out, "ionosphere,model,altitude_km,frequency_hz,{columns}{settings}")?;
        let mut rows = 0;
        for case in &mesh.cases {
            let names = csv([vec![case.profile.name.clone(), case.model.name().to_owned()]]);
            for (altitude, medium) in self
                .altitudes
                .iter()
                .filter_map(|altitude| Some((altitude, case.medium(mesh.kind, *altitude)?)))
            {
                for frequency in &self.frequencies {
                    out.write_all(names.trim_end().as_bytes())?;
                    let sample = circuit.sample(&medium, *frequency);
                    let cell =
                        |column: &Column| column.cell(case, &medium, circuit, &sample.source);
                    [altitude / 1e3, *frequency]
                        .into_iter()
                        .chain(cells(&sample))
                        .chain(optional.iter().map(cell))
                        .try_for_each(|number| write!(out, ",{}", exact(number + 0.0)))?;
                    out.write_all(b"\n")?;
                    rows += 1;
                }
            }
        }
        out.flush().map(|()| rows)
    }
}

impl Grid {
    /// Writes Z_p, Z_s, Z_in and k_c to `out` for every case, and returns the count of rows.
    pub(crate) fn write_impedances(
        &self,
        mesh: &Mesh,
        circuit: &Circuit,
        out: impl Write,
    ) -> io::Result<u64> {
        let cells = |sample: &Sample| {
            let Sample { source: Source { plasma, sheath, .. }, input, coefficient } = sample;
            [
                plasma.re,
                plasma.im,
                sheath.re,
                sheath.im,
                input.re,
                input.im,
                coefficient.re,
                coefficient.im,
                sample.deviation(),
            ]
        };
        let columns = "zp_re,zp_im,zs_re,zs_im,zin_re,zin_im,kc_re,kc_im,kc_db";
        self.write(
            mesh,
            circuit,
            columns,
            cells,
            &Column::OF_THE_PLASMA,
            &mut io::BufWriter::new(out),
        )
    }
}

/// Complex k_c of the nominal design on the default grid, thinned if the cases are many.
pub(super) fn calibration(outcome: &Outcome) -> String {
    let cells = |sample: &Sample| {
        [
            sample.coefficient.re,
            sample.coefficient.im,
            sample.deviation(),
            sample.coefficient.arg().to_degrees(),
        ]
    };
    let row_bytes = |case: &Case| case.profile.name.len() + ROW_BYTES;
    let most = CALIBRATION_BYTES / outcome.mesh.cases.iter().map(row_bytes).sum::<usize>();
    let (grid, mut text) = (Grid::default().completed(&outcome.mesh).thinned(most), Vec::new());
    grid.write(
        &outcome.mesh,
        &outcome.circuit(),
        "kc_re,kc_im,kc_db,kc_phase_deg",
        cells,
        &[],
        &mut text,
    )
    .expect("memory takes any row");
    String::from_utf8_lossy(&text).into_owned()
}
