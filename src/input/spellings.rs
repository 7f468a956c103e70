//! Every spelling of a unit that the manual lists means the same in a scenario, a flag, a heading and a cell.

use std::f64::consts::{PI, SQRT_2};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::table::units::{self, Unit};
use super::table::{self, Choices, Quantity, Wanted};
use crate::problem::{InputValue, Slot};
use crate::run::Scenario;
use crate::units::vocabulary::Form;

/// A scenario whose values are replaced one at a time.
const SCENARIO: &str = "\
model: {c: 20 pF}
antenna: {kind: dipole, length: LENGTH, radius: 5 mm}
receiver: [shunt: {r: RESISTOR, c: CAPACITOR}]
amplifier: {gain: GAIN, voltage_noise: NOISE, max_output: OUTPUT}
adc: {full_scale: 2.5 V, bits: 16, rate: RATE}
signal: {weakest: WEAKEST, strongest: STRONGEST}
spin: SPIN
";

/// The number that states a value in SI in some unit.
type Stated = fn(f64) -> f64;

struct Kind {
    /// Its place in [`SCENARIO`], and its name for `--set`.
    names: [&'static str; 2],
    /// In SI. The values that are tried run from this to twice this.
    least: f64,
    read: fn(&Scenario) -> f64,
    columns: &'static [Unit],
    /// What a column gives for one in SI: lengths are in km there, and waves are rms values.
    in_column: f64,
    /// Units that are set apart by commas.
    spellings: &'static [(&'static str, Stated)],
}

