mod filling;
mod listings;
mod tables;

use super::*;
use crate::input::testing::{assert_close, assert_says, feed_damaged, workbook};
use crate::ionosphere::Plasma;

fn request() -> Request<'static> {
    Request::new(Path::new("mine.txt"))
}

pub(super) fn read(bytes: impl AsRef<[u8]>) -> Result<Loaded> {
    from_bytes(bytes.as_ref(), None, &request())
}

fn read_with_air(text: &str, neutrals: &str) -> Result<Loaded> {
    let request = Request { neutrals: Some(Path::new("air.txt")), ..request() };
    from_bytes(text.as_bytes(), Some(air::read(neutrals.as_bytes(), request.choices)?), &request)
}

fn at(loaded: &Loaded, km: f64) -> Plasma {
    loaded.profiles[0].at(km * 1e3).unwrap()
}

fn amu(plasma: Plasma) -> f64 {
    plasma.ion_mass / crate::constants::AMU
}

#[test]
fn built_in_tables_read_as_files_and_survive_being_written() {
    for name in builtin::names() {
        let expected = builtin::load(name).unwrap();
        for text in [builtin::text(name).unwrap(), &to_csv(&expected)] {
            let loaded = read(text).unwrap();
            assert_eq!(loaded.profiles[0].rows, expected.rows, "{name}");
            assert_eq!(loaded.profiles[0].dark, expected.dark, "{name}");
            assert_eq!((loaded.warnings, loaded.filled), (vec![], vec![]), "{name}");
        }
    }
}

#[test]
fn damaged_files_give_a_refusal_or_a_sound_profile_that_reads_back() {
    let book = workbook(&[("A", tables::FLIGHT)]);
    let texts = [listings::STANDARD, listings::SELECTED, listings::WRAPPER, tables::FLIGHT];
    let check = |loaded: Result<Loaded>| {
        for profile in loaded.unwrap_or_default().profiles {
            assert!(profile.rows.len() > 1);
            assert!(profile.rows.is_sorted_by(|a, b| a.altitude < b.altitude));
            for p in profile.rows.iter().map(|row| row.plasma) {
                let values = [p.ne, p.ni, p.te, p.ti, p.ion_mass, p.nu_e, p.nu_i];
                assert!(values.iter().all(|value| value.is_finite() && *value > 0.0), "{p:?}");
            }
            assert_eq!(read(to_csv(&profile)).unwrap().profiles[0].rows, profile.rows);
        }
    };
    feed_damaged(&texts.map(str::as_bytes), |bytes| check(read(bytes)));
    feed_damaged(&[&book], |bytes| check(read(bytes)));
    feed_damaged(&[filling::MSIS.as_bytes()], |bytes| {
        check(read_with_air(listings::WRAPPER, &String::from_utf8_lossy(bytes)));
    });
}
