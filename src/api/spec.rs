//! The antenna, the receiver and their values, as a program states them.

use serde_yaml::{Mapping, Value};

use crate::error::{Error, Result};
use crate::problem::{InputValue, Slot, Tolerance};
use crate::units::{self, Believable, Dimension};

/// `value` with its unit, so that it reads back exactly and is never taken for a slip.
pub(super) fn quantity(value: f64, dimension: Dimension) -> Value {
    units::exact(value, dimension).into()
}

/// A `quantity` that is given as text, in SI. `what` names it in an error.
pub(super) fn parsed(believable: Believable, what: &str, quantity: &str) -> Result<f64> {
    believable.parse(quantity).map_err(|why| Error::input(format!("{what}: {why}")))
}

fn mapping<const N: usize>(entries: [(&str, Value); N]) -> Mapping {
    entries.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

fn material(density: f64, modulus: f64) -> Mapping {
    mapping([
        ("density", quantity(density, Dimension::Density)),
        ("modulus", quantity(modulus, Dimension::Modulus)),
    ])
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
}

impl From<f64> for Spec {
    fn from(value: f64) -> Self {
        Self::fixed(value)
    }
}

impl Spec {
    fn new(form: Form) -> Self {
        Self { form, series: None, tolerance: None }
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

    /// Enters it in `block` as the value of `slot`.
    pub(super) fn enter(self, slot: Slot, block: &mut Mapping) {
        let number = |value: f64| quantity(value, slot.dimension());
        let mut keys = match self.form {
            Form::Fixed(value) => mapping([("value", number(value))]),
            Form::Range([min, max]) => mapping([("min", number(min)), ("max", number(max))]),
            Form::Choices(values) => {
                mapping([("choices", values.into_iter().map(number).collect())])
            }
        };
        keys.extend(self.series.map(|count| ("series".into(), format!("E{count}").into())));
        keys.extend(self.tolerance.map(|tolerance| {
            let size = match tolerance {
                Tolerance::Relative(share) => {
                    format!("{} %", units::show_to(100.0 * share, Dimension::Number, 12)).into()
                }
                Tolerance::Absolute(amount) => number(amount),
            };
            ("tolerance".into(), size)
        }));
        let plain = keys.get("value").filter(|_| keys.len() == 1).cloned();
        block.insert(slot.key().into(), plain.unwrap_or(keys.into()));
    }
}

/// Methods that each enter one design value in `self.keys`.
macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $slot:expr,)+) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(mut self, value: impl Into<Spec>) -> Self {
            value.into().enter($slot, &mut self.keys);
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
            let options = options.into_iter().map(|option| Value::from(option.keys));
            Self { keys: mapping([("choices", options.collect())]) }
        }

        /// Its name in the summary, the schematic and the parts list.
        #[must_use]
        pub fn part(mut self, name: &str) -> Self {
            self.keys.insert("part".into(), name.into());
            self
        }
    };
}

/// An antenna. What is not set takes the default of `docs/antennas.md`.
#[derive(Debug, Clone)]
pub struct AntennaSpec {
    pub(super) keys: Mapping,
}

impl AntennaSpec {
    fn new(kind: &str, length: Spec, radius: Spec) -> Self {
        let mut keys = mapping([("kind", kind.into())]);
        length.enter(Slot::Length, &mut keys);
        radius.enter(Slot::Radius, &mut keys);
        Self { keys }
    }

    fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.keys.insert(key.into(), value.into());
        self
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
    pub fn body(self, radius: f64, length: f64) -> Self {
        let [radius, length] = [radius, length].map(|size| quantity(size, Dimension::Length));
        self.with("body", mapping([("radius", radius), ("length", length)]))
    }

    /// A dipole or a sphere pair with nothing between its arms.
    #[must_use]
    pub fn without_body(self) -> Self {
        self.with("body", "none")
    }

    /// One whip on the axis, ahead of the nose.
    #[must_use]
    pub fn on_nose(self) -> Self {
        self.with("mount", "nose")
    }

    /// What the elements are made of: kg/m³, and Young's modulus in Pa.
    #[must_use]
    pub fn material(self, density: f64, modulus: f64) -> Self {
        self.with("material", material(density, modulus))
    }

    /// Sets each wire of a dipole on a boom of this length, m. Spheres have booms already.
    ///
    /// ```
    /// let antenna = whipz::AntennaSpec::dipole(0.5, 6e-3).boom_length(2.3).grounded_boom().gap(0.03);
    /// ```
    #[must_use]
    pub fn boom_length(mut self, value: impl Into<Spec>) -> Self {
        value.into().enter(Slot::Length, self.boom());
        self
    }

    /// Makes the booms conductors that are joined to the body. Otherwise they are insulators.
    #[must_use]
    pub fn grounded_boom(mut self) -> Self {
        self.boom().insert("grounded".into(), true.into());
        self
    }

    /// What the booms are made of, if that is not the elements' [`Self::material`].
    #[must_use]
    pub fn boom_material(mut self, density: f64, modulus: f64) -> Self {
        self.boom().insert("material".into(), material(density, modulus).into());
        self
    }

    fn boom(&mut self) -> &mut Mapping {
        let block = self.keys.entry("boom".into()).or_insert(Mapping::new().into());
        block.as_mapping_mut().expect("`boom` is entered only as a mapping")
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
    kind: &'static str,
    keys: Mapping,
}

impl StageSpec {
    /// A section in the signal's path. Give it a resistor, a capacitor, or both in parallel.
    pub fn series() -> Self {
        Self { kind: "series", keys: Mapping::new() }
    }

    /// A section from the signal to ground.
    pub fn shunt() -> Self {
        Self { kind: "shunt", keys: Mapping::new() }
    }

    /// The receiver's one follower.
    pub fn follower(follower: FollowerSpec) -> Self {
        Self { kind: "follower", keys: follower.keys }
    }

    /// Its name in the summary, the schematic and the parts list.
    #[must_use]
    pub fn part(mut self, name: &str) -> Self {
        self.keys.insert("part".into(), name.into());
        self
    }

    /// Marks a section that nobody buys, which the parts list leaves out.
    #[must_use]
    pub fn stray(mut self) -> Self {
        self.keys.insert("stray".into(), true.into());
        self
    }

    setters! {
        /// Ω.
        r: Slot::Resistor(0),
        /// F.
        c: Slot::Capacitor(0),
        /// The share, from 0 to 1, of a shunt ahead of the follower that returns to the follower's output.
        guard: Slot::Guard(0),
    }

    pub(super) fn into_entry(self) -> Value {
        mapping([(self.kind, self.keys.into())]).into()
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
    keys: Mapping,
}

impl FollowerSpec {
    setters! {
        /// At DC.
        gain: Slot::Gain(0),
        /// Hz.
        bandwidth: Slot::Bandwidth(0),
    }

    active_part_methods!();
}

/// The amplifier. The default is an ideal one, with a gain of 1.
#[derive(Debug, Clone, Default)]
pub struct AmplifierSpec {
    pub(super) keys: Mapping,
}

impl AmplifierSpec {
    setters! {
        /// As a ratio.
        gain: Slot::AmplifierGain,
    }

    active_part_methods!();
}
