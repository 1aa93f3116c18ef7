//! Where results go. Files are opened before the work, so that none of it is done in vain.

use std::{
    fs,
    path::{Path, PathBuf},
};

use devs_engine::{
    results::{Outcome, remarks, table},
    settings::{Plan, StudyFiles},
};
use devs_files::{
    NewFile,
    error::{Error, Result, all_written},
    is_stdout, tell, warn_of_misleading_name, warn_of_misleading_table, write_stderr,
};

use super::arguments::{Arguments, ResultArguments};

const STDOUT: &str = "-";

/// The terminal, and the tables of runs and of samples.
pub(super) struct Destinations {
    json: bool,
    csv: Option<NewFile>,
    series: Option<NewFile>,
    is_stdout_taken: bool,
}

/// A flag, and the file that it names.
type Named<'a> = (&'static str, Option<&'a Path>);

impl Destinations {
    /// `others` are the files that the caller writes, as it does the records.
    pub(super) fn open(
        arguments: &ResultArguments,
        StudyFiles { series, records }: &StudyFiles,
        others: &[&Option<PathBuf>],
    ) -> Result<Self> {
        if let Some(path) = &arguments.csv {
            warn_of_misleading_name(path, "comma-separated text", &["csv"]);
        }
        series.iter().for_each(|path| warn_of_misleading_table(path));
        let create = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| NewFile::create(path, arguments.force)).transpose()
        };
        let files = [&arguments.csv, &arguments.report, series, records].into_iter();
        let is_stdout_taken =
            files.chain(others.iter().copied()).flatten().any(|path| is_stdout(path));
        let (csv, series) = (create(&arguments.csv)?, create(series)?);
        Ok(Self { json: arguments.json, csv, series, is_stdout_taken })
    }

    /// Delivers the results of finished work, which `text` gives for a person.
    pub(super) fn deliver(self, outcome: &Outcome, text: impl FnOnce() -> String) -> Result<()> {
        let runs = self.csv.map(|file| table::write_runs(outcome, file));
        let series = self.series.map(|file| table::write_series(outcome, file));
        let tabled = all_written(runs.into_iter().chain(series));
        // After `--csv - | head`, the terminal should show what `head` printed and no more.
        if tabled.as_ref().is_err_and(Error::is_closed_pipe) && !self.json {
            return tabled;
        }
        let printed = if self.json {
            NewFile::create(Path::new(STDOUT), false).and_then(|file| outcome.write_json(file))
        } else if !self.is_stdout_taken {
            print(&text())
        } else {
            write_stderr(&text());
            Ok(())
        };
        remarks::warnings(outcome).iter().for_each(|warning| tell!("warning: {warning}"));
        all_written([tabled, printed])
    }
}

pub(super) fn print(text: &str) -> Result<()> {
    devs_files::write(Path::new(STDOUT), text, false)
}

/// Refuses a file that would be written twice, or read and then replaced.
pub(super) fn check_apart(arguments: &Arguments, plan: &Plan) -> Result<()> {
    let Arguments { experiment, output, trace, .. } = arguments;
    // These two may be one file, so they go by one name.
    let read = [
        ("--input", plan.settings.input.as_deref()),
        ("--save or --restore", plan.past.as_ref().map(|past| &*past.path)),
        ("--params", arguments.settings.params.as_deref()),
        ("--scenarios", arguments.settings.scenarios.as_deref()),
    ];
    let written = [
        ("--save or --restore", arguments.saving.save.as_deref()),
        ("--journal", experiment.journal.as_deref()),
        ("--resume", experiment.resume.as_deref()),
        ("--input-log", arguments.control.input_log.as_deref()),
        ("--output", output.as_deref()),
        ("--grids", plan.grids.as_ref().map(|grids| &*grids.path)),
        ("--trace", trace.trace.as_deref()),
    ];
    check_apart_from(&arguments.results, &plan.files, &read, &written)
}

pub(super) fn check_apart_from(
    results: &ResultArguments,
    files: &StudyFiles,
    read: &[Named],
    written: &[Named],
) -> Result<()> {
    let own = [
        ("--csv", results.csv.as_deref()),
        ("--series", files.series.as_deref()),
        ("--records", files.records.as_deref()),
        ("--report", results.report.as_deref()),
        ("--json", results.json.then_some(Path::new(STDOUT))),
    ];
    let read = read.iter().filter(|(_, path)| *path != Some(Path::new("-")));
    let named = read.chain(written).chain(&own).filter_map(|&(flag, path)| Some((flag, path?)));
    let mut named: Vec<_> =
        named.filter_map(|(flag, path)| Some((identity(path)?, flag))).collect();
    named.sort();
    match named.array_windows().find(|[a, b]| a.0 == b.0 && a.1 != b.1) {
        Some([(path, one), (_, other)]) if path == Path::new(STDOUT) => {
            Err(Error::new(format!("{one} and {other} cannot both write to standard output")))
        }
        Some([(path, one), (_, other)]) => {
            Err(Error::in_file(path, format!("{one} and {other} cannot be the same file")))
        }
        None => Ok(()),
    }
}

/// One name for all the names of a file, which need not exist. `None` for a device or a pipe.
pub(super) fn identity(path: &Path) -> Option<PathBuf> {
    if is_stdout(path) {
        return Some(STDOUT.into());
    }
    if path.exists() {
        let full = fs::canonicalize(path).ok().filter(|full| full.is_file())?;
        // As after `--csv o.csv > o.csv`.
        let is_redirected = fs::canonicalize("/dev/stdout").is_ok_and(|stdout| stdout == full);
        return Some(if is_redirected { STDOUT.into() } else { full });
    }
    let full = std::path::absolute(path).ok()?;
    Some(fs::canonicalize(full.parent()?).ok()?.join(full.file_name()?))
}
