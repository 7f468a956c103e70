//! Everything that is known of one finished design.

use std::sync::{Arc, OnceLock};

use super::Scenario;
use super::choice::{BestNetwork, Rival};
use crate::analysis::{
    self, Audit, Balance, ErrorBudget, Figures, Goal, HeightRange, Levels, Mesh, MonteCarlo,
    NoiseBudget, NoiseColumn, Oscillation, Peak, Scores, Sensitivity, ToleranceBox, Warning,
    WarningKind, WorstCorner,
};
use crate::antenna::FieldMap;
use crate::antenna::field::FreeSpace;
use crate::error::{Error, Result};
use crate::problem::{Circuit, Design, Limit, LimitKind, MET_WITHIN, Slot};
use crate::search::{Record, Solution};
use crate::units::{Dimension, to_db};

/// How a design stands against one limit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LimitCheck {
    pub limit: Limit,
    /// At the worst place within the tolerances; SI, or dB.
    pub value: f64,
    pub met: bool,
}

/// What the tolerances do to the objective.
#[derive(Debug, Clone)]
pub(crate) struct Corner {
    /// At the worst place within the tolerances, dB.
    pub score: f64,
    /// Each toleranced value at that place.
    pub values: Vec<(Slot, f64)>,
    pub monte_carlo: MonteCarlo,
}

/// One design with its scores, limits, tolerances and warnings.
#[derive(Debug)]
pub struct Outcome {
    pub(crate) scenario: Scenario,
    pub(crate) mesh: Arc<Mesh>,
    pub(crate) seed: u64,
    pub(crate) design: Design,
    /// As measured, else as computed.
    pub(crate) free_space: FreeSpace,
    /// The field solver's answer, whatever was measured.
    pub(crate) computed: FreeSpace,
    /// Holds the design and its tolerances.
    field: Arc<FieldMap>,
    /// Of the nominal design.
    pub(crate) scores: Scores,
    figures: Figures,
    pub(super) audit: Audit,
    pub(crate) limits: Vec<LimitCheck>,
    /// `None` without a source of noise, or without an effective height.
    pub(crate) noise: Option<NoiseBudget>,
    /// At each output; none without a strongest signal and a spin rate.
    pub(crate) levels: Vec<Levels>,
    /// `None` but for a pair.
    pub(crate) balance: Option<Balance>,
    pub(crate) oscillation: Option<Oscillation>,
    /// The scenario's other choices of follower and amplifier, the best first.
    pub(crate) rivals: Vec<Rival>,
    /// The best network of each number of parts; empty if the scenario has no network.
    pub(crate) networks: Vec<BestNetwork>,
    /// The effective height is zero, at the nominal values or within the tolerances.
    pub(crate) is_blind: bool,
    /// `None` under the models that hold h fixed.
    pub(crate) heights: Option<HeightRange>,
    /// These two are found when they are first read.
    pub(super) budget: OnceLock<Option<ErrorBudget>>,
    pub(super) unloaded: OnceLock<f64>,
    /// The objective under the model to design with, once a review has asked for it.
    pub(super) preferred_score: OnceLock<Option<f64>>,
    /// `None` without tolerances.
    pub(crate) corner: Option<Corner>,
    pub(crate) sensitivities: Vec<Sensitivity>,
    /// `None` without free values.
    pub(crate) search: Option<Record>,
    pub(crate) baseline: Option<Box<Outcome>>,
    /// The worst first.
    pub(crate) warnings: Vec<String>,
    /// The kind of each of them.
    pub(crate) warning_kinds: Vec<WarningKind>,
}

/// Where a design comes from.
pub(super) enum Origin {
    /// The scenario has no free values. This is its field.
    Given(Arc<FieldMap>),
    Found(Box<Solution>),
    /// It was found on a mesh with other twins, so it is audited again.
    FoundElsewhere(Box<Solution>),
}

