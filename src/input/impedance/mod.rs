//! A bench sweep of a receiver's input to a checked impedance.

mod agreement;
mod analyser;
mod names;
mod reader;
mod touchstone;
mod traces;

use std::path::Path;

use num_complex::Complex64;

pub(super) use names::FREQUENCY;
pub(super) use touchstone::recognises as is_touchstone;

use super::table::{Account, Choices};
use super::{caps, table, text};
use crate::receiver::measured::MeasuredImpedance;
use crate::units::{self, Dimension};
use crate::wording::{brief, counted, exact, file_name, rounded};
use crate::{Error, Result};

/// How far past ±90° a phase may read and still be a lossless input within the analyser's error.
const PHASE_ERROR_DEG: f64 = 0.5;
/// The relative residual above which an input is not like one R‖C.
const POOR_FIT: f64 = 0.02;
/// The relative error of a number that was written with seven digits.
const ROUNDING: f64 = 1e-6;
/// Two readings at one frequency are the same if they differ by less than this share.
const REPEATABLE: f64 = 0.01;
/// A reflection resolves impedances up to this many times its reference.
const RESOLVED: f64 = 100.0;
/// Below this residual an input is so nearly an R‖C that coarse steps do no harm.
const CLOSE_FIT: f64 = 1e-3;

/// One row of a sweep.
#[derive(Debug, Clone, Copy)]
struct SweepPoint {
    line: usize,
    /// Hz.
    frequency: f64,
    /// S.
    admittance: Complex64,
}

/// A sweep as its file has it.
struct Sweep {
    points: Vec<SweepPoint>,
    /// The analyser's reference impedance in Ω, if it measured a reflection.
    reference: Option<f64>,
    account: Account,
}

/// A file's impedance, and what there is to tell of it.
#[derive(Debug)]
pub(crate) struct Loaded {
    pub measured: MeasuredImpedance,
    /// Which columns were read.
    pub read: String,
    pub warnings: Vec<String>,
}

/// The impedance in a Touchstone file or an analyser's table. It must be passive over `band` (Hz),
/// and cover it.
pub(crate) fn load(path: &Path, choices: &Choices, band: [f64; 2]) -> Result<Loaded> {
    let bytes = text::read_bytes(path, caps::TABLE_BYTES)?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let named_touchstone =
        ["s1p", "s2p", "z1p", "y1p", "ts"].iter().any(|known| extension == *known);
    let mut loaded =
        from_bytes(&bytes, named_touchstone, choices, band).map_err(|error| error.in_file(path))?;
    let name = file_name(path);
    loaded.warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
    Ok(loaded)
}

fn sweep(bytes: &[u8], named_touchstone: bool, choices: &Choices) -> Result<Sweep> {
    if table::is_workbook(bytes) {
        analyser::read(bytes, choices)
    } else if touchstone::recognises(bytes)? {
        if !choices.is_empty() {
            let message = "a Touchstone file's option line says what its numbers are; remove \
                           `columns:` and `units:`";
            return Err(Error::input(message));
        }
        touchstone::read(bytes)
    } else if let Some(table) = traces::to_table(bytes)? {
        analyser::read(table.as_bytes(), choices)
    } else if named_touchstone && choices.is_empty() {
        // The content decides the format. The file's name only decides which reader's refusal is shown.
        analyser::read(bytes, choices).or_else(|_| touchstone::read(bytes))
    } else {
        analyser::read(bytes, choices)
    }
}

