//! Users' own tables: units, markers and legs.

use super::*;

pub(super) const FLIGHT: &str = "\
Altitude (km),Ne (cm-3),Te (eV)
80,400,0.02
150,9e4,0.06
300,5e5,0.2
140,7e4,0.05
80,300,0.02
";

#[test]
fn units_are_converted() {
    let text = "Height [m];Ne (10^5 cm^-3);Te (eV);B (µT);Mean ion mass\n90000;0,5;0,1;45,5;30\n\
                95000;2;0,1;45;30";
    let plasma = at(&read(text).unwrap(), 90.0);
    assert_eq!(plasma.ne, 5e10);
    assert_close(plasma.te, 1160.451812);
    assert_close(plasma.b, 45.5e-6);
}

#[test]
fn an_assumed_unit_is_told() {
    for (text, km, ne) in [("90,1e9\n100,1e10", "km", "m⁻³"), ("9e4,1e3\n1e5,1e4", "m", "cm⁻³")]
    {
        let loaded = read(format!("alt,ne\n{text}")).unwrap();
        assert_eq!(at(&loaded, 100.0).ne, 1e10);
        assert!(loaded.warnings[0].ends_with(&format!("`alt` has no unit; assumed {km}")));
        assert!(loaded.warnings[1].ends_with(&format!("`ne` has no unit; assumed {ne}")));
    }
}

#[test]
fn a_unit_in_a_note_is_never_lost_to_a_guess() {
    // As cm⁻³, these values would be a credible night.
    let with = |note: &str| read(format!("# {note}\nAlt Ne\n100 800\n200 2600\n300 7400\n"));
    for note in [
        "Ne, 10^8 m^-3",
        "Ne, Ni in 1e8 m-3",
        "Plasma density (10^8 m^-3)",
        "altitude (km) and electron density (1e8 m-3)",
        "Electron density is in units of 10^8 per cubic metre",
    ] {
        assert_close(at(&with(note).expect(note), 200.0).ne, 2.6e11);
    }
    for note in ["Elektronendichte in 1e8 m-3", "[km] [1e8 m-3]", "Column 2 is in 1e8 m-3"] {
        assert_says(with(note).expect_err(note), "line 1: the column `Ne` has no unit, and this");
        assert_says(with(note).expect_err(note), "--unit \"ne=1e8 m-3\"");
    }
    assert_says(with("Ne scale factor: 1e8").unwrap_err(), "in doubt");
    assert_eq!(at(&with("NmF2 = 7.4 x 10^9 m-3").unwrap(), 200.0).ne, 2.6e9);
}

#[test]
fn a_profile_too_thin_for_the_f_region_lacks_a_power_of_ten() {
    let with = |heading: &str| read(format!("alt_km,{heading}\n100,8\n200,26\n300,74\n"));
    assert_says(with("ne").unwrap_err(), "or a multiple");
    assert_says(&with("ne_cm3").unwrap().warnings[0], "peaks at only 7.4e7 m⁻³");
}

#[test]
fn a_labelled_column_serves_only_where_there_is_no_other() {
    let with = |a: &str, b: &str| read(format!("alt_km,{a},{b}\n90,1e9,2e9\n100,1e10,2e10\n"));
    let labelled = with("Ne_err (m-3)", "Ne_DCP (m-3)").unwrap();
    assert_eq!(at(&labelled, 90.0).ne, 2e9);
    assert_says(&labelled.warnings[0], "took `Ne_DCP (m-3)` as the electron density");
    assert_eq!(at(&with("Density (m-3)", "Ne_DCP (m-3)").unwrap(), 90.0).ne, 1e9);
    assert_says(with("Ne_day (m-3)", "Ne_night (m-3)").unwrap_err(), "both `Ne_day (m-3)` and");
}

#[test]
fn doubtful_columns_and_rows_are_told() {
    let loaded = read("alt_km,ne_m3,te_celsius\n90,1e3,20\n100,1e5,30").unwrap();
    assert_says(&loaded.warnings[0], "look like cm⁻³");
    assert_says(&loaded.warnings[1], "did not use, `te_celsius`");
    let loaded = read("time,alt_km,ne_m3\n12:01,90,1e9\n#12:02,95,2e9\n12:03,99,3e9").unwrap();
    assert_says(&loaded.warnings[0], "line 3 starts like a comment");
}

#[test]
fn impossible_and_ambiguous_tables_are_refused() {
    for (text, cause) in [
        ("alt_km,ne\n90,1e7\n100,1.5e7", "do not show one"),
        ("alt_km,ne_m3\n90,9.5\n100,11.2", "holds logarithms"),
        ("leg,alt_km,ne_m3\nup,90,1e9\ndown,90,2e9\nup,90,3e9", "line 4: 90 km comes twice"),
        ("alt_km,ne_cm3\n90,1e9\n100,1e11", "line 2: the column `ne_cm3` gives 1e15 m⁻³"),
        ("alt_km,ne_m3\n90000,1e9\n100000,1e11", "cannot be the altitude"),
        ("alt_ft,ne_m3\n3e5,1e9\n4e5,1e11", "`alt_ft` does not give the altitude in a known unit"),
        ("alt_km,ne_m3,te_k\n90,1e9,0.1\n100,1e11,0.2", "cannot be the electron temperature"),
        ("alt_km,ne_m3,Te (°C)\n90,1e9,100\n100,1e11,200", "known unit"),
        ("alt_km,Ne x 1e5 (m-3)\n90,1e4\n100,1e5", "known unit"),
        ("alt_km,ne_m3\n90,1e9\n100,-1", "has 1 row"),
        ("alt_km,ne_m3\n90,1e9\n100,1e9\n100,2e9\n110,1e9", "line 4: 100 km comes twice"),
        (
            "alt_km,ne_m3\n80,1e9\n90,1e9\n99,1e9\n11,1e9\n120,1e9\n130,1e9",
            "line 5: the altitude turns",
        ),
        ("alt_km,n2_m3\n90,1e19\n100,1e18", "name it as `neutrals:`"),
    ] {
        assert_says(read(text).expect_err(text), cause);
    }
}

