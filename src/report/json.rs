//! Results as JSON. `docs/results.md` lists the fields; they are only ever added to.

use serde_json::{Value, json};

use super::notes;
use crate::analysis::{
    Balance, BenchReading, Dummy, ErrorBudget, Extreme, Levels, Mesh, NoiseBudget, NoiseColumn,
};
use crate::antenna::field::FreeSpace;
use crate::antenna::{Material, Mount};
use crate::impedance::{Conditions, Setting};
use crate::problem::{Design, LimitKind, Slot, Variable};
use crate::receiver::{Amplifier, BackEnd, Filter, NoiseSource, Section, Stage};
use crate::run::{
    Comparison, Document, Filled, LimitCheck, Outcome, Rival, Scenario, Source, TradePoint,
    Tradeoff,
};
use crate::search::{Hold, Record};
use crate::units::Dimension;

pub(super) const FORMAT: u32 = 1;

/// A value as results give it: SI, but for angles, which are in degrees.
pub(super) fn outward(value: f64, dimension: Dimension) -> f64 {
    // Rounding takes off what the way through radians added.
    if dimension == Dimension::Angle { (value.to_degrees() * 1e12).round() / 1e12 } else { value }
}

/// The unit of [`outward`].
pub(super) fn unit(dimension: Dimension) -> &'static str {
    if dimension == Dimension::Angle { "deg" } else { dimension.symbol() }
}

/// One plasma setting as results give it.
pub(super) fn setting(conditions: &Conditions, setting: Setting) -> f64 {
    outward(conditions.get(setting), setting.believable().dimension)
}

fn degrees(angle: f64) -> f64 {
    outward(angle, Dimension::Angle)
}

pub(super) fn text(value: &Value) -> String {
    serde_json::to_string_pretty(value).expect("a JSON value has a text") + "\n"
}

/// `keys`, with the figures of an amplifier's input.
fn with_input(mut keys: Value, input: &Amplifier) -> Value {
    keys["capacitance_f"] = json!(input.capacitance);
    keys["bias_current_a"] = json!(input.bias_current);
    keys["voltage_noise_v_per_rthz"] = json!(input.voltage_noise);
    keys["noise_corner_hz"] = json!(input.noise_corner);
    keys["current_noise_a_per_rthz"] = json!(input.current_noise);
    keys["max_output_v"] = json!((input.max_output > 0.0).then_some(input.max_output));
    keys
}

fn stage(stage: &Stage) -> Value {
    match stage {
        Stage::Section(Section { placement, r, c, guard, is_stray, measured, .. }) => {
            let mut keys = json!({"kind": placement.name(), "r_ohm": r, "c_f": c, "guard": guard, "stray": is_stray});
            if let Some(data) = measured {
                keys["measured"] =
                    json!({"fit_residual": data.fit().residual, "span_hz": data.span()});
            }
            keys
        }
        Stage::Follower(follower) => {
            let keys = json!({
                "kind": "follower",
                "gain": follower.gain,
                "bandwidth_hz": follower.bandwidth,
                "phase_margin_deg": follower.phase_margin.map(degrees),
                "differential_capacitance_f": follower.differential_capacitance,
                "guard": follower.guard,
                "max_input_v": follower.max_input,
            });
            with_input(keys, &follower.input)
        }
    }
}

fn material(Material { name, density, modulus }: Material) -> Value {
    json!({"name": name, "density_kg_m3": density, "modulus_pa": modulus})
}

fn design(design: &Design, free_space: FreeSpace) -> Value {
    let BackEnd { gain, bandwidth, filter, adc } = design.receiver.back_end;
    let named = |mut keys: Value, stage: Option<usize>| {
        keys["part"] = json!(design.part_name(stage));
        keys
    };
    let (geometry, structure, amplifier) =
        (&design.antenna.geometry, &design.antenna.structure, &design.receiver.amplifier);
    let on_side = geometry.mount == Mount::Side;
    json!({
        "antenna": {
            "kind": geometry.kind.name(),
            "elements": geometry.elements,
            "length_m": geometry.length,
            "radius_m": geometry.radius,
            "capacitance_f": free_space.capacitance,
            "effective_height_m": free_space.effective_height,
            "arms": geometry.kind.arms(),
            "mount": if on_side { "side" } else { "nose" },
            "cant_deg": on_side.then(|| degrees(geometry.cant)),
            "position_m": geometry.body.filter(|_| on_side).map(|_| geometry.position),
            "gap_m": geometry.has_gap().then_some(geometry.gap),
            "body": geometry.body.map(|body| json!({"radius_m": body.radius, "length_m": body.length})),
            "material": material(structure.material),
            "wall_m": structure.wall,
            "boom_radius_m": geometry.boom.map(|boom| boom.radius),
            "boom_wall_m": geometry.boom.map(|_| structure.boom_wall),
            "boom_length_m": geometry.boom.map(|boom| boom.length).filter(|length| *length > 0.0),
            "boom_material": geometry.boom.map(|_| material(structure.boom_material)),
            "boom_grounded": geometry.boom.map(|boom| boom.is_grounded),
            "tip_mass_kg": structure.tip_mass,
            "mass_kg": structure.mass(geometry),
            "bending_frequency_hz": structure.bending_frequency(geometry),
        },
        "receiver": design.receiver.stages.iter().enumerate().map(|(index, own)| named(stage(own), Some(index))).collect::<Value>(),
        "amplifier": named(with_input(json!({"gain": gain, "bandwidth_hz": bandwidth}), amplifier), None),
        "filter": (filter != Filter::NONE).then(|| json!({"highpass_hz": filter.highpass, "lowpass_hz": filter.lowpass, "order": filter.order})),
        "adc": adc.map(|adc| json!({"full_scale_v": adc.full_scale, "bits": adc.bits, "rate_hz": adc.rate})),
    })
}