fn from_bytes(
    bytes: &[u8],
    named_touchstone: bool,
    choices: &Choices,
    band: [f64; 2],
) -> Result<Loaded> {
    let Sweep { mut points, reference, account: Account { read, mut warnings } } =
        sweep(bytes, named_touchstone, choices)?;
    put_in_order(&mut points, band)?;
    let needed = needed(&points, band);
    check(&points, &points[needed.clone()], reference, band, &warnings)?;

    // Away from the band, the sweep is kept as far as it stays usable.
    let unusable = |point: &SweepPoint| point.fault().is_some();
    let from = points[..needed.start].iter().rposition(unusable).map_or(0, |at| at + 1);
    let to =
        points[needed.end..].iter().position(unusable).map_or(points.len(), |at| needed.end + at);
    if to - from < points.len() {
        let [low, high] = [from, to - 1].map(|at| hertz(points[at].frequency));
        warnings.push(format!(
            "used the sweep from {low} to {high} only, as it is not passive, or not finite, beyond"
        ));
    }
    let readings = points[from..to].iter().map(|SweepPoint { frequency, admittance, .. }| {
        (*frequency, Complex64::new(admittance.re.max(0.0), admittance.im))
    });
    let measured = MeasuredImpedance::new(readings.collect(), band);
    warnings.extend(doubts(&points[needed], reference, &measured));
    Ok(Loaded { measured, read, warnings })
}

impl SweepPoint {
    /// Completes "the input …", if this reading cannot be used. No analyser reads 1 nΩ, or 10¹⁸ Ω.
    fn fault(&self) -> Option<&'static str> {
        let size = self.admittance.norm();
        if !(1e-18..1e9).contains(&size) {
            Some("reads as an open or a short circuit")
        } else if self.admittance.re < -size * PHASE_ERROR_DEG.to_radians().sin() {
            Some("is not passive, as its resistance is negative")
        } else {
            None
        }
    }

    /// The reading in both usual forms, to be compared with the instrument's screen.
    fn quoted(&self) -> String {
        let (z, frequency) = (self.admittance.inv(), hertz(self.frequency));
        if !z.is_finite() {
            return format!("at {frequency}");
        }
        let signed = |value: f64| brief(value).replacen('-', "−", usize::from(value < 0.0));
        let sign = if z.im < 0.0 { '−' } else { '+' };
        let (re, im, size) = (signed(z.re), brief(z.im.abs()), brief(z.norm()));
        let angle = signed(rounded(z.arg().to_degrees(), 5));
        format!("at {frequency}, Z = {re} {sign} j{im} Ω ({size} Ω at {angle}°)")
    }
}

/// Sorts a falling sweep, and refuses one that turns. An end that misses the band's edge by
/// rounding alone is moved onto it.
fn put_in_order(points: &mut Vec<SweepPoint>, band: [f64; 2]) -> Result<()> {
    if let Some(point) = points.iter().find(|point| !(0.0..1e15).contains(&point.frequency)) {
        let message =
            format!("{} Hz cannot be a frequency; correct this row", brief(point.frequency));
        return Err(Error::input(message).at_line(point.line));
    }
    // Segments of a sweep share their end points.
    points.dedup_by(|b, a| {
        a.frequency == b.frequency
            && (a.admittance - b.admittance).norm() <= REPEATABLE * a.admittance.norm()
    });
    let [first, .., last] = points[..] else {
        let rows = counted(points.len(), "reading");
        return Err(Error::input(format!("the file has {rows}; a sweep needs two or more")));
    };
    if first.frequency > last.frequency {
        points.reverse();
    }
    if let Some(pair) = points.windows(2).find(|pair| pair[0].frequency >= pair[1].frequency) {
        let message = format!(
            "the frequency repeats or turns here, between {} and {}; keep one sweep in the file",
            hertz(pair[0].frequency),
            hertz(pair[1].frequency)
        );
        return Err(Error::input(message).at_line(pair[0].line.max(pair[1].line)));
    }
    let last = points.len() - 1;
    if points[0].frequency <= band[0] * (1.0 + ROUNDING) {
        points[0].frequency = points[0].frequency.min(band[0]);
    }
    if points[last].frequency >= band[1] * (1.0 - ROUNDING) {
        points[last].frequency = points[last].frequency.max(band[1]);
    }
    Ok(())
}

/// The readings in the band and the one on either side: two at least.
fn needed(points: &[SweepPoint], [low, high]: [f64; 2]) -> std::ops::Range<usize> {
    let from =
        points.partition_point(|point| point.frequency <= low).clamp(1, points.len() - 1) - 1;
    let to =
        points.partition_point(|point| point.frequency < high).clamp(from + 1, points.len() - 1);
    from..to + 1
}

