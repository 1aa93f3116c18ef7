//! Every flag, in the groups and the order of `--help`.
//!
//! A flag that has the name of a key of the run file gives that setting, so the two cannot differ.
//! `-h` shows a few of the flags, and their help only up to its first semicolon.

use std::{path::PathBuf, time::Duration};

use clap::{
    Arg, ArgAction, Command,
    builder::{PossibleValuesParser, TypedValueParser},
    value_parser,
};
use devs_core::Message;
use devs_engine::{
    experiment::Shard,
    record::{Size, report::Window, trace::Format},
    settings::{Key, MAX_RUNS},
};

struct Flag {
    /// The flag and, if it takes one, the name of its value.
    usage: &'static str,
    help: &'static str,
    /// Adds what the usage does not say, such as the type of the value.
    rules: fn(Arg) -> Arg,
}

const GROUPS: &[(&str, &[Flag])] = &[
    ("Settings", SETTINGS),
    ("Results", RESULTS),
    ("Experiments", EXPERIMENTS),
    ("Series, records and grids", SERIES),
    ("Reading inputs", READING),
    ("Trace", TRACE),
    ("Threads, journals and shards", JOURNALS),
    ("Saving", SAVING),
    ("Real time", REAL_TIME),
    ("Ties and livelocks", TIES),
    ("Without a run", WITHOUT_A_RUN),
];

const SETTINGS: &[Flag] = &[
    flag(
        "--end TIME",
        "When the run ends; write a time such as 8h, or `inf` to run until nothing is left to happen",
    ),
    flag("--warm-up TIME", "Reset the statistics at this time"),
    flag("--seed N", "The seed of every random stream"),
    flag("--set NAME=VALUE", "Set a parameter; repeatable").with(repeatable),
    flag(
        "--params FILE",
        "Take settings from a run file; an earlier result will do too, and flags override both",
    )
    .with(path),
    flag(
        "--input FILE",
        "Read the model's inputs from a file; it may be CSV, JSON Lines or CD++ events. Here and \
         for --params, the file `-` is standard input",
    ),
];

const RESULTS: &[Flag] = &[
    flag("--json", "Print the result as JSON; it has all that is needed to repeat it"),
    flag(
        "--csv FILE",
        "Write one row for each run; here and elsewhere, the file `-` is standard output",
    )
    .with(path),
    flag(
        "--output FILE",
        "Write the model's outputs, as CSV, or as JSON Lines for .jsonl or .json",
    )
    .with(path),
    flag(
        "--statistics PATH",
        "Also give these statistics of components, as in 'doctors.*'; repeatable",
    )
    .with(repeatable),
    flag(
        "--report FILE",
        "Write the results as one HTML page; it also has the model and a timeline",
    )
    .with(path),
    flag("--report-from TIME", "Begin the report's timeline at this time").with(for_report),
    flag("--report-to TIME", "End the report's timeline before this time").with(for_report),
    flag("--report-events N", "The most events on the report's timeline").with(|arg| {
        for_report(arg)
            .value_parser(value_parser!(u64).range(1..=Window::MAX_EVENTS as u64))
            .default_value(Window::DEFAULT_EVENTS.to_string())
    }),
    flag("--force", "Replace files that exist"),
];

const EXPERIMENTS: &[Flag] = &[
    flag("--replications N", "Give means with 95% intervals from N runs"),
    flag("--only-replication K", "Run replication K alone; they are numbered from 0"),
    flag(
        "--sweep NAME=A,B,C",
        "Try each of these values of a parameter; a range is written 'x=1..4 step 0.2'; repeatable",
    )
    .with(repeatable),
    flag("--scenarios FILE", "Try each row of this CSV, whose columns are parameters"),
    flag("--compare BOOL", "Give each point's paired difference from the first").with(switch),
    flag(
        "--precision NAME=WIDTH",
        "Add replications until a statistic is known to within plus or minus this, as in \
         mean_wait=2% or mean_wait=30s; repeatable",
    )
    .with(repeatable),
    flag("--max-replications N", "The most that --precision may use at a point [default: 10000]"),
    flag("--batches N", "Give intervals from one long run, cut into N batches"),
];

