//! The tables that impedance analysers and LCR meters export.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::{Measurement, Sweep};
use crate::input::table::{self, Found, Heading, Quantity, Unit, Wanted, Whole};
use crate::input::wording::counted;
use crate::{Error, Result};

/// In Hz.
pub(in crate::input) const FREQUENCY: Quantity = Quantity {
    what: "frequency",
    names: "frequency freq centerfrequency centrefrequency",
    weak_names: "f",
    units: &[("hz hertz", 1.0), ("khz kilohertz", 1e3), ("mhz", 1e6), ("ghz", 1e9)],
    example: "`frequency_hz` or `frequency_khz`",
};

const MEGOHM: Unit = ("mohm mohms", 1e6);
const OHMS: &[Unit] = &[("ohm ohms", 1.0), ("kohm kohms", 1e3), MEGOHM, ("megohm megohms", 1e6)];
const SIEMENS: &[Unit] = &[("s siemens", 1.0), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9)];
const FARADS: &[Unit] = &[("f farad", 1.0), ("uf", 1e-6), ("nf", 1e-9), ("pf", 1e-12)];
const HENRIES: &[Unit] = &[("h henry", 1.0), ("mh", 1e-3), ("uh", 1e-6)];
const ANGLES: &[Unit] = &[("deg degree degrees", PI / 180.0), ("rad radian radians", 1.0)];

const fn part(what: &'static str, names: &'static str, units: &'static [Unit]) -> Quantity {
    let example = "with its unit, as in `R (ohm)`, `Cp (pF)` or `phase (deg)`";
    Quantity { what, names, weak_names: "", units, example }
}

const R: Quantity = part(
    "resistance",
    "r rs resistance re real rez realz zre zreal z' impedancereal seriesresistance",
    OHMS,
);
const X: Quantity = part(
    "reactance",
    "x xs reactance im imag imaginary imz imagz zim zimag z'' impedanceimaginary seriesreactance",
    OHMS,
);
const Z: Quantity = part(
    "impedance's magnitude",
    "|z| z zmag magz absz zabs zmod zmagnitude impedance impedancemagnitude magnitude mag modulus",
    OHMS,
);
const PHASE: Quantity = part(
    "impedance's phase",
    "phase th theta thetaz angle phi phz zphase phasez zphz zangle angz argz phaseangle \
     impedancephase",
    ANGLES,
);
const RS: Quantity = part("series resistance", "rs esr seriesresistance", OHMS);
const RP: Quantity = part("parallel resistance", "rp parallelresistance", OHMS);
const XP: Quantity = part("parallel reactance", "xp parallelreactance", OHMS);
const CS: Quantity = part("series capacitance", "cs seriescapacitance", FARADS);
const CP: Quantity = part("parallel capacitance", "cp parallelcapacitance", FARADS);
const LS: Quantity = part("series inductance", "ls seriesinductance", HENRIES);
const D: Quantity = part("dissipation factor", "d dissipation dissipationfactor tandelta", &[]);
const G: Quantity = part("conductance", "g gp conductance rey yre yreal", SIEMENS);
const B: Quantity = part("susceptance", "b bp susceptance imy yim yimag", SIEMENS);
const Y: Quantity = part("admittance's magnitude", "|y| ymag admittancemagnitude", SIEMENS);
const Y_PHASE: Quantity =
    part("admittance's phase", "thetay yphase phasey admittancephase", ANGLES);

/// Two columns, and the admittance that their values give at an angular frequency.
type Pair = (&'static Quantity, &'static Quantity, fn(f64, f64, f64) -> Complex64);

/// Of a table with several pairs, the first in this list is used.
const PAIRS: [Pair; 11] = [
    (&R, &X, |r, x, _| Complex64::new(r, x).inv()),
    (&Z, &PHASE, |z, phase, _| Complex64::from_polar(1.0 / z, -phase)),
    (&G, &B, |g, b, _| Complex64::new(g, b)),
    (&Y, &Y_PHASE, |y, phase, _| Complex64::from_polar(y, phase)),
    (&RP, &CP, |r, c, omega| Complex64::new(1.0 / r, omega * c)),
    (&G, &CP, |g, c, omega| Complex64::new(g, omega * c)),
    (&RP, &XP, |r, x, _| Complex64::new(1.0 / r, -1.0 / x)),
    (&RS, &CS, |r, c, omega| Complex64::new(r, -1.0 / (omega * c)).inv()),
    (&RS, &LS, |r, l, omega| Complex64::new(r, omega * l).inv()),
    (&CP, &D, |c, d, omega| Complex64::new(d, 1.0) * (omega * c)),
    (&CS, &D, |c, d, omega| Complex64::new(d, -1.0).inv() * (omega * c)),
];

