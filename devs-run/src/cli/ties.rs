//! `--check-ties`: each run that the settings ask for, again under other orders of its ties.

mod json;

use std::fmt;

use devs_core::{
    cells,
    statistics::{Bin, Summary, Value as Statistic},
    ties::{self, Report, Trial, Verdict},
};
use devs_engine::{
    model::{
        RunId, Stop, Subject,
        clock::{NEVER, readable},
    },
    results::{RunResult, Value, text},
    run::{self, Followers, Halt, Progress, interrupt},
    settings::{Key, Plan, Request},
};
use devs_files::{
    error::{Error, Result, printable},
    tell,
};

use super::{
    Status,
    arguments::Arguments,
    control::{NO_FILES, leave_out},
    destinations::print,
    experiment::flags_of_run,
    single,
};

const MODE: &str = "--check-ties";

/// What the runs of a plan have shown.
struct Checked {
    /// That of the run which ended the check, or else the sum over all.
    report: Report,
    runs: u64,
    /// The last run that was checked.
    id: RunId,
}

pub(super) fn check(
    subject: &Subject,
    request: Request,
    orders: u64,
    arguments: &Arguments,
) -> Result<Status> {
    let plan = &plan(subject, request)?;
    cells::limit_threads(arguments.experiment.threads.map(usize::from));
    let checked = check_runs(plan, orders);
    interrupt::acknowledge();
    let checked = match checked {
        Ok(checked) => checked,
        Err(Halt::Refused(error)) => return Err(error),
        Err(Halt::Interrupted(_)) => {
            tell!("interrupted");
            return Ok(Status::Interrupted);
        }
        Err(Halt::Failed(failure)) => {
            let status = single::failed(&failure);
            tell!("note: the run fails in declaration order, so no other was tried");
            if plan.settings.is_experiment() {
                tell!("  to run it alone: {}", flags_of_run(plan, failure.id));
            }
            return Ok(status);
        }
    };
    let is_json = arguments.results.json;
    print(&if is_json { json::of(plan, &checked) } else { text_of(plan, &checked) })?;
    Ok(match checked.report.verdict {
        _ if checked.report.is_clear() => Status::Done,
        Verdict::Mattered => Status::CheckFailed,
        _ => Status::Refused,
    })
}

fn plan(subject: &Subject, mut request: Request) -> Result<Plan> {
    let files = [Key::Series, Key::Sample, Key::Every, Key::Records, Key::Grids, Key::GridsAt];
    leave_out(&mut request, &files, MODE, NO_FILES)?;
    let estimates = [Key::Precision, Key::MaxReplications, Key::Batches, Key::Compare];
    leave_out(&mut request, &estimates, MODE, "it compares whole runs, and estimates nothing")?;
    leave_out(&mut request, &[Key::TieOrder], MODE, "it chooses the orders itself")?;
    let mut plan = Plan::new(subject, &request)?;
    run::check_paths(&plan)?;
    let inner = &mut plan.settings.study.statistics;
    if subject.top().statistics.is_empty() && inner.is_empty() {
        let models = &subject.description.models;
        inner.extend(models.iter().any(|it| !it.statistics.is_empty()).then(|| "*".to_owned()));
    }
    Ok(plan)
}

/// Stops at the first run whose ties matter.
fn check_runs(plan: &Plan, orders: u64) -> Result<Checked, Halt> {
    let progress = Progress::new(None, 0);
    let (mut all, mut trials) = (None::<Checked>, 0);
    for id in plan.settings.runs() {
        let report = ties::check(orders, |trial| {
            trials += 1;
            let show = |now| {
                progress.update(trials, || format!("run {trials}, at {}", plan.clock.show(now)));
                true
            };
            let ended = run_trial(plan, id, trial, &show);
            if matches!(ended, Err(Halt::Interrupted(_) | Halt::Refused(_))) {
                trial.give_up();
            }
            ended.map_err(Ended)
        });
        let mut report = report.map_err(|Ended(halt)| halt)?;
        let runs = all.as_ref().map_or(0, |all| all.runs) + 1;
        if matches!(report.verdict, Verdict::Mattered | Verdict::Unrepeatable) {
            return Ok(Checked { report, runs, id });
        }
        all.into_iter().for_each(|earlier| add(&mut report, earlier.report));
        all = Some(Checked { report, runs, id });
    }
    all.ok_or_else(|| Halt::Refused(Error::new("there is no run to check")))
}