#[test]
fn markers_are_gaps_and_not_values() {
    for marker in ["", "NaN", "-1", "-999", "0", "9999", "9.999E-38", "1e31", "#N/A"] {
        let text = format!(
            "alt_km,ne_m3,te_k\n90,1e9,200\n100,{marker},{marker}\n105,1e10,{marker}\n110,1e11,400"
        );
        let loaded = read(text).unwrap();
        assert_eq!((loaded.profiles[0].rows.len(), at(&loaded, 105.0).te), (3, 350.0), "{marker}");
        assert_says(&loaded.warnings[0], "from 90 to 105 km");
        assert_says(&loaded.warnings[1], "filled te_k at 105 km from its own values");
    }
    let real = read("alt_km,ne_m3,te_k\n200,1e11,990\n205,1e11,999\n210,1e11,1020").unwrap();
    assert_eq!(at(&real, 205.0).te, 999.0);
}

#[test]
fn a_run_of_nines_is_a_gap_unless_its_column_levels_off_there() {
    let te = |last: &str| {
        let text = format!("alt_km,ne_m3,te_k\n100,1e9,999\n105,1e9,999\n110,1e9,{last}");
        at(&read(text).unwrap(), 100.0).te
    };
    assert_eq!(te("1001"), 999.0);
    assert_eq!(te("1100"), builtin::load("k9m19-iri").unwrap().at(100e3).unwrap().te);
}

#[test]
fn a_field_of_zero_is_meant_only_if_it_is_zero_throughout() {
    let b = |ends: &str| {
        let text = format!("alt_km,ne_m3,b_nt\n100,1e9,{ends}\n105,1e9,0\n110,1e9,{ends}");
        at(&read(text).unwrap(), 105.0).b
    };
    assert_eq!(b("0"), 0.0);
    assert_close(b("50000"), 5e-5);
}

#[test]
fn ions_that_do_not_add_up_give_no_mass() {
    let loaded = read("alt_km,ne_m3,O+ (%)\n100,1e11,1\n110,1e11,2").unwrap();
    assert_close(amu(at(&loaded, 100.0)), 30.05);
    assert_says(&loaded.warnings[0], "do not add up");
    let nearly = read("alt_km,ne_m3,O+ (%)\n250,1e11,90\n260,1e11,99").unwrap();
    assert_close(amu(at(&nearly, 250.0)), 16.0);
    assert_says(&nearly.warnings[0], "from 250 to 250 km the ion columns miss the total");
}

#[test]
fn falling_altitudes_and_repeated_rows_change_nothing() {
    let profiles = |rows: &str| read(format!("alt_km,ne_m3\n{rows}")).unwrap().profiles;
    assert_eq!(profiles("100,3e9\n95,2e9\n95,2e9\n90,1e9"), profiles("90,1e9\n95,2e9\n100,3e9"));
}

#[test]
fn an_up_leg_and_a_down_leg_are_two_cases() {
    let beside = "alt_km,Ne up (cm-3),Ne down (cm-3)\n80,400,300\n300,5e5,5e5";
    let labelled = "alt_km,ne_cm3,Leg\n80,300,Down-leg\n80,400,Up-leg\n300,5e5,up\n300,4e5,down";
    let titled = "Ascent,,Descent,\nalt_km,ne_cm3,alt_km,ne_cm3\n80,400,300,5e5\n300,5e5,80,300";
    let texts = [FLIGHT, beside, labelled, titled];
    for bytes in texts.into_iter().flat_map(|text| [text.into(), workbook(&[("A", text)])]) {
        let profiles = read(bytes).unwrap().profiles;
        let legs: Vec<_> =
            profiles.iter().map(|p| (p.name.as_str(), p.span(), p.rows[0].plasma.ne)).collect();
        let span = [80e3, 300e3];
        assert_eq!(legs, [("mine.txt (up-leg)", span, 4e8), ("mine.txt (down-leg)", span, 3e8)]);
    }
}

#[test]
fn jitter_around_the_apogee_is_left_out_and_told() {
    let flight = |dip: f64| {
        let km = [80.0, 140.0, 199.9, 199.9, 200.0, dip, 200.1, 200.1, 200.0, 140.0, 80.0];
        let rows: String = km.iter().zip(1..).map(|(km, n)| format!("{km},{n}e9\n")).collect();
        read(format!("alt_km,ne_m3\n{rows}"))
    };
    let loaded = flight(199.8).unwrap();
    let ne_at_200 = loaded.profiles.iter().map(|leg| leg.at(200e3).unwrap().ne);
    assert_eq!(ne_at_200.collect::<Vec<_>>(), [5e9, 9e9]);
    assert_says(&loaded.warnings[0], "left out 3 rows");
    assert!(flight(190.0).is_err());
}

#[test]
fn each_sheet_is_a_case() {
    let sheet = "alt_km,ne_m3\n90,1e9\n100,2e9";
    let profiles =
        read(workbook(&[("Up", sheet), ("Notes", "none"), ("Down", sheet)])).unwrap().profiles;
    assert_eq!([&profiles[0].name, &profiles[1].name], ["mine.txt (Up)", "mine.txt (Down)"]);
}
