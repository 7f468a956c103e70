use std::f64::consts::PI;

use num_complex::Complex64;
use proptest::prelude::*;

use super::*;
use crate::antenna::Geometry;
use crate::antenna::field::FreeSpace;
use crate::constants::{AMU, BOLTZMANN, CHARGE, ELECTRON_MASS, EPSILON_0};
use crate::ionosphere::builtin;
use crate::testing::{assert_close, log_uniform, seeded};

const KAMADA: Model = Model::Kamada(paper::Kamada);
const MAGNETIZED: Model = Model::Magnetized(magnetized::Magnetized);

fn impedances(
    model: Model,
    geometry: &Geometry,
    c_p0: f64,
    plasma: Plasma,
    conditions: &Conditions,
    frequency: f64,
) -> [Complex64; 2] {
    let medium = Medium::new(model, geometry.kind, plasma, conditions);
    let free_space = FreeSpace { capacitance: c_p0, effective_height: 1.0, dense_height: 1.0 };
    let loading = medium.load(&Electrode::new(geometry, free_space));
    let source = loading.source(&medium.respond(frequency).0, frequency);
    [source.plasma, source.sheath]
}

#[test]
fn the_constant_of_eq_20_follows_from_eq_17_and_18() {
    // The space-charge-limited current per metre (Eq. 17) equals the random ion current (Eq. 18).
    let (v, n, t, mass) = (0.7_f64, 3e10, 900.0, 16.0 * AMU);
    let r = kamada::sheath_thickness(v, n, t);
    let limited =
        8.0 * PI / 9.0 * (2.0 * CHARGE / mass).sqrt() * EPSILON_0 * v.powf(1.5) / (r * 1.1);
    assert_close(limited, n * CHARGE * (2.0 * BOLTZMANN * t / mass).sqrt() * 2.0 * PI * r, 1e-12);
    assert_eq!(format!("{:.1e}", kamada::sheath_thickness(1.0, 1.0, 1.0)), "4.9e4");
    assert_close(kamada::rounded_sheath_thickness(v, n, t), r, 0.05 / 4.9);
}

#[test]
fn the_constant_of_eq_21_follows_from_equal_thermal_fluxes() {
    let (te, ti, mass) = (1800.0, 700.0, 30.0 * AMU);
    let v = kamada::surface_potential(te, ti, mass);
    let electron_flux = (te / ELECTRON_MASS).sqrt() * (-CHARGE * v / (BOLTZMANN * te)).exp();
    assert_close(electron_flux, (ti / mass).sqrt(), 1e-12);
    assert_eq!(format!("{:.1e}", v / (te * (mass / ELECTRON_MASS * te / ti).ln())), "4.3e-5");
}

#[test]
fn eq_11_tends_to_eq_12_as_collisions_vanish() {
    let (omega, c, omega_pe) = (6e4, 135e-12, 5e6);
    let limit = kamada::collisionless_plasma_impedance(omega, c, omega_pe);
    for nu in [1e3, 1e1, 1e-1, 1e-3] {
        let error =
            (kamada::plasma_impedance(omega, c, omega_pe, nu, nu / 10.0) / limit - 1.0).norm();
        assert_close(error, nu / omega, 0.01);
    }
}

/// Z_p and Z_s of the paper's antenna in the reconstructed night ionosphere.
fn paper(kilometres: u32, frequency: f64) -> [Complex64; 2] {
    let plasma = builtin::load("kamada-night").unwrap().at(f64::from(kilometres) * 1e3).unwrap();
    let geometry = Geometry::new(Kind::Whip, 4, 1.0, 0.002);
    impedances(KAMADA, &geometry, 135e-12, plasma, &Conditions::default(), frequency)
}

#[test]
fn the_sheath_outweighs_the_plasma_at_every_altitude() {
    for kilometres in 80..=300 {
        for frequency in [3e3, 10e3, 21e3] {
            let [plasma, sheath] = paper(kilometres, frequency);
            assert!(sheath.norm() > plasma.norm(), "{kilometres} km, {frequency} Hz");
        }
    }
}

#[test]
fn the_coefficient_is_largest_at_3_khz_below_250_km_and_smallest_above_270() {
    let coefficient = |kilometres, frequency: f64| {
        let [plasma, sheath] = paper(kilometres, frequency);
        let input = Complex64::new(1e-6, 2.0 * PI * frequency * 20e-12).inv();
        kamada::conversion_coefficient(plasma, sheath, input).norm()
    };
    for other in [10e3, 21e3] {
        assert!((80..=250).all(|km| coefficient(km, 3e3) > coefficient(km, other)));
        assert!((270..=290).all(|km| coefficient(km, 3e3) < coefficient(km, other)));
    }
}

