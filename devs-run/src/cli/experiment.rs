//! Replications and sweeps, and the merge of their shards.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use devs_engine::{
    experiment::{self, Header, Journal, Shard, journal},
    model::{Failure, RunId, Subject},
    record::records::RecordFile,
    results::{Outcome, text},
    run::interrupt,
    settings::{Plan, Request, StudyFiles},
};
use devs_files::{
    error::{Error, Result, all_written, printable},
    shell_word, tell,
};

use super::{
    Status,
    arguments::{Arguments, MergeArguments},
    destinations::{self, Destinations},
    recording::Report,
};
use crate::{checksum::ModelChecksum, merge, run_file, saved};

/// Refuses a single run where `what` needs an experiment.
pub(super) fn require(plan: &Plan, what: &str) -> Result<()> {
    let message = format!("{what} needs an experiment: give --replications or --sweep");
    if plan.settings.is_experiment() { Ok(()) } else { Err(Error::new(message)) }
}

pub(super) fn run(subject: &Subject, plan: &Arc<Plan>, arguments: &Arguments) -> Result<Status> {
    let (shard, results, settings) = (shard(arguments)?, &arguments.results, &plan.settings);
    // A shard writes only its journal, even if its run file names other files.
    let files = if shard.is_some() { &StudyFiles::default() } else { &plan.files };
    let destinations = Destinations::open(results, files, &[])?;
    let report = Report::open(results, plan.clock)?;
    let create = |path| RecordFile::create(path, results.force, settings);
    let mut records = files.records.as_deref().map(create).transpose()?;
    let mut journal = open_journal(subject, plan, shard, arguments)?;
    if shard.is_some_and(|shard| shard != Shard::WHOLE) && !settings.study.precision.is_empty() {
        tell!(
            "note: a shard runs its share of all {} replications; `merge` takes those that the \
             precision needs, as soon as they are there",
            settings.most_replications()
        );
    }

    let (threads, mut ids) =
        (arguments.experiment.threads.map(usize::from), journal.header().runs());
    let ended = experiment::run(plan, &mut journal, &mut ids, threads, records.as_mut());
    interrupt::acknowledge();
    // What was refused this early cannot be resumed, and has cost little.
    let is_refused = ended.is_err() && journal.path().is_none();
    let status = ended.and_then(|failures| {
        journal.sort();
        let is_whole = journal.is_whole() && failures.is_empty();
        if !is_whole {
            journal.keep_if_possible();
        }
        list_failures(plan, &failures);
        if interrupt::requested() && (!is_whole || records.is_some()) {
            tell!("interrupted");
            return Ok(Status::Interrupted);
        }
        journal.keep_needed();
        let outcome = Outcome { subject, settings, runs: journal.runs(), failures: &failures };
        let recorded = records.filter(|_| is_whole).map(|file| file.commit_if(Ok(())));
        let delivered = (is_whole && shard.is_none())
            .then(|| destinations.deliver(&outcome, || text::experiment(&outcome)));
        let reported = report.map(|report| report.write_experiment(plan, &outcome));
        all_written(recorded.into_iter().chain(delivered).chain(reported))?;
        Ok(if is_whole { Status::Done } else { Status::ModelFailed })
    });
    // A reader that left early wanted no more. Only long work is worth a word and a file then.
    let is_unwanted = status.as_ref().is_err_and(Error::is_closed_pipe) && !journal.is_automatic();
    if is_unwanted || is_refused || status == Ok(Status::Done) && shard.is_none() {
        journal.close();
    } else if let Err(error) = say_where_runs_are(&mut journal) {
        return status.and(Err(error));
    }
    status
}