fn place(mesh: &Mesh, extreme: &Extreme) -> Value {
    let case = mesh.case(extreme.case);
    let mut place = json!({
        "ionosphere": case.profile.name,
        "model": case.model.name(),
        "altitude_km": extreme.altitude / 1e3,
        "frequency_hz": extreme.frequency,
    });
    for setting in Setting::ALL {
        place[setting.column()] = json!(self::setting(&case.conditions, setting));
    }
    place
}

fn limit(check: &LimitCheck) -> Value {
    let dimension = check.limit.kind.dimension();
    json!({
        "name": check.limit.kind.key(),
        "limit": outward(check.limit.bound, dimension),
        "value": outward(check.value, dimension),
        "met": check.met,
        "unit": unit(dimension),
    })
}

fn amount(slot: Slot, value: f64) -> Value {
    json!({"name": slot.label(), "value": outward(value, slot.dimension()), "unit": unit(slot.dimension())})
}

fn hold(hold: &Hold) -> Value {
    match hold {
        Hold::Bound => json!(["bound"]),
        Hold::Limits(kinds) => kinds.iter().map(|kind| kind.key()).collect(),
        Hold::Score => json!(["score"]),
        Hold::Clash => json!(["geometry"]),
        Hold::Nothing => json!([]),
    }
}

fn search(outcome: &Outcome, record: &Record) -> Value {
    let free = |Variable { slot, domain }: &Variable| {
        let chosen = outcome.design.get(*slot);
        let end = notes::bound_reached(domain, chosen);
        let holds = record.holds.iter().find(|(held, _)| held == slot);
        let holds =
            holds.map(|(_, [less, more])| json!({"below": hold(less), "above": hold(more)}));
        let mut value = amount(*slot, chosen);
        value["on_bound"] = json!(end.map(|end| ["min", "max"][end]));
        value["held_by"] = json!(holds);
        value
    };
    let loosenings = record.loosenings.iter().chain(&record.alternatives).map(|each| json!({"name": each.kind.key(), "limit": outward(each.bound, each.kind.dimension()), "gain_db": each.gain}));
    json!({
        "stop": record.stop.name(),
        "reason": record.stop.reason(),
        "evaluations": record.evaluations,
        "free": outcome.scenario.problem.variables.iter().map(free).collect::<Value>(),
        "rounding_cost_db": record.rounding_cost,
        "conflict": record.conflicts.iter().flatten().map(|kind| kind.key()).collect::<Value>(),
        "loosening": loosenings.collect::<Value>(),
    })
}

fn tolerance(outcome: &Outcome) -> Option<Value> {
    let (corner, target) = (outcome.corner.as_ref()?, outcome.scenario.problem.target);
    let builds = &corner.monte_carlo;
    Some(json!({
        "nominal_db": outcome.scores.get(outcome.scenario.problem.objective),
        "worst_corner_db": corner.score,
        "worst_corner": corner.values.iter().map(|(slot, value)| amount(*slot, *value)).collect::<Value>(),
        "monte_carlo": {
            "samples": builds.scores.len(),
            "min_db": builds.percentile(0),
            "p5_db": builds.percentile(5),
            "p50_db": builds.percentile(50),
            "p95_db": builds.percentile(95),
            "p99_db": builds.percentile(99),
            "max_db": builds.percentile(100),
            "target_db": target,
            "yield": target.map(|target| builds.yield_at(target)),
        },
    }))
}

