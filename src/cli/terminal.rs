//! Printing, and the progress bar.

use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use whipz::Options;

use super::arguments::Flags;

const BAR_STEPS: u64 = 1000;

/// Writes one line to stderr, with nothing in it that a terminal would act on.
pub fn complain(label: &str, message: &str) {
    let message: String = message.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    // There is nowhere to report a failure of stderr.
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

/// Writes to stdout. A closed pipe is no error.
pub fn print(text: &str) -> Result<(), String> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to stdout: {cause}"))
        }
        _ => Ok(()),
    }
}

impl Flags {
    pub fn tell(&self, label: &str, message: &str) {
        if !self.quiet {
            complain(label, message);
        }
    }

    pub fn warn(&self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.tell("warning", warning));
    }

    /// Options whose bar shows on a terminal only, and goes when they are dropped.
    pub fn options(&self) -> Options {
        let options = self.seed.into_iter().fold(Options::default(), Options::with_seed);
        let bar = if self.quiet {
            ProgressBar::hidden()
        } else {
            ProgressBar::new(BAR_STEPS).with_finish(ProgressFinish::AndClear)
        };
        if let Ok(style) = ProgressStyle::with_template("{bar:30} {percent:>3} % {msg}") {
            bar.set_style(style);
        }
        options.with_progress(move |stage, done| {
            bar.set_position((done * BAR_STEPS as f64) as u64);
            bar.set_message(stage.to_owned());
        })
    }
}