const SERIES: &[Flag] = &[
    flag("--sample PATH", "Sample these watched variables, as in 'tills[*].busy'; repeatable")
        .with(repeatable),
    flag("--every TIME", "The time between samples"),
    flag("--series FILE", "Write one row for each sampled value, as CSV or .jsonl"),
    flag(
        "--records FILE",
        "Write one row for each record, such as a job's visit, as CSV or .jsonl",
    ),
    flag("--grids FILE", "Write the states of the cells of every cell space, as JSON Lines"),
    flag(
        "--grids-at TIME",
        "Write the grids after the events at this time, or at several, as in 1h,2h; repeatable \
         [default: at the end]",
    )
    .with(repeatable),
];

const READING: &[Flag] = &[
    flag("--time-column NAME", "The column of times; DATE+TIME joins two"),
    flag("--port-column NAME", "The column that names each row's port"),
    flag("--value-column NAME", "The column of values"),
    flag("--input-port PORT", "Send every row to this port"),
    flag(
        "--time-unit UNIT",
        "The unit of times that have none, such as s or min; or unix, unix-ms, unix-us, unix-ns or \
         excel",
    ),
    flag(
        "--origin DATE",
        "The date that is time zero, as in '2026-03-01 08:00' [default: midnight before the first row]",
    ),
    flag(
        "--time-zone ZONE",
        "The zone of dates that have no offset, as in Europe/Paris, UTC or +01:00",
    ),
    flag("--local-time BOOL", "Count dates by the local clocks, so that every day has 24 hours")
        .with(switch),
    flag("--date-order ORDER", "How to read 01/02/2026: day-first, month-first or year-first"),
    flag("--round-times BOOL", "Round each time to the nearest tick of the model").with(switch),
    flag("--encoding NAME", "The encoding of a file that is not Unicode [default: windows-1252]"),
];

const TRACE: &[Flag] = &[
    flag(
        "--trace FILE",
        "Write every transition and message, with the watched state, as .jsonl, .csv or .vcd",
    )
    .with(path),
    flag("--trace-format FORMAT", "The format, whatever the file's name")
        .with(|arg| for_trace(arg).value_parser(trace_formats()).ignore_case(true)),
    flag(
        "--trace-path PATH",
        "Only this component and what is inside it, as in 'clients[*].queue'; repeatable",
    )
    .with(|arg| repeatable(for_trace(arg))),
    flag("--trace-from TIME", "Only from this time on").with(for_trace),
    flag("--trace-to TIME", "Only before this time").with(for_trace),
    flag(
        "--trace-limit SIZE",
        "Stop tracing at this size, as in 500MB; the run goes on, and the file says where it was cut",
    )
    .with(|arg| for_trace(arg).value_parser(value_parser!(Size))),
];

const JOURNALS: &[Flag] = &[
    flag("--threads N", "Use N threads; results do not depend on it [default: all cores]")
        .with(|arg| arg.value_parser(value_parser!(u16).range(1..=4096))),
    flag(
        "--journal FILE",
        "Keep each finished run in this file, and skip those that are there already",
    )
    .with(path),
    flag(
        "--resume FILE",
        "Finish the experiment in this journal, with the settings that it records",
    )
    .with(|arg| path(arg).conflicts_with("--journal")),
    flag("--allow-changed-model", "Keep a journal's runs although the model's code has changed"),
    flag("--shard I/N", "Run share I of N, from 1/N to N/N, into a journal for `merge`")
        .with(|arg| arg.value_parser(value_parser!(Shard))),
];

const SAVING: &[Flag] = &[
    flag(
        "--save FILE",
        "Keep the state at the end of the run, or when a signal ends it, for --restore; the same \
         command then carries on a run that was cut short",
    )
    .with(path),
    flag(
        "--save-every TIME",
        "Also save it this often by the wall clock, as in 10min, in case of a crash",
    )
    .with(|arg| arg.requires("--save").value_parser(Duration::parse)),
    flag(
        "--restore FILE",
        "Carry on from a saved run, with its settings; --replications or a new --seed branch from it",
    ),
];

