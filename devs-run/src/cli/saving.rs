//! `--save` and `--save-every`.

use std::path::Path;

use devs_engine::{
    experiment::{Header, Shard},
    model::{Subject, clock::readable},
    run::Saver,
    settings::{Key, Plan, Request},
};
use devs_files::{
    NewFile,
    error::{Error, Result, file_name},
    is_stdout, shell_word, tell,
};

use super::{
    Status,
    arguments::{Arguments, SaveArguments},
    destinations::identity,
};
use crate::{checksum::ModelChecksum, saved::SavedRun};

/// Refuses the kinds of run that have more state than their model's.
pub(super) fn check_flags(request: &Request, arguments: &Arguments) -> Result<()> {
    let has = |key| request.settings.contains_key(&key);
    let flag = match (&arguments.saving.save, has(Key::Restore)) {
        (Some(_), _) => "--save",
        (None, true) => "--restore",
        (None, false) => return Ok(()),
    };
    let why = if arguments.control.real_time.is_some() {
        "--real-time, whose log must replay the whole run; give that log to --input instead"
    } else if arguments.control.check_ties.is_some() {
        "--check-ties, which orders the ties of a run from its start"
    } else if has(Key::TieOrder) {
        "--tie-order, which orders the ties of a run from its start"
    } else {
        return Ok(());
    };
    Err(Error::new(format!("{flag} cannot go with {why}")))
}

/// Opens the file that the run is to be saved to. If that holds the same run, cut short, the plan
/// carries on from there.
pub(super) fn prepare(
    subject: &Subject,
    plan: &mut Plan,
    arguments: &Arguments,
) -> Result<Option<Saver>> {
    let SaveArguments { save, save_every } = &arguments.saving;
    let rows = [("--output", &arguments.output), ("--records", &plan.files.records)];
    let rows = rows.iter().find(|(_, path)| path.is_some()).map(|&(flag, _)| flag);
    if let (Some(flag), Some(past)) = (rows, &plan.past) {
        let time = readable(&plan.clock.show(past.reached.time).to_string());
        tell!("note: {flag} holds what happens from {time} on");
    }
    let Some(path) = save else { return Ok(None) };
    check(plan, path)?;
    if let (Some(flag), Some(_)) = (rows, save_every) {
        return Err(Error::new(format!(
            "--save-every cannot go with {flag}: a crash would lose the rows so far, and the run \
             would carry on without them; run it in parts, each with --save and its own file for {flag}"
        )));
    }

    let model = ModelChecksum::of(subject);
    let is_restored = plan.past.as_ref().is_some_and(|past| identity(&past.path) == identity(path));
    let mut may_replace = arguments.results.force || is_restored;
    let same_run = (!is_restored).then(|| SavedRun::read(path).ok()).flatten().filter(|saved| {
        // After a crash, even a run that was saved at its end may not have given its result.
        (!saved.reached.is_whole || save_every.is_some())
            && saved.header.difference(&plan.settings).is_none()
            && model.matches(&saved.header.checksum)
    });
    if let Some(saved) = same_run {
        let time = readable(&plan.clock.show(saved.reached.time).to_string());
        if let Some(flag) = rows {
            return Err(Error::in_file(
                path,
                format!(
                    "it holds this run up to {time}, and {flag} would get only the rest; ask for that \
                     with --restore and a new file for {flag}, or remove it to start afresh"
                ),
            ));
        }
        saved.join(plan, false)?;
        tell!("note: carrying on from {time}; to start afresh, remove {}", file_name(path));
        may_replace = true;
    }
    // So that no run is made in vain.
    NewFile::create(path, may_replace)?;
    let header = Header::new(model.recorded(), &plan.settings, Shard::WHOLE);
    let header = serde_json::to_string(&header).map_err(Error::new)?;
    Ok(Some(Saver::new(path.clone(), header, may_replace, *save_every)))
}

fn check(plan: &Plan, path: &Path) -> Result<()> {
    let why = if plan.settings.is_experiment() {
        "it keeps one run, and this is an experiment; keep its finished runs with --journal, or \
         choose a run with --only-replication"
    } else if is_stdout(path) || identity(path).is_none() && path.exists() {
        "a run is saved to an ordinary file"
    } else {
        return Ok(());
    };
    Err(Error::new(format!("--save: {why}")))
}

/// Says what became of the saving, after a run that ended so.
pub(super) fn conclude(
    saver: Saver,
    plan: &Plan,
    arguments: &Arguments,
    status: Status,
) -> Result<()> {
    let (Some(time), Some(path)) = (saver.latest.transpose()?, &arguments.saving.save) else {
        return Ok(());
    };
    if status != Status::Done {
        let (time, path) = (plan.clock.show(time).to_string(), shell_word(&path.to_string_lossy()));
        tell!("the run is saved up to {} in {path}", readable(&time));
        tell!("  to carry on: --restore {path} --save {path}");
    }
    Ok(())
}