impl LimitCheck {
    /// How far inside its limit the value lies, dB; negative if it breaks it.
    pub fn margin_db(&self) -> f64 {
        let Limit { kind, bound } = self.limit;
        let is_level = kind.dimension() == Dimension::Level;
        let above = if is_level { self.value - bound } else { to_db(self.value / bound) };
        if kind.is_minimum() { above } else { -above }
    }

    /// `audit` is of these `limits`. The noise of an antenna that `is_blind` has no bound.
    fn all(limits: &[Limit], audit: &Audit, is_blind: bool) -> Vec<Self> {
        let check = |(limit, worst): (&Limit, &WorstCorner)| {
            let excess = if is_blind && matches!(limit.kind, LimitKind::Noise | LimitKind::Snr) {
                f64::INFINITY
            } else {
                worst.level
            };
            Self { limit: *limit, value: limit.value_at(excess), met: excess <= MET_WITHIN }
        };
        // The range of the sheath's model is no requirement of the user's, so it shows only where it is left.
        let is_shown = |Self { limit, met, .. }: &Self| {
            !(*met
                && limit.kind == LimitKind::SheathPotential
                && limit.bound == limit.kind.ceiling())
        };
        limits.iter().zip(&audit.limits).map(check).filter(is_shown).collect()
    }
}

/// How a design that breaks its limit on the loop gain oscillates with the plasma, if it does.
fn oscillation(
    builds: &ToleranceBox,
    circuit: &Circuit,
    limits: &[Limit],
    audit: &Audit,
) -> Option<Oscillation> {
    let is_unstable = |(limit, corner): &(&Limit, &WorstCorner)| {
        limit.kind == LimitKind::LoopGain && limit.value_at(corner.level) > 1.0
    };
    let (_, corner) = limits.iter().zip(&audit.limits).find(is_unstable)?;
    let build = builds.shifted(circuit.design, &corner.offsets);
    Oscillation::of(builds.mesh, circuit, &build.circuit(builds.field).ok()?)
}

