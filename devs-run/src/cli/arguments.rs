//! The flags. Their doc comments are the help.

use std::path::PathBuf;

use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use devs_core::description::Variable;
use devs_engine::{
    experiment::Shard,
    record::{Size, report::Window, trace::Format},
    settings::{Choice, Given, Key, MAX_RUNS, Origin, Request, Scenarios},
};
use devs_files::error::{Result, quote};

use super::control::ControlArguments;
use super::reading::ReadingArguments;
use super::saving::SaveArguments;
use super::study::{StudyArguments, StudyFileArguments};

const RUN_FLAGS: [&str; 11] = [
    "json", "csv", "series", "records", "report", "output", "grids", "trace", "shard", "journal",
    "resume",
];

#[derive(Debug, Parser)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
#[command(args_override_self = true, max_term_width = 100)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) settings: SettingArguments,
    #[command(flatten)]
    pub(super) experiment: ExperimentArguments,
    #[command(flatten)]
    pub(super) results: ResultArguments,
    /// Write the model's outputs, as CSV or, for a .jsonl or .json, as JSON Lines
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) grids: GridArguments,
    #[command(flatten)]
    pub(super) trace: TraceArguments,
    #[command(flatten)]
    pub(super) saving: SaveArguments,
    #[command(flatten)]
    pub(super) control: ControlArguments,
    /// Print the model's structure as JSON, or write it to a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    #[arg(help_heading = "Without a run", conflicts_with_all = RUN_FLAGS)]
    pub(super) describe: Option<PathBuf>,
    /// Draw the model, as .svg or .dot
    #[arg(long, value_name = "FILE", help_heading = "Without a run", conflicts_with_all = RUN_FLAGS)]
    pub(super) diagram: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Give the results of an experiment from the journals of its shards
    Merge(MergeArguments),
    /// Write an experiment as a Slurm array job
    Slurm(Box<SlurmArguments>),
    /// Let another program drive runs, in JSON Lines on standard input and output
    Serve,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Settings")]