const REAL_TIME: &[Flag] = &[
    flag(
        "--real-time FACTOR",
        "Keep in step with the wall clock, or run FACTOR times as fast; inputs are lines such as \
         `job 7` on standard input, and outputs leave at once",
    )
    .with(|arg| optional(arg, "1").value_parser(factor)),
    flag(
        "--max-lateness TIME",
        "End the run, with exit code 3, rather than begin an event this late by the wall clock",
    )
    .with(|arg| arg.requires("--real-time").value_parser(Duration::parse)),
    flag(
        "--input-log FILE",
        "Log the inputs here, for --input to repeat the run [default: a temporary file]",
    )
    .with(|arg| path(arg).requires("--real-time")),
];

const TIES: &[Flag] = &[
    flag(
        "--check-ties N",
        "Repeat the run under N other orders of its ties, and exit with 3 if they change its \
         result [default: 20]",
    )
    .with(|arg| optional(arg, "20").value_parser(value_parser!(u64).range(1..=MAX_RUNS))),
    flag(
        "--tie-order ORDER",
        "Decide ties in an order that --check-ties names, and not as they are declared",
    )
    .with(|arg| arg.allow_hyphen_values(true)),
    flag(
        "--livelock-limit N",
        "Allow N transitions in a row without time advancing [default: a million or more]",
    ),
];

const WITHOUT_A_RUN: &[Flag] = &[
    flag("--describe FILE", "Print the model's structure as JSON, or write it to a file")
        .with(|arg| optional(in_place_of_a_run(arg), "-")),
    flag("--diagram FILE", "Draw the model, as .svg or .dot").with(in_place_of_a_run),
];

/// The flags that write what a run gives, or keep it.
const FOR_A_RUN: &str = "--json --csv --series --records --report --output --grids --trace --shard --journal --resume --save";
/// The flags that `merge` shares with an experiment.
const FOR_MERGE: &str = "--json --csv --series --records --report --report-from --report-to --report-events --force --compare";

const PARTIAL: Flag = flag("--partial", "Accept that shards or runs are missing");
const SHARDS: Flag = flag("--shards N", "The number of tasks in the array")
    .with(|arg| arg.required(true).value_parser(value_parser!(u64).range(1..=MAX_RUNS)));

/// The whole command line, as yet without a word about the model. A flag's id is its name.
pub(crate) fn command() -> Command {
    let journals = Arg::new("JOURNAL").required(true).num_args(1..);
    let merge = Command::new("merge")
        .about("Give the results of an experiment from the journals of its shards")
        .args([path(journals).help("The journal of each shard"), PARTIAL.arg()])
        .args(args(&|flag| FOR_MERGE.split(' ').any(|name| name == flag.name())));
    let folder = path(Arg::new("FOLDER").required(true));
    let slurm = Command::new("slurm")
        .about("Write an experiment as a Slurm array job")
        .arg(folder.help("A folder for the job, which every node sees"))
        .arg(SHARDS.arg())
        .args(args(&|flag| flag.decides_results() || flag.name() == "--force"));
    let serve = Command::new("serve")
        .about("Let another program drive runs, in JSON Lines on standard input and output");
    Command::new("model")
        .args_conflicts_with_subcommands(true)
        .disable_help_subcommand(true)
        .args_override_self(true)
        .max_term_width(100)
        .subcommands([merge, slurm, serve])
        .args(args(&|_| true))
}

/// Each flag that gives a setting, with the key that the setting has in a run file.
pub(crate) fn settings() -> impl Iterator<Item = (&'static str, Key)> {
    all().filter_map(|flag| Some((flag.name(), flag.key()?)))
}

