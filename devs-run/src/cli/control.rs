//! The flags that a run in real time and a check of ties do not go with.

use devs_engine::settings::{Key, Origin, Request};
use devs_files::{
    error::{Error, Result},
    is_stdin, is_stdout,
};

use super::arguments::Arguments;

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
