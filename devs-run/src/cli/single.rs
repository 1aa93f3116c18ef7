//! One run, with its outputs, trace and report.

use std::{cell::RefCell, slice, time::Instant};

use devs_core::{cells, description::Paths};
use devs_engine::{
    model::{Failure, Subject, clock::NEVER, erased::Outputs, listen::Listener},
    record::{
        grids::GridFile,
        outputs::OutputFile,
        records::{RecordFile, RecordWriter},
        trace::{Format, PathFilter, Selection, Trace},
    },
    results::{Outcome, RunResult, text},
    run::{self, Followers, Halt, Pace, Progress, Saver, interrupt},
    settings::Plan,
};
use devs_files::{
    NewFile,
    error::{Error, Result, all_written},
    tell,
};

use super::{
    Status,
    arguments::Arguments,
    destinations::Destinations,
    experiment,
    real_time::Live,
    recording::{self, Report},
    saving,
};

pub(super) fn run(
    subject: &Subject,
    plan: &Plan,
    arguments: &Arguments,
    mut saver: Option<Saver>,
) -> Result<Status> {
    let Arguments { results, output, trace, experiment, .. } = arguments;
    if experiment.journal.is_some() || experiment.resume.is_some() || experiment.shard.is_some() {
        experiment::require(plan, "a journal or a shard")?;
    }
    let grids_path = plan.grids.as_ref().map(|grids| grids.path.clone());
    let destinations =
        Destinations::open(results, &plan.files, &[output, &grids_path, &trace.trace])?;
    let report = Report::open(results, plan.clock)?;
    let create = |path| OutputFile::create(path, results.force, &subject.top().outputs, plan.clock);
    let output = output.as_deref().map(create).transpose()?.map(RefCell::new);
    let grids = plan.grids.as_ref().map(|asked| GridFile::create(asked, results.force, plan));
    let mut grids = grids.transpose()?;
    let create = |path| RecordFile::create(path, results.force, &plan.settings);
    let mut records = plan.files.records.as_deref().map(create).transpose()?;
    cells::limit_threads(experiment.threads.map(usize::from));

    let id = plan.settings.runs().next().unwrap_or_default();
    let is_observed = report.is_some() || trace.trace.is_some();
    let constructed = run::construct(plan, id).and_then(|instance| {
        Ok((is_observed.then(|| recording::paths(&*instance)).transpose()?, instance))
    });
    let (paths, instance) = match constructed {
        Ok(constructed) => constructed,
        Err(failure) => return Ok(failed(&failure)),
    };
    let mut trace =
        paths.as_deref().map(|paths| open_trace(plan, arguments, paths)).transpose()?.flatten();
    let recorder = report.as_ref().zip(paths.as_ref());
    let mut recorder = recorder.map(|(report, paths)| report.recorder(paths, plan.clock));

    let mut writer = records.as_mut().map(|file| {
        let is_json = file.is_json();
        RecordWriter::new(file, is_json, &plan.settings, id)
    });

    let mut live = Live::start(subject, plan, arguments, output.as_ref())?;
    let is_live = live.is_some();

    let began = Instant::now();
    let mut ending = {
        let (progress, trace_broke) =
            (Progress::of_run(plan), trace.as_ref().map(Trace::broken_flag));
        let go_on = |now| {
            // A bar would erase what is being typed.
            if !is_live {
                progress.update_run(plan, now);
            }
            let output_broke = output.as_ref().is_some_and(|output| output.borrow().is_broken());
            !output_broke && !trace_broke.as_ref().is_some_and(|broke| broke.get())
        };
        let mut outputs = output.as_ref().map(OutputFile::writer);
        let mut listeners: Vec<&mut dyn Listener> = Vec::new();
        listeners.extend(trace.as_mut().map(|trace| trace as &mut dyn Listener));
        listeners.extend(recorder.as_mut().map(|recorder| recorder as &mut dyn Listener));
        let followers = Followers {
            listener: is_observed.then_some(&mut listeners),
            outputs: outputs.as_deref_mut().map(|outputs| outputs as &mut Outputs),
            grids: grids.as_mut(),
            records: writer.as_mut(),
            between_slices: Some(&go_on),
            pace: live.as_mut().map(|live| live as &mut dyn Pace),
            saver: saver.as_mut(),
        };
        run::run(plan, id, instance, followers)
    };
    let took = began.elapsed();
    interrupt::acknowledge();
    let (done, repeating) = live.map(|live| live.finish(plan, &mut ending)).unzip();

    // A run that fails leaves no output file, but keeps its trace and report to explain the fault.
    // One that a signal ends keeps them if it is saved, as a restored run writes only the rest.
    let is_saved = saver.as_ref().is_some_and(|saver| matches!(saver.latest, Some(Ok(_))));
    let is_kept = ending.is_ok()
        || is_saved && matches!(ending, Err(Halt::Interrupted(_))) && interrupt::requested();
    let output = output.map(RefCell::into_inner).filter(|output| is_kept || output.is_broken());
    let grids = grids.filter(|grids| is_kept || grids.is_broken());
    let recorded = writer.map(RecordWriter::finish).filter(|it| is_kept || it.is_err());
    let (status, ending) = match ending {
        Ok(run) => (done.unwrap_or(Status::Done), Ok(run)),
        Err(Halt::Refused(error)) => return Err(error),
        Err(Halt::Failed(failure)) => (failed(&failure), Err(failure)),
        Err(Halt::Interrupted(now)) => {
            let (time, message) =
                (Some(plan.clock.show(now).to_string()), "interrupted".to_owned());
            (Status::Interrupted, Err(Failure { id, time, message, ..Failure::default() }))
        }
    };
    let mut writes = Vec::from_iter(output.map(OutputFile::commit));
    writes.extend(grids.map(GridFile::commit));
    writes.extend(records.zip(recorded).map(|(file, written)| file.commit_if(written)));
    writes.extend(trace.map(|trace| end_trace(trace, plan, &ending)));
    if status == Status::Interrupted && !interrupt::requested() {
        // It was a failed write that stopped the run.
        return all_written(writes).map(|()| status);
    }
    if let (Status::Interrupted, Err(failure)) = (status, &ending) {
        tell!("interrupted at {}", failure.time.as_deref().unwrap_or_default());
    }
    writes.extend(saver.map(|saver| saving::conclude(saver, plan, arguments, status)));
    let (runs, failures) = match &ending {
        Ok(run) => (slice::from_ref(run), &[][..]),
        Err(failure) => (&[][..], slice::from_ref(failure)),
    };
    let settings = repeating.as_ref().unwrap_or(&plan.settings);
    let outcome = Outcome { subject, settings, runs, failures };
    let report = report.zip(recorder);
    writes.extend(report.map(|(report, recorder)| report.write(recorder, plan, &outcome, id)));
    let is_pipe_closed =
        writes.iter().flat_map(|write| write.as_ref().err()).any(Error::is_closed_pipe);
    if let Some(run) = outcome.runs.first() {
        // The speed is that of the events since the run was restored.
        let earlier = plan.past.as_ref().map_or(0, |past| past.reached.events);
        let summary =
            || if is_pipe_closed { String::new() } else { text::run(&outcome, run, earlier, took) };
        writes.push(destinations.deliver(&outcome, summary));
    }
    match all_written(writes) {
        Err(error) if status == Status::Done || !error.is_closed_pipe() => Err(error),
        _ => Ok(status),
    }
}

