//! What a command may do to the files in its folder.

use std::collections::BTreeMap;
use std::fs;

use crate::support::{FIXED, Folder};

/// A design that `fit` can work on.
const TOLERANCED: &str = "\
model: {r: 1000 GΩ, c: 20 pF}
antenna: {kind: whip, length: 1 m, radius: 3 mm}
receiver:
  - shunt: {r: 10 MΩ, c: {value: 10 pF, tolerance: 10 %}}
samples: 20
";

/// A folder with that design as `s.yaml`, and another as `t.yaml`.
fn two_designs() -> Folder {
    Folder::with(&[("s.yaml", TOLERANCED), ("t.yaml", &TOLERANCED.replace("10 pF", "22 pF"))])
}

/// The name and the bytes of each file in the subfolder `name`.
fn files_in(folder: &Folder, name: &str) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder.path(name)).unwrap().map(Result::unwrap);
    entries
        .map(|at| (at.file_name().into_string().unwrap(), fs::read(at.path()).unwrap()))
        .collect()
}

fn write_report(folder: &Folder, job: &[&str], out: &str) {
    folder.run(&[job, &["--out", out]].concat()).expect(0);
}

/// Checks that `job` is refused with these words, and leaves `out` as it was.
#[track_caller]
fn assert_refused(folder: &Folder, job: &[&str], words: &str) {
    let before = files_in(folder, "out");
    let run = folder.run(&[job, &["--out", "out"]].concat()).expect(2);
    assert!(run.stderr.contains(words), "{run:?}");
    assert!(files_in(folder, "out") == before, "{job:?}");
}

/// Checks that evaluating `t.yaml` leaves in `out` just what it writes to an empty folder.
#[track_caller]
fn assert_next_run_finishes(folder: &Folder) {
    write_report(folder, &["evaluate", "t.yaml"], "out");
    write_report(folder, &["evaluate", "t.yaml"], "fresh");
    assert!(files_in(folder, "out") == files_in(folder, "fresh"));
}

#[test]
fn no_input_or_foreign_scenario_is_overwritten_and_a_failed_run_changes_nothing() {
    let folder = Folder::with(&[
        ("s.yaml", FIXED),
        ("bad.yaml", "model: kamada"),
        ("own/design.yaml", FIXED),
    ]);
    folder.run(&["evaluate", "s.yaml", "--out", "out"]).expect(0);
    let before = ["design.yaml", "result.json"].map(|name| folder.read(&format!("out/{name}")));
    assert!(
        folder
            .run(&["evaluate", "out/design.yaml", "--out", "out"])
            .expect(2)
            .stderr
            .contains("is an input")
    );
    folder.run(&["evaluate", "bad.yaml", "--out", "out"]).expect(2);
    assert_eq!(
        before,
        ["design.yaml", "result.json"].map(|name| folder.read(&format!("out/{name}")))
    );
    assert!(
        folder
            .run(&["evaluate", "s.yaml", "--out", "own"])
            .expect(2)
            .stderr
            .contains("not written by whipz")
    );
    assert_eq!(folder.read("own/design.yaml"), FIXED);
    assert_eq!(fs::read_dir(folder.path("own")).unwrap().count(), 1);
}

#[test]
fn a_new_report_takes_the_old_ones_files_away_and_leaves_the_users() {
    let folder = two_designs();
    write_report(&folder, &["compare", "s.yaml", "t.yaml"], "out");
    assert!(folder.path("out/schematic-2.svg").exists());
    folder.write("out/notes.txt", "mine");
    folder.write("out/design-2.yaml", "edited");
    write_report(&folder, &["compare", "s.yaml"], "out");
    assert!(!folder.path("out/schematic-2.svg").exists());
    assert_eq!(
        [folder.read("out/notes.txt"), folder.read("out/design-2.yaml")],
        ["mine", "edited"]
    );
}

#[test]
fn a_file_that_whipz_did_not_write_or_that_was_edited_is_never_replaced() {
    for name in ["parts.csv", "report.html"] {
        let (folder, path) = (two_designs(), format!("out/{name}"));
        let words = format!("{name}: this was not written by whipz");
        fs::create_dir(folder.path("out")).unwrap();
        folder.write(&path, "mine");
        assert_refused(&folder, &["evaluate", "s.yaml"], &words);

        fs::remove_file(folder.path(&path)).unwrap();
        write_report(&folder, &["evaluate", "s.yaml"], "out");
        folder.write(&path, folder.read(&path) + "Approved.\n");
        assert_refused(&folder, &["evaluate", "s.yaml"], &words);

        // A copy of a report's files may lack the hidden manifest.
        fs::remove_file(folder.path("out/.whipz-files")).unwrap();
        assert_refused(&folder, &["evaluate", "s.yaml"], &words);
    }
}

#[test]
fn a_report_is_replaced_only_by_one_of_its_kind() {
    let folder = two_designs();
    write_report(&folder, &["evaluate", "s.yaml"], "out");
    folder.write("unit.csv", folder.read("out/bench.csv"));
    let fit = ["fit", "out/design.yaml", "unit.csv"];
    assert_refused(&folder, &fit, "another kind of report, that of a design");
    assert_refused(&folder, &["compare", "s.yaml"], "another kind of report, that of a design");

    // A manifest whose files are all gone stands in nobody's way.
    for name in files_in(&folder, "out").keys().filter(|name| !name.starts_with('.')) {
        fs::remove_file(folder.path("out").join(name)).unwrap();
    }
    write_report(&folder, &["fit", "s.yaml", "unit.csv"], "out");
    assert_refused(&folder, &["evaluate", "s.yaml"], "another kind of report, that of a fit");
}

