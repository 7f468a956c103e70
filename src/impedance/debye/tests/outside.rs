//! `debye` against a direct field solution, and against other people's work. With `--nocapture`, these print
//! the figures of `docs/validation.md`. Each bound is the stated figure, up to where it would round to the next.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::constants::EPSILON_0;

/// Without collisions, but for a trace that keeps the permittivity off its branch cut.
fn collisionless(ne: f64, te: f64, ti: f64, amu: f64, b: f64) -> Plasma {
    Plasma { ne, ni: ne, te, ti, ion_mass: amu * AMU, nu_e: 1e-3, nu_i: 1e-3, b }
}

/// 20·log10|1 + jωC·Z_a|, for a `capacitance` C in F.
fn loading_db(impedance: Complex64, frequency: f64, capacitance: f64) -> f64 {
    20.0 * (1.0 + impedance * Complex64::new(0.0, TAU * frequency * capacitance)).norm().log10()
}

#[track_caller]
fn assert_between(what: &str, values: &[f64], low: f64, high: f64) {
    let [least, most] = [f64::min, f64::max].map(|end| values.iter().copied().reduce(end).unwrap());
    println!("{what}: {least:.3} to {most:.3}");
    assert!(values.iter().all(|value| (low..=high).contains(value)), "{what}: {values:?}");
}

#[test]
fn the_stated_error_of_each_antenna_is_that_against_the_direct_solution() {
    let table = rows("moments", 480);
    let figures = [[0.70, 2.0], [0.14, 0.4], [0.66, 2.1]];
    for (rows, group) in table.chunks(60).zip([0, 1, 1, 2, 2, 1, 2, 2]) {
        let row = &rows[0];
        let (plain, length, radius) =
            (row.geometry(), row.get("boom_length_m"), row.get("grounded_boom_radius_m"));
        let boom = match (length, radius) {
            (0.0, 0.0) => plain.boom,
            (_, 0.0) => Some(Boom { length, ..Boom::default() }),
            _ => Some(Boom { length, radius, is_grounded: true }),
        };
        let geometry = Geometry { boom, gap: row.get("gap_m"), ..plain };
        let free_space = row.free_space(&geometry);
        let error = |row: &Row| {
            let frequency = row.get("frequency_hz");
            let (found, _) =
                source(&geometry, free_space, &row.plasma(), &row.conditions(), frequency);
            let heights = found.height_ratio * row.get("height_m") / free_space.effective_height;
            let [own, direct] =
                [found.impedance(), row.complex("za")].map(|z| loading_db(z, frequency, 3e-12));
            own - direct + 20.0 * heights.log10()
        };
        let errors: Vec<f64> = rows.iter().map(error).collect();
        let MeasuredError { rms, largest, .. } = validity::measured_error(&geometry);
        assert_eq!([rms, largest], figures[group]);
        let what = format!("k_c for a {}, dB", geometry.name());
        assert_rms(&what, &errors, rms + 0.005);
        assert_largest(&what, &errors, largest + 0.05);
    }
}

#[test]
fn a_sphere_in_flowing_plasma_follows_sceptic() {
    let (radius, mut levels) = (0.03, [vec![], vec![]]);
    let (mut conductances, mut capacitances) = ([vec![], vec![]], [vec![], vec![]]);
    let capacitance = 4.0 * PI * EPSILON_0 * radius;
    let free_space = FreeSpace { capacitance, effective_height: 1.0, dense_height: 1.0 };
    let electrode = Electrode::new(&Geometry::new(Kind::Spheres, 1, 1.0, radius), free_space);
    for row in rows("sceptic", 6) {
        let [ne, te, ti, amu] = ["ne_m3", "te_k", "ti_k", "ion_mass_amu"].map(|key| row.get(key));
        let conditions = Conditions { speed: row.get("speed_m_per_s"), ..Conditions::default() };
        let plasma = collisionless(ne, te, ti, amu, 0.0);
        let loading = Debye::load(
            &Debye::NOMINAL.medium(&plasma, Shape::Sphere, &conditions).1,
            &electrode,
            Bias::NONE,
        );
        let own = [Debye::sheath_resistance(&loading), Debye::sheath_capacitance(&loading)];
        let theirs = [row.get("resistance_ohm"), row.get("slow_capacitance_f")];
        let is_dense = usize::from(ne >= 1e12);
        conductances[is_dense].push(theirs[0] / own[0]);
        capacitances[is_dense].push(own[1] / theirs[1]);
        let fast = [theirs[0], row.get("fast_capacitance_f")];
        let difference = |theirs: [f64; 2], frequency: f64| {
            let [own, theirs] = [own, theirs].map(|[r, c]| {
                loading_db(Complex64::new(1.0 / r, TAU * frequency * c).inv(), frequency, 4e-12)
            });
            own - theirs
        };
        levels[0].extend([3e3, 60e3].map(|edge| difference(fast, edge)));
        for kilohertz in 3..=60 {
            levels[1]
                .extend([theirs, fast].map(|each| difference(each, 1e3 * f64::from(kilohertz))));
        }
    }
    assert_between("G over SCEPTIC's, up to 8 Debye lengths", &conductances[0], 0.85, 1.15);
    assert_between("C over SCEPTIC's, up to 8 Debye lengths", &capacitances[0], 0.95, 1.175);
    assert_between("G over SCEPTIC's, at the F peak", &conductances[1], 1.0, 1.85);
    assert_between("C over SCEPTIC's, at the F peak", &capacitances[1], 1.0, 1.55);
    assert_largest("k_c at the band's edges, with the ions frozen, dB", &levels[0], 0.215);
    assert_largest("k_c across the band, with either capacitance, dB", &levels[1], 0.275);
}

