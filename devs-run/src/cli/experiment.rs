//! Replications and sweeps, and the merge of their shards.

use std::{path::PathBuf, sync::Arc};

use devs_files::{
    error::{Error, Result, printable},
    shell_word,
};

use super::{
    Status,
    arguments::{Arguments, MergeArguments},
    destinations::{self, Destinations},
    recorded_in,
    recording::Report,
};
use crate::{
    experiment::{self, Header, Journal, Shard, journal, merge},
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
            journal.keep()?;
        }
        list_failures(&plan.settings, &failures);
        let mut outcome =
            Outcome { settings: plan.settings.clone(), runs: journal.runs().to_vec(), failures };
        outcome.runs.sort_by_key(|run| run.id);
        if is_interrupted {
            eprintln!("interrupted");
            return Ok(Status::Interrupted);
        }
        if is_whole && shard.is_none() {
            destinations.deliver(&outcome, || text::experiment(&outcome))?;
        }
        report.map_or(Ok(()), |report| report.write_experiment(plan, &outcome))?;
        Ok(if is_whole { Status::Done } else { Status::ModelFailed })
    });
    if status == Ok(Status::Done) && shard.is_none() {
        journal.close();
    } else if let Err(error) = say_where_runs_are(&mut journal) {
        return status.and(Err(error));
    }
    status
}

pub(super) fn merge(subject: &Subject, arguments: &MergeArguments) -> Result<Status> {
    let MergeArguments { journals, partial, results } = arguments;
    let read: Vec<_> = journals.iter().map(|path| ("a journal", Some(&**path))).collect();
    destinations::check_apart_from(results, &read)?;
    let destinations = Destinations::open(results, &[])?;
    let report = Report::open(results, subject.model.clock())?;
    let (header, outcome) = merge::merge(&subject.name, journals, *partial)?;
    if let Some(report) = report {
        let plan = Plan::new(subject, &recorded_in(&journals[0], subject)?)?;
        if Header::new(subject, &plan.settings, header.shard).model_checksum
            != header.model_checksum
        {
            return Err(Error::new(
                "--report repeats a run, but the model has changed since the shards ran",
            ));
        }
        report.write_experiment(&plan, &outcome)?;
    }
    destinations.deliver(&outcome, || text::experiment(&outcome))?;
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
    let resumed = resumed.map(|(header, _)| header.shard).filter(|shard| *shard != Shard::WHOLE);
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
    let header = Header::new(subject, &plan.settings, shard.unwrap_or(Shard::WHOLE));
    let name = journal::file_name_of(&subject.name);
    let usual =
        shard.map(|at| PathBuf::from(format!("{name}-shard-{}-of-{}.jsonl", at.index, at.count)));
    let Some(path) = asked.resume.clone().or(asked.journal.clone()).or(usual) else {
        return Ok(Journal::in_memory(header));
    };
    let journal = Journal::open(&path, header, asked.allow_changed_model)?;
    if !journal.runs().is_empty() {
        let (done, all) = (journal.runs().len(), journal.header().run_count());
        eprintln!("note: {} holds {done} of the {all} runs already", path.display());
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
        eprintln!("error: replication {number} failed {failure}");
        eprintln!("  to run it alone: --only-replication {number}{sets}{instead}");
    }
    if failures.len() > MOST_LISTED {
        eprintln!("error: {} runs failed in all", failures.len());
    }
}

fn say_where_runs_are(journal: &mut Journal) -> Result<()> {
    journal.keep().and_then(|()| journal.sync())?;
    let Some(path) = journal.path().map(|path| shell_word(&path.to_string_lossy())) else {
        return Ok(());
    };
    let (done, all) = (journal.runs().len() as u64, journal.header().run_count());
    eprintln!("{done} of {all} runs are finished, and kept in {path}");
    if done < all {
        eprintln!("  to carry on: --resume {path}");
        eprintln!("  to see their results: merge --partial {path}");
    }
    Ok(())
}
