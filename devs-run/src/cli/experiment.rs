//! Replications and sweeps, and the merge of their shards.

use std::{path::PathBuf, sync::Arc};

use devs_files::{
    error::{Error, Result, all_written, printable},
    shell_word, tell,
};

use super::{
    Status,
    arguments::{Arguments, MergeArguments},
    destinations::{self, Destinations},
    recorded_in,
    recording::Report,
};
use crate::{
    experiment::{self, Header, Journal, ModelChecksum, Shard, journal, merge},
    model::{Failure, Subject},
    results::{Outcome, text},
    run::interrupt,
    settings::{Plan, Settings},
};

/// Refuses a single run where `what` needs an experiment.
pub(super) fn require(plan: &Plan, what: &str) -> Result<()> {
    let message = format!("{what} needs an experiment: give --replications or --sweep");
    if plan.settings.is_experiment() { Ok(()) } else { Err(Error::new(message)) }
}

pub(super) fn run(subject: &Subject, plan: &Arc<Plan>, arguments: &Arguments) -> Result<Status> {
    let shard = shard(arguments)?;
    let destinations = Destinations::open(&arguments.results, &[])?;
    let report = Report::open(&arguments.results, plan.clock)?;
    let mut journal = open_journal(subject, plan, shard, arguments)?;

    let ended = experiment::run(plan, &mut journal, arguments.experiment.threads.map(usize::from));
    interrupt::acknowledge();
    let status = ended.and_then(|failures| {
        let is_whole = journal.runs().len() as u64 == journal.header().run_count();
        let is_interrupted = !is_whole && interrupt::requested();
        if !is_whole {
            journal.keep_if_possible();
        }
        list_failures(&plan.settings, &failures);
        let mut outcome =
            Outcome { settings: plan.settings.clone(), runs: journal.runs().to_vec(), failures };
        outcome.runs.sort_by_key(|run| run.id);
        if is_interrupted {
            tell!("interrupted");
            return Ok(Status::Interrupted);
        }
        let delivered = (is_whole && shard.is_none())
            .then(|| destinations.deliver(&outcome, || text::experiment(&outcome)));
        let reported = report.map(|report| report.write_experiment(plan, &outcome));
        all_written(delivered.into_iter().chain(reported))?;
        Ok(if is_whole { Status::Done } else { Status::ModelFailed })
    });
    // A reader that left early wanted no more. Only long work is worth a word and a file then.
    let is_unwanted = status.as_ref().is_err_and(Error::is_closed_pipe) && !journal.is_automatic();
    if is_unwanted || status == Ok(Status::Done) && shard.is_none() {
        journal.close();
    } else if let Err(error) = say_where_runs_are(&mut journal) {
        return status.and(Err(error));
    }
    status
}

pub(super) fn merge(subject: &Subject, arguments: &MergeArguments) -> Result<Status> {
    let MergeArguments { journals, partial, results } = arguments;
    let read: Vec<_> = journals.iter().map(|path| ("a journal", Some(&**path))).collect();
    destinations::check_apart_from(results, &read, &[])?;
    let destinations = Destinations::open(results, &[])?;
    let report = Report::open(results, subject.model.clock())?;
    let (header, outcome) = merge::merge(subject, journals, *partial)?;
    let mut reported = Ok(());
    if let Some(report) = report {
        if !ModelChecksum::of(subject).matches(&header.checksum) {
            return Err(Error::new(
                "--report repeats a run, but the model has changed since the shards ran",
            ));
        }
        let plan = Plan::new(subject, &recorded_in(&journals[0], &header, subject)?)?;
        reported = report.write_experiment(&plan, &outcome);
    }
    all_written([reported, destinations.deliver(&outcome, || text::experiment(&outcome))])?;
    Ok(Status::Done)
}

/// The shard to run, if not the whole experiment. Refuses the flags that do not suit.
fn shard(arguments: &Arguments) -> Result<Option<Shard>> {
    let Arguments { experiment, results, output, trace, .. } = arguments;
    if output.is_some() || trace.trace.is_some() {
        return Err(Error::new(
            "--output and --trace follow one run, and this is an experiment; choose a run with \
             --only-replication and --set, or write one row for each run with --csv",
        ));
    }
    let resumed = experiment.resume.as_deref().map(journal::read_header).transpose()?;
    let resumed = resumed.map(|header| header.shard).filter(|shard| *shard != Shard::WHOLE);
    let shard = experiment.shard.or(resumed);
    if shard.is_some() && (results.json || results.csv.is_some() || results.report.is_some()) {
        return Err(Error::new(
            "a shard writes only its journal; give --json, --csv or --report to `merge`",
        ));
    }
    Ok(shard)
}

fn open_journal(
    subject: &Subject,
    plan: &Plan,
    shard: Option<Shard>,
    arguments: &Arguments,
) -> Result<Journal> {
    let asked = &arguments.experiment;
    let model = ModelChecksum::of(subject);
    let header = Header::new(model.recorded(), &plan.settings, shard.unwrap_or(Shard::WHOLE));
    let name = journal::file_name_of(&subject.name);
    let usual =
        shard.map(|at| PathBuf::from(format!("{name}-shard-{}-of-{}.jsonl", at.index, at.count)));
    let Some(path) = asked.resume.clone().or(asked.journal.clone()).or(usual) else {
        return Ok(Journal::in_memory(header));
    };
    let journal = Journal::open(&path, header, (!asked.allow_changed_model).then_some(&model))?;
    if !journal.runs().is_empty() {
        let (done, all) = (journal.runs().len(), journal.header().run_count());
        tell!("note: {} holds {done} of the {all} runs already", path.display());
    }
    Ok(journal)
}

fn list_failures(settings: &Settings, failures: &[Failure]) {
    const MOST_LISTED: usize = 3;
    for failure in failures.iter().take(MOST_LISTED) {
        let swept = settings.swept(failure.id.point).into_iter();
        let sets =
            swept.map(|(name, value)| format!(" --set {}", shell_word(&format!("{name}={value}"))));
        let (number, sets) = (failure.id.replication, printable(&sets.collect::<String>()));
        let instead = if sets.is_empty() { "" } else { ", in place of --sweep" };
        tell!("error: replication {number} failed {failure}");
        tell!("  to run it alone: --only-replication {number}{sets}{instead}");
    }
    if failures.len() > MOST_LISTED {
        tell!("error: {} runs failed in all", failures.len());
    }
}

fn say_where_runs_are(journal: &mut Journal) -> Result<()> {
    journal.keep_if_possible();
    journal.sync()?;
    let Some(path) = journal.path().map(|path| shell_word(&path.to_string_lossy())) else {
        return Ok(());
    };
    let (done, all) = (journal.runs().len() as u64, journal.header().run_count());
    tell!("{done} of {all} runs are finished, and kept in {path}");
    if done < all {
        tell!("  to carry on: --resume {path}");
        tell!("  to see their results: merge --partial {path}");
    }
    Ok(())
}