#[test]
fn the_floating_potential_follows_laframboise() {
    let (plasma, mut errors) = (collisionless(1e10, 1e3, 1e3, 16.0, 0.0), [vec![], vec![]]);
    for row in rows("laframboise", 16) {
        let shape = if row.0["shape"] == "sphere" { Shape::Sphere } else { Shape::Wire };
        let at_rest = Conditions { speed: 0.0, ..Conditions::default() };
        let (sheath, _) = Debye::NOMINAL.medium(&plasma, shape, &at_rest);
        let error = sheath.potential * CHARGE / (BOLTZMANN * plasma.te) - row.get("chi");
        errors[usize::from(row.get("radius_over_debye") > 5.0)].push(error);
    }
    assert_largest("χ, up to 5 Debye lengths", &errors[0], 0.155);
    assert_largest("χ, up to 100 Debye lengths", &errors[1], 0.75);
}

#[test]
fn the_noise_follows_winds_in_the_solar_wind_only_with_the_plateau() {
    let geometry = Geometry::new(Kind::Dipole, 1, 50.0, 0.19e-3);
    let free_space = FreeSpace { capacitance: 243e-12, effective_height: 50.0, dense_height: 50.0 };
    let (mut with, mut without) = (Vec::new(), Vec::new());
    for row in rows("wind", 8) {
        let (te, frequency) = (row.get("te_k"), row.get("frequency_hz"));
        let plasma = collisionless(row.get("ne_m3"), te, te, 1.0, 10e-9);
        let conditions = Conditions {
            speed: row.get("speed_m_per_s"),
            photoemission: SUNLIT,
            ..Conditions::default()
        };
        let (found, _) = source(&geometry, free_space, &plasma, &conditions, frequency);
        // Two arms, each behind its 40 pF.
        let shortfall = |noise: f64| {
            10.0 * (row.get("noise_v2_per_hz") / (2.0 * noise)).log10()
                + loading_db(found.impedance(), frequency, 40e-12)
        };
        with.push(shortfall(found.noise()));
        without.push(shortfall(found.noise() - found.plateau_noise));
    }
    with.sort_by(f64::total_cmp);
    assert_between("dB under Wind's noise, six spectra", &with[..6], 0.85, 3.35);
    assert_between("dB under Wind's noise, the other two", &with[6..], 5.5, 9.5);
    assert_between("the same without the plateau", &without, 17.5, 23.5);
}

#[test]
fn a_long_dipole_has_the_known_plateau() {
    // Across both arms it is √(π/2)·kT_e/(ε0 ω_pe L).
    let (plasma, length) = (collisionless(1e11, 1e3, 1e3, 16.0, 0.0), 100.0);
    let free_space =
        FreeSpace { capacitance: 5e-10, effective_height: length, dense_height: length };
    let geometry = Geometry::new(Kind::Dipole, 1, length, 1e-5);
    let (found, _) = source(&geometry, free_space, &plasma, &Conditions::default(), 1e4);
    let known = (PI / 2.0).sqrt() * BOLTZMANN * plasma.te
        / (EPSILON_0 * plasma.omega_pe_squared().sqrt() * length);
    assert_largest("the plateau", &[2.0 * found.plateau_noise / known - 1.0], 1e-3);
}