/// The flag that has this name, written as a key would be.
pub(crate) fn named(name: &str) -> Option<&'static str> {
    all().find(|flag| flag.long() == name.replace('_', "-")).map(Flag::name)
}

fn all() -> impl Iterator<Item = &'static Flag> {
    GROUPS.iter().flat_map(|(_, flags)| *flags)
}

fn args(is_wanted: &dyn Fn(&Flag) -> bool) -> Vec<Arg> {
    let mut args = Vec::new();
    for &(heading, flags) in GROUPS {
        let wanted = flags.iter().filter(|flag| is_wanted(flag));
        args.extend(wanted.map(|flag| flag.arg().help_heading(heading)));
    }
    args
}

const fn flag(usage: &'static str, help: &'static str) -> Flag {
    Flag { usage, help, rules: |arg| arg }
}

impl Flag {
    const fn with(self, rules: fn(Arg) -> Arg) -> Self {
        Self { rules, ..self }
    }

    fn name(&self) -> &'static str {
        self.usage.split_once(' ').map_or(self.usage, |(name, _)| name)
    }

    fn long(&self) -> &'static str {
        self.name().trim_start_matches('-')
    }

    fn key(&self) -> Option<Key> {
        Key::named(self.long())
    }

    /// Whether it says what to run, and not where the results go or how the work is shared.
    fn decides_results(&self) -> bool {
        match self.key() {
            Some(key) => !matches!(key, Key::Series | Key::Records | Key::Grids | Key::GridsAt),
            None => matches!(self.name(), "--set" | "--sweep" | "--params"),
        }
    }

    fn arg(&self) -> Arg {
        let arg = Arg::new(self.name()).long(self.long()).help(self.help);
        (self.rules)(match self.usage.split_once(' ') {
            None => arg.action(ArgAction::SetTrue),
            // So that `--end -5s` is told what is wrong with the time, and not of a flag `-5`.
            Some((_, value)) => arg
                .value_name(value)
                .allow_hyphen_values(matches!(value, "TIME" | "ZONE"))
                .allow_negative_numbers(matches!(value, "N" | "K" | "FACTOR")),
        })
    }
}

fn path(arg: Arg) -> Arg {
    arg.value_parser(value_parser!(PathBuf))
}

fn repeatable(arg: Arg) -> Arg {
    arg.action(ArgAction::Append)
}

/// For a flag whose value may be left out, and is then `implied`.
fn optional(arg: Arg, implied: &'static str) -> Arg {
    arg.num_args(0..=1).default_missing_value(implied)
}

/// For a setting that is on or off. `--compare=false` overrides a run file that turns it on.
fn switch(arg: Arg) -> Arg {
    optional(arg, "true").require_equals(true).value_parser(bool::parse)
}

fn for_report(arg: Arg) -> Arg {
    arg.requires("--report")
}

fn for_trace(arg: Arg) -> Arg {
    arg.requires("--trace")
}

fn in_place_of_a_run(arg: Arg) -> Arg {
    path(arg).conflicts_with_all(FOR_A_RUN.split(' '))
}

fn factor(text: &str) -> Result<f64, &'static str> {
    let factor = text.trim().trim_end_matches('x').parse().ok();
    factor.filter(|factor: &f64| factor.is_normal() && *factor > 0.0).ok_or(
        "expected the simulated seconds to each real one, such as 60 to play a minute in a second",
    )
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
    use super::*;

    #[test]
    fn the_flags_are_consistent() {
        command().debug_assert();
    }

    #[test]
    fn the_keys_of_a_run_file_have_flags_of_the_same_names() {
        for &(name, key) in Key::NAMES {
            assert_eq!(settings().any(|(_, own)| own == key), key.has_flag(), "{name}");
        }
    }

    #[test]
    fn the_manual_names_every_flag() {
        let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/command-line.md");
        let page = std::fs::read_to_string(page).unwrap();
        for flag in all() {
            let is_named = |end| page.contains(&format!("`{}{end}", flag.name()));
            assert!(is_named(' ') || is_named('`'), "{}", flag.name());
        }
    }
}
