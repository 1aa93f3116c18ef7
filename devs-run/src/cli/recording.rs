//! Records a run for the report.

use std::rc::Rc;

use devs_core::description::Paths;
use devs_engine::{
    model::{
        Failure, RunId,
        clock::{Clock, Ticks},
        erased::Instance,
    },
    record::report::{self, Recorder, Window},
    results::Outcome,
    run::{self, Followers, Halt},
    settings::Plan,
};
use devs_files::{
    NewFile,
    error::{Error, Result},
    tell, warn_of_misleading_name,
};

use super::arguments::ResultArguments;

/// A report that has been asked for.
pub(super) struct Report {
    file: NewFile,
    window: Window,
}

impl Report {
    pub(super) fn open(arguments: &ResultArguments, clock: Clock) -> Result<Option<Self>> {
        let Some(path) = &arguments.report else { return Ok(None) };
        warn_of_misleading_name(path, "a web page", &["html", "htm"]);
        let (from, to) = window("--report", &arguments.report_from, &arguments.report_to, clock)?;
        let window = Window { from, to, events: arguments.report_events as usize };
        Ok(Some(Self { file: NewFile::create(path, arguments.force)?, window }))
    }

    pub(super) fn recorder(&self, paths: &Rc<Paths>, clock: Clock) -> Recorder {
        Recorder::new(Rc::clone(paths), clock, self.window)
    }

    /// Writes the page of a run that `recorder` has followed. One that failed may be run again,
    /// to record its last events.
    pub(super) fn write(
        self,
        mut recorder: Recorder,
        plan: &Plan,
        outcome: &Outcome,
        id: RunId,
    ) -> Result<()> {
        // The settings differ after live inputs, which the plan lacks.
        if outcome.failures.iter().any(|failure| failure.id == id)
            && *outcome.settings == plan.settings
            && let Some(mut again) = recorder.for_last_events()
            && let Ok(instance) = run::construct(plan, id)
            && record(plan, id, instance, &mut again)
        {
            recorder = again;
        }
        let report::Contents { paths, results, run } = report::contents(recorder, outcome, id);
        self.file.commit_with(devs_page::report(paths.description(), &results, &run))
    }

    /// Writes the page of an experiment, and repeats one run for its timeline: the first that
    /// failed, or else the first.
    pub(super) fn write_experiment(self, plan: &Plan, outcome: &Outcome) -> Result<()> {
        let ids = outcome.failures.iter().map(|failure| failure.id);
        let mut ids = ids.chain(outcome.runs.iter().map(|run| run.id));
        let constructed = |id| {
            let instance = run::construct(plan, id).ok()?;
            Some((id, paths(&*instance).ok()?, instance))
        };
        let Some((id, paths, instance)) = ids.find_map(constructed) else {
            tell!("note: there is no report, since the model was never constructed");
            return Ok(());
        };
        let mut recorder = self.recorder(&paths, plan.clock);
        record(plan, id, instance, &mut recorder);
        self.write(recorder, plan, outcome, id)
    }
}

/// Returns whether the run reached its end or its failure, and was not cut short.
fn record(plan: &Plan, id: RunId, instance: Box<dyn Instance>, recorder: &mut Recorder) -> bool {
    let progress = run::Progress::of_run(plan);
    let show = |now| {
        progress.update_run(plan, now);
        true
    };
    let followers =
        Followers { listener: Some(recorder), between_slices: Some(&show), ..Followers::default() };
    !matches!(run::run(plan, id, instance, followers), Err(Halt::Interrupted(_)))
}

pub(super) fn paths(instance: &dyn Instance) -> Result<Rc<Paths>, Failure> {
    let paths = Paths::new(run::describe(instance)?);
    Ok(Rc::new(paths.expect("a compiled model has a sound description")))
}

/// Reads the flags `{flag}-from` and `{flag}-to`.
pub(super) fn window(
    flag: &str,
    from: &Option<String>,
    to: &Option<String>,
    clock: Clock,
) -> Result<(Option<Ticks>, Option<Ticks>)> {
    let time = |end: &str, text: &Option<String>| {
        let time = text.as_deref().map(|text| clock.parse(text)).transpose();
        time.map_err(|why| Error::new(format!("{flag}-{end}: {why}")))
    };
    match (time("from", from)?, time("to", to)?) {
        (Some(from), Some(to)) if from >= to => {
            Err(Error::new(format!("{flag}-from must be earlier than {flag}-to")))
        }
        window => Ok(window),
    }
}