const SWEEP: Wanted = Wanted {
    accepts: |headings| {
        let mentioned = |quantity| headings.iter().any(|heading| heading.mentions(quantity));
        mentioned(&FREQUENCY) && PAIRS.iter().any(|(a, b, _)| mentioned(a) && mentioned(b))
    },
    description: "Touchstone data, or a frequency and a pair of columns such as R and X, |Z| and \
                  phase, or Rp and Cp, as in `frequency_hz,r_ohm,x_ohm`",
    advice: |_| None,
};

pub(super) fn read(bytes: &[u8]) -> Result<Sweep> {
    let table = table::open_one(bytes, &SWEEP)?.whole()?;
    let mut warnings = table.warnings.clone();
    let headings = &table.columns.headings;
    let frequency = FREQUENCY.require(headings).map_err(|error| error.at_line(table.line))?;
    let ((a, b, admittance), found) = pair(headings).map_err(|error| error.at_line(table.line))?;
    let frequency = column(&table, &FREQUENCY, frequency, &mut warnings)?;
    let a = column(&table, a, found[0], &mut warnings)?;
    let b = column(&table, b, found[1], &mut warnings)?;

    let (mut points, mut gaps) = (Vec::new(), Vec::new());
    for (at, row) in table.rows.iter().enumerate() {
        match (frequency[at], a[at], b[at]) {
            (Some(frequency), Some(a), Some(b)) => {
                let admittance = admittance(a, b, TAU * frequency);
                points.push(Measurement { line: row.line, frequency, admittance });
            }
            _ => gaps.push(row.line),
        }
    }
    if let Some(first) = gaps.first() {
        let rows = counted(gaps.len(), "row");
        warnings.push(format!("left out {rows} with a missing value, starting at line {first}"));
    }
    Ok(Sweep { points, reference: None, warnings })
}

fn pair(headings: &[Heading]) -> Result<(Pair, [Found; 2])> {
    let mut refusal = None;
    for pair @ (a, b, _) in PAIRS {
        if [a, b].iter().all(|quantity| headings.iter().any(|heading| heading.mentions(quantity))) {
            match a.require(headings).and_then(|a| Ok([a, b.require(headings)?])) {
                Ok(found) => return Ok((pair, found)),
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
    }
    Err(refusal.unwrap_or_else(|| Error::input(format!("expected {}", SWEEP.description))))
}

/// A column in SI units and radians.
fn column(
    table: &Whole,
    quantity: &Quantity,
    found: Found,
    warnings: &mut Vec<String>,
) -> Result<Vec<Option<f64>>> {
    // Instruments write 9.9e37 for an overload.
    let values = table.numbers(found.column)?.into_iter().map(|v| v.filter(|v| v.abs() < 1e30));
    let values: Vec<Option<f64>> = values.collect();
    let (text, heading) = (&table.columns.headings[found.column].text, table.heading(found.column));
    let refuse = |doubt: &str| {
        Err(Error::input(format!("the column {heading} {doubt}")).at_line(table.line))
    };
    let peak = values.iter().flatten().fold(0.0, |peak, value| value.abs().max(peak));
    let scale = match (found.unit, quantity.units.first()) {
        (Some(MEGOHM), _)
            if !["MΩ", "M\u{2126}", "MOhm", "Mohm"].iter().any(|mega| text.contains(mega)) =>
        {
            return refuse(
                "could be in milliohms or in megohms; write `MOhm` or `megohm`, or give ohms",
            );
        }
        (Some((_, scale)), _) => scale,
        (None, None) => 1.0,
        (None, _) if quantity.units == ANGLES && peak <= PI && peak > 0.0 => {
            return refuse(
                "could be in degrees or in radians; add `(deg)` or `(rad)` to its heading",
            );
        }
        (None, _) if quantity.units == FARADS && peak > 1e-3 => {
            return refuse("has no unit, and is too large to be in farads; add `(pF)` or `(nF)`");
        }
        (None, _) if [R.what, Z.what].contains(&quantity.what) && peak < 2.0 => {
            return refuse(
                "has no unit, and could be a reflection coefficient; add `(ohm)` or `(megohm)` to \
                 its heading, or export S11 as Touchstone",
            );
        }
        (None, Some((names, scale))) => {
            let unit = match names.split(' ').next().unwrap_or(names) {
                "hz" => "Hz".to_owned(),
                symbol if symbol.len() == 1 => symbol.to_uppercase(),
                name => name.to_owned(),
            };
            warnings.push(format!("the column {heading} has no unit; assumed {unit}"));
            *scale
        }
    };
    // Some analysers export `-Im(Z)` or `-Phase`.
    let sign = if text.starts_with(['-', '−', '–']) { -1.0 } else { 1.0 };
    Ok(values.iter().map(|value| value.map(|value| sign * scale * value)).collect())
}
