//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

/// Designs the receiver input network and the antenna of a sounding-rocket VLF instrument.
#[derive(Debug, Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done; 1 a limit is broken or cannot be met, or readings do not fit; 2 bad input."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Debug, Args)]
pub struct Flags {
    /// A value in place of the scenario's own, such as "R3=10 MΩ" or "limits.max_mass=1 kg"; repeat it for more
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// The report folder [default: reports/<scenario's stem>]
    #[arg(long, global = true, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Write no files
    #[arg(long, global = true)]
    pub no_report: bool,
    /// Print the result as JSON, alone, on stdout
    #[arg(long, global = true)]
    pub json: bool,
    /// Seed of the search and the Monte Carlo [default: 1]
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
    /// Print only errors, JSON and CSV
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// Print each design in full: all scores, tolerances, noise, sensitivities and assumptions
    #[arg(long, short, global = true)]
    pub verbose: bool,
}

// What a user says of a file's columns. clap would show a doc comment as the command's help.
#[derive(Debug, Args)]
pub struct ChoiceFlags {
    /// The column that holds a quantity, such as ne=ELEC_dens; repeat it for more
    #[arg(long, value_name = "QUANTITY=HEADING", value_parser = assignment)]
    pub column: Vec<(String, String)>,
    /// The unit of a quantity's column, such as ne=cm-3; repeat it for more
    #[arg(long, value_name = "QUANTITY=UNIT", value_parser = assignment)]
    pub unit: Vec<(String, String)>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (quantity, value) =
        text.split_once('=').ok_or("put `=` between the name and what is given for it")?;
    Ok((quantity.trim().to_owned(), value.to_owned()))
}

#[derive(Debug, Args)]
pub struct ConvertArguments {
    /// A fixed design, such as a report's design.yaml
    pub scenario: PathBuf,
    /// A table of altitude or time, and of frequency and voltage or a column for each channel
    pub data: PathBuf,
    /// A table of time and altitude, for data that have times
    #[arg(long, value_name = "FILE")]
    pub trajectory: Option<PathBuf>,
    /// The clock time of the launch, such as 13:04:00, to join clock times to seconds after launch
    #[arg(long, value_name = "TIME")]
    pub launch: Option<String>,
    /// From the amplifier's input to the recorded value: such as 40dB, or a table of frequency and gain
    #[arg(long, value_name = "Q or FILE", allow_hyphen_values = true)]
    pub gain: Option<PathBuf>,
    #[command(flatten)]
    pub choices: ChoiceFlags,
}

#[derive(Debug, Args)]
pub struct TradeoffArguments {
    pub scenario: PathBuf,
    /// A key under `limits:`, such as max_mass
    #[arg(long, value_name = "NAME", required_unless_present = "value")]
    pub limit: Option<String>,
    /// A value to fix at each point while the rest are optimised, such as length or R3
    #[arg(long, value_name = "NAME", conflicts_with = "limit")]
    pub value: Option<String>,
    /// One end of the curve, such as "100 g" [default: a quarter of the limit; a free value's min, or half a fixed one]
    #[arg(long, value_name = "Q", requires = "to", allow_hyphen_values = true)]
    pub from: Option<String>,
    /// The other end [default: four times the limit; a free value's max, or twice a fixed one]
    #[arg(long, value_name = "Q", requires = "from", allow_hyphen_values = true)]
    pub to: Option<String>,
    /// How many points [default: 9]
    #[arg(long, value_name = "N")]
    pub points: Option<usize>,
}

#[derive(Debug, Args)]
pub struct FitArguments {
    /// A fixed design with tolerances, such as a report's design.yaml
    pub scenario: PathBuf,
    /// An analyser's export for each dummy, or the report's bench.csv with what was read in place of its numbers
    #[arg(required = true)]
    pub readings: Vec<PathBuf>,
    /// The dummy of a file that has no columns for it, such as "22 pF" or "1 MΩ, 120 pF"; one for each, in order
    #[arg(long, value_name = "Z")]
    pub dummy: Vec<String>,
    /// The standard deviation of a gain that was read [default: 0.02 dB]
    #[arg(long, value_name = "Q")]
    pub gain_error: Option<String>,
    /// That of a phase [default: 0.2 deg]
    #[arg(long, value_name = "Q")]
    pub phase_error: Option<String>,
    /// The tolerance of the dummies' parts [default: 2 %]
    #[arg(long, value_name = "Q")]
    pub dummy_tolerance: Option<String>,
    #[command(flatten)]
    pub choices: ChoiceFlags,
}

#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Search every free value, print a summary and write the report
    #[command(alias = "optimise")]
    Optimize {
        /// [default: scenario.yaml, or the folder's only .yaml file]
        scenario: Option<PathBuf>,
    },
    /// The same for a design with no free values
    Evaluate {
        /// [default: scenario.yaml, or the folder's only .yaml file]
        scenario: Option<PathBuf>,
    },
    /// Print the impedances and k_c of a fixed design as CSV
    Table {
        scenario: PathBuf,
        /// Such as "120 km"; repeat it for more [default: round steps across the scenario's]
        #[arg(long, value_name = "Q")]
        altitude: Vec<String>,
        /// Such as "10 kHz"; repeat it for more [default: round steps across the band]
        #[arg(long, value_name = "Q")]
        frequency: Vec<String>,
    },
    /// Optimise or evaluate each scenario, rank them and write one report
    Compare {
        #[arg(required = true, value_name = "SCENARIO")]
        scenarios: Vec<PathBuf>,
    },
    /// The best score as one limit is tightened and loosened, or as one value moves
    Tradeoff(TradeoffArguments),
    /// Fit a built front end's values to its bench readings, and score it over the flight
    Fit(FitArguments),
    /// Print flight data as CSV, with receiver voltage converted to field strength; --out adds a spectrogram
    Convert(ConvertArguments),
    /// List the built-in ionospheres, or print one, or a file, as clean CSV
    Profile {
        #[arg(value_name = "NAME or FILE")]
        name: Option<PathBuf>,
        /// An MSIS listing, for the file's collision rates
        #[arg(long, value_name = "FILE", requires = "name")]
        neutrals: Option<PathBuf>,
        /// The built-in ionosphere that fills what the file lacks
        #[arg(long, value_name = "NAME", requires = "name")]
        fill: Option<String>,
        /// Which leg, run or sheet of the file [default: 1]
        #[arg(long, value_name = "N", requires = "name")]
        part: Option<usize>,
        /// Continue the file's electron density down to 80 km, in the shape of the fill's
        #[arg(long, requires = "name")]
        extend_down: bool,
        #[command(flatten)]
        choices: ChoiceFlags,
    },
    /// Write a commented scenario to start from: scenario.yaml, or EXAMPLE.yaml
    Init {
        #[arg(value_parser = super::examples::names())]
        example: Option<String>,
    },
    /// Print the JSON Schema of a scenario, with which an editor completes and explains its keys
    Schema,
}
