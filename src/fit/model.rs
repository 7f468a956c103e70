//! What a front end shows on the bench, and how far that is from what was read.
//!
//! Behind a dummy of impedance Z the amplifier's input is 1/(A + C·Z) of the generator's voltage,
//! where A and C are of the receiver's chain matrix.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::problem::{Design, Slot};
use crate::receiver::{Lumped, in_parallel};
use crate::units::{Dimension, to_db};

/// The amplifier's input against the generator, behind one dummy and at one frequency.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reading {
    /// In its file, from 1.
    pub line: usize,
    /// The index in [`Setup::dummies`].
    pub dummy: usize,
    /// Hz.
    pub frequency: f64,
    /// dB.
    pub gain: Option<f64>,
    /// rad; positive where the amplifier's input leads.
    pub phase: Option<f64>,
}

/// How well the bench is known.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Accuracy {
    /// The standard deviation of a gain, dB.
    pub gain: f64,
    /// That of a phase, rad.
    pub phase: f64,
    /// The tolerance of a dummy's parts, as a share.
    pub dummy: f64,
}

/// A front end, and the dummies that drive it in turn.
#[derive(Debug, Clone)]
pub(crate) struct Setup {
    pub design: Design,
    pub dummies: Vec<Lumped>,
    /// The ratio by which the meter reads high: 1, unless it is connected behind an amplifier.
    pub meter: f64,
}

/// One value of a [`Setup`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Quantity {
    Design(Slot),
    /// Of the dummy at this index.
    DummyResistance(usize),
    DummyCapacitance(usize),
    Meter,
}

impl Quantity {
    /// `R3`, or `dummy 2 C`.
    pub fn label(self) -> String {
        match self {
            Self::Design(slot) => slot.label(),
            Self::DummyResistance(index) => format!("dummy {} R", index + 1),
            Self::DummyCapacitance(index) => format!("dummy {} C", index + 1),
            Self::Meter => "meter".to_owned(),
        }
    }

    /// The index of the dummy that it is a part of.
    pub(super) fn dummy(self) -> Option<usize> {
        match self {
            Self::DummyResistance(index) | Self::DummyCapacitance(index) => Some(index),
            Self::Design(_) | Self::Meter => None,
        }
    }

    pub fn dimension(self) -> Dimension {
        match self {
            Self::Design(slot) => slot.dimension(),
            Self::DummyResistance(_) => Dimension::Resistance,
            Self::DummyCapacitance(_) => Dimension::Capacitance,
            Self::Meter => Dimension::Number,
        }
    }
}

impl Setup {
    pub fn get(&self, quantity: Quantity) -> f64 {
        match quantity {
            Quantity::Design(slot) => self.design.get(slot),
            Quantity::DummyResistance(index) => self.dummies[index].resistance,
            Quantity::DummyCapacitance(index) => self.dummies[index].capacitance,
            Quantity::Meter => self.meter,
        }
    }

    pub fn set(&mut self, quantity: Quantity, value: f64) {
        match quantity {
            Quantity::Design(slot) => self.design.set(slot, value),
            Quantity::DummyResistance(index) => self.dummies[index].resistance = value,
            Quantity::DummyCapacitance(index) => self.dummies[index].capacitance = value,
            Quantity::Meter => self.meter = value,
        }
    }

    /// `dummy 2: 1 MΩ ‖ 100 pF`.
    pub fn describe(&self, dummy: usize) -> String {
        let [r, c] = self.dummies[dummy].parts();
        format!("dummy {}: {}", dummy + 1, in_parallel(r, c, 3))
    }

    /// What the meter shows behind that dummy at `frequency` (Hz), as a ratio.
    pub fn transfer(&self, dummy: usize, frequency: f64) -> Complex64 {
        let source = self.dummies[dummy].impedance(TAU * frequency);
        self.meter * self.design.receiver.chain(frequency).coefficient(source).inv()
    }

    /// By how much a reading's gain (dB) and its phase (rad) exceed this setup's, where they were read.
    pub fn excess(&self, reading: &Reading) -> [Option<f64>; 2] {
        let own = self.transfer(reading.dummy, reading.frequency);
        [
            reading.gain.map(|gain| gain - to_db(own.norm())),
            reading.phase.map(|phase| (Complex64::cis(phase) / own).arg()),
        ]
    }
}

/// What is known of a value before the bench. It is a normal distribution.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Prior {
    /// It has the variance of a value that is uniform within this tolerance, in SI.
    Within(f64),
    /// It may be off by any factor.
    Vague,
}

/// The standard deviation of a vague value's logarithm: a wrong prefix is within 1.5 of these.
const VAGUE_NEPERS: f64 = 5.0;

impl Prior {
    /// The value that lies so many standard deviations from the `nominal` one.
    pub fn value(self, nominal: f64, deviations: f64) -> f64 {
        match self {
            Self::Within(tolerance) => nominal + deviations * tolerance / 3_f64.sqrt(),
            Self::Vague => nominal * (deviations * VAGUE_NEPERS).exp(),
        }
    }
}

/// A least-squares problem. Each unknown is counted in its prior's standard deviations from nominal.
#[derive(Debug, Clone)]
pub(super) struct Model {
    pub nominal: Setup,
    pub readings: Vec<Reading>,
    pub accuracy: Accuracy,
    pub unknowns: Vec<(Quantity, Prior)>,
}

impl Model {
    pub fn setup(&self, unknowns: &[f64]) -> Setup {
        let mut setup = self.nominal.clone();
        for (&(quantity, prior), deviations) in self.unknowns.iter().zip(unknowns) {
            setup.set(quantity, prior.value(self.nominal.get(quantity), *deviations));
        }
        setup
    }

    /// The same problem with about `count` of its readings, spread evenly over the frequencies of each dummy.
    pub fn thinned(&self, count: usize) -> Self {
        let mut readings = self.readings.clone();
        readings.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        let (step, mut seen) =
            (readings.len().div_ceil(count), vec![0; self.nominal.dummies.len()]);
        readings.retain(|reading| {
            seen[reading.dummy] += 1;
            (seen[reading.dummy] - 1) % step == 0
        });
        Self { readings, ..self.clone() }
    }

    /// The excess of each gain and phase that was read, in the meter's standard deviations.
    pub fn misfits(&self, unknowns: &[f64]) -> Vec<f64> {
        self.misfits_behind(None, unknowns)
    }

    /// The same, with zeros for the readings behind any other than this `dummy`, if one is given.
    pub fn misfits_behind(&self, dummy: Option<usize>, unknowns: &[f64]) -> Vec<f64> {
        let (setup, Accuracy { gain, phase, .. }) = (self.setup(unknowns), self.accuracy);
        let excess = |reading: &Reading| match dummy {
            Some(dummy) if dummy != reading.dummy => {
                [reading.gain, reading.phase].map(|read| read.and(Some(0.0)))
            }
            _ => setup.excess(reading),
        };
        let of = |reading| excess(reading).into_iter().zip([gain, phase]);
        let excesses = self.readings.iter().flat_map(of);
        excesses.filter_map(|(excess, error)| Some(excess? / error)).collect()
    }
}