fn budget(budget: &ErrorBudget) -> Value {
    let entries = budget.influences.iter().map(|each| {
        let ([low, high], trials) = (each.range, each.trials.iter());
        let trials = trials.map(|(moved, score)| json!({"move": moved.show(), "score_db": score}));
        json!({"name": each.assumption.name(), "low_db": low, "high_db": high, "trials": trials.collect::<Value>()})
    });
    entries.collect()
}

fn dummy(dummy: &Dummy) -> Value {
    let reading = |BenchReading { frequency, gain, phase }: &BenchReading| {
        json!({
            "frequency_hz": frequency,
            "gain_db": gain.nominal,
            "gain_range_db": gain.range,
            "phase_deg": degrees(phase.nominal),
            "phase_range_deg": phase.range.map(degrees),
        })
    };
    let ([r, c], readings) = (dummy.parts.parts(), dummy.readings.iter().map(reading));
    json!({"name": dummy.name, "r_ohm": r, "c_f": c, "readings": readings.collect::<Value>()})
}

pub(super) fn inputs<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Value {
    let input = |source: &Source| {
        let mut input = json!({"name": source.name, "sha256": source.sha256});
        if !source.read.is_empty() {
            input["read"] = source.read.join("; ").into();
        }
        input
    };
    sources.into_iter().map(input).collect()
}

fn filled(scenario: &Scenario) -> Value {
    let gap = |Filled { ionosphere, columns, from_km, to_km, source }: &Filled| {
        json!({
            "ionosphere": ionosphere,
            "columns": columns,
            "from_km": from_km,
            "to_km": to_km,
            "source": source,
        })
    };
    scenario.filled.iter().map(gap).collect()
}

fn document(Document { project, author, revision, date }: &Document) -> Value {
    json!({"project": project, "author": author, "revision": revision, "date": date})
}

fn noise(outcome: &Outcome, NoiseBudget { worst, sources, snr, .. }: &NoiseBudget) -> Value {
    let (mesh, spectrum) = (&outcome.mesh, outcome.noise_spectrum());
    let source = |(source, at_worst): &(NoiseSource, f64)| {
        let across: Vec<f64> = spectrum.iter().map(|column| column.of(*source)).collect();
        json!({"name": source.name(), "v_per_m_per_rthz": at_worst, "spectrum_v_per_m_per_rthz": across})
    };
    let column = |NoiseColumn { frequency, range: [low, high], .. }: &NoiseColumn| json!({"frequency_hz": frequency, "low_v_per_m_per_rthz": low, "high_v_per_m_per_rthz": high});
    json!({
        "v_per_m_per_rthz": worst.value,
        "worst_at": place(mesh, worst),
        "sources": sources.iter().map(source).collect::<Value>(),
        "spectrum": spectrum.iter().map(column).collect::<Value>(),
        "least_snr_at": snr.map(|at| place(mesh, &at)),
    })
}

fn levels(outcome: &Outcome, levels: &Levels) -> Value {
    json!({
        "name": levels.output.name(),
        "noise_rms_v": outcome.noise_level(levels),
        "offset_v": levels.offset,
        "spin_v": levels.spin,
        "strongest_v": levels.strongest,
        "peak_v": levels.peak(),
        "clipping_v": levels.clipping,
        "headroom_db": levels.headroom(),
    })
}

fn balance(mesh: &Mesh, Balance { worst, shares, curve }: &Balance) -> Value {
    let shares = shares
        .iter()
        .map(|(difference, share)| json!({"name": difference.label(), "share": share}));
    let curve = curve.iter().map(|[at, cmrr]| json!({"frequency_hz": at, "cmrr_db": cmrr}));
    json!({"worst_at": place(mesh, worst), "values": shares.collect::<Value>(), "curve": curve.collect::<Value>()})
}

fn rival(Rival { name, score, noise, broken }: &Rival) -> Value {
    let broken: Vec<&str> = broken.iter().map(|(limit, _)| limit.kind.key()).collect();
    json!({"name": name, "score_db": score, "noise_v_per_m_per_rthz": noise, "broken": broken})
}