impl Outcome {
    /// Judges a design in full.
    pub(super) fn new(
        scenario: &Scenario,
        mesh: Arc<Mesh>,
        origin: Origin,
        seed: u64,
    ) -> Result<Self> {
        let refuse = |message: String| Error::input(message).in_file(&scenario.path);
        let not_a_number = || {
            refuse(
                "k_c is not a finite number for this design; check its values for a wrong prefix"
                    .into(),
            )
        };
        let problem = &scenario.problem;
        let (design, audit, field, search) = match origin {
            Origin::Found(found) => {
                (found.design, Some(found.audit), found.field, Some(found.record))
            }
            Origin::FoundElsewhere(found) => (found.design, None, found.field, Some(found.record)),
            Origin::Given(field) => (problem.template.clone(), None, field, None),
        };
        let computed =
            field.exact(&design.antenna.geometry).map_err(|clash| refuse(clash.to_string()))?;
        let free_space = design.antenna.overriding(computed);
        let circuit = Circuit::new(&design, free_space);
        mesh.remember(&circuit.electrode);
        let tolerance_box =
            ToleranceBox { mesh: &mesh, field: &field, tolerances: &problem.tolerances };
        let goal = Goal::Score(problem.objective);
        let mut audit = audit
            .or_else(|| tolerance_box.audit(problem.objective, &problem.limits, &design))
            .ok_or_else(not_a_number)?;
        for worst in audit.corners() {
            if let Err(clash) = tolerance_box.shifted(&design, &worst.offsets).circuit(&field) {
                return Err(refuse(format!("within its tolerances, {clash}")));
            }
        }

        let figures = Figures::default();
        for (limit, corner) in problem.limits.iter().zip(&audit.limits) {
            if !problem.tolerances.iter().any(|(slot, _)| Goal::Limit(*limit).depends_on(*slot)) {
                figures.keep(limit, corner);
            }
        }
        let ((scores, sensitivities), (noise, own_warnings)) = rayon::join(
            || analysis::scores_and_sensitivities(&tolerance_box, problem.objective, &circuit),
            || (figures.noise(&mesh, &circuit), analysis::warnings(&mesh, &circuit, computed)),
        );
        if ![scores.worst.value, scores.rms, scores.spread, scores.within_1db]
            .iter()
            .all(|score| score.is_finite())
        {
            return Err(not_a_number());
        }
        let corner = (!problem.tolerances.is_empty()).then(|| {
            let worst = &mut audit.objective;
            let monte_carlo = MonteCarlo::run(
                &tolerance_box,
                &goal,
                &design,
                worst,
                scenario.problem.samples,
                seed,
            );
            let shifted = tolerance_box.shifted(&design, &worst.offsets);
            let values =
                problem.tolerances.iter().map(|(slot, _)| (*slot, shifted.get(*slot))).collect();
            Corner { score: worst.level.max(scores.get(problem.objective)), values, monte_carlo }
        });
        let levels = || {
            let has_levels = design.context.signal.strongest.is_some() && design.spin.is_some();
            let peaks = if has_levels { Peak::all(&mesh, &circuit, false) } else { Vec::new() };
            peaks.iter().map(|peak| peak.levels(&mesh, &circuit)).collect()
        };
        let ((levels, heights), balance) = rayon::join(
            || (levels(), HeightRange::of(&mesh, &circuit)),
            || figures.balance(&mesh, &circuit),
        );
        let oscillation = oscillation(&tolerance_box, &circuit, &problem.limits, &audit);
        let mut warnings = [scores.warnings.clone(), own_warnings].concat();
        warnings
            .extend(scenario.warnings.iter().map(|text| WarningKind::Input.saying(text.clone())));
        if let Some(record) = search.as_ref().filter(|record| !record.stop.is_complete()) {
            warnings.push(WarningKind::SearchStopped.saying(format!(
                "The search stopped early because {}, so a better design may exist. Narrow the ranges, or try another `--seed`.",
                record.stop.reason()
            )));
        }
        warnings.extend(analysis::overdriven(&mesh, &circuit, &problem.limits, &audit));
        if let Some(found) = &oscillation {
            warnings.push(WarningKind::Oscillation.saying(found.warning(&mesh, &design.receiver)));
        }
        let is_blind = tolerance_box.is_blind(&design);
        let goes_blind = heights.is_some_and(|heights| heights.is_blind);
        let nominal = ToleranceBox { tolerances: &[], ..tolerance_box };
        let noise = noise.filter(|_| !goes_blind && !nominal.is_blind(&design));
        let limits = LimitCheck::all(&problem.limits, &audit, is_blind || goes_blind);
        let mut outcome = Self {
            scenario: scenario.clone(),
            mesh,
            seed,
            design,
            free_space,
            computed,
            field,
            scores,
            figures,
            audit,
            limits,
            noise,
            levels,
            balance,
            oscillation,
            rivals: Vec::new(),
            networks: Vec::new(),
            is_blind,
            heights,
            budget: OnceLock::new(),
            unloaded: OnceLock::new(),
            preferred_score: OnceLock::new(),
            corner,
            sensitivities,
            search,
            baseline: None,
            warnings: Vec::new(),
            warning_kinds: Vec::new(),
        };
        warnings.into_iter().for_each(|warning| outcome.warn(warning));
        Ok(outcome)
    }

    /// Adds a warning at its rank.
    pub(super) fn warn(&mut self, Warning { kind, text }: Warning) {
        let rank = self.warning_kinds.partition_point(|known| *known <= kind);
        self.warning_kinds.insert(rank, kind);
        self.warnings.insert(rank, text);
    }

