//! The antenna, the receiver and their values, as a program states them.

use crate::error::{Error, Result};
use crate::problem::{InputValue, Slot, Tolerance};
use crate::run::keys::{self, DesignValue, OneOrMore, Text, TextOr, ValueKeys};
use crate::units::{Believable, Dimension};

/// What a key holds that is given this `value`.
pub(super) fn quantity(value: f64, dimension: Dimension) -> Option<Text> {
    Some(Text::quantity(value, dimension))
}

/// A `quantity` that is given as text, in SI. `what` names it in an error.
pub(super) fn parsed(believable: Believable, what: &str, quantity: &str) -> Result<f64> {
    believable.parse(quantity).map_err(|why| Error::input(format!("{what}: {why}")))
}

fn material(density: f64, modulus: f64) -> Option<TextOr<keys::Material>> {
    Some(TextOr::Keys(keys::Material {
        density: quantity(density, Dimension::Density),
        modulus: quantity(modulus, Dimension::Modulus),
    }))
}

#[derive(Debug, Clone)]
enum Form {
    Fixed(f64),
    Range([f64; 2]),
    Choices(Vec<f64>),
}

/// One design value: fixed, or free for the search to choose. A plain `f64` is a fixed one.
///
/// ```
/// let resistor = whipz::Spec::range(1e5, 1e9).standard(24).with_tolerance(0.01);
/// ```
#[derive(Debug, Clone)]
pub struct Spec {
    form: Form,
    series: Option<u32>,
    tolerance: Option<Tolerance>,
    mismatch: Option<Tolerance>,
}

impl From<f64> for Spec {
    fn from(value: f64) -> Self {
        Self::fixed(value)
    }
}

impl Spec {
    fn new(form: Form) -> Self {
        Self { form, series: None, tolerance: None, mismatch: None }
    }

    /// This value alone.
    pub fn fixed(value: f64) -> Self {
        Self::new(Form::Fixed(value))
    }

    /// Any value from `min` to `max`.
    pub fn range(min: f64, max: f64) -> Self {
        Self::new(Form::Range([min, max]))
    }

    /// One of `values`.
    pub fn choices(values: impl IntoIterator<Item = f64>) -> Self {
        Self::new(Form::Choices(values.into_iter().collect()))
    }

    /// Keeps a resistor or a capacitor to the series with this many values in a decade: 24 for E24.
    #[must_use]
    pub fn standard(self, series: u32) -> Self {
        Self { series: Some(series), ..self }
    }

    /// A build may be off by this share of the value, either way.
    #[must_use]
    pub fn with_tolerance(self, share: f64) -> Self {
        Self { tolerance: Some(Tolerance::Relative(share)), ..self }
    }

    /// A build may be off by this amount, either way.
    #[must_use]
    pub fn with_absolute_tolerance(self, amount: f64) -> Self {
        Self { tolerance: Some(Tolerance::Absolute(amount)), ..self }
    }

    /// Each arm of a pair may lie this share of the value from the pair's mean. It takes the tolerance's place
    /// in the common-mode rejection, and 0 says that the arms are matched.
    #[must_use]
    pub fn with_mismatch(self, share: f64) -> Self {
        Self { mismatch: Some(Tolerance::Relative(share)), ..self }
    }

    /// The same as [`Self::with_mismatch`], as an amount.
    #[must_use]
    pub fn with_absolute_mismatch(self, amount: f64) -> Self {
        Self { mismatch: Some(Tolerance::Absolute(amount)), ..self }
    }

    /// What the key of `slot` holds when it is given this.
    pub(super) fn stated(self, slot: Slot) -> Option<DesignValue> {
        let number = |value: f64| Text::quantity(value, slot.dimension());
        let margin = |margin: Tolerance| Text::tolerance(margin, slot.dimension());
        let mut keys = ValueKeys {
            series: self.series.map(|count| format!("E{count}").into()),
            tolerance: self.tolerance.map(margin),
            mismatch: self.mismatch.map(margin),
            ..ValueKeys::default()
        };
        match self.form {
            Form::Fixed(value) => keys.value = Some(number(value)),
            Form::Range(ends) => [keys.min, keys.max] = ends.map(number).map(Some),
            Form::Choices(values) => {
                keys.choices = Some(OneOrMore::List(values.into_iter().map(number).collect()));
            }
        }
        Some(keys.into())
    }
}

/// Methods that each set the design value of their name in `self.block()`.
macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $slot:expr,)+) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(mut self, value: impl Into<Spec>) -> Self {
            self.block().$name = value.into().stated($slot);
            self
        }
    )+};
}