fn decibels(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

const KINDS: [Kind; 10] = [
    Kind {
        names: ["RESISTOR", "R1"],
        least: 1e7,
        read: |it| it.problem.template.get(Slot::Resistor(0)),
        columns: units::OHMS,
        in_column: 1.0,
        spellings: &[("MΩ,Mohm,megohm", |x| x / 1e6), ("kΩ", |x| x / 1e3), ("ohm", |x| x)],
    },
    Kind {
        names: ["CAPACITOR", "C1"],
        least: 1e-11,
        read: |it| it.problem.template.get(Slot::Capacitor(0)),
        columns: units::FARADS,
        in_column: 1.0,
        spellings: &[("pF", |x| x * 1e12), ("µF,uF", |x| x * 1e6)],
    },
    Kind {
        names: ["LENGTH", "length"],
        least: 1.0,
        read: |it| it.problem.template.get(Slot::Length),
        columns: units::TRACKED,
        in_column: 1e-3,
        spellings: &[
            ("m", |x| x),
            ("cm", |x| x * 100.0),
            ("ft", |x| x / 0.3048),
            ("inch", |x| x / 0.0254),
        ],
    },
    Kind {
        names: ["RATE", "adc.rate"],
        least: 2e5,
        read: |it| it.problem.template.receiver.back_end.adc.unwrap().rate,
        columns: units::FREQUENCY,
        in_column: 1.0,
        spellings: &[("kHz,khz,kSPS,kS/s,kSa/s", |x| x / 1e3), ("MSPS", |x| x / 1e6)],
    },
    Kind {
        names: ["SPIN", "spin"],
        least: 2.0,
        read: |it| it.problem.template.get(Slot::Spin),
        columns: units::FREQUENCY,
        in_column: 1.0,
        spellings: &[("rpm", |x| x * 60.0), ("rad/s", |x| x * 2.0 * PI), ("deg/s", |x| x * 360.0)],
    },
    Kind {
        names: ["GAIN", "amplifier.gain"],
        least: 10.0,
        read: |it| it.problem.template.get(Slot::AmplifierGain),
        columns: units::GAIN,
        in_column: 1.0,
        spellings: &[("x,V/V", |x| x), ("dB", decibels)],
    },
    Kind {
        names: ["OUTPUT", "amplifier.max_output"],
        least: 2.0,
        read: |it| it.problem.template.get(Slot::Input(None, InputValue::MaxOutput)),
        columns: units::RECORDED,
        in_column: 1.0 / SQRT_2,
        spellings: &[
            ("Vpk,Vp,V peak", |x| x),
            ("Vpp,Vp-p", |x| 2.0 * x),
            ("mVrms", |x| 1e3 * x / SQRT_2),
            ("dBV", |x| decibels(x / SQRT_2)),
        ],
    },
    Kind {
        names: ["STRONGEST", "signal.strongest"],
        least: 0.02,
        read: |it| it.problem.template.context.signal.strongest.unwrap(),
        columns: units::FIELD,
        in_column: 1.0 / SQRT_2,
        spellings: &[
            ("mV/m peak", |x| 1e3 * x),
            ("mVpp/m", |x| 2e3 * x),
            ("mVrms/m", |x| 1e3 * x / SQRT_2),
            ("dBµV/m", |x| decibels(1e6 * x / SQRT_2)),
        ],
    },
    Kind {
        names: ["NOISE", "amplifier.voltage_noise"],
        least: 5e-9,
        read: |it| it.problem.template.get(Slot::Input(None, InputValue::VoltageNoise)),
        columns: units::RECORDED,
        in_column: 1.0,
        spellings: &[("nV/√Hz,nV/rtHz,nV/sqrt(Hz),nV/Hz^0.5", |x| 1e9 * x), ("V²/Hz", |x| x * x)],
    },
    Kind {
        names: ["WEAKEST", "signal.weakest"],
        least: 1e-6,
        read: |it| it.problem.template.context.signal.weakest.as_ref().unwrap().points[0][1],
        columns: units::FIELD,
        in_column: 1.0,
        spellings: &[
            ("µV/m/rtHz", |x| 1e6 * x),
            ("(V/m)^2/Hz", |x| x * x),
            ("dBµV/m/√Hz", |x| decibels(1e6 * x)),
        ],
    },
];

fn spellings() -> impl Iterator<Item = (&'static Kind, &'static str, Stated)> {
    KINDS.iter().flat_map(|kind| {
        let each = move |(units, stated): &(&'static str, Stated)| {
            let stated = *stated;
            units.split(',').map(move |unit| (kind, unit, stated))
        };
        kind.spellings.iter().flat_map(each)
    })
}

/// The scenario with `text` for the value of `kind`.
fn scenario(kind: &Kind, text: &str) -> Scenario {
    let own = SCENARIO.replace(kind.names[0], &format!("'{text}'"));
    let whole =
        KINDS.iter().fold(own, |text, it| text.replace(it.names[0], &format!("{:e}", it.least)));
    Scenario::parse(&whole, "s.yaml").unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The amplitude in the one `cell` under `heading`.
fn in_table(kind: &Kind, heading: &str, cell: &str) -> f64 {
    const INDEX: Quantity = Quantity::new("index", "index", &[]).named("index");
    const WANTED: Wanted = Wanted::all_of(&[&INDEX], "an index");
    let (text, choices) = (format!("index,{heading}\n7,{cell}\n"), Choices::default());
    let table = table::open_one(text.as_bytes(), &WANTED, &choices).unwrap().whole().unwrap();
    let (quantity, mut picker) =
        (Quantity::new("size", "size", kind.columns).named("size"), table.picker(&choices));
    let amounts = picker
        .require(&quantity)
        .and_then(|found| table.take_amounts(&mut picker, &quantity, found));
    let amount = amounts.unwrap_or_else(|error| panic!("{text}: {error}"))[0].unwrap();
    let value =
        if amount.unit.form == Form::Squared { amount.value().sqrt() } else { amount.value() };
    value / kind.in_column
}

#[test]
fn a_quantity_comes_back_from_every_spelling_in_every_place() {
    let config = Config { cases: 3, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let check = |(share, is_spaced): (f64, bool)| {
        for (kind, unit, stated) in spellings() {
            let value = share * kind.least;
            let number = format!("{:e}", stated(value));
            let text = format!("{number}{}{unit}", if is_spaced { " " } else { "" });
            let other = scenario(kind, &format!("{:e}", kind.least));
            let found = [
                (kind.read)(&scenario(kind, &text)),
                (kind.read)(&other.with_values(&[(kind.names[1], &text)]).unwrap()),
                in_table(kind, &format!("size ({unit})"), &number),
                in_table(kind, "size", &text),
            ];
            prop_assert!(
                found.iter().all(|it| (it / value - 1.0).abs() < 1e-12),
                "{text}: {found:?}"
            );
        }
        Ok(())
    };
    runner.run(&(1.0..2.0, any::<bool>()), check).unwrap();
}

#[test]
fn the_spellings_that_are_tried_are_those_of_the_manual() {
    let manual = include_str!("../../docs/scenario.md");
    let table = manual.split("| of | units |").nth(1).unwrap().split("\n\n").next().unwrap();
    let mut listed: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    let mut tried: Vec<&str> = spellings().map(|(_, unit, _)| unit).collect();
    listed.sort_unstable();
    tried.sort_unstable();
    assert_eq!(listed, tried);
}
