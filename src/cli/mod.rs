//! Flags to jobs, and their results to the terminal and the report folder.
//!
//! The binary and the Python module both compile this, so it knows only the public library.

mod arguments;
mod convert;
mod examples;
mod fit;
mod terminal;

use std::ffi::OsString;
use std::io::ErrorKind::BrokenPipe;
use std::io::stdout;
use std::path::{Path, PathBuf};

use arguments::{Arguments, Command, Flags, TradeoffArguments};
use clap::Parser;
use whipz::{ErrorKind, Grid, Ionosphere, Options, Outcome, Scenario, Span, Written};

/// What a command that was carried out found, as its exit status.
enum Verdict {
    Done = 0,
    LimitsBroken = 1,
}

/// Why a command could not be carried out: a [`whipz::Error`], or a message of the command's own.
type Failure = Box<dyn std::error::Error>;
type Ending = Result<Verdict, Failure>;

fn report_folder(scenario: &Path) -> PathBuf {
    Path::new("reports").join(scenario.file_stem().unwrap_or_default())
}

/// `word` as a shell takes it.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// `flag` with each of `pairs`, for [`Flags::command_line`].
fn assignments<'a>(flag: &'a str, pairs: &[(String, String)]) -> Vec<(&'a str, Option<String>)> {
    pairs.iter().map(|(name, value)| (flag, Some(format!("{name}={value}")))).collect()
}

impl Flags {
    /// The command that gives the same result. Flags that only steer the output are left out, so a
    /// report does not depend on where it is written.
    fn command_line(
        &self,
        job: &str,
        scenarios: &[PathBuf],
        extra: &[(&str, Option<String>)],
    ) -> String {
        let mut words = vec!["whipz".to_owned(), job.to_owned()];
        words.extend(scenarios.iter().map(|path| quoted(&path.to_string_lossy())));
        let seed = vec![("--seed", self.seed.map(|seed| seed.to_string()))];
        for (flag, value) in [extra.to_vec(), assignments("--set", &self.set), seed].concat() {
            words.extend(value.iter().map(|value| format!("{flag} {}", quoted(value))));
        }
        words.join(" ")
    }

    /// Prints a result, and writes its report into `--out` or else `folder`.
    fn deliver(
        &self,
        json: impl FnOnce() -> String,
        summary: impl FnOnce() -> String,
        folder: PathBuf,
        write: impl FnOnce(&Path) -> whipz::Result<()>,
        limits_met: bool,
    ) -> Ending {
        let folder = Some(self.out.clone().unwrap_or(folder)).filter(|_| !self.no_report);
        let written = folder.as_deref().map(write).transpose();
        if self.json || !self.quiet {
            terminal::print(&if self.json { json() } else { summary() })?;
        }
        written?;
        folder.inspect(|folder| self.tell("report", &folder.join("report.html").to_string_lossy()));
        Ok(if limits_met { Verdict::Done } else { Verdict::LimitsBroken })
    }

    /// Loads a scenario with the values of `--set`, and says what was read from its files.
    fn load(&self, path: &Path) -> whipz::Result<Scenario> {
        let scenario = Scenario::load_with_values(path, &self.set)?;
        scenario.files_read().iter().for_each(|line| self.tell("read", line));
        Ok(scenario)
    }

    /// Runs a job that prints CSV.
    fn stream(&self, job: impl FnOnce() -> whipz::Result<Written>) -> Ending {
        self.refuse_report_flags()?;
        let Written { read, warnings, .. } = job()?;
        read.iter().for_each(|line| self.tell("read", line));
        self.warn(&warnings);
        Ok(Verdict::Done)
    }

    fn refuse_report_flags(&self) -> Result<(), Failure> {
        if self.json || self.out.is_some() {
            return Err("this command prints to stdout, and takes neither `--json` nor `--out`; save it with `> FILE`".into());
        }
        Ok(())
    }
}

fn design(
    flags: &Flags,
    name: &str,
    job: fn(&Scenario, &Options) -> whipz::Result<Outcome>,
    path: Option<PathBuf>,
) -> Ending {
    let path = path.map_or_else(examples::default_scenario, Ok)?;
    let (scenario, options) = (flags.load(&path)?, flags.options());
    let outcome = job(&scenario, &options)?;
    outcome.find_budget(&options)?;
    drop(options);
    flags.warn(outcome.warnings());
    let command = flags.command_line(name, std::slice::from_ref(&path), &[]);
    flags.deliver(
        || outcome.to_json(),
        || match (flags.verbose, flags.no_report) {
            (true, _) => outcome.verbose_summary(),
            (false, true) => outcome.summary(),
            (false, false) => outcome.checked_summary(),
        },
        report_folder(&path),
        |folder| outcome.write_report(folder, &command),
        outcome.limits_met() && !(name == "optimize" && outcome.is_blind()),
    )
}

/// The paths that match `pattern`, or else `pattern` itself. The shells of Windows leave this to the program.
fn expanded(pattern: &Path) -> Vec<PathBuf> {
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let matches =
        glob::glob_with(&pattern.to_string_lossy(), options).into_iter().flatten().flatten();
    let matches: Vec<PathBuf> = matches.collect();
    if pattern.exists() || matches.is_empty() { vec![pattern.to_owned()] } else { matches }
}

