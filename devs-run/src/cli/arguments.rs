//! What the [flags] of a command line ask for.

use std::{ffi::OsString, path::PathBuf, time::Duration};

use clap::ArgMatches;
use devs_core::description::Variable;
use devs_engine::{
    experiment::Shard,
    record::{Size, trace::Format},
    settings::{Choice, Given, Origin, Request, Scenarios, StudyFiles},
};
use devs_files::{
    error::{Result, quote},
    tell,
};

use crate::flags;

pub(super) enum Command {
    Run(Box<Arguments>),
    Merge(Box<MergeArguments>),
    Slurm(Box<SlurmArguments>),
    Serve,
}

/// Those of a run or an experiment. The innermost fields are named after their flags.
pub(super) struct Arguments {
    pub(super) settings: SettingArguments,
    pub(super) experiment: ExperimentArguments,
    pub(super) results: ResultArguments,
    pub(super) output: Option<PathBuf>,
    pub(super) trace: TraceArguments,
    pub(super) saving: SaveArguments,
    pub(super) control: ControlArguments,
    pub(super) describe: Option<PathBuf>,
    pub(super) diagram: Option<PathBuf>,
}

pub(super) struct SettingArguments {
    pub(super) params: Option<PathBuf>,
    pub(super) scenarios: Option<PathBuf>,
    set: Vec<String>,
    sweep: Vec<String>,
    /// Every flag that is also a key of a run file.
    keyed: Request,
}

pub(super) struct ExperimentArguments {
    pub(super) threads: Option<u16>,
    pub(super) journal: Option<PathBuf>,
    pub(super) resume: Option<PathBuf>,
    pub(super) allow_changed_model: bool,
    pub(super) shard: Option<Shard>,
}

pub(super) struct ResultArguments {
    pub(super) json: bool,
    pub(super) csv: Option<PathBuf>,
    pub(super) report: Option<PathBuf>,
    pub(super) report_from: Option<String>,
    pub(super) report_to: Option<String>,
    pub(super) report_events: u64,
    pub(super) force: bool,
    /// Only those that flags name. A plan also has those of the run file.
    pub(super) files: StudyFiles,
}

pub(super) struct TraceArguments {
    pub(super) trace: Option<PathBuf>,
    pub(super) trace_format: Option<Format>,
    pub(super) trace_path: Vec<String>,
    pub(super) trace_from: Option<String>,
    pub(super) trace_to: Option<String>,
    pub(super) trace_limit: Option<Size>,
}

pub(super) struct SaveArguments {
    pub(super) save: Option<PathBuf>,
    pub(super) save_every: Option<Duration>,
}

pub(super) struct ControlArguments {
    pub(super) real_time: Option<f64>,
    pub(super) max_lateness: Option<Duration>,
    pub(super) input_log: Option<PathBuf>,
    pub(super) check_ties: Option<u64>,
}

pub(super) struct MergeArguments {
    pub(super) journals: Vec<PathBuf>,
    pub(super) partial: bool,
    pub(super) compare: Option<bool>,
    pub(super) results: ResultArguments,
}

pub(super) struct SlurmArguments {
    pub(super) folder: PathBuf,
    pub(super) shards: u64,
    pub(super) force: bool,
    pub(super) settings: SettingArguments,
}

impl Command {
    pub(super) fn read(given: &ArgMatches) -> Self {
        match given.subcommand() {
            None => Self::Run(Box::new(Arguments::read(given))),
            Some(("merge", given)) => Self::Merge(Box::new(MergeArguments {
                journals: all(given, "JOURNAL"),
                partial: given.get_flag("--partial"),
                compare: one(given, "--compare"),
                results: ResultArguments::read(given),
            })),
            Some(("slurm", given)) => Self::Slurm(Box::new(SlurmArguments {
                folder: one(given, "FOLDER").expect("it is required"),
                shards: one(given, "--shards").expect("it is required"),
                force: given.get_flag("--force"),
                settings: SettingArguments::read(given),
            })),
            Some(_) => Self::Serve,
        }
    }
}

