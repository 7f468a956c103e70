//! The front end for SPICE: as a plain subcircuit, and behind the antenna at its worst point as a netlist for ngspice.

use std::f64::consts::TAU;

use super::notes;
use super::summary::one_line;
use crate::constants::{BOLTZMANN, CHARGE};
use crate::impedance::Source;
use crate::problem::{Antennas, Design};
use crate::receiver::{Amplifier, Component, Device, Follower, Lumped, Placement, Receiver};
use crate::run::Outcome;

/// The resistor whose thermal noise stands in for the amplifier's, Ω.
const NOISE_RESISTOR: f64 = 1e3;
/// The current through each of the two diodes whose noise stands in for one that has a corner, A.
const DIODE_CURRENT: f64 = 1e-3;
/// 0 °C, K.
const FREEZING: f64 = 273.15;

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

fn is_in_series(stage: &[Component]) -> bool {
    stage.iter().any(|each| each.placement == Placement::Series)
}

/// Writes the lines of one front end.
struct Writer<'a> {
    design: &'a Design,
    /// The one frequency at which they must hold, Hz; `None` for a subcircuit, which holds at all.
    frequency: Option<f64>,
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    /// The receiver's node after so many stages in series.
    fn node(&self, passed: usize) -> String {
        let series = self.design.receiver.components().filter(|stage| is_in_series(stage)).count();
        match passed {
            _ if passed == series => "in".to_owned(),
            0 => "ant".to_owned(),
            _ => format!("n{passed}"),
        }
    }

    /// The source `kind` + `name` between `nodes`, with white noise of this `density` from a resistor at the node `own`.
    fn white(&mut self, [kind, name, own]: [&str; 3], nodes: &str, density: f64) {
        let thermal = (4.0 * BOLTZMANN * self.design.receiver.temperature * NOISE_RESISTOR).sqrt();
        self.line(format!("R{name} {own} 0 {NOISE_RESISTOR:e}"));
        self.line(format!("{kind}{name} {nodes} {own} 0 {:e}", density / thermal));
    }

    /// The antenna at one `frequency`, from the source h_0·E to the receiver's first node.
    fn antenna(&mut self, source: &Source, frequency: f64) {
        self.line("* The source h*E, the plasma Z_p and the sheath Z_s. Hp and Hs are their resistances, without noise.");
        self.line("Vfield field 0 DC 0 AC 1");
        // The antenna's current flows out of the voltage source `meter`.
        let (mut start, mut meter) = ("field", "Vfield");
        if source.height_ratio != 1.0 || source.noise() > 0.0 {
            self.line("* Vfield has the free-space h. Eheight is h in the plasma over that, and Eplasma the plasma's own noise.");
            self.line(format!("Eheight height 0 field 0 {:e}", source.height_ratio.recip()));
            self.white(["E", "plasma", "pn"], "noisy height", source.noise().sqrt());
            self.line("Vmeter open noisy 0");
            (start, meter) = ("open", "Vmeter");
        }
        let (omega, terminal) = (TAU * frequency, self.node(0));
        let parts = [("p", start, "edge", source.plasma), ("s", "edge", &terminal, source.sheath)];
        for (name, from, to, z) in parts {
            // A current-controlled source makes no noise, and keeps a tiny resistance out of the matrix's diagonal.
            self.line(format!("H{name} {from} {name}_x {meter} {:e}", -z.re + 0.0));
            self.line(match z.im {
                x if x < 0.0 => format!("C{name} {name}_x {to} {:e}", -1.0 / (omega * x)),
                x if x > 0.0 => format!("L{name} {name}_x {to} {:e}", x / omega),
                _ => format!("V{name} {name}_x {to} 0"),
            });
        }
    }

    /// The voltage source E`name` between `nodes`, with the 1/f noise of `input` too.
    ///
    /// SPICE gives a diode a current noise of 2eI + KF·I/f, so KF = 2e·corner. Across its resistance kT/eI that is a
    /// voltage, and the difference of two diodes has no DC and a floor of 2kT/√(eI).
    fn flicker(&mut self, name: &str, nodes: &str, input: &Amplifier) {
        let thermal = BOLTZMANN * self.design.receiver.temperature;
        let gain = input.voltage_noise * (CHARGE * DIODE_CURRENT).sqrt() / (2.0 * thermal);
        let kf = 2.0 * CHARGE * input.noise_corner;
        self.line(format!(".model flicker{name} D(KF={kf:e} AF=1)"));
        self.line(format!("E{name} {nodes} {name}a {name}b {gain:e}"));
        for node in ["a", "b"].map(|side| format!("{name}{side}")) {
            self.line(format!("I{node} 0 {node} {DIODE_CURRENT:e}"));
            self.line(format!("D{node} {node} 0 flicker{name}"));
        }
    }

    /// The noise of an amplifier's `input` at the node `at`, and the node `to`, which follows that. `mark`
    /// ends each name.
    fn input(&mut self, input: &Amplifier, mark: &str, [at, to]: [&str; 2]) {
        let (name, nodes) = (format!("en{mark}"), format!("{to} {at}"));
        match self.frequency {
            Some(at) => self.white(["E", &name, &name], &nodes, input.voltage_noise_at(at)),
            None if input.noise_corner > 0.0 => self.flicker(&name, &nodes, input),
            None => self.white(["E", &name, &name], &nodes, input.voltage_noise),
        }
        let names = ["G", &format!("in{mark}"), &format!("inoise{mark}")];
        self.white(names, &format!("{at} 0"), input.counted_current_noise());
        if self.frequency.is_none() && input.bias_current > 0.0 {
            self.line(format!("Ibias{mark} 0 {at} {:e}", input.bias_current));
        }
    }

    /// The follower, and the node `follow`, which equals its output.
    fn buffer(&mut self, name: &str, follower: &Follower, [from, to]: [&str; 2]) {
        self.line(format!("* {name}, the follower. Ggain is its gain, and Cpole across the 1 ohm of Gload its bandwidth."));
        self.input(&follower.input, "f", [from, "plus"]);
        let [first, second] = follower.lags();
        if second > 0.0 {
            self.line("* Cloop integrates the output's error, so that Cpole is the open loop's second pole instead.");
            self.line(format!("Ggain 0 loop plus 0 {:e}", follower.gain));
            self.line("Gback loop 0 follow 0 1");
            self.line(format!("Cloop loop 0 {first:e}"));
            self.line("Gdrive 0 follow loop 0 1");
        } else {
            self.line(format!("Ggain 0 follow plus 0 {:e}", follower.gain));
        }
        self.line("Gload follow 0 follow 0 1");
        if first > 0.0 {
            self.line(format!("Cpole follow 0 {:e}", if second > 0.0 { second } else { first }));
        }
        self.line(format!("E{name} {to} 0 follow 0 1"));
    }

    /// One component between two nodes.
    fn component(&mut self, Component { name, device, .. }: &Component, ends: [&str; 2]) {
        let nodes = ends.join(" ");
        let measured = match device {
            Device::Resistor(value) | Device::Capacitor(value) => {
                return self.line(format!("{name} {nodes} {value:e}"));
            }
            Device::Buffer(follower) => return self.buffer(name, follower, ends),
            Device::Measured(measured) => measured,
        };
        let (likeness, values) = if let Some(frequency) = self.frequency {
            let (y, omega) = (measured.admittance(frequency), TAU * frequency);
            let parts = [1.0 / y.re, y.im / omega, -1.0 / (omega * y.im)];
            let is_real = |value: &f64| *value > 0.0 && value.is_finite();
            ("equal it at this frequency".to_owned(), parts.map(|it| Some(it).filter(is_real)))
        } else {
            let fit = measured.fit();
            let residual = notes::percent(fit.residual);
            (format!("fit it with a residual of {residual}"), [fit.r, fit.c, None])
        };
        let number = &name[1..];
        self.line(format!("* Section {number} is measured: these parts {likeness}."));
        for (kind, value) in ['R', 'C', 'L'].into_iter().zip(values) {
            if let Some(value) = value {
                self.line(format!("{kind}{number} {nodes} {value:e}"));
            }
        }
    }

    /// The receiver up to the amplifier's input `in`, and the node `out`, which is that with the amplifier's noise,
    /// from zero ohms.
    fn front_end(&mut self) {
        let (design, mut passed) = (self.design, 0);
        self.line("* The receiver.");
        for (stage, number) in design.receiver.components().zip(1..) {
            if let Some(name) = design.part_name(Some(number - 1)) {
                self.line(format!("* Part: {} (stage {number}).", comment(name)));
            }
            for each in &stage {
                let to = match (each.placement, each.guard) {
                    (Placement::Series, _) => self.node(passed + 1),
                    (Placement::Shunt, Some(share)) => {
                        let guard = format!("guard_{}", each.name);
                        self.line(format!("E{guard} {guard} 0 follow 0 {share:e}"));
                        guard
                    }
                    (Placement::Shunt, None) => "0".to_owned(),
                };
                self.component(each, [&self.node(passed), &to]);
            }
            passed += usize::from(is_in_series(&stage));
        }
        let amplifier = &design.receiver.amplifier;
        self.line("* The amplifier's input. Een is its voltage noise, and Gin its current noise.");
        if let Some(name) = design.part_name(None) {
            self.line(format!("* Part: {}.", comment(name)));
        }
        if amplifier.capacitance > 0.0 {
            self.line(format!("Camp in 0 {:e}", amplifier.capacitance));
        }
        self.input(amplifier, "", ["in", "noisy_in"]);
        self.line("Eout out 0 noisy_in 0 1");
    }
}

