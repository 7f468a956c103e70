//! The names under which analysers give an impedance, and the pairs of them that fix it.

use num_complex::Complex64;

use crate::input::table::units::{self, ANGLE, FARADS, HENRIES, OHMS, SIEMENS};
use crate::input::table::{Quantity, Wanted};

/// In Hz.
pub(in crate::input) const FREQUENCY: Quantity =
    Quantity::new("frequency", "frequency", units::FREQUENCY)
        .named("frequency freq centerfrequency centrefrequency")
        .weak("f stimulus");

/// `Z'(a)` and `Z''(b)` are ZPlot's.
pub(super) const R: Quantity = Quantity::new("r", "resistance", OHMS)
    .named("r rs resistance re real rez realz zre zreal zr z' zs' rin seriesresistance")
    .beside("impedance z z11 zin1 port1 input a");

pub(super) const X: Quantity = Quantity::new("x", "reactance", OHMS)
    .named(
        "x xs reactance im img imag imaginary imz imagz zim zimg zimag zi z'' zs'' xin jx \
         seriesreactance",
    )
    .beside("impedance z z11 zin1 port1 input b");

/// The magnitude, or the whole complex impedance. `Zin(v1)` is LTspice's, and `M(…)` PSpice's.
pub(super) const Z: Quantity = Quantity::new("z", "impedance", OHMS)
    .named(
        "|z| z z11 |z11| |zin| zmag magz absz zabs zmod modz zmagnitude impedance magnitude mag \
         modulus",
    )
    .weak("amplitude")
    .beside("abs absolute m zin1 port1 v1 i1 input");

/// A code page without θ has `?` in its place.
pub(super) const PHASE: Quantity = Quantity::new("phase", "phase", ANGLE)
    .named(
        "phase th theta thetaz angle ang arg phi ph phz zphase phasez zphz zangle angz argz \
         phaseangle argument pz",
    )
    .weak("? deg")
    .beside("impedance z z11 zin1 port1 input shift");

const RS: Quantity =
    Quantity::new("rs", "series resistance", OHMS).named("rs esr seriesresistance");
const RP: Quantity =
    Quantity::new("rp", "parallel resistance", OHMS).named("rp parallelresistance");
const XP: Quantity = Quantity::new("xp", "parallel reactance", OHMS).named("xp parallelreactance");
const CS: Quantity =
    Quantity::new("cs", "series capacitance", FARADS).named("cs seriescapacitance");
const CP: Quantity =
    Quantity::new("cp", "parallel capacitance", FARADS).named("cp parallelcapacitance");
const LS: Quantity = Quantity::new("ls", "series inductance", HENRIES).named("ls seriesinductance");
const LP: Quantity =
    Quantity::new("lp", "parallel inductance", HENRIES).named("lp parallelinductance");
const D: Quantity = Quantity::new("d", "dissipation factor", &[])
    .named("d df dissipation dissipationfactor tandelta");
const Q: Quantity =
    Quantity::new("q", "quality factor", &[]).named("q quality qualityfactor qfactor");
const G: Quantity = Quantity::new("g", "conductance", SIEMENS)
    .named("g gp conductance rey yre yreal y' admittancereal");
const B: Quantity = Quantity::new("b", "susceptance", SIEMENS)
    .named("b bp susceptance imy yim yimag y'' admittanceimaginary admittanceimag");
const Y: Quantity =
    Quantity::new("y", "admittance", SIEMENS).named("|y| ymag absy admittance admittancemagnitude");
const Y_PHASE: Quantity = Quantity::new("y_phase", "admittance's phase", ANGLE)
    .named("thetay yphase phasey admittancephase");

/// Two columns, and the admittance that their values give at an angular frequency.
pub(super) type Pair = ([&'static Quantity; 2], fn(f64, f64, f64) -> Complex64);

/// Of a table with several pairs, the first in this list is used.
pub(super) const PAIRS: [Pair; 15] = [
    ([&R, &X], |r, x, _| Complex64::new(r, x).inv()),
    ([&Z, &PHASE], |z, phase, _| Complex64::from_polar(1.0 / z, -phase)),
    ([&G, &B], |g, b, _| Complex64::new(g, b)),
    ([&Y, &Y_PHASE], |y, phase, _| Complex64::from_polar(y, phase)),
    ([&RP, &CP], |r, c, omega| Complex64::new(1.0 / r, omega * c)),
    ([&G, &CP], |g, c, omega| Complex64::new(g, omega * c)),
    ([&RP, &XP], |r, x, _| Complex64::new(1.0 / r, -1.0 / x)),
    ([&RS, &CS], |r, c, omega| Complex64::new(r, -1.0 / (omega * c)).inv()),
    ([&RS, &LS], |r, l, omega| Complex64::new(r, omega * l).inv()),
    ([&CP, &D], |c, d, omega| Complex64::new(d, 1.0) * (omega * c)),
    ([&CS, &D], |c, d, omega| Complex64::new(d, -1.0).inv() * (omega * c)),
    ([&CP, &Q], |c, q, omega| Complex64::new(1.0 / q, 1.0) * (omega * c)),
    ([&CS, &Q], |c, q, omega| Complex64::new(1.0 / q, -1.0).inv() * (omega * c)),
    ([&RP, &LP], |r, l, omega| Complex64::new(1.0 / r, -1.0 / (omega * l))),
    ([&Y, &PHASE], |y, phase, _| Complex64::from_polar(y, phase)),
];

/// A column that can be checked against a pair. From the admittance and the angular frequency come
/// its value, and the size against which a difference counts.
pub(super) type Check = (&'static Quantity, fn(Complex64, f64) -> [f64; 2]);

pub(super) const CHECKS: [Check; 9] = [
    (&PHASE, |y, _| [-y.arg(), 1.0]),
    (&X, |y, _| [y.inv().im, 1.0 / y.norm()]),
    (&Y_PHASE, |y, _| [y.arg(), 1.0]),
    (&B, |y, _| [y.im, y.norm()]),
    (&CP, |y, omega| [y.im / omega, y.norm() / omega]),
    (&Z, |y, _| [1.0 / y.norm(); 2]),
    (&R, |y, _| [y.inv().re, 1.0 / y.norm()]),
    (&Y, |y, _| [y.norm(); 2]),
    (&G, |y, _| [y.re, y.norm()]),
];

/// Words of a magnitude that is not the impedance's, and has a phase of its own.
pub(super) const OTHER_MAGNITUDES: &str = "return returnloss rl loss reflection gamma γ rho s11 \
    |s11| s21 |s21| s12 s22 gain transmission voltage current";

const SETS: [&[&Quantity]; PAIRS.len() + 1] = {
    let pairs: &[Pair] = &PAIRS;
    // A column of Z needs no partner, since its cells may be complex.
    let mut sets: [&[&Quantity]; PAIRS.len() + 1] = [&[&Z]; PAIRS.len() + 1];
    let mut at = 0;
    while at < pairs.len() {
        sets[at] = &pairs[at].0;
        at += 1;
    }
    sets
};

pub(super) const SWEEP: Wanted = Wanted {
    known: &[
        &FREQUENCY, &R, &X, &Z, &PHASE, &G, &B, &Y, &Y_PHASE, &RP, &CP, &XP, &RS, &CS, &LS, &LP,
        &D, &Q,
    ],
    needs: &[&FREQUENCY],
    one_of: &SETS,
    description: "Touchstone data, or a frequency and a pair of columns such as R and X, |Z| and \
                  phase, or Rp and Cp, as in `frequency_hz,r_ohm,x_ohm`",
    advice: |_| None,
};
