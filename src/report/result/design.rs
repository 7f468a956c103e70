//! The antenna and the receiver, value by value.

use serde::Serialize;

use crate::antenna::field::FreeSpace;
use crate::antenna::{self, Mount};
use crate::report::json::degrees;
use crate::{problem, receiver};

/// Every size and part.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Design {
    pub antenna: Antenna,
    /// From the antenna to the amplifier.
    pub receiver: Vec<Stage>,
    pub amplifier: Amplifier,
    pub filter: Option<Filter>,
    pub adc: Option<Adc>,
}

/// A size that its kind or its mount does not have is `None`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Antenna {
    pub kind: &'static str,
    pub elements: u32,
    pub length_m: f64,
    pub radius_m: f64,
    /// C_p0 in free space: as measured, else as computed.
    pub capacitance_f: f64,
    /// h in free space: as measured, else as computed.
    pub effective_height_m: f64,
    pub arms: u32,
    /// `nose` or `side`.
    pub mount: &'static str,
    pub cant_deg: Option<f64>,
    pub position_m: Option<f64>,
    pub gap_m: Option<f64>,
    pub body: Option<Body>,
    pub material: Material,
    pub wall_m: Option<f64>,
    pub boom_radius_m: Option<f64>,
    pub boom_wall_m: Option<f64>,
    pub boom_length_m: Option<f64>,
    pub boom_material: Option<Material>,
    pub boom_grounded: Option<bool>,
    pub tip_mass_kg: f64,
    pub mass_kg: f64,
    pub bending_frequency_hz: f64,
}

/// The rocket.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Body {
    pub radius_m: f64,
    pub length_m: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Material {
    pub name: &'static str,
    pub density_kg_m3: f64,
    pub modulus_pa: f64,
}

/// One entry of the scenario's `receiver`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stage {
    /// `series`, `shunt` or `follower`.
    pub kind: &'static str,
    #[serde(flatten)]
    pub values: StageValues,
    /// The name that the scenario gives it.
    pub part: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum StageValues {
    Section(Section),
    Follower(Follower),
}

/// A resistor, a capacitor or both in parallel. A measured impedance gives its closest R‖C.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Section {
    pub r_ohm: Option<f64>,
    pub c_f: Option<f64>,
    pub guard: Option<f64>,
    pub stray: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measured: Option<Measured>,
}