#[test]
fn a_sphere_floats_where_its_currents_cancel() {
    let plasma = builtin::load("k9m19-iri").unwrap().at(200e3).unwrap();
    let Plasma { ne, te, ti, ion_mass, .. } = plasma;
    let (a, speed) = (0.04, 1200.0_f64);
    let w = (speed * speed + 8.0 * BOLTZMANN * ti / (PI * ion_mass)).sqrt();
    let saturation =
        4.0 * PI * a * a * ne * CHARGE * (BOLTZMANN * te / (2.0 * PI * ELECTRON_MASS)).sqrt();
    let electrons = |v: f64| saturation * (-CHARGE * v / (BOLTZMANN * te)).exp();
    let ions =
        |v: f64| PI * a * a * ne * CHARGE * w * (1.0 + 2.0 * CHARGE * v / (ion_mass * w * w));

    let conditions = Conditions { speed, ..Conditions::default() };
    let medium = Medium::new(MAGNETIZED, Kind::Spheres, plasma, &conditions);
    let v = medium.sheath.potential;
    assert_close(electrons(v), ions(v), 1e-12);

    let geometry = Geometry::new(Kind::Spheres, 1, 1.0, a);
    let admittance = impedances(MAGNETIZED, &geometry, 4.5e-12, plasma, &conditions, 1e4)[1].inv();
    let net = |v: f64| ions(v) - electrons(v);
    assert_close(admittance.re, (net(v + 1e-6) - net(v - 1e-6)) / 2e-6, 1e-8);
    let condenser = 4.0 * PI * EPSILON_0 / (1.0 / a - 1.0 / (a + medium.sheath.thickness));
    assert_close(admittance.im, 2.0 * PI * 1e4 * condenser, 1e-12);
}

fn plasmas() -> impl Strategy<Value = Plasma> {
    let densities = (log_uniform(1e4, 1e13), log_uniform(1.0, 100.0));
    let rates = (log_uniform(1e-1, 1e8), log_uniform(1e-3, 1e7));
    (densities, rates, 100.0..5e3, 100.0..3e3, 1.0..60.0, 0.0..7e-5).prop_map(
        |((ne, excess), (nu_e, nu_i), te, ti, amu, b)| Plasma {
            ne,
            ni: ne * excess,
            te,
            ti,
            ion_mass: amu * AMU,
            nu_e,
            nu_i,
            b,
        },
    )
}

fn settings() -> impl Strategy<Value = (Geometry, Conditions)> {
    let kinds = prop::sample::select(Kind::ALL.to_vec());
    (kinds, log_uniform(0.2, 5.0), log_uniform(2e-4, 0.05), 0.0..3e3, 0.0..PI, 0.3..3.0).prop_map(
        |(kind, length, radius, speed, field_angle, sheath_scale)| {
            (
                Geometry::new(kind, 1, length, radius),
                Conditions { speed, field_angle, sheath_scale, ..Conditions::default() },
            )
        },
    )
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn every_model_is_passive(plasma in plasmas(), (geometry, conditions) in settings(), frequency in log_uniform(10.0, 1e7)) {
        for model in Model::named() {
            for z in impedances(model, &geometry, 1e-11, plasma, &conditions, frequency) {
                prop_assert!(z.is_finite() && z.re >= -1e-14 * z.norm(), "{model:?}: {z}");
            }
        }
    }

    #[test]
    fn magnetized_tends_to_the_free_space_capacitance(
        plasma in plasmas(), (geometry, conditions) in settings(), frequency in log_uniform(3e3, 6e4), c_p0 in log_uniform(1e-12, 1e-10),
    ) {
        let vacuum = Plasma { ne: 1e-3, ni: 1e-3, ..plasma };
        let [z_p, z_s] = impedances(MAGNETIZED, &geometry, c_p0, vacuum, &conditions, frequency);
        prop_assert!(((z_p + z_s) * Complex64::new(0.0, 2.0 * PI * frequency * c_p0) - 1.0).norm() < 1e-7);
    }

    #[test]
    fn the_sphere_formula_equals_its_integral(
        s in (log_uniform(0.3, 30.0), -3.0..-0.14), p in (log_uniform(0.3, 30.0), -3.0..-0.14),
    ) {
        let [s, p] = [s, p].map(|(r, angle)| Complex64::from_polar(r, angle));
        let steps = 4000;
        let integrand = |i: i32| (s + (p - s) * ((f64::from(i) + 0.5) / f64::from(steps)).powi(2)).inv();
        let integral = (0..steps).map(integrand).sum::<Complex64>() / f64::from(steps);
        prop_assert!((magnetized::sphere_average(s, p) / integral - 1.0).norm() < 1e-3);
    }
}