/// The methods that a follower and an amplifier share. A value has the same key in both.
macro_rules! active_part_methods {
    () => {
        setters! {
            /// From its input to ground, F.
            capacitance: Slot::Input(None, InputValue::Capacitance),
            /// A.
            bias_current: Slot::Input(None, InputValue::BiasCurrent),
            /// V/√Hz, well above the corner.
            voltage_noise: Slot::Input(None, InputValue::VoltageNoise),
            /// Hz; below it the voltage noise's power rises as 1/f.
            noise_corner: Slot::Input(None, InputValue::NoiseCorner),
            /// A/√Hz.
            current_noise: Slot::Input(None, InputValue::CurrentNoise),
            /// Its output clips at this many volts either way.
            max_output: Slot::Input(None, InputValue::MaxOutput),
        }

        /// One of `options`, for the search to pick. What is set on the result holds for them all.
        pub fn choices(options: impl IntoIterator<Item = Self>) -> Self {
            let mut all = Self::default();
            let options = options.into_iter().map(|option| option.keys).collect();
            all.keys.choices = Some(Box::new(OneOrMore::List(options)));
            all
        }

        /// Its name in the summary, the schematic and the parts list.
        #[must_use]
        pub fn part(mut self, name: &str) -> Self {
            self.keys.part = Some(name.into());
            self
        }
    };
}

/// An antenna. What is not set takes the default of `docs/antennas.md`.
#[derive(Debug, Clone)]
pub struct AntennaSpec {
    pub(super) keys: keys::Antenna,
}

impl AntennaSpec {
    fn new(kind: &str, length: Spec, radius: Spec) -> Self {
        let keys = keys::Antenna {
            kind: Some(kind.into()),
            length: length.stated(Slot::Length),
            radius: radius.stated(Slot::Radius),
            ..keys::Antenna::default()
        };
        Self { keys }
    }

    fn block(&mut self) -> &mut keys::Antenna {
        &mut self.keys
    }

    /// One wire, or several ribs, against the rocket's body. Sizes are those of one, in m.
    pub fn whip(length: impl Into<Spec>, radius: impl Into<Spec>) -> Self {
        Self::new("whip", length.into(), radius.into())
    }

    /// Two opposite wires, each with its own front end. Sizes are those of one, in m.
    pub fn dipole(length: impl Into<Spec>, radius: impl Into<Spec>) -> Self {
        Self::new("dipole", length.into(), radius.into())
    }

    /// Two spheres of that `radius` on booms of that `length`, in m.
    pub fn spheres(length: impl Into<Spec>, radius: impl Into<Spec>) -> Self {
        Self::new("spheres", length.into(), radius.into())
    }

    /// The rocket's body, in m.
    #[must_use]
    pub fn body(mut self, radius: f64, length: f64) -> Self {
        let [radius, length] = [radius, length].map(|size| quantity(size, Dimension::Length));
        self.keys.body = Some(TextOr::Keys(keys::Body { radius, length }));
        self
    }

    /// A dipole or a sphere pair with nothing between its arms.
    #[must_use]
    pub fn without_body(mut self) -> Self {
        self.keys.body = Some(TextOr::Text("none".into()));
        self
    }

    /// One whip on the axis, ahead of the nose.
    #[must_use]
    pub fn on_nose(mut self) -> Self {
        self.keys.mount = Some("nose".into());
        self
    }

    /// What the elements are made of: kg/m³, and Young's modulus in Pa.
    #[must_use]
    pub fn material(mut self, density: f64, modulus: f64) -> Self {
        self.keys.material = material(density, modulus);
        self
    }

    /// Sets each wire of a dipole on a boom of this length, m. Spheres have booms already.
    ///
    /// ```
    /// let antenna = whipz::AntennaSpec::dipole(0.5, 6e-3).boom_length(2.3).grounded_boom().gap(0.03);
    /// ```
    #[must_use]
    pub fn boom_length(mut self, value: impl Into<Spec>) -> Self {
        self.boom().length = value.into().stated(Slot::BoomLength);
        self
    }

    /// Makes the booms conductors that are joined to the body. Otherwise they are insulators.
    #[must_use]
    pub fn grounded_boom(mut self) -> Self {
        self.boom().grounded = Some("true".into());
        self
    }

    /// What the booms are made of, as for [`Self::material`]. The default is fibreglass.
    #[must_use]
    pub fn boom_material(mut self, density: f64, modulus: f64) -> Self {
        self.boom().material = material(density, modulus);
        self
    }

    fn boom(&mut self) -> &mut keys::Boom {
        self.keys.boom.get_or_insert_default()
    }

    setters! {
        /// The number of a whip's ribs.
        elements: Slot::Elements,
        /// A rib's angle from the nose direction, rad.
        cant: Slot::Cant,
        /// How far behind the nose the elements are rooted, m.
        position: Slot::Position,
        /// The insulator at a wire's root, or between a sphere and its grounded boom, m.
        gap: Slot::Gap,
        /// Of a tube, or of a sphere's shell, m.
        wall: Slot::Wall,
        /// Of a boom, m.
        boom_radius: Slot::BoomRadius,
        /// Of a boom's tube, m.
        boom_wall: Slot::BoomWall,
        /// On the end of each element, kg.
        tip_mass: Slot::TipMass,
        /// A measured C_p0, F, in place of the computed one.
        capacitance: Slot::MeasuredCapacitance,
        /// A measured h, m, in place of the computed one.
        effective_height: Slot::MeasuredHeight,
    }
}