    /// The builds that its tolerances allow.
    pub(super) fn builds(&self) -> ToleranceBox<'_> {
        ToleranceBox {
            mesh: &self.mesh,
            field: &self.field,
            tolerances: &self.scenario.problem.tolerances,
        }
    }

    /// The scenario's name.
    pub fn name(&self) -> &str {
        &self.scenario.name
    }

    /// The largest deviation of the nominal design over all altitudes, frequencies and cases, dB.
    pub fn worst_db(&self) -> f64 {
        self.scores.worst.value
    }

    /// The root mean square deviation of the nominal design in its worst case, dB.
    pub fn rms_db(&self) -> f64 {
        self.scores.rms
    }

    /// The error of the nominal design that is left after the best fixed calibration curve, dB.
    pub fn spread_db(&self) -> f64 {
        self.scores.spread
    }

    /// The objective in dB, at the worst corner if there are tolerances.
    pub(crate) fn score(&self) -> f64 {
        let nominal = self.scores.get(self.scenario.problem.objective);
        self.corner.as_ref().map_or(nominal, |corner| corner.score)
    }

    /// The noise across the band; empty if there is none.
    pub(crate) fn noise_spectrum(&self) -> &[NoiseColumn] {
        self.noise.as_ref().map_or(&[], |noise| noise.spectrum(&self.mesh, &self.circuit()))
    }

    /// The instrument's noise over the band at the output that has these `levels`, V rms. It is the highest noise of
    /// the flight, summed by the trapezium rule and scaled like the strongest signal.
    pub(crate) fn noise_level(&self, levels: &Levels) -> Option<f64> {
        let power = |pair: &[NoiseColumn]| {
            (pair[1].frequency - pair[0].frequency)
                * (pair[0].range[1].powi(2) + pair[1].range[1].powi(2))
                / 2.0
        };
        let power = self.noise_spectrum().windows(2).map(power).reduce(|a, b| a + b)?;
        Some(power.sqrt() * levels.volts_per_field)
    }

    /// Whether every limit holds, at every corner of the tolerances.
    pub fn limits_met(&self) -> bool {
        self.limits.iter().all(|check| check.met)
    }

    /// Whether the effective height in free space is zero, at the nominal values or within the
    /// tolerances. The scores then mean nothing. A search ends so only if its ranges hold no other antenna.
    pub fn is_blind(&self) -> bool {
        self.is_blind
    }

    /// Faults of the design, where it leaves a theory, and what was assumed in its input: the worst first.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The nominal design, ready to be sampled.
    pub(crate) fn circuit(&self) -> Circuit<'_> {
        Circuit::new(&self.design, self.free_space)
    }

    /// The nominal value of what a limit of this kind bounds, whether or not there is one. `None`
    /// if the scenario lacks what such a limit needs.
    pub fn figure(&self, kind: LimitKind) -> Option<f64> {
        let receiver = &self.design.receiver;
        let applies = match kind {
            LimitKind::SpinRejection => self.design.spin.is_some(),
            LimitKind::Offset => receiver.has_bias(),
            LimitKind::LoopGain => receiver.has_loop(),
            LimitKind::Noise => self.noise.is_some(),
            LimitKind::Snr => self.noise.as_ref().is_some_and(|budget| budget.snr.is_some()),
            LimitKind::Headroom => self.levels.iter().any(|levels| levels.clipping.is_some()),
            LimitKind::Cmrr => self.balance.is_some(),
            LimitKind::SheathPotential => receiver.dc_load().current > 0.0,
            _ => true,
        };
        applies.then(|| self.figures.value(kind, &self.mesh, &self.circuit())).flatten()
    }

    /// The least ratio by which the amplifier and the filter pass a frequency of the band better than its first
    /// image, dB. `None` without an ADC.
    pub fn alias_rejection_db(&self) -> Option<f64> {
        self.design.receiver.back_end.alias_rejection(self.mesh.band)
    }

    /// The nominal offset at the follower's own input, V, which no limit bounds. `None` without a
    /// follower that has a bias current.
    pub fn follower_offset(&self) -> Option<f64> {
        self.mesh.follower_offset(&self.circuit())
    }

    /// Dummy antennas, and what a build must show behind each.
    pub(crate) fn bench_card(&self) -> Vec<analysis::Dummy> {
        analysis::bench_card(&self.mesh, &self.circuit(), &self.scenario.problem.tolerances)
    }

    /// The nominal design's least damping ratio, in free space and over the flight: 1 for
    /// a plain decay, and negative if it is unstable. `None` without a guard.
    pub fn damping(&self) -> Option<f64> {
        self.mesh.damping(&self.circuit())
    }
}