pub(super) fn outcome(outcome: &Outcome) -> Value {
    let Outcome { scenario, mesh, scores, .. } = outcome;
    let cases = scores.cases.iter().map(|case| {
        json!({"worst_db": case.worst().value, "rms_db": case.rms, "within_1db": case.within_1db, "worst_at": place(mesh, &case.worst())})
    });
    let sensitivities = outcome.sensitivities.iter().map(|each| json!({"name": each.slot.label(), "up_10_percent_db": each.up, "down_10_percent_db": each.down}));
    json!({
        "format": FORMAT,
        "name": scenario.name,
        "objective": scenario.problem.objective.name(),
        "design": design(&outcome.design, outcome.free_space),
        "score": {
            "worst_db": scores.worst.value,
            "rms_db": scores.rms,
            "spread_db": scores.spread,
            "within_1db": scores.within_1db,
            "worst_at": place(mesh, &scores.worst),
            "worst_signed_db": scores.worst.deviation(),
            "on_sheath_resonance": scores.is_resonant,
            "phase_error_deg": degrees(scores.phase.value),
            "phase_error_at": place(mesh, &scores.phase),
        },
        "limits": outcome.limits.iter().map(limit).collect::<Value>(),
        "warnings": outcome.warnings,
        "warning_kinds": outcome.warning_kinds.iter().map(|kind| kind.name()).collect::<Value>(),
        "assumptions": scenario.assumptions,
        "filled": filled(scenario),
        "figures": {
            "spin_rejection_db": outcome.figure(LimitKind::SpinRejection),
            "offset_v": outcome.figure(LimitKind::Offset),
            "recovery_s": outcome.figure(LimitKind::Recovery),
            "follower_offset_v": outcome.follower_offset(),
            "loop_gain": outcome.figure(LimitKind::LoopGain),
            "damping": outcome.damping(),
            "computed_capacitance_f": outcome.computed.capacitance,
            "computed_effective_height_m": outcome.computed.effective_height,
            "snr_db": outcome.figure(LimitKind::Snr),
            "headroom_db": outcome.figure(LimitKind::Headroom),
            "cmrr_db": outcome.figure(LimitKind::Cmrr),
            "alias_rejection_db": outcome.alias_rejection_db(),
            "effective_height_range_m": outcome.heights.map(|heights| heights.ends),
        },
        "noise": outcome.noise.as_ref().map(|budget| noise(outcome, budget)),
        "levels": outcome.levels.iter().map(|own| levels(outcome, own)).collect::<Value>(),
        "balance": outcome.balance.as_ref().map(|found| balance(mesh, found)),
        "oscillation": outcome.oscillation.as_ref().map(|found| json!({
            "frequency_hz": found.strongest.frequency,
            "span_hz": found.span,
            "damping_resistor_ohm": found.damper,
        })),
        "other_choices": outcome.rivals.iter().map(rival).collect::<Value>(),
        "document": document(&scenario.document),
        "budget": outcome.budget.as_ref().map(budget),
        "bench": outcome.bench_card().iter().map(dummy).collect::<Value>(),
        "tolerance": tolerance(outcome),
        "sensitivity": sensitivities.collect::<Value>(),
        "search": outcome.search.as_ref().map(|record| search(outcome, record)),
        "cases": cases.collect::<Value>(),
        "baseline": outcome.baseline.as_deref().map(self::outcome),
        "band_hz": scenario.problem.flight.band,
        "altitude_km": scenario.problem.flight.altitude.map(|altitude| altitude / 1e3),
        "version": env!("CARGO_PKG_VERSION"),
        "seed": outcome.seed,
        "inputs": inputs(&scenario.sources),
    })
}

impl Outcome {
    /// The text of `result.json`.
    pub fn to_json(&self) -> String {
        text(&outcome(self))
    }
}

impl Comparison {
    /// The text of `result.json`: each scenario's own result, best first.
    pub fn to_json(&self) -> String {
        let ranked = self.outcomes.iter().zip(1..).map(|(each, rank)| {
            let mut value = outcome(each);
            (value["rank"], value["limits_met"]) = (json!(rank), json!(each.limits_met()));
            value
        });
        text(
            &json!({"format": FORMAT, "ranked_by": self.ranked_by.name(), "ranking": ranked.collect::<Value>(), "warnings": self.warnings}),
        )
    }
}

impl Tradeoff {
    /// The text of `result.json`: each point with its design, from the tightest limit to the loosest.
    pub fn to_json(&self) -> String {
        let dimension = self.kind.dimension();
        let point = |point: &TradePoint| {
            json!({
                "limit": outward(point.bound, dimension),
                "met": point.score.is_some(),
                "score_db": point.score,
                "noise_v_per_m_per_rthz": point.noise,
                "design": design(&point.design, point.free_space),
                "limits": point.limits.iter().map(limit).collect::<Value>(),
            })
        };
        text(&json!({
            "format": FORMAT,
            "name": self.scenario.name,
            "objective": self.scenario.problem.objective.name(),
            "limit": self.kind.key(),
            "unit": unit(dimension),
            "points": self.points.iter().map(point).collect::<Value>(),
            "warnings": self.warnings,
            "assumptions": self.scenario.assumptions,
            "filled": filled(&self.scenario),
            "version": env!("CARGO_PKG_VERSION"),
            "seed": self.seed,
            "inputs": inputs(&self.scenario.sources),
        }))
    }
}
