//! The flags for a run in real time and for a check of ties, and what they do not go with.

use std::{path::PathBuf, time::Duration};

use clap::{Args, value_parser};
use devs_core::Message;
use devs_engine::settings::{Key, Origin, Request};
use devs_files::{
    error::{Error, Result},
    is_stdin, is_stdout,
};

use super::arguments::Arguments;

#[derive(Debug, Args)]
pub(super) struct ControlArguments {
    /// Keep in step with the wall clock, or FACTOR times as fast; inputs are lines such as
    /// `job 7` on standard input, and outputs leave at once
    #[arg(long, value_name = "FACTOR", num_args = 0..=1, default_missing_value = "1")]
    #[arg(value_parser = factor, allow_negative_numbers = true, help_heading = "Real time")]
    pub(super) real_time: Option<f64>,
    /// End the run, with exit code 3, rather than begin an event this late by the wall clock
    #[arg(long, value_name = "TIME", value_parser = Duration::parse, allow_hyphen_values = true)]
    #[arg(requires = "real_time", help_heading = "Real time")]
    pub(super) max_lateness: Option<Duration>,
    /// Log the inputs here, for --input to repeat the run [default: a temporary file]
    #[arg(long, value_name = "FILE", requires = "real_time", help_heading = "Real time")]
    pub(super) input_log: Option<PathBuf>,
    /// Repeat the run under N other orders of its ties, and exit with 3 if they change its
    /// result [default: 20]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "20")]
    #[arg(value_parser = value_parser!(u64).range(1..=1_000_000), allow_negative_numbers = true)]
    #[arg(help_heading = "Ties")]
    pub(super) check_ties: Option<u64>,
}

fn factor(text: &str) -> Result<f64, &'static str> {
    let factor = text.trim().trim_end_matches('x').parse().ok();
    factor.filter(|factor: &f64| factor.is_normal() && *factor > 0.0).ok_or(
        "expected the simulated seconds to each real one, such as 60 to play a minute in a second",
    )
}

/// Refuses the flags that `--real-time` or `--check-ties` would have to ignore.
pub(super) fn check_flags(arguments: &Arguments) -> Result<()> {
    let Arguments { control, experiment, results, .. } = arguments;
    let mode = match (control.real_time, control.check_ties) {
        (None, None) => return Ok(()),
        (Some(_), None) => "--real-time",
        (None, Some(_)) => "--check-ties",
        (Some(_), Some(_)) => {
            return Err(Error::new(
                "--check-ties repeats a run at full speed, so it cannot go with --real-time; \
                 give it the log of a run with --input",
            ));
        }
    };
    let refuse = |flags: &[(&str, bool)], why: &str| match flags.iter().find(|flag| flag.1) {
        Some((flag, _)) => Err(Error::new(format!("{mode} cannot go with {flag}: {why}"))),
        None => Ok(()),
    };
    let unrun = [("--describe", &arguments.describe), ("--diagram", &arguments.diagram)];
    refuse(&unrun.map(|(flag, path)| (flag, path.is_some())), "that makes no run")?;
    let journals = [
        ("--journal", experiment.journal.is_some()),
        ("--resume", experiment.resume.is_some()),
        ("--shard", experiment.shard.is_some()),
    ];
    refuse(&journals, "it keeps no journal of runs")?;
    if control.real_time.is_some() {
        let is_piped = arguments.settings.params.as_deref().is_some_and(is_stdin);
        refuse(&[("--params -", is_piped)], "standard input is for the model's inputs")?;
        let is_shown = control.input_log.as_deref().is_some_and(is_stdout);
        return refuse(
            &[("--input-log -", is_shown)],
            "standard output is for the model's outputs",
        );
    }
    let files = [
        ("--trace", &arguments.trace.trace),
        ("--report", &results.report),
        ("--output", &arguments.output),
        ("--csv", &results.csv),
    ];
    refuse(&files.map(|(flag, path)| (flag, path.is_some())), NO_FILES)
}

pub(super) const NO_FILES: &str =
    "it makes many runs, and writes none; to see one, give its order to --tie-order";

/// Takes settings out of a request, since `mode` has no use for them. That is silent for those of
/// a run file, and an error for a flag.
pub(super) fn leave_out(request: &mut Request, keys: &[Key], mode: &str, why: &str) -> Result<()> {
    for key in keys {
        if let Some(Origin::Flag(flag)) = request.settings.shift_remove(key).map(|it| it.origin) {
            return Err(Error::new(format!("{mode} cannot go with {flag}: {why}")));
        }
    }
    Ok(())
}
