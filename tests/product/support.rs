//! Runs the binary in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// A fixed design under the paper's model, whose worst deviation `tests/data/reference/worst.csv` holds.
pub const FIXED: &str = "\
ionosphere: k9m19-iri
model: kamada
antenna: {elements: 4, length: 1 m, radius: 2 mm, capacitance: 135 pF}
receiver:
  - shunt: {r: 10 MΩ, c: 10 pF}
";

/// A small search.
pub const FREE: &str = "\
ionosphere: wallops/jul-day-solarmax
model: magnetized
antenna:
  elements: 4
  length: {min: 0.5 m, max: 2 m}
  radius: 2 mm
receiver:
  - shunt: {c: 6 pF}
  - series: {c: {min: 10 pF, max: 10 nF}}
  - shunt: {r: {min: 100 kΩ, max: 1 GΩ}}
spin: 2 Hz
limits:
  min_spin_rejection: 45 dB
  max_mass: 200 g
";

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{self:#?}");
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// The numbers of one column of CSV.
    pub fn column(&self, name: &str) -> Vec<f64> {
        numbers(&self.stdout, name)
    }
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_whipz"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// The result of a command that succeeds and writes nothing.
    #[track_caller]
    pub fn result(&self, arguments: &[&str]) -> Value {
        self.run(&[arguments, &["--json", "--no-report"]].concat()).expect(0).json()
    }
}

#[track_caller]
pub fn number(value: &Value, pointer: &str) -> f64 {
    value
        .pointer(pointer)
        .and_then(Value::as_f64)
        .unwrap_or_else(|| panic!("no number at {pointer}"))
}

/// `text` with each run of white space as one space.
pub fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The cells of a CSV text below that heading.
pub fn cells(csv: &str, heading: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let column = reader.headers().unwrap().iter().position(|name| name == heading).unwrap();
    reader.records().map(|row| row.unwrap()[column].to_owned()).collect()
}

pub fn numbers(csv: &str, heading: &str) -> Vec<f64> {
    cells(csv, heading).iter().map(|cell| cell.parse().unwrap()).collect()
}

/// The kind of each warning in a `result`, the worst first.
pub fn warning_kinds(result: &Value) -> Vec<&str> {
    result["warning_kinds"].as_array().unwrap().iter().map(|kind| kind.as_str().unwrap()).collect()
}