pub(super) fn merge(subject: &Subject, arguments: &MergeArguments) -> Result<Status> {
    let MergeArguments { journals, partial, compare, results } = arguments;
    let read: Vec<_> = journals.iter().map(|path| ("a journal", Some(&**path))).collect();
    let files = &results.files;
    destinations::check_apart_from(results, files, &read, &[])?;
    let destinations = Destinations::open(results, files, &[])?;
    let report = Report::open(results, subject.model.clock())?;
    let mut journal = merge::merge(subject, journals, *partial)?;
    let header = journal.header().clone();
    let mut settings = header.settings.clone();
    if *compare == Some(true) {
        settings.check_comparable()?;
    }
    settings.study.compare = compare.unwrap_or(settings.study.compare);
    if files.series.is_some() && settings.study.sample.is_empty() {
        return Err(Error::new("--series: these shards were run without --sample"));
    }
    let plan_for = |flag: &str| {
        if !ModelChecksum::of(subject).matches(&header.checksum) {
            let why = "but the model has changed since the shards ran";
            return Err(Error::new(format!("{flag} repeats a run, {why}")));
        }
        saved::plan(subject, recorded_in(&journals[0], &header, subject)?)
    };
    let mut writes = Vec::new();
    if let Some(path) = &files.records {
        let mut plan = plan_for("--records")?;
        // The runs have been chosen, and a partial merge has gaps that a precision would wait at.
        plan.settings.study.precision.clear();
        let mut file = RecordFile::create(path, results.force, &settings)?;
        let mut ids = journal.runs().iter().map(|run| run.id).collect::<Vec<_>>().into_iter();
        let plan = Arc::new(plan);
        let failures = experiment::run(&plan, &mut journal, &mut ids, None, Some(&mut file))?;
        list_failures(&plan, &failures);
        if interrupt::requested() || !failures.is_empty() {
            return Ok(if failures.is_empty() { Status::Interrupted } else { Status::ModelFailed });
        }
        writes.push(file.commit_if(Ok(())));
    }
    let outcome = Outcome { subject, settings: &settings, runs: journal.runs(), failures: &[] };
    if let Some(report) = report {
        writes.push(report.write_experiment(&plan_for("--report")?, &outcome));
    }
    writes.push(destinations.deliver(&outcome, || text::experiment(&outcome)));
    all_written(writes).map(|()| Status::Done)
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
    let names_files = results.files.series.is_some() || results.files.records.is_some();
    if shard.is_some()
        && (results.json || results.csv.is_some() || results.report.is_some() || names_files)
    {
        return Err(Error::new(
            "a shard writes only its journal; give --json, --csv, --series, --records or --report to `merge`",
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
    let accepts = |stored: &_| asked.allow_changed_model || model.matches(stored);
    let journal = Journal::open(&path, header, &accepts)?;
    if !journal.runs().is_empty() {
        let (done, all) = (journal.runs().len(), journal.header().run_count());
        tell!("note: {} holds {done} of the {all} runs already", path.display());
    }
    Ok(journal)
}

fn list_failures(plan: &Plan, failures: &[Failure]) {
    const MOST_LISTED: usize = 3;
    for failure in failures.iter().take(MOST_LISTED) {
        tell!("error: replication {} failed {failure}", failure.id.replication);
        tell!("  to run it alone: {}", flags_of_run(plan, failure.id));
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

/// The flags that pick one run out of an experiment.
pub(super) fn flags_of_run(plan: &Plan, id: RunId) -> String {
    let mut swept = plan.settings.swept(id.point);
    swept.retain(|name, _| plan.defaults.contains_key(name));
    let sets = swept
        .iter()
        .map(|(name, value)| format!(" --set {}", shell_word(&format!("{name}={value}"))));
    let (number, sets) = (id.replication, printable(&sets.collect::<String>()));
    let instead = match (sets.is_empty(), plan.settings.scenarios.is_empty()) {
        (true, _) => "",
        (false, true) => ", in place of --sweep",
        (false, false) => ", in place of --scenarios",
    };
    format!("--only-replication {number}{sets}{instead}")
}

/// The settings in the header of the journal at `path`.
pub(super) fn recorded_in(path: &Path, header: &Header, subject: &Subject) -> Result<Request> {
    let line = serde_json::to_string(header).map_err(Error::new)?;
    run_file::read_json(path, &line, &subject.top().parameters)
}
