//! The flags of a study. Their doc comments are the help.

use clap::Args;
use devs_engine::settings::{Key, Request};

/// Those that decide results, which a Slurm job also takes.
#[derive(Debug, Args)]
#[command(next_help_heading = "Study")]
pub(super) struct StudyArguments {
    /// Try each row of this CSV; its columns are parameters
    #[arg(long, value_name = "FILE")]
    pub(super) scenarios: Option<String>,
    /// Give each point's paired difference from the first
    #[arg(long)]
    compare: bool,
    /// Add replications until the interval is this narrow, as in mean_wait=2%; repeatable
    #[arg(long, value_name = "NAME=WIDTH")]
    precision: Vec<String>,
    /// The most replications that --precision may use at a point [default: 10000]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    max_replications: Option<String>,
    /// Give intervals from one long run, cut into N batches
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    batches: Option<String>,
    /// Also report these statistics of components, as in 'doctors.*'; repeatable
    #[arg(long, value_name = "PATH")]
    statistics: Vec<String>,
    /// Sample these watched variables, as in 'tills[*].busy'; repeatable
    #[arg(long, value_name = "PATH")]
    sample: Vec<String>,
    /// The time between samples
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    every: Option<String>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Results")]
pub(super) struct StudyFileArguments {
    /// Write one row for each sampled value, as CSV or .jsonl
    #[arg(long, value_name = "FILE")]
    series: Option<String>,
    /// Write one row for each record, such as a job's visit, as CSV or .jsonl
    #[arg(long, value_name = "FILE")]
    records: Option<String>,
}

impl StudyArguments {
    pub(super) fn request(&self) -> Request {
        let joined = |list: &[String]| (!list.is_empty()).then(|| list.join(","));
        Request::of_flags([
            (Key::Compare, "--compare", &self.compare.then(|| "true".to_owned())),
            (Key::Precision, "--precision", &joined(&self.precision)),
            (Key::MaxReplications, "--max-replications", &self.max_replications),
            (Key::Batches, "--batches", &self.batches),
            (Key::Statistics, "--statistics", &joined(&self.statistics)),
            (Key::Sample, "--sample", &joined(&self.sample)),
            (Key::Every, "--every", &self.every),
        ])
    }
}

impl StudyFileArguments {
    pub(super) fn request(&self) -> Request {
        Request::of_flags([
            (Key::Series, "--series", &self.series),
            (Key::Records, "--records", &self.records),
        ])
    }
}
