//! With `--nocapture`, these print the figures that `docs/validation.md` gives.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::antenna::Body;
use crate::constants::EPSILON_0;
use crate::receiver::DcLoad;

/// dQ/dφ of a length of wire, over ε0 and that length. `radius` is in Debye lengths.
fn wire_capacitance(radius: f64, chi: f64) -> f64 {
    TAU / (Screening::new(1.0, chi, Shape::Wire).thickness(radius) / radius).ln_1p()
}

#[test]
fn the_sheath_matches_finite_differences() {
    let mut errors = Vec::new();
    for row in rows("sheath", 30) {
        let (radius, chi) = (row.get("radius_over_debye"), row.get("chi"));
        let thickness = Screening::new(1.0, chi, Shape::Sphere).thickness(radius);
        errors.push(wire_capacitance(radius, chi) / row.get("wire") - 1.0);
        errors.push(4.0 * PI * radius * (1.0 + radius / thickness) / row.get("sphere") - 1.0);
    }
    assert_largest("the sheath's capacitance", &errors, 2e-3);
}

#[test]
fn the_sheath_has_its_closed_forms_at_the_ends_of_the_table() {
    let mut errors = Vec::new();
    for chi in [0.1, 2.0, 12.0, 40.0_f64] {
        // A flat wall's field is √(2(χ + exp(−χ) − 1)).
        let flat = (2.0 * (chi + (-chi).exp_m1())).sqrt() / -(-chi).exp_m1();
        errors.extend(
            [Shape::Wire, Shape::Sphere]
                .map(|shape| Screening::new(1.0, chi, shape).flat_thickness() / flat - 1.0),
        );
    }
    for radius in [1e-9, 1e-6, 1e-4_f64] {
        // R·K1/K0 for a small R.
        errors.push(
            wire_capacitance(radius, 0.0) * ((2.0 / radius).ln() - 0.577_215_665) / TAU - 1.0,
        );
    }
    assert_largest("closed forms", &errors, 1e-3);
}

#[test]
fn the_whole_model_matches_a_separate_implementation() {
    let mut errors: [Vec<f64>; 5] = Default::default();
    for row in rows("debye", 60) {
        let (plasma, conditions) = (row.plasma(), row.conditions());
        let (geometry, frequency) = (row.geometry(), row.get("frequency_hz"));
        let (found, potential) =
            source(&geometry, row.free_space(&geometry), &plasma, &conditions, frequency);
        let (zp, zs) = (row.complex("zp"), row.complex("zs"));
        let own = [
            ((found.plasma - zp).norm() + (found.sheath - zs).norm()) / (zp + zs).norm(),
            (found.plasma / zp - 1.0).norm(),
            row.get("free_height_m") / found.height_ratio / row.get("height_m") - 1.0,
            potential / row.get("potential_v") - 1.0,
            found.noise() / row.get("noise_v2_per_hz") - 1.0,
        ];
        errors.iter_mut().zip(own).for_each(|(all, error)| all.push(error));
    }
    let bounds = [("Z_a", 5e-3), ("Z_p", 5e-3), ("h", 5e-3), ("potential", 5e-3), ("noise", 1e-2)];
    for ((what, most), errors) in bounds.into_iter().zip(&errors) {
        assert_largest(what, errors, most);
    }
}

