//! `whipz convert` with its spectrogram: how its CPU time and peak memory grow from one million values
//! to ten million, and what `debye` costs against `magnetized`. Time and memory are known only on Linux.

use std::fs::{self, File};
use std::io::{BufWriter, Read, Result, Write};
use std::path::Path;
use std::process::{Command, Stdio};

const CHANNELS: usize = 250;
const SECONDS: f64 = 400.0;

/// Two cases under either model.
fn scenario(model: &str) -> String {
    let dark = if model == "debye" { ", photoemission: 0" } else { "" };
    format!(
        "ionosphere: [esrange/jan-night-solarmin, esrange/jul-day-solarmax]
model: {model}
plasma: {{field_angle: 60 deg{dark}}}
antenna: {{kind: whip, elements: 4, length: 1 m, radius: 3 mm}}
receiver:
  - shunt: {{r: 10 MΩ, c: 20 pF}}
"
    )
}

#[derive(Debug, Clone, Copy)]
enum Layout {
    /// Each value has a time and a frequency of its own.
    Rows,
    Channels,
}

struct Cost {
    /// Of CPU.
    seconds: f64,
    peak_bytes: f64,
    page_bytes: u64,
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let fixes = (0..=400).map(|t| format!("{t},{}\n", 300.0 - 0.0055 * f64::from(t - 200).powi(2)));
    fs::write(
        folder.join("trajectory.csv"),
        format!("time_s,altitude_km\n{}", String::from_iter(fixes)),
    )?;
    for layout in [Layout::Rows, Layout::Channels] {
        let run = |model: &str, values: usize| {
            let Cost { seconds, peak_bytes, page_bytes } = convert(folder, model, values)?;
            let (memory, page) = (peak_bytes / 1e6, page_bytes as f64 / 1e6);
            println!(
                "{layout:?}, {model}, {values} values: {seconds:.2} s of CPU, peak memory \
                 {memory:.1} MB, page {page:.2} MB"
            );
            Result::Ok(seconds)
        };
        write_flight(&folder.join("flight.csv"), layout, 1_000_000)?;
        let (magnetized, debye) = (run("magnetized", 1_000_000)?, run("debye", 1_000_000)?);
        write_flight(&folder.join("flight.csv"), layout, 10_000_000)?;
        let growth = run("magnetized", 10_000_000)? / magnetized;
        println!(
            "{layout:?}: ten million to one {growth:.1}, debye to magnetized {:.2}",
            debye / magnetized
        );
    }
    Ok(())
}

/// Densities that scatter over 60 dB about the design's noise, which is the hardest to draw.
fn write_flight(path: &Path, layout: Layout, values: usize) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut state = 1_u64;
    let mut level = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        -150.0 + ((state >> 33) % 6000) as f64 / 100.0
    };
    let time = |value: usize| SECONDS * value as f64 / values as f64;
    match layout {
        Layout::Rows => {
            writeln!(file, "time_s,frequency_hz,PSD (dBV^2/Hz)")?;
            for value in 0..values {
                writeln!(
                    file,
                    "{:.5},{},{:.2}",
                    time(value),
                    3000 + value * 7919 % 57_000,
                    level()
                )?;
            }
        }
        Layout::Channels => {
            let headings = (0..CHANNELS).map(|at| format!(",{} Hz (dBV^2/Hz)", 3000 + 228 * at));
            writeln!(file, "time_s{}", String::from_iter(headings))?;
            for value in (0..values).step_by(CHANNELS) {
                write!(file, "{:.5}", time(value))?;
                (0..CHANNELS).try_for_each(|_| write!(file, ",{:.2}", level()))?;
                writeln!(file)?;
            }
        }
    }
    file.flush()
}

fn convert(folder: &Path, model: &str, values: usize) -> Result<Cost> {
    fs::write(folder.join("scenario.yaml"), scenario(model))?;
    let line =
        "convert scenario.yaml flight.csv --trajectory trajectory.csv --gain 20dB --out page -q";
    let before = children_seconds();
    let mut child = Command::new(env!("CARGO_BIN_EXE_whipz"))
        .args(line.split(' '))
        .current_dir(folder)
        .stdout(Stdio::piped())
        .spawn()?;
    let (mut output, process) = (child.stdout.take().expect("the output is piped"), child.id());
    // The page is drawn after the last row, so the memory is watched until the process ends.
    let watcher = std::thread::spawn(move || {
        let pause = |_: &f64| std::thread::sleep(std::time::Duration::from_millis(2));
        std::iter::from_fn(|| peak_memory(process)).inspect(pause).last()
    });
    let (mut block, mut lines) = (Vec::new(), 0);
    while output.by_ref().take(1 << 20).read_to_end(&mut block)? > 0 {
        lines += block.drain(..).filter(|byte| *byte == b'\n').count();
    }
    let peak_bytes = watcher.join().ok().flatten().unwrap_or(f64::NAN);
    assert!(child.wait()?.success());
    assert_eq!(lines, values + 1);
    let seconds = children_seconds().zip(before).map_or(f64::NAN, |(after, before)| after - before);
    Ok(Cost {
        seconds,
        peak_bytes,
        page_bytes: fs::metadata(folder.join("page/report.html"))?.len(),
    })
}

/// The CPU time of the children that have ended: `cutime` and `cstime` of proc(5), in hundredths.
fn children_seconds() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let fields = stat.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    fields.map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0)).sum()
}

/// The largest resident size that a running process has had, in bytes.
fn peak_memory(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024.0 * line.split_whitespace().next()?.parse::<f64>().ok()?)
}
