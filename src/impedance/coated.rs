//! A model for the tests alone, which shows that one file and one line add one. It is a wire under a
//! lossy coat, with a height and a noise of its own, and it does not split its work.

use num_complex::Complex64;

use super::{
    Bias, Conditions, Description, Electrode, Exposure, ImpedanceModel, Response, Setting, Sheath,
    Source,
};
use crate::antenna::Shape;
use crate::ionosphere::{Plasma, Profile};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Coated;

/// Z_s = 50 kΩ + 1/(jωC_p0), h = h_0·(1 + T_e/10 000 K), and a shot noise of 10 nV/√Hz.
impl ImpedanceModel for Coated {
    /// T_e.
    type Medium = f64;
    /// T_e and C_p0.
    type Loading = [f64; 2];

    const NAMED: Option<Self> = Some(Self);
    const DESCRIPTION: &'static Description = &Description {
        name: "coated",
        summary: "`coated` is a wire under a lossy coat.",
        omissions: "It leaves out the plasma.",
        peaks: "It has no peaks.",
        at_ion_frequency: "which the coat hides",
        is_magnetised: false,
        has_height_and_noise: true,
    };

    fn defaults(_: Setting, _: Shape, _: &Profile) -> Option<Vec<f64>> {
        None
    }

    fn medium(&self, plasma: &Plasma, _: Shape, _: &Conditions) -> (Sheath, f64) {
        (Sheath { potential: 0.0, thickness: 1e-3 }, plasma.te)
    }

    fn load(te: &f64, electrode: &Electrode, _: Bias) -> [f64; 2] {
        [*te, electrode.free_space.capacitance]
    }

    fn source([te, capacitance]: &[f64; 2], _: &Response, omega: f64) -> Source {
        let sheath = Complex64::new(5e4, -1.0 / (omega * capacitance));
        let height_ratio = 1.0 / (1.0 + te / 1e4);
        Source { height_ratio, shot_noise: 1e-16, ..Source::quiet(Complex64::ZERO, sheath) }
    }

    fn sheath_capacitance([_, capacitance]: &[f64; 2]) -> f64 {
        *capacitance
    }

    fn warnings(_: &Exposure) -> Vec<String> {
        vec!["The coat is made up.".to_owned()]
    }
}

#[test]
fn a_new_model_goes_through_optimize_table_and_the_report() {
    use crate::testing::assert_close;
    use crate::{Grid, Options, Scenario};

    let text = "ionosphere: kamada-night\nmodel: coated\n\
        antenna: {length: 1 m, radius: 2 mm, capacitance: 20 pF, effective_height: 0.5 m}\n\
        receiver: [shunt: {r: 1e14, c: {min: 1 pF, max: 100 pF}}]\nband: [1 kHz, 1.1 kHz]";
    let outcome = crate::optimize(&Scenario::parse(text, "a.yaml").unwrap(), &Options::default());
    let outcome = outcome.unwrap();
    // The best divider, 1 + C/C_p0, is the geometric mean of the heights at the ends of T_e's range.
    let profile = crate::ionosphere::builtin::load("kamada-night").unwrap();
    let heights = || profile.rows.iter().map(|row| 1.0 + row.plasma.te / 1e4);
    let (least, most) = (heights().fold(9.0, f64::min), heights().fold(0.0, f64::max));
    assert_close(outcome.worst_db(), 10.0 * (most / least).log10(), 1e-3);
    assert!(outcome.warnings().iter().any(|warning| warning == "The coat is made up."));

    let fixed = Scenario::parse(&outcome.to_scenario(), "design.yaml").unwrap();
    let grid = Grid::default().with_altitude("300 km").unwrap().with_frequency("1 kHz").unwrap();
    let mut table = Vec::new();
    crate::table(&fixed, &grid, &mut table).unwrap();
    let table = String::from_utf8(table).unwrap();
    let row: Vec<&str> = table.lines().nth(1).unwrap().split(',').collect();
    assert_eq!((row[1], row[6]), ("coated", "50000"));
    assert_close(row[12].parse().unwrap(), -outcome.worst_db(), 1e-3);

    let folder = tempfile::tempdir().unwrap();
    outcome.write_report(&folder, "whipz optimize").unwrap();
    let page = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
    for words in ["under a lossy coat", "It has no peaks.", "sheath shot noise", "under kamada"] {
        assert!(page.contains(words), "{words}");
    }
}