#[test]
fn the_operating_point_matches_a_separate_implementation() {
    let mut errors: [Vec<f64>; 6] = Default::default();
    for row in rows("bias", 36) {
        let (geometry, omega) = (row.geometry(), TAU * 3e3);
        let photoemission = row.get("photoemission_a_m2");
        let conditions = Conditions {
            speed: 1e3,
            field_angle: PI / 2.0,
            photoemission,
            ..Conditions::default()
        };
        let lit = Debye::NOMINAL.medium(&row.plasma(), geometry.kind.shape(), &conditions).1;
        let medium = if row.get("shaded") == 1.0 { Debye::shaded(&lit).unwrap() } else { lit };
        let load = DcLoad { resistance: row.get("resistance_ohm"), current: row.get("current_a") };
        let (electrode, bias) = (
            Electrode::new(&geometry, row.free_space(&geometry)),
            Bias { load, emf: row.get("emf_v") },
        );
        let found = Debye::source(
            &Debye::load(&medium, &electrode, bias),
            &Debye::respond(&medium, omega).0,
            omega,
        );
        let point = Debye::operating_point(&medium, &electrode, bias).unwrap();
        let (zp, zs) = (row.complex("zp"), row.complex("zs"));
        let own = [
            ((found.plasma - zp).norm() + (found.sheath - zs).norm()) / (zp + zs).norm(),
            (found.plasma / zp - 1.0).norm(),
            row.get("free_height_m") / found.height_ratio / row.get("height_m") - 1.0,
            point.sensor / row.get("sensor_v") - 1.0,
            (point.sensor - point.input + bias.emf) / row.get("body_v") - 1.0,
            found.noise() / row.get("noise_v2_per_hz") - 1.0,
        ];
        errors.iter_mut().zip(own).for_each(|(all, error)| all.push(error));
    }
    let bounds =
        [("Z_a", 5e-3), ("Z_p", 5e-3), ("h", 5e-3), ("φ_s", 5e-3), ("φ_b", 5e-3), ("noise", 1e-2)];
    for ((what, most), errors) in bounds.into_iter().zip(&errors) {
        assert_largest(what, errors, most);
    }
}

/// The bounds are the stated figures, up to where they would round to the next.
#[test]
fn the_blends_follow_boundary_elements() {
    let (mut elastances, mut whips, mut dipoles) = (Vec::new(), Vec::new(), Vec::new());
    for rows in rows("craft", 336).chunks(56) {
        let geometry = Geometry {
            body: Some(Body {
                radius: rows[0].get("body_radius_m"),
                length: rows[0].get("body_length_m"),
            }),
            position: rows[0].get("position_m"),
            cant: rows[0].get("cant_deg").to_radians(),
            ..rows[0].geometry()
        };
        let mut free_space = rows[0].free_space(&geometry);
        if !geometry.kind.has_ribs() {
            // With no magnetic field the current must flow around a body of radius b, which adds the mean
            // of b²/ρ along each arm to h_∞.
            let (skin, length) = (geometry.skin(), geometry.length);
            free_space.dense_height +=
                2.0 * skin * skin * (length / (skin + geometry.gap)).ln_1p() / length;
        }
        for row in rows {
            // No conduction and χ = 0, in an isotropic plasma; the rest of the medium plays no part.
            let plasma = super::properties::F_REGION;
            let (_, mut medium) =
                Debye::NOMINAL.medium(&plasma, Shape::Wire, &Conditions::default());
            medium.floating.conductance = 0.0;
            medium.surroundings.screening =
                Screening::new(row.get("debye_length_m"), 0.0, Shape::Wire);
            medium.surroundings.body_screening = medium.surroundings.screening;
            let loading = Debye::load(&medium, &Electrode::new(&geometry, free_space), Bias::NONE);
            let found = Debye::source(&loading, &spheroid::roots([row.complex("epsilon"); 2]), 1.0);
            elastances
                .push((Complex64::I * found.impedance() / row.complex("elastance") - 1.0).norm());
            let height = free_space.effective_height / found.height_ratio;
            if geometry.kind.has_ribs() { &mut whips } else { &mut dipoles }
                .push(20.0 * (height / row.get("height_m")).log10());
        }
    }
    assert_rms("the elastance", &elastances, 0.035);
    assert_largest("the elastance", &elastances, 0.145);
    assert_largest("a dipole's h, dB", &dipoles, 0.45);
    assert_rms("a whip's h, dB", &whips, 0.35);
    assert_largest("a whip's h, dB", &whips, 1.25);
}

