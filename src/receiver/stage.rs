//! What a stage of the receiver must say of itself, and the list of the kinds there are.

use super::chain::Signal;
use super::component::Component;
use super::dc::DcSource;
use super::noise::{Listener, Paths};
use super::poles::Admittance;
use super::{Follower, Section};

/// One kind of stage. Frequencies are in Hz, and `index` is the stage's place in the receiver.
pub(super) trait StageKind {
    /// Its chain matrix: turns the signal at its output into that at its input.
    fn chain(&self, frequency: f64, signal: &mut Signal);

    /// Adds its own noise, and moves the `paths` from its input to its output.
    fn noise(&self, index: usize, frequency: f64, paths: &mut Paths<impl Listener>);

    /// Moves the source that the circuit is at DC from its input to its output.
    fn dc(&self, source: &mut DcSource);

    /// Moves the admittance towards the antenna, whose zeros are the poles, from its input to its output.
    fn poles(&self, admittance: &mut Admittance);

    /// What the netlist and the schematic show for it, from its input to its output.
    fn components(&self, index: usize) -> Vec<Component<'_>>;

    /// Whether it makes no noise.
    fn is_silent(&self) -> bool;
}

/// One stage of a receiver.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Stage {
    Section(Section),
    Follower(Follower),
}

/// `$call`, with `$kind` as whichever [`StageKind`] the `$stage` is.
macro_rules! with_kind {
    ($stage:expr, $kind:ident => $call:expr) => {
        match $stage {
            Stage::Section($kind) => $call,
            Stage::Follower($kind) => $call,
        }
    };
}

impl Stage {
    #[inline(always)]
    pub(super) fn chain(&self, frequency: f64, signal: &mut Signal) {
        with_kind!(self, kind => kind.chain(frequency, signal));
    }

    #[inline(always)]
    pub(super) fn noise(&self, index: usize, frequency: f64, paths: &mut Paths<impl Listener>) {
        with_kind!(self, kind => kind.noise(index, frequency, paths));
    }

    pub(super) fn dc(&self, source: &mut DcSource) {
        with_kind!(self, kind => kind.dc(source));
    }

    pub(super) fn poles(&self, admittance: &mut Admittance) {
        with_kind!(self, kind => kind.poles(admittance));
    }

    pub fn components(&self, index: usize) -> Vec<Component<'_>> {
        with_kind!(self, kind => kind.components(index))
    }

    pub fn is_silent(&self) -> bool {
        with_kind!(self, kind => kind.is_silent())
    }

    pub fn section(&self) -> Option<&Section> {
        if let Self::Section(section) = self { Some(section) } else { None }
    }
}
