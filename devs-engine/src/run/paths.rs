//! Checks that the paths of `--sample`, `--statistics` and `--precision` lead somewhere, before any run.

use devs_core::inspect::Parts;
use devs_files::error::{Error, Result, quote, unknown};

use super::{construct, gauges::Gauges};
use crate::{
    model::{RunId, panics},
    settings::{Pattern, Plan},
};

/// A component may exist only at some points of a sweep, so up to this many are tried.
const MOST_TRIED: usize = 32;

pub fn check_paths(plan: &Plan) -> Result<()> {
    let study = &plan.settings.study;
    let samples = study.sample.iter().map(|pattern| (pattern, check_sample as Check));
    let statistics = study.statistics.iter().map(|pattern| (pattern, check_statistic as Check));
    let targets = study.precision.keys().map(|name| (name, check_target as Check));
    let mut left: Vec<_> = samples.chain(targets).chain(statistics).collect();
    let (first, points) = (plan.settings.runs().next().unwrap_or_default(), plan.settings.points());
    let mut fault = None;
    for point in (0..points).rev().step_by(points.div_ceil(MOST_TRIED)).chain([0]) {
        if left.is_empty() {
            return Ok(());
        }
        // The run itself will report a model that cannot be made.
        let Ok(instance) = construct(plan, RunId { point, ..first }) else { return Ok(()) };
        fault = None;
        left.retain(|(pattern, check)| {
            let checked = panics::catch(|| check(plan, instance.parts(), Pattern(pattern)));
            checked.unwrap_or(Ok(())).map_err(|why| _ = fault.get_or_insert(why)).is_err()
        });
    }
    fault.map_or(Ok(()), |why| Err(Error::new(why)))
}

type Check = fn(&Plan, Parts, Pattern) -> Result<(), String>;

fn check_sample(plan: &Plan, parts: Parts, pattern: Pattern) -> Result<(), String> {
    if Gauges::new(parts, &[pattern.0.to_owned()], plan.clock).len() > 0 {
        return Ok(());
    }
    let matched = parts.watched(&|path| pattern.matches(path));
    Err(match matched.first() {
        Some(watched) => format!(
            "--sample: `{}` is {}, which is no number, flag, time or list; watch a number beside it",
            watched.path(),
            quote(&parts.show(watched).to_string())
        ),
        None => {
            let all = parts.watched(&|_| true);
            let why = unknown("watched variable", pattern.0, all.iter().map(|it| it.path()));
            match pool_in(parts, pattern) {
                Some(pool) => format!(
                    "--sample: {why}; the members of `{pool}` come and go, so follow them with --trace"
                ),
                None => format!("--sample: {why}; mark a field with #[watch] to sample it"),
            }
        }
    })
}

fn check_statistic(_: &Plan, parts: Parts, pattern: Pattern) -> Result<(), String> {
    declared(parts, pattern).map_err(|why| format!("--statistics: {why}"))
}

/// The parts of a statistic, such as `wait.mean`, show only in a result.
fn check_target(_: &Plan, parts: Parts, name: Pattern) -> Result<(), String> {
    declared(parts, name).map_err(|why| format!("--precision: {why}"))
}

fn declared(parts: Parts, pattern: Pattern) -> Result<(), String> {
    let all = parts.statistics();
    if all.iter().any(|path| pattern.reaches(path)) {
        return Ok(());
    }
    let why = unknown("statistic", pattern.0, all.iter().map(String::as_str));
    Err(match pool_in(parts, pattern) {
        Some(pool) => format!("{why}; those of the members are added up under `{pool}.members`"),
        None => why,
    })
}

/// The pool whose members the pattern seems to be after.
fn pool_in(parts: Parts, pattern: Pattern) -> Option<String> {
    let is_inside =
        |pool: &&str| pattern.0.strip_prefix(pool).is_some_and(|rest| rest.starts_with(['.', '[']));
    let all = parts.statistics();
    all.iter().find_map(|path| path.strip_suffix(".members").filter(is_inside)).map(String::from)
}