/// Adds up two reports in which no tie mattered.
fn add(sum: &mut Report, other: Report) {
    if sum.verdict == Verdict::NoTie || other.verdict == Verdict::NoneMattered {
        sum.verdict = other.verdict;
    }
    sum.ties += other.ties;
    sum.orders = sum.orders.max(other.orders);
    sum.statistics_compared = sum.statistics_compared.max(other.statistics_compared);
    sum.outputs_compared += other.outputs_compared;
    sum.outputs_cut_at = other.outputs_cut_at.or(sum.outputs_cut_at);
    for (names, more) in [(&mut sum.rounded, other.rounded), (&mut sum.opaque, other.opaque)] {
        names.extend(more);
        names.sort_unstable();
        names.dedup();
    }
}

fn run_trial(
    plan: &Plan,
    id: RunId,
    trial: &mut Trial,
    between_slices: &dyn Fn(u128) -> bool,
) -> Result<Summary, Halt> {
    let instance = run::construct(plan, id)?;
    let followers = Followers {
        listener: Some(trial.observer_of_parts(instance.parts(), plan.clock.time)),
        between_slices: Some(between_slices),
        ..Followers::default()
    };
    Ok(summary_of(&run::run(plan, id, instance, followers)?, plan))
}

fn summary_of(run: &RunResult, plan: &Plan) -> Summary {
    let statistic = |value: &Value| match value {
        Value::Missing => Statistic::Missing,
        Value::Flag(flag) => Statistic::Flag(*flag),
        Value::Number(number) => match number.as_i128() {
            Some(integer) => Statistic::Integer(integer),
            None => number.as_f64().map_or(Statistic::Missing, Statistic::Number),
        },
        Value::Text(text) => Statistic::Text(text.to_string()),
        Value::Histogram(histogram) => {
            let bins = histogram.bins.iter();
            Statistic::Histogram(
                bins.map(|it| Bin { low: it.low, high: it.high, count: it.count }).collect(),
            )
        }
    };
    let named = run.statistics.iter().map(|(name, value)| (name.clone(), statistic(value)));
    let mut summary: Summary = named.collect();
    if run.stop == Stop::Requested || plan.end == NEVER {
        let end = plan.clock.parse(&run.time).map(|ticks| plan.clock.seconds(ticks));
        summary.push("end of the run (s)", end.map_or(Statistic::Missing, Statistic::Number));
    }
    summary
}

fn text_of(plan: &Plan, Checked { report, runs, id }: &Checked) -> String {
    let settings = &plan.settings;
    let what = match runs {
        1 => format!("ties of a run to {}", readable(&settings.end)),
        _ => format!("ties of {runs} runs to {}", readable(&settings.end)),
    };
    let mut text = text::title(settings, &what);
    if settings.is_experiment()
        && matches!(report.verdict, Verdict::Mattered | Verdict::Unrepeatable)
    {
        text += &format!("The check stopped at the run with {}.\n", flags_of_run(plan, *id));
    }
    text.extend(report.to_string().lines().map(|line| printable(line) + "\n"));
    if let Some(tie) = &report.first {
        let picked = if settings.is_experiment() { "add those flags, and " } else { "" };
        let inner = if settings.study.statistics == ["*"] { " --statistics '*'" } else { "" };
        text += &format!(
            "\nTo see it, {picked}replace {MODE} with: --tie-order {}{inner} --report ties.html\n",
            tie.order
        );
    }
    text
}

/// Why a trial gave no result. A report shows only a model's failure.
struct Ended(Halt);

impl fmt::Display for Ended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Halt::Failed(failure) => failure.fmt(f),
            _ => Ok(()),
        }
    }
}
