//! `whipz convert`.

use std::io::{self, ErrorKind::BrokenPipe, IsTerminal, Write, stdout};
use std::path::PathBuf;

use whipz::{Conversion, Options, Recording};

use super::arguments::{ChoiceFlags, ConvertArguments, Flags};
use super::{Ending, Verdict, assignments};

/// Standard output, which drops what is written once a reader such as `head` has left.
struct StdoutUntilClosed;

/// `result`, with `done` in place of the error of a closed pipe.
fn unless_closed<T>(result: io::Result<T>, done: T) -> io::Result<T> {
    result.or_else(|cause| if cause.kind() == BrokenPipe { Ok(done) } else { Err(cause) })
}

impl Write for StdoutUntilClosed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(stdout().flush(), ())
    }
}

pub(super) fn run(flags: &Flags, arguments: ConvertArguments) -> Ending {
    if flags.json {
        return Err("this command prints CSV, and takes no `--json`; save it with `> FILE`".into());
    }
    let folder = flags.out.as_ref().filter(|_| !flags.no_report);
    folder.map(Conversion::check_folder).transpose()?;
    let ConvertArguments { scenario, data, trajectory, launch, gain, choices } = arguments;
    let ChoiceFlags { column, unit } = choices;
    let mut recording = trajectory.iter().fold(Recording::new(&data), Recording::with_trajectory);
    recording = launch.as_deref().into_iter().fold(recording, Recording::with_launch);
    recording = gain.iter().fold(recording, Recording::with_gain);
    recording = column.iter().fold(recording, |so_far, (key, name)| so_far.with_column(key, name));
    recording = unit.iter().fold(recording, |so_far, (key, unit)| so_far.with_unit(key, unit));

    let design = flags.load(&scenario)?;
    // On a terminal, a progress bar would be drawn among the rows.
    let options = if stdout().is_terminal() { Options::default() } else { flags.options() };
    // A report needs all the rows, so the conversion then goes on after its reader has left.
    let out: Box<dyn Write> =
        if folder.is_some() { Box::new(StdoutUntilClosed) } else { Box::new(stdout()) };
    let conversion = whipz::convert_recording(&design, &recording, out, &options)?;
    // This clears the progress bar before anything else is printed.
    drop(options);
    conversion.files_read().iter().for_each(|line| flags.tell("read", line));
    flags.warn(conversion.warnings());

    if let Some(folder) = folder {
        let text = |path: Option<PathBuf>| path.map(|path| path.to_string_lossy().into_owned());
        let mut extra =
            vec![("--trajectory", text(trajectory)), ("--launch", launch), ("--gain", text(gain))];
        extra.extend([assignments("--column", &column), assignments("--unit", &unit)].concat());
        let command = flags.command_line("convert", &[scenario, data], &extra);
        conversion.write_report(folder, &format!("{command} --out DIR"))?;
        flags.tell("report", &folder.join("report.html").to_string_lossy());
    }
    Ok(Verdict::Done)
}