/// Of a section that was read from a frequency sweep.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measured {
    /// The rms share by which the closest R‖C misses the measurement over the band.
    pub fit_residual: f64,
    pub span_hz: [f64; 2],
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Follower {
    pub gain: f64,
    pub bandwidth_hz: Option<f64>,
    pub phase_margin_deg: Option<f64>,
    pub differential_capacitance_f: Option<f64>,
    pub guard: Option<f64>,
    pub max_input_v: Option<f64>,
    #[serde(flatten)]
    pub op_amp: OpAmp,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Amplifier {
    pub gain: f64,
    /// The gain-bandwidth product.
    pub bandwidth_hz: Option<f64>,
    #[serde(flatten)]
    pub op_amp: OpAmp,
    /// The name that the scenario gives it.
    pub part: Option<String>,
}

/// The figures that a follower and an amplifier both have.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OpAmp {
    pub capacitance_f: f64,
    pub bias_current_a: f64,
    pub voltage_noise_v_per_rthz: f64,
    pub noise_corner_hz: f64,
    pub current_noise_a_per_rthz: f64,
    pub max_output_v: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Filter {
    pub highpass_hz: Option<f64>,
    pub lowpass_hz: Option<f64>,
    pub order: i32,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Adc {
    pub full_scale_v: f64,
    pub bits: f64,
    pub rate_hz: f64,
}

impl Design {
    pub(super) fn of(design: &problem::Design, free_space: FreeSpace) -> Self {
        let receiver::BackEnd { gain, bandwidth, filter, adc } = design.receiver.back_end;
        Self {
            antenna: Antenna::of(design, free_space),
            receiver: (0..design.receiver.stages.len()).map(|at| Stage::of(design, at)).collect(),
            amplifier: Amplifier {
                gain,
                bandwidth_hz: bandwidth,
                op_amp: OpAmp::of(&design.receiver.amplifier),
                part: design.part_name(None).map(str::to_owned),
            },
            filter: (filter != receiver::Filter::NONE).then_some(Filter {
                highpass_hz: filter.highpass,
                lowpass_hz: filter.lowpass,
                order: filter.order,
            }),
            adc: adc.map(|adc| Adc {
                full_scale_v: adc.full_scale,
                bits: adc.bits,
                rate_hz: adc.rate,
            }),
        }
    }
}

impl Antenna {
    fn of(design: &problem::Design, free_space: FreeSpace) -> Self {
        let (geometry, structure) = (&design.antenna.geometry, &design.antenna.structure);
        let on_side = geometry.mount == Mount::Side;
        Self {
            kind: geometry.kind.name(),
            elements: geometry.elements,
            length_m: geometry.length,
            radius_m: geometry.radius,
            capacitance_f: free_space.capacitance,
            effective_height_m: free_space.effective_height,
            arms: geometry.kind.arms(),
            mount: if on_side { "side" } else { "nose" },
            cant_deg: on_side.then(|| degrees(geometry.cant)),
            position_m: geometry.body.filter(|_| on_side).map(|_| geometry.position),
            gap_m: geometry.has_gap().then_some(geometry.gap),
            body: geometry.body.map(|body| Body { radius_m: body.radius, length_m: body.length }),
            material: Material::of(structure.material),
            wall_m: structure.wall,
            boom_radius_m: geometry.boom.map(|boom| boom.radius),
            boom_wall_m: geometry.boom.map(|_| structure.boom_wall),
            boom_length_m: geometry.boom.map(|boom| boom.length).filter(|length| *length > 0.0),
            boom_material: geometry.boom.map(|_| Material::of(structure.boom_material)),
            boom_grounded: geometry.boom.map(|boom| boom.is_grounded),
            tip_mass_kg: structure.tip_mass,
            mass_kg: structure.mass(geometry),
            bending_frequency_hz: structure.bending_frequency(geometry),
        }
    }
}

impl Material {
    fn of(antenna::Material { name, density, modulus }: antenna::Material) -> Self {
        Self { name, density_kg_m3: density, modulus_pa: modulus }
    }
}

impl Stage {
    fn of(design: &problem::Design, index: usize) -> Self {
        let (kind, values) = match &design.receiver.stages[index] {
            receiver::Stage::Section(own) => {
                (own.placement.name(), StageValues::Section(Section::of(own)))
            }
            receiver::Stage::Follower(own) => {
                ("follower", StageValues::Follower(Follower::of(own)))
            }
        };
        Self { kind, values, part: design.part_name(Some(index)).map(str::to_owned) }
    }
}

impl Section {
    pub(super) fn of(section: &receiver::Section) -> Self {
        let measured = section.measured.as_ref();
        Self {
            r_ohm: section.r,
            c_f: section.c,
            guard: section.guard,
            stray: section.is_stray,
            measured: measured
                .map(|data| Measured { fit_residual: data.fit().residual, span_hz: data.span() }),
        }
    }
}

impl Follower {
    fn of(follower: &receiver::Follower) -> Self {
        Self {
            gain: follower.gain,
            bandwidth_hz: follower.bandwidth,
            phase_margin_deg: follower.phase_margin.map(degrees),
            differential_capacitance_f: follower.differential_capacitance,
            guard: follower.guard,
            max_input_v: follower.max_input,
            op_amp: OpAmp::of(&follower.input),
        }
    }
}

impl OpAmp {
    fn of(own: &receiver::Amplifier) -> Self {
        Self {
            capacitance_f: own.capacitance,
            bias_current_a: own.bias_current,
            voltage_noise_v_per_rthz: own.voltage_noise,
            noise_corner_hz: own.noise_corner,
            current_noise_a_per_rthz: own.current_noise,
            max_output_v: (own.max_output > 0.0).then_some(own.max_output),
        }
    }
}