impl Arguments {
    fn read(given: &ArgMatches) -> Self {
        Self {
            settings: SettingArguments::read(given),
            experiment: ExperimentArguments {
                threads: one(given, "--threads"),
                journal: one(given, "--journal"),
                resume: one(given, "--resume"),
                allow_changed_model: given.get_flag("--allow-changed-model"),
                shard: one(given, "--shard"),
            },
            results: ResultArguments::read(given),
            output: one(given, "--output"),
            trace: TraceArguments {
                trace: one(given, "--trace"),
                trace_format: one(given, "--trace-format"),
                trace_path: all(given, "--trace-path").into_iter().flat_map(paths).collect(),
                trace_from: one(given, "--trace-from"),
                trace_to: one(given, "--trace-to"),
                trace_limit: one(given, "--trace-limit"),
            },
            saving: SaveArguments {
                save: one(given, "--save"),
                save_every: one(given, "--save-every"),
            },
            control: ControlArguments {
                real_time: one(given, "--real-time"),
                max_lateness: one(given, "--max-lateness"),
                input_log: one(given, "--input-log"),
                check_ties: one(given, "--check-ties"),
            },
            describe: one(given, "--describe"),
            diagram: one(given, "--diagram"),
        }
    }
}

impl ResultArguments {
    fn read(given: &ArgMatches) -> Self {
        Self {
            json: given.get_flag("--json"),
            csv: one(given, "--csv"),
            report: one(given, "--report"),
            report_from: one(given, "--report-from"),
            report_to: one(given, "--report-to"),
            report_events: one(given, "--report-events").expect("it has a default"),
            force: given.get_flag("--force"),
            files: StudyFiles::new(&keyed(given)),
        }
    }
}

impl SettingArguments {
    fn read(given: &ArgMatches) -> Self {
        Self {
            params: one(given, "--params"),
            scenarios: one::<String>(given, "--scenarios").map(PathBuf::from),
            set: all(given, "--set"),
            sweep: all(given, "--sweep"),
            keyed: keyed(given),
        }
    }

    /// The flags, without the run file.
    pub(super) fn request(&self, parameters: &[Variable]) -> Result<Request> {
        let mut request = self.keyed.clone();
        if let Some(path) = &self.scenarios {
            let origin = &Origin::Flag("--scenarios");
            request.scenarios = Some(Scenarios::read(path, parameters, origin)?);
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
        note_namesakes(&request, parameters);
        Ok(request)
    }
}

fn one<T: Clone + Send + Sync + 'static>(given: &ArgMatches, flag: &str) -> Option<T> {
    given.get_one(flag).cloned()
}

fn all<T: Clone + Send + Sync + 'static>(given: &ArgMatches, flag: &str) -> Vec<T> {
    given.get_many(flag).map_or_else(Vec::new, |values| values.cloned().collect())
}

/// The settings that flags give, as a run file would. Commas join the values of a repeated flag.
fn keyed(given: &ArgMatches) -> Request {
    let mut request = Request::default();
    for (flag, key) in flags::settings() {
        if let Ok(Some(values)) = given.try_get_raw(flag) {
            let text = values.map(|value| value.to_string_lossy()).collect::<Vec<_>>().join(",");
            request.settings.insert(key, Given::new(text, &Origin::Flag(flag)));
        }
    }
    request
}

/// A model may have a parameter `batches`, and whoever writes `--batches 5` may mean that.
fn note_namesakes(request: &Request, parameters: &[Variable]) {
    for (flag, key) in flags::settings() {
        let name = flag.trim_start_matches('-').replace('-', "_");
        if !key.is_original()
            && request.settings.contains_key(&key)
            && !request.parameters.contains_key(&name)
            && parameters.iter().any(|parameter| parameter.name == name)
        {
            tell!("note: {flag} does not set the parameter `{name}`; that is --set {name}=VALUE");
        }
    }
}

/// The last of a repeated flag wins, but whoever names two files expects both to be read.
pub(super) fn warn_of_repeated_files(words: &[OsString]) {
    for flag in ["--input", "--params", "--scenarios"] {
        let is_flag = |word: &&OsString| word.to_string_lossy().split('=').next() == Some(flag);
        if words.iter().filter(is_flag).count() > 1 {
            tell!("warning: {flag} is given more than once, and only its last file is read");
        }
    }
}

fn assignment<'a>(text: &'a str, origin: &Origin, form: &str) -> Result<(&'a str, &'a str)> {
    let parts = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
    parts.ok_or_else(|| origin.error(format!("{} is not of the form {form}", quote(text))))
}

/// Commas may separate paths, as they do for `--sample`.
fn paths(text: String) -> Vec<String> {
    if text.contains(',') { split_list(&text).map(str::to_owned).collect() } else { vec![text] }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swept_value_may_hold_commas() {
        let values: Vec<_> = split_list(r#"1, uniform(1s, 2s),[1,(2,3)],"a,\"(",b,"#).collect();
        assert_eq!(values, ["1", "uniform(1s, 2s)", "[1,(2,3)]", r#""a,\"(""#, "b"]);
    }
}