fn compare(flags: &Flags, patterns: &[PathBuf]) -> Ending {
    let paths: Vec<PathBuf> = patterns.iter().flat_map(|pattern| expanded(pattern)).collect();
    let scenarios = paths.iter().map(|path| flags.load(path)).collect::<whipz::Result<Vec<_>>>()?;
    let options = flags.options();
    let comparison = whipz::compare(&scenarios, &options)?;
    comparison.outcomes().iter().try_for_each(|outcome| outcome.find_budget(&options))?;
    drop(options);
    for outcome in comparison.outcomes() {
        for warning in outcome.warnings() {
            flags.tell("warning", &format!("{}: {warning}", outcome.name()));
        }
    }
    flags.warn(comparison.warnings());
    let command = flags.command_line("compare", &paths, &[]);
    flags.deliver(
        || comparison.to_json(),
        || {
            let ranking =
                if flags.no_report { comparison.summary() } else { comparison.checked_summary() };
            let shown = comparison.outcomes().iter().filter(|_| flags.verbose);
            shown.fold(ranking, |text, outcome| text + "\n" + &outcome.verbose_summary())
        },
        "reports/compare".into(),
        |folder| comparison.write_report(folder, &command),
        comparison.outcomes().iter().all(Outcome::limits_met),
    )
}

fn tradeoff(flags: &Flags, arguments: TradeoffArguments) -> Ending {
    let TradeoffArguments { scenario, limit, value, from, to, points } = arguments;
    let name = value.as_deref().or(limit.as_deref()).unwrap_or_default();
    let mut span = if value.is_some() { Span::of_value(name) } else { Span::new(name) };
    span = from.iter().zip(&to).fold(span, |span, (from, to)| span.between(from, to));
    span = points.into_iter().fold(span, Span::with_points);
    let tradeoff = whipz::tradeoff(&flags.load(&scenario)?, &span, &flags.options())?;
    flags.warn(tradeoff.warnings());
    let name = name.replace(|letter: char| !letter.is_alphanumeric(), "_");
    let folder = report_folder(&scenario).join(format!("tradeoff-{name}"));
    let points = points.map(|points| points.to_string());
    let extra = [
        ("--limit", limit),
        ("--value", value),
        ("--from", from),
        ("--to", to),
        ("--points", points),
    ];
    let command = flags.command_line("tradeoff", &[scenario], &extra);
    flags.deliver(
        || tradeoff.to_json(),
        || tradeoff.summary(),
        folder,
        |folder| tradeoff.write_report(folder, &command),
        tradeoff.curve().iter().any(|(_, score)| score.is_some()),
    )
}

/// Runs the command line `words`, of which the first is the program's name. Returns the exit status.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Arguments::parse_from(words);
    let is_closed_pipe = |error: &whipz::Error| error.kind() == ErrorKind::Io(BrokenPipe);
    match run(arguments) {
        Ok(verdict) => verdict as u8,
        Err(failure) if failure.downcast_ref().is_some_and(is_closed_pipe) => 0,
        Err(failure) => {
            terminal::complain("error", &failure.to_string());
            2
        }
    }
}

/// Carries out one command.
fn run(Arguments { command, flags }: Arguments) -> Ending {
    match command {
        Command::Optimize { scenario } => design(&flags, "optimize", whipz::optimize, scenario),
        Command::Evaluate { scenario } => design(&flags, "evaluate", whipz::evaluate, scenario),
        Command::Compare { scenarios } => compare(&flags, &scenarios),
        Command::Tradeoff(arguments) => tradeoff(&flags, arguments),
        Command::Fit(arguments) => fit::run(&flags, arguments),
        Command::Table { scenario, altitude, frequency } => flags.stream(|| {
            let grid =
                altitude.iter().try_fold(Grid::default(), |grid, at| grid.with_altitude(at))?;
            let grid = frequency.iter().try_fold(grid, |grid, at| grid.with_frequency(at))?;
            whipz::table(&flags.load(&scenario)?, &grid, stdout().lock())
        }),
        Command::Profile { .. } | Command::Init { .. } | Command::Schema
            if !flags.set.is_empty() =>
        {
            Err("this command reads no scenario, and so takes no `--set`".into())
        }
        Command::Convert(arguments) => convert::run(&flags, arguments),
        Command::Profile { name: Some(name), neutrals, fill, part, extend_down, choices } => {
            let mut it = Ionosphere::new(name).with_extend_down(extend_down);
            it = neutrals.iter().fold(it, Ionosphere::with_neutrals);
            it = fill.as_deref().into_iter().fold(it, Ionosphere::with_fill);
            it = part.into_iter().fold(it, Ionosphere::with_part);
            it = choices.column.iter().fold(it, |it, (key, name)| it.with_column(key, name));
            it = choices.unit.iter().fold(it, |it, (key, unit)| it.with_unit(key, unit));
            flags.stream(|| whipz::profile(&it, stdout().lock()))
        }
        Command::Profile { name: None, choices, .. } => {
            if !choices.column.is_empty() || !choices.unit.is_empty() {
                return Err("`--column` and `--unit` need a file; name one".into());
            }
            flags.refuse_report_flags()?;
            let names: String = whipz::ionospheres().map(|name| format!("{name}\n")).collect();
            terminal::print(&names)?;
            Ok(Verdict::Done)
        }
        Command::Schema => {
            flags.refuse_report_flags()?;
            terminal::print(&Scenario::schema())?;
            Ok(Verdict::Done)
        }
        Command::Init { example } => {
            let path =
                examples::write(example.as_deref(), flags.out.as_deref().unwrap_or(Path::new("")))?;
            let path = quoted(&path.to_string_lossy());
            flags.tell("wrote", &format!("{path}; edit it, and run `whipz optimize {path}`"));
            Ok(Verdict::Done)
        }
    }
}
