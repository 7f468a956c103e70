//! What is filled, from where, and what never is. Filled values are those of `data/profiles`.

use super::*;

pub(super) const MSIS: &str = "\
Year Mon Heit(km) Lat Lon Oden(cm-3) N2den(cm-3) O2den(cm-3) NOden(cm-3) T(K) exoT(K) Heden(cm-3)Arden(cm-3)
2002 7 190.0 -69.0 40.0 5.000E+09 4.000E+09 3.000E+08 1.000E+06 690.0 900 1.000E+07 9.999E-38
2002 7 200.0 -69.0 40.0 4.000E+09 3.000E+09 2.000E+08 1.000E+06 700.0 900 1.000E+07 9.999E-38
";

fn over(text: &str, km: [f64; 2]) -> Result<Loaded> {
    let altitude = Some(km.map(|km| km * 1e3));
    from_bytes(text.as_bytes(), None, &Request { altitude, ..request() })
}

#[test]
fn a_fill_is_recorded_with_its_columns_altitudes_and_source() {
    let text = "alt_km,ne_m3,te_k,ti_k,mi_amu\n80,1e8,,,30\n100,1e9,,,30\n120,1e9,400,400,30";
    let request = Request { fill: Some("esrange/jan-night-solarmin"), ..request() };
    let loaded = from_bytes(text.as_bytes(), None, &request).unwrap();
    let plasma = at(&loaded, 100.0);
    assert_eq!([plasma.ne, plasma.te], [1e9, 189.8]);
    assert_close(plasma.nu_i, 4870.0);
    assert_close(plasma.b, 50813e-9);
    let filled: Vec<_> =
        loaded.filled.iter().map(|f| (f.columns.join(" "), f.from_km, f.to_km)).collect();
    assert_eq!(
        filled,
        [("te_k ti_k".into(), 80.0, 100.0), ("nu_e_hz nu_i_hz b_nt".into(), 80.0, 120.0)]
    );
    assert_eq!(
        loaded.warnings[0],
        "mine.txt: filled te_k and ti_k over 80–100 km from the built-in esrange/jan-night-solarmin"
    );
}

#[test]
fn filled_columns_keep_their_shape_between_distant_rows() {
    let loaded = read("alt_km,ne_m3\n80,1e8\n320,1e12").unwrap();
    assert_eq!(at(&loaded, 100.0).nu_i, 3937.0);
    assert_close(at(&loaded, 200.0).ne, 1e10);
}

#[test]
fn a_filled_electron_rate_has_the_coulomb_term_of_the_files_own_plasma() {
    let loaded = read("alt_km,ne_m3,te_k\n350,2e12,1600\n360,2e12,1600").unwrap();
    let with_air = 824.9 - 54.5 * 528200.0 / 1068.4_f64.powf(1.5);
    assert_close(at(&loaded, 360.0).nu_e, with_air + 54.5 * 2e6 / 64_000.0);
}

#[test]
fn a_file_is_dark_only_if_its_place_and_time_show_it() {
    for (above, dark) in [
        ("latitude = 38, longitude = -75, month = 7, day = 1, hour = 5", true),
        ("latitude = 38, longitude = -75, month = 7, day = 1, hour = 22", false),
        ("latitude = 69, longitude = 16, month = 7, day = 1, hour = 23", false),
        ("latitude = 69, longitude = 16, month = 7, day = 31, hour = 23", false),
        ("latitude = 69, longitude = 16, month = 8, day = 31, hour = 23", true),
        ("latitude = 69, longitude = 16, month = 8, hour = 23", false),
        ("latitude = 38, longitude = -75, month = 7", false),
        ("month = 1, hour = 0", false),
    ] {
        let above = format!("Input parameters\n{above}\nTime_type = Universal");
        let profile = &read(format!("{above}\nalt_km,ne_m3\n90,1e9\n95,1e9")).unwrap().profiles[0];
        assert_eq!(profile.dark, dark, "{above}");
        assert_eq!(read(to_csv(profile)).unwrap().profiles[0].dark, dark, "{above}");
    }
}

#[test]
fn fills_are_never_extrapolated() {
    let text = "alt_km,ne_m3\n70,1e7\n90,1e9\n490,1e11\n510,1e11";
    let loaded = read(text).unwrap();
    assert_eq!(loaded.profiles[0].span(), [80e3, 500e3]);
    assert_says(loaded.warnings.join("\n"), "kept the rows from 80 to 500 km");
    let refusal = over(text, [75.0, 505.0]).unwrap_err();
    assert_says(&refusal, "only between 80 and 500 km; write `altitude: [80 km, 500 km]`");
    assert_says(read("alt_km,ne_m3\n600,1e9\n700,1e9").unwrap_err(), "only between 80 and 500 km");
}

#[test]
fn a_missing_electron_density_names_the_altitudes_that_work() {
    let text = "alt_km,ne_m3\n80,0\n100.3,1e9\n400,1e11";
    assert_says(over(text, [80.0, 300.0]).unwrap_err(), "write `altitude: [100.3 km, 300 km]`");
    assert!(over(text, [100.3, 300.0]).is_ok());
    let short_leg = tables::FLIGHT.replace("80,300,", "95,300,");
    let refusal = over(&short_leg, [80.0, 300.0]).unwrap_err();
    assert_says(&refusal, "down-leg starts at 95 km");
    assert_says(&refusal, "`altitude: [95 km, 300 km]`");
}

