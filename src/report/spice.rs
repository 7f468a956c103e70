//! The front end, behind the antenna at its worst point, as a netlist for ngspice.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::notes;
use super::summary::one_line;
use crate::constants::BOLTZMANN;
use crate::receiver::{Component, Device, Placement, Receiver};
use crate::run::Outcome;

/// The resistor whose thermal noise stands in for the amplifier's, Ω.
const NOISE_RESISTOR: f64 = 1e3;

/// Prints k_c and the noise behind the antenna, |k_c|·v_n.
const CONTROL: &str = "\
.control
set numdgt=10
run
setplot ac1
let kc = 1 / v(in)
let kc_re = real(kc)
let kc_im = imag(kc)
let kc_db = db(kc)
print kc_re kc_im kc_db
setplot noise1
print inoise_spectrum
quit
.endc
.end";

/// Users' text as part of one comment line, with nothing that ngspice reads as a command or a continuation.
fn comment(text: &str) -> String {
    one_line(text).chars().take(200).map(|c| if "\\`$;{}".contains(c) { '_' } else { c }).collect()
}

/// A noiseless resistor in series with a reactance, from node `from` to node `to`.
fn impedance(name: &str, [from, to]: [&str; 2], z: Complex64, frequency: f64) -> [String; 2] {
    let middle = format!("{name}_x");
    let omega = TAU * frequency;
    // A current-controlled source makes no noise, and keeps a tiny resistance out of the matrix's diagonal.
    let resistance = format!("H{name} {from} {middle} Vfield {:e}", -z.re + 0.0);
    let reactance = match z.im {
        x if x < 0.0 => format!("C{name} {middle} {to} {:e}", -1.0 / (omega * x)),
        x if x > 0.0 => format!("L{name} {middle} {to} {:e}", x / omega),
        _ => format!("V{name} {middle} {to} 0"),
    };
    [resistance, reactance]
}

/// One component between two `nodes`.
fn component(
    Component { name, device, .. }: &Component,
    nodes: &str,
    frequency: f64,
) -> Vec<String> {
    match device {
        Device::Resistor(value) | Device::Capacitor(value) => {
            vec![format!("{name} {nodes} {value:e}")]
        }
        Device::Measured(measured) => {
            let (y, omega, number) = (measured.admittance(frequency), TAU * frequency, &name[1..]);
            let lines = [
                Some(format!(
                    "* Section {number} is measured: these parts equal it at this frequency."
                )),
                (y.re > 0.0).then(|| format!("R{number} {nodes} {:e}", 1.0 / y.re)),
                (y.im > 0.0).then(|| format!("C{number} {nodes} {:e}", y.im / omega)),
                (y.im < 0.0).then(|| format!("L{number} {nodes} {:e}", -1.0 / (omega * y.im))),
            ];
            lines.into_iter().flatten().collect()
        }
    }
}

/// The stages, up to the node `in`, and the name of their first node.
fn ladder(receiver: &Receiver, frequency: f64) -> (Vec<String>, String) {
    let in_series =
        |stage: &Vec<Component>| stage.iter().any(|each| each.placement == Placement::Series);
    let series = receiver.components().filter(in_series).count();
    let node = |passed: usize| match passed {
        _ if passed == series => "in".to_owned(),
        0 => "ant".to_owned(),
        _ => format!("n{passed}"),
    };
    let (mut lines, mut passed) = (Vec::new(), 0);
    for stage in receiver.components() {
        for each in &stage {
            let to = match each.placement {
                Placement::Series => node(passed + 1),
                Placement::Shunt => "0".to_owned(),
            };
            lines.extend(component(each, &format!("{} {to}", node(passed)), frequency));
        }
        passed += usize::from(in_series(&stage));
    }
    (lines, node(0))
}

/// The amplifier's capacitance and noise, and the node `out`, which follows `in`.
fn amplifier(receiver: &Receiver, frequency: f64) -> Vec<String> {
    let (amplifier, thermal) =
        (&receiver.amplifier, (4.0 * BOLTZMANN * receiver.temperature * NOISE_RESISTOR).sqrt());
    let mut lines = vec![
        "* The amplifier. Its noise at this frequency is that of Ren and Rin, scaled.".to_owned(),
    ];
    lines.extend(
        (amplifier.capacitance > 0.0).then(|| format!("Camp in 0 {:e}", amplifier.capacitance)),
    );
    lines.extend([
        format!("Ren en 0 {NOISE_RESISTOR:e}"),
        format!("Een out in en 0 {:e}", amplifier.voltage_noise_at(frequency) / thermal),
        format!("Rin inoise 0 {NOISE_RESISTOR:e}"),
        format!("Gin in 0 inoise 0 {:e}", amplifier.current_noise / thermal),
    ]);
    lines
}

/// The netlist of one front end.
pub(super) fn netlist(outcome: &Outcome) -> String {
    let (worst, receiver) = (&outcome.scores.worst, &outcome.design.receiver);
    let frequency = worst.frequency;
    let sample =
        outcome.circuit().sample(&outcome.mesh.medium(worst.case, worst.altitude), frequency);
    let noise = receiver
        .noise_by_source(frequency, sample.source.impedance())
        .iter()
        .map(|(_, noise)| noise * noise)
        .sum::<f64>()
        .abs()
        .sqrt();
    let (ladder, terminal) = ladder(receiver, frequency);
    let mut lines = vec![
        format!("* whipz front end: {}.", comment(&outcome.scenario.name)),
        format!("* The antenna holds for one point alone, the worst: {}.", comment(&notes::place(&outcome.mesh, worst))),
        format!("* There whipz has kc_re = {:e}, kc_im = {:e}, inoise_spectrum = {noise:e} V/sqrt(Hz).", sample.coefficient.re, sample.coefficient.im),
        "* Run it with: ngspice -b front-end.cir".to_owned(),
        "* The source h*E, the plasma Z_p and the sheath Z_s. Hp and Hs are their resistances, without noise.".to_owned(),
        "Vfield field 0 DC 0 AC 1".to_owned(),
    ];
    lines.extend(impedance("p", ["field", "edge"], sample.source.plasma, frequency));
    lines.extend(impedance("s", ["edge", &terminal], sample.source.sheath, frequency));
    lines.push("* The receiver.".to_owned());
    lines.extend(ladder);
    lines.extend(amplifier(receiver, frequency));
    lines.extend([
        "* A leak too small to matter gives the nodes between capacitors an operating point."
            .to_owned(),
        format!(
            ".options rshunt=1e20 pivtol=1e-30 temp={0:.2} tnom={0:.2}",
            receiver.temperature - 273.15
        ),
        format!(".ac lin 1 {frequency:e} {frequency:e}"),
        format!(".noise v(out) Vfield lin 1 {frequency:e} {frequency:e}"),
        CONTROL.to_owned(),
    ]);
    lines.join("\n") + "\n"
}
