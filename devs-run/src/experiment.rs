//! Many runs of one plan: replications and sweeps, on threads and in shards.
//!
//! A run depends on the plan and its own id alone, and results are put in order before anything
//! is computed from them. So neither threads, shards nor interruptions change a digit.

mod checksum;
pub(crate) mod journal;
pub(crate) mod merge;
mod shard;
pub(crate) mod slurm;

use std::{
    collections::HashSet,
    iter,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use devs_files::error::Result;

pub(crate) use self::{
    checksum::ModelChecksum,
    journal::{Header, Journal},
    shard::Shard,
};
use crate::{
    model::{Failure, RunId},
    results::RunResult,
    run::{self, Followers, Halt, Progress, interrupt, spawn_for},
    settings::Plan,
};

/// Carries out the runs of the journal's shard that it lacks, until they are done or Ctrl-C is
/// pressed. Returns those that failed, in order.
pub(crate) fn run(
    plan: &Arc<Plan>,
    journal: &mut Journal,
    threads: Option<usize>,
) -> Result<Vec<Failure>> {
    /// After this long, finished runs go to a journal file even without `--journal`.
    const WORTH_KEEPING: Duration = Duration::from_secs(30);

    let done: HashSet<_> = journal.runs().iter().map(|run| run.id).collect();
    let left: Vec<_> = journal.header().runs().filter(|id| !done.contains(id)).collect();
    let total = (done.len() + left.len()) as u64;
    let progress = Progress::new(Some(total), done.len() as u64);
    let (endings, began, mut failures) = (start(plan, left, threads)?, Instant::now(), Vec::new());
    loop {
        let ending = if interrupt::requested() {
            interrupt::acknowledge();
            // Runs that are under way are not waited for.
            endings.try_recv().map_err(|_| RecvTimeoutError::Disconnected)
        } else {
            endings.recv_timeout(Duration::from_millis(100))
        };
        match ending {
            Ok(Ok(run)) => journal.add(run)?,
            Ok(Err(Halt::Failed(failure))) => failures.push(failure),
            Ok(Err(Halt::Refused(error))) => return Err(error),
            Ok(Err(Halt::Interrupted(_))) | Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if began.elapsed() > WORTH_KEEPING {
            journal.keep_if_possible();
        }
        let ended = (journal.runs().len() + failures.len()) as u64;
        progress.update(ended, || match failures.len() {
            0 => format!("{ended} of {total} runs"),
            failed => format!("{ended} of {total} runs, {failed} failed"),
        });
    }
    failures.sort_by_key(|failure| failure.id);
    Ok(failures)
}

/// Starts threads that each take the next run until none is left, and send how it ended.
fn start(
    plan: &Arc<Plan>,
    runs: Vec<RunId>,
    threads: Option<usize>,
) -> Result<Receiver<Result<RunResult, Halt>>> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let allowed = threads.unwrap_or_else(cores);
    let threads = allowed.min(runs.len()).max(1);
    let (queue, (sender, receiver)) = (Arc::new(Mutex::new(runs.into_iter())), mpsc::channel());
    let model = &plan.model;
    for _ in 0..threads {
        let (plan, queue, sender) = (Arc::clone(plan), Arc::clone(&queue), sender.clone());
        let next = move || queue.lock().ok()?.next().filter(|_| !interrupt::requested());
        let work = move || {
            devs_core::cells::limit_threads(Some(allowed / threads));
            // A send fails once nobody waits for results any more.
            _ = iter::from_fn(next).try_for_each(|id| sender.send(run_one(&plan, id)).ok());
        };
        spawn_for(&**model, thread::Builder::new(), work)?;
    }
    Ok(receiver)
}

fn run_one(plan: &Plan, id: RunId) -> Result<RunResult, Halt> {
    run::run(plan, id, run::construct(plan, id)?, Followers::default())
}