#[test]
fn gases_give_the_rates_of_the_built_in_tables_script() {
    let plain = "alt_km,nN2,nO2,nO,nN\n190,4e15,3e14,5e15,1e13\n200,3e15,2e14,4e15,1e13";
    for neutrals in [MSIS, plain] {
        let loaded = read_with_air(listings::WRAPPER, neutrals).unwrap();
        assert_close(at(&loaded, 200.0).nu_e, 253.922_303_845_691_1);
        assert_close(at(&loaded, 200.0).nu_i, 3.087_331_263_927_518);
        assert_close(loaded.profiles[0].rows[1].neutral.unwrap(), 7.21e15);
        assert_says(&loaded.filled[0].source, "air.txt");
    }
}

#[test]
fn a_total_density_gives_equations_13_and_14() {
    let text = "alt_km,ne_m3,te_k,ti_k,mi_amu,neutral_cm3\n100,1e9,200,200,30,1e13\n105,1e9,200,200,30,5e12";
    let plasma = at(&read(text).unwrap(), 100.0);
    assert_close(plasma.nu_e, 76_312.519_453_895_25);
    assert_close(plasma.nu_i, 4_308.741_903_448_739);
}

#[test]
fn neutrals_that_fall_short_or_do_not_belong_are_told() {
    let wide = read_with_air("alt_km,ne_m3\n180,1e11\n190,1e11\n200,1e11", MSIS).unwrap();
    assert_says(wide.warnings.join("\n"), "nu_e_hz and nu_i_hz at 180 km from the built-in");
    let elsewhere = read_with_air(listings::STANDARD, MSIS).unwrap();
    assert_says(elsewhere.warnings.join("\n"), "another place or date");
    let unneeded = read_with_air(builtin::text("kamada-night").unwrap(), MSIS).unwrap();
    assert_says(unneeded.warnings.join("\n"), "neutrals were not used");
    let partial = read_with_air(listings::WRAPPER, "alt_km,n2_m3\n190,4e15\n200,3e15");
    assert_says(partial.unwrap_err(), "no O2 density");
}

#[test]
fn an_unknown_fill_names_the_nearest() {
    let refusal =
        load(&Request { fill: Some("esrange/jan-nite-solarmin"), ..request() }).unwrap_err();
    assert_says(refusal, "`esrange/jan-night-solarmin`");
}

/// The warning about the fill of a table below `notes`, with more columns.
fn fill_told(notes: &str, headings: &str, cells: &str) -> String {
    let text = format!("{notes}\n{headings}alt_km,ne_m3\n{cells}90,1e9\n{cells}95,1e9");
    read(text).unwrap().warnings.pop().unwrap()
}

#[test]
fn a_place_is_read_from_its_columns() {
    for (headings, cells) in [
        ("lat,NS,lon,EW,", "37.8,N,75.5,W,"),
        ("lat,wlon,", "37.8,75.5,"),
        ("lat,lon,", "37.8,(75.5),"),
        ("lat,lon,", "N37.8,-75.5 W,"),
        ("lat,lon,", "37°48′N,75° 30' 0 W,"),
        ("magnetic lat,magnetic lon,lat,lon,", "48,357,37.8,-75.5,"),
    ] {
        assert_says(fill_told("", headings, cells), "read as 37.8°, -75.5°");
    }
    for cells in ["#DIV/0!,16,", "site 2,16,", "38 W,16,"] {
        assert_says(fill_told("", "lat,lon,", cells), "the place is unknown");
    }
}

#[test]
fn a_time_is_read_from_its_columns() {
    // 17:00 UT is noon at 75° W.
    let told = |notes, headings, cells| {
        fill_told(notes, &format!("lat,lon,{headings},"), &format!("38,-75,{cells},"))
    };
    for (notes, headings, cells) in [
        ("", "time", "20210112T170000Z"),
        ("", "time", "2021/01/12 1700 UT"),
        ("", "time", "12JAN2021 17h00 UT"),
        ("", "time", "2021-01-12T12:00-05:00"),
        ("", "time", "2021年1月13日 02:00 JST"),
        ("", "time", "1610470800"),
        ("", "time (mm/dd/yyyy)", "01/12/2021 17:00"),
        ("", "time (UTC+1)", "2021-01-12 18:00"),
        ("", "date", "44208.70833"),
        ("", "date,UT", "2021-01-12,17.0"),
        ("", "date,LT", "2021-01-12,12"),
        ("Time zone: EST", "date,time", "2021-01-12,12:00"),
        ("Calibrated 2020-07-01 03:00 UT", "time", "2021-01-12 17:00"),
    ] {
        assert_says(told(notes, headings, cells), "month 1, 12.0 h solar time");
    }
    for (headings, cells) in [("date", "01/12/2021"), ("date_calibrated", "2021-01-12 17:00")] {
        assert_says(told("", headings, cells), "no sure month, no sure hour");
    }
}

#[test]
fn a_comment_gives_neither_a_place_nor_a_time() {
    for notes in [
        "# latitude = 69.3, longitude = 16.0\n# year = 2024, month = 1, day = 10, hour = 23",
        "# Andøya, 69.3 N 16.0 E, 2024-01-10 23:00 UT",
        "# Probe calibrated at 69.3, 16.0 on 2024-01-10 23:00 UT",
    ] {
        let loaded = read(format!("{notes}\nalt_km,ne_m3\n90,1e9\n95,1e9")).unwrap();
        assert!(!loaded.profiles[0].dark, "{notes}");
        assert_says(&loaded.warnings[0], "k9m19-iri (the default, as the place is unknown");
        assert_says(&loaded.read[0].1, "its place and time are unknown, so it counts as sunlit");
    }
}