/// One stage of the receiver.
#[derive(Debug, Clone)]
pub struct StageSpec {
    pub(super) keys: keys::Stage,
}

impl StageSpec {
    /// A section in the signal's path. Give it a resistor, a capacitor, or both in parallel.
    pub fn series() -> Self {
        Self { keys: keys::Stage { series: Some(keys::Section::default()), ..Default::default() } }
    }

    /// A section from the signal to ground.
    pub fn shunt() -> Self {
        Self { keys: keys::Stage { shunt: Some(keys::Section::default()), ..Default::default() } }
    }

    /// The receiver's one follower.
    pub fn follower(follower: FollowerSpec) -> Self {
        Self { keys: keys::Stage { follower: Some(follower.keys), ..Default::default() } }
    }

    /// Any ladder of up to so many `parts`, which the search arranges. Give it [`Self::r`], [`Self::c`] or both,
    /// which then hold for each of its resistors and capacitors.
    ///
    /// ```
    /// use whipz::{Spec, StageSpec};
    ///
    /// let network = StageSpec::network(4).r(Spec::range(1e3, 1e9)).c(Spec::range(1e-12, 1e-8));
    /// ```
    pub fn network(parts: u32) -> Self {
        let network = keys::Network { parts: Some(parts.to_string().into()), ..Default::default() };
        Self { keys: keys::Stage { network: Some(network), ..Default::default() } }
    }

    /// Its name in the summary, the schematic and the parts list.
    #[must_use]
    pub fn part(mut self, name: &str) -> Self {
        match &mut self.keys.follower {
            Some(follower) => follower.part = Some(name.into()),
            None => self.block().part = Some(name.into()),
        }
        self
    }

    /// Marks a section that nobody buys, which the parts list leaves out.
    #[must_use]
    pub fn stray(mut self) -> Self {
        self.block().stray = Some("true".into());
        self
    }

    /// Ω.
    #[must_use]
    pub fn r(mut self, value: impl Into<Spec>) -> Self {
        let value = value.into().stated(Slot::Resistor(0));
        match &mut self.keys.network {
            Some(network) => network.r = value,
            None => self.block().r = value,
        }
        self
    }

    /// F.
    #[must_use]
    pub fn c(mut self, value: impl Into<Spec>) -> Self {
        let value = value.into().stated(Slot::Capacitor(0));
        match &mut self.keys.network {
            Some(network) => network.c = value,
            None => self.block().c = value,
        }
        self
    }

    setters! {
        /// The share, from 0 to 1, of a shunt ahead of the follower that returns to the follower's output.
        guard: Slot::Guard(0),
    }

    /// Its section. A follower or a network that is given a key which only a section has becomes two stages in one, which is refused.
    fn block(&mut self) -> &mut keys::Section {
        self.keys.series.as_mut().unwrap_or_else(|| self.keys.shunt.get_or_insert_default())
    }
}

/// A follower. The default is an ideal one, with a gain of 1.
///
/// ```
/// use whipz::{FollowerSpec, Spec, StageSpec};
///
/// let mount = StageSpec::shunt().c(6e-12).stray().guard(Spec::range(0.0, 0.95));
/// let follower = StageSpec::follower(FollowerSpec::default().gain(0.999).bandwidth(2e6));
/// ```
#[derive(Debug, Clone, Default)]
pub struct FollowerSpec {
    keys: keys::Follower,
}

impl FollowerSpec {
    fn block(&mut self) -> &mut keys::Follower {
        &mut self.keys
    }

    setters! {
        /// At DC.
        gain: Slot::Gain(0),
        /// Hz.
        bandwidth: Slot::Bandwidth(0),
        /// The op-amp's phase margin, rad. It needs a [`Self::bandwidth`].
        phase_margin: Slot::PhaseMargin(0),
        /// From its input to its output, F.
        differential_capacitance: Slot::DifferentialCapacitance(0),
        /// The share, from 0 to 1, of its own capacitance that returns to its output.
        guard: Slot::FollowerGuard(0),
        /// Its input's range is this many volts either way.
        max_input: Slot::MaxInput(0),
    }

    active_part_methods!();
}

/// The amplifier. The default is an ideal one, with a gain of 1.
#[derive(Debug, Clone, Default)]
pub struct AmplifierSpec {
    pub(super) keys: keys::Amplifier,
}

impl AmplifierSpec {
    fn block(&mut self) -> &mut keys::Amplifier {
        &mut self.keys
    }

    setters! {
        /// As a ratio.
        gain: Slot::AmplifierGain,
        /// Its gain-bandwidth product, Hz.
        bandwidth: Slot::AmplifierBandwidth,
    }

    active_part_methods!();
}
