//! The layouts of IRI's listings, with made-up numbers.

use super::*;

pub(super) const STANDARD: &str = "
yyyy/mmdd(or -ddd)/hh.h):2014/-200/10.5UT  geog Lat/Long/Alt= 68.0/  21.0/ 300.0
Solar radio flux F10.7 (81-day average)               150.0

-
   H   ELECTRON DENSITY   TEMPERATURES      ION PERCENTAGES[%]*10    1E16m-2
   km   Ne/cm-3 Ne/NmF2 Tn/K  Ti/K  Te/K  O+  N+  H+ He+ O2+ NO+ Clust TEC t/%
   60.0      -1 -1.000   240   240   240  -1  -1  -1  -1  -1  -1  -1  20.0  60
   80.0     400  0.001    -1    -1    -1   0   0   0   0   01000  -1  20.0  60
  100.0   50000  0.100   190   190   190********   0   0********  -1  20.0  60
  200.0  200000  0.400   900   950  1400 500   0   0   0 250 250  -1  20.0  60
  300.0  500000  1.000  1000  1100  20001000   0   0   0   0   0  -1  20.0  60
";

pub(super) const SELECTED: &str = "\
% Required input parameters
% Year= 2009, Month= 1, Day= 8, Hour=13.,
% Time_type = Local
% Latitude= 38.00, Longitude= 284.00, Height= 100
%    Selected parameters are:
% 1 Height, km
% 2 Electron_density_Ne, m-3
% 3 hmF2, km
% 4 Te, K
% 5 O_ions, %
% 6 NO_ions, %
% 7 Cluster_ions, %
%
       1            2      3      4     5     6     7
   80.00  0.30000E+09  300.0   -1.0   0.0  60.0  40.0
  200.00  0.20000E+12  300.0 1400.0  50.0  50.0  -1.0
";

pub(super) const WRAPPER: &str = "\
Input parameters:
latitude = -69
longitude = 40
month = 7
hour = 21
year = 2002
height(km)\tne(m-3)\tTn(K)\tTi(K)\tTe(K)\tnO+(m-3)\tnO2+(m-3)\tnNO+(m-3)\tnCI(m-3)
190\t1e11\t700\t800\t1000\t3e10\t2e10\t5e10\t-1e9
200\t1e11\t700\t800\t1000\t3e10\t2e10\t5e10\t-1e9
";

#[test]
fn the_standard_table_is_cut_by_width_where_fields_touch() {
    let loaded = read(STANDARD).unwrap();
    assert_eq!(loaded.profiles[0].span(), [80e3, 300e3]);
    let (middle, top) = (at(&loaded, 200.0), at(&loaded, 300.0));
    assert_eq!([middle.ne, middle.te, middle.ti, top.te], [2e11, 1400.0, 950.0, 2000.0]);
    for (km, mass) in [(80.0, 30.0), (200.0, 23.5), (300.0, 16.0)] {
        assert_close(amu(at(&loaded, km)), mass);
    }
    assert_eq!(at(&loaded, 100.0).te, 190.0);
    assert_says(loaded.warnings.join("\n"), "filled ion_mass_amu over 100–195 km");
}

#[test]
fn the_standard_table_may_give_ion_densities() {
    let text = "\
   H   ELECTRON DENSITY   TEMPERATURES     ION DENSITIES[cm-3]/100    1E16m-2
   km  Ne/cm-3 Ne/NmF2 Tn/K  Ti/K  Te/K  O+  N+  H+ He+ O2+ NO+ Clust TEC t/%
  190.0  40000  0.100   900   950  1400 100   0   0   0 100 200  -1  20.0  60
  200.0 300000  0.750   900   950  14001500   0   0   0   01500  -1  20.0  60
";
    let loaded = read(text).unwrap();
    assert_close(amu(at(&loaded, 190.0)), 27.0);
    assert_close(amu(at(&loaded, 200.0)), 23.0);
}

#[test]
fn other_tables_in_the_file_are_passed_over_and_each_run_is_a_case() {
    let peaks = "-\n  H  M3000  B0\n  km  km\n  60.0  3.2  81.0\n  80.0  0.0   0.0\n";
    let one = read(STANDARD).unwrap().profiles;
    assert_eq!(read(format!("{peaks}{STANDARD}\n{peaks}")).unwrap().profiles, one);
    let two = read(STANDARD.repeat(2)).unwrap().profiles;
    assert_eq!([&two[0].name, &two[1].name], ["mine.txt (run 1)", "mine.txt (run 2)"]);
}