/// The bounds are the stated figures, up to where they would round to the next.
#[test]
fn the_sheath_follows_a_particle_simulation() {
    let mut errors: [[Vec<f64>; 2]; 3] = Default::default();
    let mut currents = Vec::new();
    for row in rows("particles", 24) {
        let [radius, chi, mach, omega] = ["radius", "chi", "mach", "omega"].map(|key| row.get(key));
        let base = super::properties::F_REGION;
        let plasma = Plasma { ti: base.te * row.get("ti_over_te"), ..base };
        let sound = (BOLTZMANN * plasma.te / plasma.ion_mass).sqrt();
        // The simulation holds the wire at χ, so only the ions' current changes with the potential.
        let [current, slope] = Currents::new(&plasma, Shape::Wire, mach * sound, 0.0)
            .positive(-chi)
            .map(|density| density * TAU * radius / (plasma.ni * CHARGE * sound));
        currents.push(current / row.get("ion_current") - 1.0);
        let ratio =
            row.complex("c") / Complex64::new(wire_capacitance(radius, chi), -slope / omega);
        let group = match (mach > 1.0, omega > 0.7) {
            (true, _) => 0,
            (false, true) => 1,
            (false, false) => 2,
        };
        errors[group][0].push(ratio.norm() - 1.0);
        errors[group][1].push(ratio.arg().to_degrees());
        if omega == 1.0 {
            assert_largest("the admittance at ω_pi", &[ratio.norm() - 1.0], 0.115);
        }
    }
    assert_largest("the ion current", &currents, 0.065);
    assert_largest("flight-like, size", &errors[0][0], 0.115);
    assert_largest("flight-like, degrees", &errors[0][1], 10.5);
    assert_largest("slow ions, size", &errors[1][0], 0.175);
    assert_largest("slow ions, degrees", &errors[1][1], 15.5);
    assert_largest("slow ions under 0.7 ω_pi, size", &errors[2][0], 0.485);
}

/// 1/ε = ∫dt/√det(M + t·diag(S, S, P)) ÷ ∫dt/√det(M + t), by the trapezium rule in ln t.
#[test]
fn the_spheroid_matches_its_defining_integral() {
    let c = Complex64::new;
    let mut errors = Vec::new();
    for (stix, elongation, degrees) in [
        ([c(30.0, -2.0), c(-4e4, -9e3)], 80.0, 3.0),
        ([c(-12.0, -3.0), c(-6e5, -2e5)], 900.0, 90.0),
        ([c(1.2, -0.1), c(-3.0, -0.6)], 15.0, 32.0),
        ([c(0.9, -0.4), c(0.2, -0.1)], 1.0, 50.0),
        ([c(0.01, -0.02), c(-1e4, -4e3)], 3.0, 0.0_f64),
    ] {
        let (across, kappa) = (degrees.to_radians().sin().powi(2), elongation * elongation);
        let integral = |[s, p]: [Complex64; 2]| -> Complex64 {
            let [xx, zz] = [across, 1.0 - across].map(|share| 1.0 + (kappa - 1.0) * share);
            // The root follows the determinant's phase from t = 0.
            let mut last = Complex64::ONE;
            let mut integrand = |t: f64| {
                let plane = kappa + t * (s * zz + p * xx) + t * t * s * p;
                let root = ((1.0 + t * s) * plane).sqrt();
                last = if (root * last.conj()).re < 0.0 { -root } else { root };
                t / last
            };
            (-2500..4000).map(|step| integrand((0.02 * f64::from(step)).exp())).sum()
        };
        let found =
            Spheroid::new(elongation - 1.0, across).inverse_permittivity(&spheroid::roots(stix));
        errors.push((found * integral([Complex64::ONE; 2]) / integral(stix) - 1.0).norm());
    }
    assert_largest("1/ε", &errors, 1e-9);
}

#[test]
fn a_lone_sphere_at_the_plasmas_potential_has_debyes_capacitance() {
    // 4πε0·a·(1 + a/λ).
    let (radius, debye_length) = (0.04, 0.1);
    let screening = Screening::new(debye_length, 0.0, Shape::Sphere);
    let surroundings =
        Surroundings { screening, body_screening: screening, across: 1.0, capacitance_scale: 1.0 };
    let alone = 4.0 * PI * EPSILON_0 * radius;
    let free_space = FreeSpace { capacitance: alone, effective_height: 1.0, dense_height: 1.0 };
    let craft = surroundings
        .craft(&Electrode::new(&Geometry::new(Kind::Spheres, 1, 1.0, radius), free_space));
    assert_largest("a sphere", &[craft.surfaces[0].elastance * alone * 1.4 - 1.0], 1e-5);
}