/// The text of `front-end.lib`.
pub(super) fn subcircuit(outcome: &Outcome) -> String {
    let mut writer = Writer { design: &outcome.design, frequency: None, text: String::new() };
    writer.front_end();
    format!(
        "* whipz front end: {}.\n\
         * One arm, with its noise and bias currents. Ground is the rocket's body. Nothing in it clips.\n\
         * The first pin is the antenna's terminal. The second is the amplifier's input, ahead of its gain, from zero ohms.\n\
         * Use it like this: X1 antenna amplifier front_end\n\
         * Its noise is right if you simulate at {:.2} degrees Celsius.\n\
         .subckt front_end {} out\n{}.ends front_end\n",
        comment(&outcome.scenario.name),
        outcome.design.receiver.temperature - FREEZING,
        writer.node(0),
        writer.text,
    )
}

/// The text of `front-end.cir`.
pub(super) fn netlist(outcome: &Outcome) -> String {
    let (Outcome { design, mesh, .. }, worst) = (outcome, &outcome.scores.worst);
    let (circuit, frequency, back_end) =
        (outcome.circuit(), worst.frequency, design.receiver.back_end);
    let medium = mesh.medium(worst.case, worst.altitude);
    let sample = circuit.sample(&medium, frequency);
    let noise = circuit.noise(&medium, frequency) / circuit.noise_to_field();
    let (time, terminal) = mesh.worst_terminal(&circuit, Antennas::Settling, Receiver::recovery);
    let Lumped { resistance, capacitance } = terminal.lumped(mesh, &circuit);
    let text = format!(
        "* whipz front end: {}.\n\
         * The antenna holds for one point alone, the worst: {}.\n\
         * There whipz has kc_re = {:e}, kc_im = {:e}, inoise_spectrum = {noise:e} V/sqrt(Hz).\n\
         * With the antenna as r = {resistance:e} in parallel with c = {capacitance:e}, it has recovery = {time:e} s.\n\
         * Run it with: ngspice -b front-end.cir\n",
        comment(outcome.name()),
        comment(&notes::place(mesh, worst)),
        sample.coefficient.re,
        sample.coefficient.im,
    );
    let mut writer = Writer { design, frequency: Some(frequency), text };
    writer.antenna(&sample.source, frequency);
    writer.front_end();
    let mut last = "out";
    if let Some(adc) = back_end.adc {
        let own = adc.noise() / back_end.transfer(frequency) / f64::from(adc.arms).sqrt();
        let aliased = circuit.aliased(&medium, &medium.load(&circuit.electrode), frequency);
        let share = own.hypot(aliased.sqrt());
        writer.line(
            "* This arm's share of the ADC's noise and of the aliased noise, as they would be at the amplifier's input.",
        );
        writer.white(["E", "adc", "adc"], "sampled out", share);
        last = "sampled";
    }
    let celsius = design.receiver.temperature - FREEZING;
    writer.line(format!(
        "* A leak too small to matter gives the nodes between capacitors an operating point.\n\
         .options rshunt=1e20 pivtol=1e-30 temp={celsius:.2} tnom={celsius:.2}\n\
         .ac lin 1 {frequency:e} {frequency:e}\n\
         .noise v({last}) Vfield lin 1 {frequency:e} {frequency:e}\n{CONTROL}"
    ));
    writer.text
}
