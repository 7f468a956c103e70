//! The receiver at DC: its paths to ground, and the offsets that bias currents leave.
//!
//! A bias current's sign is not known, so offsets add in size.

use super::{Amplifier, Lumped, Placement, Receiver, Section, Stage};

/// The circuit from the antenna to some point, as a source at DC.
#[derive(Debug, Clone, Copy)]
pub(super) struct DcSource {
    /// Ω, with the guards at ground; infinite if there is no path.
    resistance: f64,
    /// The share of that path which ends at ground. The rest ends at the follower's output.
    grounded: f64,
    /// V.
    offset: f64,
    /// At the follower's input, once that is passed: its offset in V, and why it floats, if it does.
    follower: Option<(f64, Option<Floating>)>,
}

/// An input that has no DC path to ground.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Floating {
    Follower,
    /// The follower's, because a guard cancels the only path.
    Guarded,
    Amplifier,
}

impl Floating {
    /// The fault and its remedy, each as a clause.
    pub fn words(self) -> [&'static str; 2] {
        match self {
            Self::Follower => [
                "the follower's input has no DC path to ground",
                "add a shunt resistor ahead of the follower, after any series capacitor",
            ],
            Self::Guarded => [
                "the guard cancels the only DC path from the follower's input to ground",
                "guard less than the whole of that resistor",
            ],
            Self::Amplifier => [
                "the amplifier's input has no DC path to ground",
                "add a shunt resistor after the last series capacitor",
            ],
        }
    }
}

impl DcSource {
    pub fn add_series(&mut self, resistance: f64) {
        self.resistance += resistance;
        if resistance.is_infinite() {
            self.offset = 0.0;
        }
    }

    /// The share `guard` of it returns to the follower's output.
    pub fn add_shunt(&mut self, conductance: f64, guard: f64) {
        if conductance == 0.0 || self.resistance == 0.0 {
            return;
        }
        let behind = self.resistance.recip();
        self.resistance = (behind + conductance).recip();
        self.grounded = (self.grounded * behind + (1.0 - guard) * conductance) * self.resistance;
        self.offset *= behind * self.resistance;
    }

    /// Passes a follower of that `gain`, whose guards raise the resistance that its `input` sees.
    pub fn follow(&mut self, gain: f64, input: &Amplifier) {
        let resistance = self.resistance / (1.0 - gain + gain * self.grounded);
        let cause =
            if self.resistance.is_infinite() { Floating::Follower } else { Floating::Guarded };
        let own = input.offset(resistance);
        let follower = Some((own, resistance.is_infinite().then_some(cause)));
        *self = Self { resistance: 0.0, grounded: 1.0, offset: gain * own, follower };
    }
}

impl Receiver {
    fn at_dc(&self, antenna: Lumped) -> DcSource {
        let mut source =
            DcSource { resistance: antenna.resistance, grounded: 1.0, offset: 0.0, follower: None };
        self.stages.iter().for_each(|stage| stage.dc(&mut source));
        source
    }

    /// The inputs that float behind that `antenna`, the follower's first.
    pub fn floating(&self, antenna: Lumped) -> impl Iterator<Item = Floating> + use<> {
        let source = self.at_dc(antenna);
        let follower = source.follower.and_then(|(_, floating)| floating);
        follower.into_iter().chain(source.resistance.is_infinite().then_some(Floating::Amplifier))
    }

    /// What the bias currents leave on the amplifier's input, V. It has no bound if the follower's
    /// has none: a saturated follower passes nothing, whatever blocks DC behind it.
    pub fn offset(&self, antenna: Lumped) -> f64 {
        let source = self.at_dc(antenna);
        match source.follower {
            Some((f64::INFINITY, _)) => f64::INFINITY,
            _ => source.offset + self.amplifier.offset(source.resistance),
        }
    }

    /// What the follower's bias current leaves on its own input, V; 0 with no follower.
    pub fn follower_offset(&self, antenna: Lumped) -> f64 {
        self.at_dc(antenna).follower.map_or(0.0, |(offset, _)| offset)
    }

    /// The share of a steady voltage on the antenna that reaches the follower's output, or with `None` the
    /// amplifier's input.
    pub fn dc_gain(&self, follower: Option<usize>) -> f64 {
        let is_block = |(index, section): (usize, &Section)| {
            section.placement == Placement::Series
                && section.r.is_none()
                && follower.is_none_or(|follower| index < follower)
        };
        match follower {
            _ if self.sections().any(is_block) => 0.0,
            Some(_) => self.chain_to_follower(0.0).a.norm().recip(),
            None => self.chain(0.0).a.norm().recip(),
        }
    }

    /// Whether the amplifier or the follower has a bias current.
    pub fn has_bias(&self) -> bool {
        self.inputs().any(|(_, input)| input.bias_current > 0.0)
    }
}

/// The receiver as the antenna sees it at DC: a resistance to the body, and a current beside it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct DcLoad {
    /// Ω; infinite if there is no path. A guard raises it.
    pub resistance: f64,
    /// The size of the bias current that reaches the antenna, A.
    pub current: f64,
}

impl DcLoad {
    pub const OPEN: Self = Self { resistance: f64::INFINITY, current: 0.0 };
}

impl Receiver {
    /// Only the first input can reach the antenna, and none behind a series capacitor.
    pub fn dc_load(&self) -> DcLoad {
        let (index, gain, input) = match self.follower() {
            Some((index, follower)) => (index, follower.gain, &follower.input),
            None => (self.stages.len(), 0.0, &self.amplifier),
        };
        let ahead = &self.stages[..index];
        let is_block = |stage: &Stage| {
            stage.section().is_some_and(|own| own.placement == Placement::Series && own.r.is_none())
        };
        let (reached, guards, bias) = match ahead.iter().position(is_block) {
            Some(block) => (&ahead[..block], 0.0, 0.0),
            None => (ahead, gain, input.bias_current),
        };
        // The voltage and the current at the terminal, from those at the far end and the voltage on the guards.
        let at_terminal = |mut voltage: f64, mut current: f64, guards: f64| {
            for section in reached.iter().rev().filter_map(Stage::section) {
                let Some(r) = section.r else { continue };
                match section.placement {
                    Placement::Series => voltage += current * r,
                    Placement::Shunt => {
                        current += (voltage - section.guard.unwrap_or(0.0) * guards) / r
                    }
                }
            }
            (voltage, current)
        };
        let (voltage, current) = at_terminal(1.0, 0.0, guards);
        let conductance = (current / voltage).max(0.0);
        let (voltage, current) = at_terminal(0.0, bias, 0.0);
        DcLoad { resistance: conductance.recip(), current: (current - conductance * voltage).abs() }
    }
}