/// Tells the user that the model failed.
pub(super) fn failed(failure: &Failure) -> Status {
    tell!("error: {failure}");
    Status::ModelFailed
}

fn open_trace<'a>(
    plan: &Plan,
    arguments: &Arguments,
    paths: &'a Paths,
) -> Result<Option<Trace<'a>>> {
    let asked = &arguments.trace;
    let Some(path) = &asked.trace else { return Ok(None) };
    let format = asked.trace_format.map_or_else(|| Format::of(path), Ok)?;
    let (from, to) = recording::window("--trace", &asked.trace_from, &asked.trace_to, plan.clock)?;
    let selection = Selection {
        paths: PathFilter::new(&asked.trace_path, paths.description())?,
        times: from.unwrap_or(0)..to.unwrap_or(NEVER),
        limit: asked.trace_limit,
    };
    let file = NewFile::create(path, arguments.results.force)?;
    Trace::new(file, format, selection, paths, plan).map(Some)
}

fn end_trace(trace: Trace, plan: &Plan, ending: &Result<RunResult, Failure>) -> Result<()> {
    let (time, reason) = match ending {
        Ok(run) => (Some(&*run.time), run.stop.name().to_owned()),
        Err(failure) => (failure.time.as_deref(), format!("error: {failure}")),
    };
    trace.commit(time.and_then(|time| plan.clock.parse(time).ok()), &reason)
}