#[test]
fn each_units_fit_has_a_folder_of_its_own() {
    let folder = two_designs();
    for (design, unit) in [("s.yaml", "first.csv"), ("t.yaml", "faulty.csv")] {
        write_report(&folder, &["evaluate", design], "out");
        folder.write(unit, folder.read("out/bench.csv"));
    }
    folder.write("second.csv", folder.read("first.csv"));
    folder.run(&["fit", "s.yaml", "first.csv"]).expect(0);
    let first = files_in(&folder, "reports/s/fit-first");
    folder.run(&["fit", "s.yaml", "second.csv"]).expect(0);
    folder.run(&["fit", "s.yaml", "faulty.csv"]).expect(1);
    assert!(
        first.contains_key("as-built.yaml") && files_in(&folder, "reports/s/fit-first") == first
    );
    assert!(folder.path("reports/s/fit-second/as-built.yaml").exists());
}

#[test]
fn a_report_that_lacks_some_of_its_files_is_replaced() {
    let folder = two_designs();
    write_report(&folder, &["evaluate", "s.yaml"], "out");
    // A fresh clone lacks these, and a run that is killed between two files leaves the like.
    for name in ["design.yaml", "calibration.csv", "bench.csv"] {
        fs::remove_file(folder.path("out").join(name)).unwrap();
    }
    assert_next_run_finishes(&folder);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::PermissionsExt;
    use std::process::Command;

    use super::*;

    /// Makes a write past 512 bytes fail, as on a full disk.
    const FULL_DISK: &str = "trap '' XFSZ; ulimit -f 1";
    /// Kills the process in the middle of such a write.
    const KILLED: &str = "ulimit -c 0; ulimit -f 1";

    /// The exit status of whipz with `arguments`, in a shell that has run `setup`. It has none if it is killed.
    fn status_after(setup: &str, folder: &Folder, arguments: &str) -> Option<i32> {
        let script = format!("{setup}; exec \"$0\" {arguments}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_whipz")]).current_dir(folder.path(""));
        shell.output().unwrap().status.code()
    }

    #[test]
    fn a_full_disk_or_a_killed_run_keeps_the_old_report_and_the_next_run_finishes() {
        let folder = two_designs();
        assert_eq!(status_after(FULL_DISK, &folder, "evaluate s.yaml --out out"), Some(2));
        write_report(&folder, &["evaluate", "s.yaml"], "out");
        let old = files_in(&folder, "out");
        assert_eq!(status_after(FULL_DISK, &folder, "evaluate t.yaml --out out"), Some(2));
        assert!(files_in(&folder, "out") == old);

        assert_eq!(status_after(KILLED, &folder, "evaluate t.yaml --out out"), None);
        let left = files_in(&folder, "out");
        assert!(old.iter().all(|(name, bytes)| left[name] == *bytes));
        assert_next_run_finishes(&folder);
    }

    #[test]
    fn init_writes_its_whole_file_or_none() {
        let folder = Folder::with(&[]);
        for (setup, status) in [(FULL_DISK, Some(2)), (KILLED, None)] {
            assert_eq!(status_after(setup, &folder, "init"), status);
            assert!(!folder.path("scenario.yaml").exists());
        }
        folder.run(&["init"]).expect(0);
        assert_eq!(folder.read("scenario.yaml"), include_str!("../../../scenarios/start.yaml"));
    }

    #[test]
    fn files_get_the_permissions_of_the_umask() {
        let folder = two_designs();
        for arguments in ["init --out out", "evaluate s.yaml --out out"] {
            assert_eq!(status_after("umask 002", &folder, arguments), Some(0));
        }
        for name in files_in(&folder, "out").keys() {
            let permissions = fs::metadata(folder.path("out").join(name)).unwrap().permissions();
            assert_eq!(permissions.mode() & 0o777, 0o664, "{name}");
        }
    }

    #[test]
    fn runs_that_share_a_folder_leave_the_files_of_one() {
        let folder = two_designs();
        fs::create_dir(folder.path("out")).unwrap();
        // Both wait for this lock, so without it each would find the folder empty.
        let lock = fs::File::open(folder.path("out")).unwrap();
        lock.lock().unwrap();
        let mut runs = ["s.yaml", "t.yaml"]
            .map(|name| folder.command(&["evaluate", name, "-q", "--out", "out"]).spawn().unwrap());
        write_report(&folder, &["evaluate", "s.yaml"], "s");
        write_report(&folder, &["evaluate", "t.yaml"], "t");
        assert!(files_in(&folder, "out").is_empty());
        drop(lock);
        assert!(runs.iter_mut().all(|run| run.wait().unwrap().success()));
        assert!(
            [files_in(&folder, "s"), files_in(&folder, "t")].contains(&files_in(&folder, "out"))
        );
    }
}
