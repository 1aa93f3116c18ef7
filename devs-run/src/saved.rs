//! The file of a saved run, and whether a plan can carry on from it exactly.

use std::{
    fs,
    path::{Path, PathBuf},
};

use devs_core::save::Snapshot;
use devs_engine::{
    experiment::Header,
    model::{Subject, clock::readable},
    run,
    settings::{Given, Key, Origin, Past, Plan, Reached, Request, Settings},
};
use devs_files::{
    error::{Error, Result, file_name, quote},
    full_name, tell,
};

use crate::{checksum::ModelChecksum, run_file};

/// A file that `--save` wrote.
pub(crate) struct SavedRun {
    path: PathBuf,
    checksum: String,
    snapshot: Snapshot,
    /// The settings and the model, as a journal records them.
    pub header: Header,
    pub reached: Reached,
}

/// The plan for what was `asked`. If that names a saved run, its settings replace the program's defaults.
pub(crate) fn plan(subject: &Subject, mut asked: Request) -> Result<Plan> {
    let Some(path) = asked.settings.shift_remove(&Key::Restore) else {
        return Plan::new(subject, &asked);
    };
    let saved = SavedRun::read(Path::new(&path.text))?;
    // Only a branch records its past, and with it this checksum.
    let recorded = asked.settings.shift_remove(&Key::RestoreChecksum);
    if let Some(expected) = recorded.as_ref().filter(|it| it.text != saved.checksum) {
        return Err(expected.origin.error(format!(
            "the state in {} has changed since this checksum was taken; \
             name the file with --restore to use it as it is",
            file_name(&saved.path)
        )));
    }
    let is_default = |given: &Given| matches!(given.origin, Origin::Default);
    asked.settings.retain(|_, given| !is_default(given));
    asked.parameters.retain(|_, choice| !choice.values().iter().all(is_default));
    let mut request = saved.request(subject)?;
    request.overlay(asked);
    let mut plan = Plan::new(subject, &request)?;
    let (old, new) = (&saved.header.settings, &plan.settings);
    let is_branch = recorded.is_some()
        || new.is_experiment()
        || (new.seed, new.only_replication) != (old.seed, old.only_replication);
    let has_changed = !ModelChecksum::of(subject).matches(&saved.header.checksum);
    let file = file_name(&saved.path).to_string();
    saved.join(&mut plan, is_branch)?;
    if has_changed {
        // If the state no longer fits, that is all there is to say.
        run::check_past(&plan)?;
        tell!(
            "warning: the model's code has changed since {file} was saved; the saved part of the \
             run was made with the old code"
        );
    }
    Ok(plan)
}

impl SavedRun {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let cannot_read = |why| Error::in_file(path, format!("cannot read: {why}"));
        if !fs::metadata(path).map_err(cannot_read)?.is_file() {
            return Err(Error::in_file(path, "a saved run is an ordinary file, and this is none"));
        }
        let bytes = fs::read(path).map_err(cannot_read)?;
        let snapshot = Snapshot::from_bytes(&bytes).map_err(|why| Error::in_file(path, why))?;
        let (header, reached) = snapshot.note::<(String, Reached)>().ok_or_else(|| {
            Error::in_file(
                path,
                "this state was saved by a program's own code, and has no settings",
            )
        })?;
        let header = serde_json::from_str(&header).map_err(|why| Error::in_file(path, why))?;
        // The file ends in the checksum of all before it.
        let checksum = bytes.iter().rev().take(8).map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { path: path.to_owned(), checksum, snapshot, header, reached })
    }

    fn request(&self, subject: &Subject) -> Result<Request> {
        let model = &self.header.settings.model;
        if *model != subject.name {
            let message =
                format!("this is a run of {}, and not of `{}`", quote(model), subject.name);
            return Err(Error::in_file(&self.path, message));
        }
        let line = serde_json::to_string(&self.header).map_err(Error::new)?;
        run_file::read_json(&self.path, &line, &subject.top().parameters)
    }

    /// Makes it the past of `plan`.
    pub(crate) fn join(self, plan: &mut Plan, is_branch: bool) -> Result<()> {
        if let Some(why) = self.conflict(plan, is_branch)? {
            return Err(Error::in_file(&self.path, why));
        }
        let Self { path, checksum, snapshot, header, reached } = self;
        let time = readable(&plan.clock.show(reached.time).to_string());
        if is_branch && plan.warm_up < reached.time {
            tell!(
                "warning: the statistics include the time before {time}, which is the same in every \
                 branch; to leave it out, save a run whose --warm-up is its --end"
            );
        }
        // A run that only carries on has the settings of the unbroken one.
        (plan.settings.restore, plan.settings.restore_checksum) = if is_branch {
            (Some(full_name(&path)), Some(checksum))
        } else {
            (header.settings.restore, header.settings.restore_checksum)
        };
        plan.past = Some(Past { path, snapshot, reached, is_branch });
        Ok(())
    }

    /// Why an unbroken run of `plan` would not have come to this state.
    fn conflict(&self, plan: &Plan, is_branch: bool) -> Result<Option<String>> {
        let (old, new, reached) = (&self.header.settings, &plan.settings, &self.reached);
        let shown = |time| readable(&plan.clock.show(time).to_string());
        let time = shown(reached.time - u128::from(reached.is_stopped));
        let changed =
            old.parameters.iter().find(|&(name, old)| new.parameters.get(name) != Some(old));
        let is_warm_up_fixed = reached.is_warm || reached.is_stopped || !reached.batches.is_empty();
        let cuts = |settings: &Settings| {
            (settings.end.clone(), settings.study.batches, settings.study.statistics.clone())
        };
        let first_cut = new.study.batches.map(|count| plan.end_of_batch(1, count));
        let is_early = |time| time < reached.time;
        Ok(Some(if new.is_swept() {
            "a sweep changes parameters, and the past was run with its own; save a run for each point".into()
        } else if let Some((name, value)) = changed {
            format!(
                "the past was run with `{name}` at {}, and a parameter cannot change on the way; \
                 have an input make the change",
                quote(&value.0)
            )
        } else if is_early(plan.end) {
            format!("the run has come to {time} already; give a later --end")
        } else if is_branch && reached.is_stopped {
            format!("the model stopped this run at {time}, so it has no future to branch into")
        } else if new.warm_up != old.warm_up && is_warm_up_fixed {
            format!("the warm-up was {}, and can change no more", readable(&old.warm_up))
        } else if new.warm_up != old.warm_up && plan.warm_up > 0 && is_early(plan.warm_up) {
            format!("the run has come to {time}, so its warm-up cannot end before that")
        } else if !reached.batches.is_empty() && cuts(new) != cuts(old) {
            "batches have been measured, so --end, --batches and --statistics can change no more; \
             to run on in batches, save at the end of the warm-up"
                .into()
        } else if reached.batches.is_empty()
            && !reached.is_stopped
            && first_cut.is_some_and(is_early)
        {
            format!("the first batch would have ended before {time}, which the run has come to")
        } else if (&new.study.sample, &new.study.every) != (&old.study.sample, &old.study.every) {
            "a series begins with the run, so --sample and --every stay as they were when it was saved".into()
        } else if let Some(&grid) =
            plan.grids.iter().flat_map(|it| &it.times).find(|&&at| is_early(at))
        {
            format!("the run has come to {time}, which is past the grid at {}", shown(grid))
        } else if plan.inputs.checksum_before(reached.time)? != reached.inputs {
            format!(
                "the inputs before {time} are not those that the run had; only later ones may differ"
            )
        } else {
            return Ok(None);
        }))
    }
}