#[test]
fn listings_past_the_limits_are_refused() {
    let row = STANDARD.lines().last().unwrap().to_owned() + "\n";
    for (text, limit) in [
        (STANDARD.repeat(caps::TABLES + 1), "limit of 64 runs"),
        (STANDARD.to_owned() + &row.repeat(caps::TABLE_ROWS), "limit of 100000 rows"),
        (STANDARD.to_owned() + &"\n".repeat(caps::TABLE_LINES), "limit of 500000 lines"),
    ] {
        assert_says(read(text).unwrap_err(), limit);
    }
}

#[test]
fn a_damaged_row_of_the_standard_table_is_refused() {
    let damaged = STANDARD.replace("   950", "");
    assert_says(read(damaged).unwrap_err(), "line 11: this row does not fit");
}

#[test]
fn the_standard_table_may_have_been_through_a_spreadsheet() {
    let csv = "H,ELECTRON,DENSITY,TEMPERATURES,,\nkm,Ne/cm-3,Ne/NmF2,Te/K,O+,NO+\n\
               190,1000,0.1,900,500,500\n200,2000,0.2,950,1000,0\n";
    let loaded = read(csv).unwrap();
    assert_eq!(at(&loaded, 190.0).ne, 1e9);
    assert_close(amu(at(&loaded, 190.0)), 23.0);
}

#[test]
fn sweeps_over_anything_but_height_are_refused() {
    let standard = STANDARD.replace("   H   ELE", "  LATI ELE").replace("   km ", "  GEOD");
    let peaks =
        "  LATI  NmF2  hmF2\n  GEOD   m-3    km\n  80.0  4e11  250.0\n  85.0  3e11  260.0\n";
    for text in [&standard, peaks, &SELECTED.replace("Height, km", "Latitude, deg")] {
        assert_says(read(text).unwrap_err(), "runs over latitude");
    }
    let level = "hour,alt_km,ne_m3\n1,100,1e9\n2,100,2e9\n3,100,3e9\n";
    assert_says(read(level).unwrap_err(), "every row is at 100 km");
}

#[test]
fn selected_parameters_follow_their_legend() {
    let loaded = read(SELECTED).unwrap();
    assert_eq!([at(&loaded, 200.0).ne, at(&loaded, 200.0).te], [2e11, 1400.0]);
    assert_close(amu(at(&loaded, 80.0)), 0.6 * 30.0 + 0.4 * 55.0);
    assert_says(&loaded.warnings[0], "55 amu for the cluster ions");
}

#[test]
fn the_density_of_oxygen_ions_is_not_nitric_oxide_in_any_letter_case() {
    for text in [WRAPPER.to_owned(), WRAPPER.to_uppercase(), WRAPPER.to_lowercase()] {
        assert_close(amu(at(&read(text).unwrap(), 200.0)), 0.3 * 16.0 + 0.2 * 32.0 + 0.5 * 30.0);
    }
    let percent = read("alt_km,ne_m3,o+ (%),no+ (%)\n190,1e11,25,75\n200,1e11,25,75\n").unwrap();
    assert_close(amu(at(&percent, 200.0)), 26.5);
}

#[test]
fn the_place_and_time_choose_the_fill() {
    for (text, source) in [
        (STANDARD, "esrange/jul-day-solarmax"),
        (SELECTED, "wallops/jan-day-solarmin"),
        // A winter night at 71° S geomagnetic is like a January one at Andøya, at 67° N.
        (WRAPPER, "andoya/jan-night-solarmax"),
        (
            "lat,lon,alt_km,ne_m3\n32.4,-106.3,90,1e9\n32.4,-106.3,95,1e9",
            "white-sands/jul-night-solarmin",
        ),
        (&SELECTED.replace("Time_type = Local", "Coordinate_type = Geomagnetic"), "k9m19-iri"),
    ] {
        assert_eq!(read(text).unwrap().filled.last().unwrap().source, source);
    }
}