/// Refuses a sweep that is not passive where it is needed, or misses some of the band. `notes` say
/// what was assumed or left out in reading it, which may be the cause.
fn check(
    points: &[SweepPoint],
    needed: &[SweepPoint],
    reference: Option<f64>,
    band: [f64; 2],
    notes: &[String],
) -> Result<()> {
    let (first, last) = (points[0], points[points.len() - 1]);
    let uncovered = (first.frequency > band[0] || last.frequency < band[1]).then(|| {
        let [low, high, from, to] = [first.frequency, last.frequency, band[0], band[1]].map(hertz);
        let notes: String = notes.iter().map(|note| format!(" ({note})")).collect();
        format!("runs from {low} to {high}{notes} and does not cover the band, {from} to {to}")
    });
    if let Some((point, fault)) = needed.iter().find_map(|point| Some((point, point.fault()?))) {
        let fix = match reference {
            Some(ohms) if point.admittance.norm() * ohms > 0.1 => {
                "repeat the calibration (short, open and load) at the input's own connector"
                    .to_owned()
            }
            Some(ohms) => format!(
                "a {} Ω network analyser cannot resolve a high impedance, so use an impedance analyser",
                brief(ohms)
            ),
            None => "check the open and short compensation, and measure again".to_owned(),
        };
        let also = uncovered.map(|runs| format!(". The sweep also {runs}")).unwrap_or_default();
        let message = format!("the input {fault}: {}; {fix}{also}", point.quoted());
        return Err(Error::input(message).at_line(point.line));
    }
    let Some(runs) = uncovered else { return Ok(()) };
    let [low, high] = [first.frequency.max(band[0]), last.frequency.min(band[1])];
    let narrower = if low < high {
        format!(", or write `band: [{} Hz, {} Hz]` in the scenario", exact(low), exact(high))
    } else {
        String::new()
    };
    let nearest = if first.frequency > band[0] { first } else { last };
    Err(Error::input(format!(
        "the sweep {runs}; measure over the whole band{narrower}. It reads, {}",
        nearest.quoted()
    )))
}

/// What the user should know of a sweep that is used.
fn doubts(
    needed: &[SweepPoint],
    reference: Option<f64>,
    measured: &MeasuredImpedance,
) -> Vec<String> {
    let mut doubts = Vec::new();
    let mut lossless =
        needed.iter().filter(|point| point.admittance.re < -ROUNDING * point.admittance.norm());
    if let Some(first) = lossless.next() {
        doubts.push(format!(
            "took the loss as zero in {} whose phase is past 90° by less than {PHASE_ERROR_DEG}°, \
             the first {}",
            counted(lossless.count() + 1, "reading"),
            first.quoted()
        ));
    }
    let highest = needed.iter().map(|point| 1.0 / point.admittance.norm()).fold(0.0, f64::max);
    if let Some(ohms) = reference.filter(|ohms| highest > RESOLVED * ohms) {
        doubts.push(format!(
            "|Z| reaches {} Ω, which a reflection against {} Ω resolves poorly; if these data are \
             measured, check them with an impedance analyser",
            brief(rounded(highest, 3)),
            brief(ohms)
        ));
    }
    let residual = measured.fit().residual;
    if residual > POOR_FIT {
        let [low, high] = measured.span().map(hertz);
        doubts.push(format!(
            "no single R‖C fits this input (residual {:.1} %); it is used as measured from {low} to \
             {high}, but results that rest on other frequencies come from the fit",
            100.0 * residual
        ));
    }
    let mut steps = needed.windows(2).map(|pair| [pair[0].frequency, pair[1].frequency]);
    if let Some(step) = steps.find(|[low, high]| *high > 2.0 * low).filter(|_| residual > CLOSE_FIT)
    {
        let [low, high] = step.map(hertz);
        doubts.push(format!("there is no reading between {low} and {high}; sweep in finer steps"));
    }
    doubts
}

fn hertz(frequency: f64) -> String {
    units::show_to(frequency, Dimension::Frequency, 6)
}

#[cfg(test)]
mod tests;