pub(super) struct SettingArguments {
    /// When the run ends, as in 5000s or 1h; `inf` runs until nothing is left to happen
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    end: Option<String>,
    /// Reset the statistics at this time
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    warm_up: Option<String>,
    /// The seed of every random stream
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<String>,
    /// Set a parameter; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Take settings from a run file, or from an earlier result; flags override them
    #[arg(long, value_name = "FILE")]
    pub(super) params: Option<PathBuf>,
    /// Carry on from a saved run, with its settings; --replications or a new --seed branch from it
    #[arg(long, value_name = "FILE")]
    pub(super) restore: Option<String>,
    /// Read the model's inputs from a file, as CSV, JSON Lines or CD++ events; here and
    /// for --params, the file `-` is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<String>,
    /// The encoding of an input file that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Give means with 95% intervals from N independent replications
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    replications: Option<String>,
    /// Run replication K alone; they are numbered from 0
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    only_replication: Option<String>,
    /// Try each value of a parameter, or a range such as 'x=1..4 step 0.2'; repeatable
    #[arg(long, value_name = "NAME=A,B,C")]
    sweep: Vec<String>,
    /// Allow N transitions in a row without time advancing [default: a million or more]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    livelock_limit: Option<String>,
    /// Decide ties in an order that --check-ties names, and not as they are declared
    #[arg(long, value_name = "ORDER", allow_hyphen_values = true)]
    tie_order: Option<String>,
    #[command(flatten)]
    pub(super) study: StudyArguments,
    #[command(flatten)]
    reading: ReadingArguments,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Experiments")]
pub(super) struct ExperimentArguments {
    /// Use N threads; results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=4096))]
    pub(super) threads: Option<u16>,
    /// Keep each finished run in this file, and skip those that are there already
    #[arg(long, value_name = "FILE")]
    pub(super) journal: Option<PathBuf>,
    /// Finish the experiment in this journal, with the settings that it records
    #[arg(long, value_name = "FILE", conflicts_with = "journal")]
    pub(super) resume: Option<PathBuf>,
    /// Keep a journal's runs although the model's code has changed since
    #[arg(long)]
    pub(super) allow_changed_model: bool,
    /// Run share I of N, from 1/N to N/N, into a journal for `merge`
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Results")]
pub(super) struct ResultArguments {
    /// Print the result as JSON, with all that is needed to repeat it
    #[arg(long)]
    pub(super) json: bool,
    /// Write one row for each run; here and elsewhere, the file `-` is standard output
    #[arg(long, value_name = "FILE")]
    pub(super) csv: Option<PathBuf>,
    /// Write one HTML page with the model and its results, and a timeline of events
    #[arg(long, value_name = "FILE")]
    pub(super) report: Option<PathBuf>,
    /// Begin the report's timeline at this time
    #[arg(long, value_name = "TIME", requires = "report")]
    pub(super) report_from: Option<String>,
    /// End the report's timeline before this time
    #[arg(long, value_name = "TIME", requires = "report")]
    pub(super) report_to: Option<String>,
    /// The most events on the report's timeline
    #[arg(long, value_name = "N", requires = "report", default_value_t = Window::DEFAULT_EVENTS as u64)]
    #[arg(value_parser = value_parser!(u64).range(1..=Window::MAX_EVENTS as u64))]
    pub(super) report_events: u64,
    /// Replace files that exist
    #[arg(long)]
    pub(super) force: bool,
    #[command(flatten)]
    pub(super) files: StudyFileArguments,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Results")]
pub(super) struct GridArguments {
    /// Write the states of the cells of every cell space, as JSON Lines
    #[arg(long, value_name = "FILE")]
    grids: Option<String>,
    /// Write them after the events at each of these times [default: at the end]
    #[arg(long, value_name = "T1,T2", allow_hyphen_values = true)]
    grids_at: Option<String>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Trace")]
pub(super) struct TraceArguments {
    /// Write every transition and message, with the watched state, as .jsonl, .csv or .vcd
    #[arg(long, value_name = "FILE")]
    pub(super) trace: Option<PathBuf>,
    /// The format, whatever the file's name
    #[arg(long, value_name = "FORMAT", requires = "trace", ignore_case = true, value_parser = trace_formats())]
    pub(super) trace_format: Option<Format>,
    #[arg(long, value_name = "PATH", requires = "trace")]
    #[arg(help = "Only this component and what is inside it, as in clients[*].queue; repeatable")]
    pub(super) trace_path: Vec<String>,
    /// Only from this time on
    #[arg(long, value_name = "TIME", requires = "trace")]
    pub(super) trace_from: Option<String>,
    /// Only before this time
    #[arg(long, value_name = "TIME", requires = "trace")]
    pub(super) trace_to: Option<String>,
    /// Stop tracing at this size, as in 500MB; the run goes on, and the file says where it was cut
    #[arg(long, value_name = "SIZE", requires = "trace")]
    pub(super) trace_limit: Option<Size>,
}

#[derive(Debug, Args)]
pub(super) struct MergeArguments {
    /// The journal of each shard
    #[arg(value_name = "JOURNAL", required = true)]
    pub(super) journals: Vec<PathBuf>,
    /// Accept that shards or runs are missing
    #[arg(long)]
    pub(super) partial: bool,
    /// Give each point's paired difference from the first
    #[arg(long)]
    pub(super) compare: bool,
    #[command(flatten)]
    pub(super) results: ResultArguments,
}

#[derive(Debug, Args)]
pub(super) struct SlurmArguments {
    /// Where the job and its journals go; every node must see it
    pub(super) folder: PathBuf,
    /// The number of tasks in the array
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=MAX_RUNS))]
    pub(super) shards: u64,
    /// Replace a job that exists
    #[arg(long)]
    pub(super) force: bool,
    #[command(flatten)]
    pub(super) settings: SettingArguments,
}

impl SettingArguments {
    /// The flags, without the run file.
    pub(super) fn request(&self, parameters: &[Variable]) -> Result<Request> {
        let flags = [
            (Key::End, "--end", &self.end),
            (Key::WarmUp, "--warm-up", &self.warm_up),
            (Key::Seed, "--seed", &self.seed),
            (Key::Restore, "--restore", &self.restore),
            (Key::Input, "--input", &self.input),
            (Key::Encoding, "--encoding", &self.encoding),
            (Key::Replications, "--replications", &self.replications),
            (Key::OnlyReplication, "--only-replication", &self.only_replication),
            (Key::LivelockLimit, "--livelock-limit", &self.livelock_limit),
            (Key::TieOrder, "--tie-order", &self.tie_order),
        ];
        let mut request = Request::of_flags(flags);
        request.settings.extend(self.reading.request().settings);
        request.settings.extend(self.study.request().settings);
        if let Some(path) = &self.study.scenarios {
            let origin = &Origin::Flag("--scenarios");
            request.scenarios = Some(Scenarios::read(path.as_ref(), parameters, origin)?);
        }
        let origin = &Origin::Flag("--set");
        for text in &self.set {
            let (name, value) = assignment(text, origin, "name=value")?;
            request.choose(name, Choice::Set(Given::new(value, origin)), origin)?;
        }
        let origin = &Origin::Flag("--sweep");
        for text in &self.sweep {
            let (name, values) = assignment(text, origin, "name=a,b,c")?;
            let values = split_list(values).map(|value| Given::new(value, origin));
            request.choose(name, Choice::Swept(values.collect()), origin)?;
        }
        Ok(request)
    }
}

impl GridArguments {
    pub(super) fn request(&self) -> Request {
        let flags =
            [(Key::Grids, "--grids", &self.grids), (Key::GridsAt, "--grids-at", &self.grids_at)];
        Request::of_flags(flags)
    }
}

fn assignment<'a>(text: &'a str, origin: &Origin, form: &str) -> Result<(&'a str, &'a str)> {
    let parts = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
    parts.ok_or_else(|| origin.error(format!("{} is not of the form {form}", quote(text))))
}

/// Splits at the commas outside brackets and quotation marks.
fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0_usize, false, false);
    let separates = move |letter| {
        match letter {
            _ if is_escaped => is_escaped = false,
            '\\' if is_quoted => is_escaped = true,
            '"' => is_quoted = !is_quoted,
            '(' | '[' | '{' if !is_quoted => depth += 1,
            ')' | ']' | '}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        letter == ',' && depth == 0 && !is_quoted
    };
    text.split_terminator(separates).map(str::trim)
}

fn trace_formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(["jsonl", "csv", "vcd"]).map(|name| match &*name.to_lowercase() {
        "csv" => Format::Csv,
        "vcd" => Format::Vcd,
        _ => Format::Jsonl,
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_flags_are_consistent() {
        Arguments::command().debug_assert();
    }

    #[test]
    fn a_swept_value_may_hold_commas() {
        let values: Vec<_> = split_list(r#"1, uniform(1s, 2s),[1,(2,3)],"a,\"(",b,"#).collect();
        assert_eq!(values, ["1", "uniform(1s, 2s)", "[1,(2,3)]", r#""a,\"(""#, "b"]);
    }
}
