//! Many runs of one plan: replications and sweeps, on threads and in shards.
//!
//! A run depends on the plan and its own id alone, and results are put in order before anything
//! is computed from them. So neither threads, shards nor interruptions change a digit.

pub mod journal;
mod shard;
mod workers;

use std::{
    collections::BTreeMap,
    sync::{Arc, mpsc::RecvTimeoutError},
    time::{Duration, Instant},
};

use devs_files::{
    cannot_write,
    error::{Error, Result},
};

use self::workers::{Ended, Workers};
pub use self::{
    journal::{Checksum, Header, Journal},
    shard::Shard,
};
use crate::{
    model::{Failure, RunId},
    record::records::RecordFile,
    results::{
        RunResult,
        precision::{Stopping, check_targets},
    },
    run::{Halt, Progress, interrupt},
    settings::Plan,
};

/// Carries out those of `ids` that the journal lacks, until they are done or Ctrl-C is pressed.
/// Returns the runs that failed, in order.
///
/// A journal holds no records, so with `records` the runs that it has are repeated.
pub fn run(
    plan: &Arc<Plan>,
    journal: &mut Journal,
    ids: &mut dyn Iterator<Item = RunId>,
    threads: Option<usize>,
    records: Option<&mut RecordFile>,
) -> Result<Vec<Failure>> {
    let workers = Workers::start(plan, threads, journal.header().run_count(), records.as_deref())?;
    // A shard cannot know when there are enough runs, so that is left to the merge.
    let stopping = Stopping::new(&plan.settings).filter(|_| journal.header().shard == Shard::WHOLE);
    journal.sort();
    let experiment = Experiment {
        plan,
        earlier: journal.runs().len(),
        journal,
        workers,
        stopping,
        records,
        under_way: 0,
        in_line: BTreeMap::new(),
        first_runs: Some(Vec::new()),
        ended: 0,
        failures: Vec::new(),
    };
    experiment.run(ids)
}

struct Experiment<'a> {
    plan: &'a Plan,
    journal: &'a mut Journal,
    /// So many of the journal's runs were there at the start. They come first, in order.
    earlier: usize,
    workers: Workers,
    stopping: Option<Stopping<'a>>,
    records: Option<&'a mut RecordFile>,
    under_way: usize,
    /// Runs that must be taken in order, for a precision or for records, and have yet to be.
    in_line: BTreeMap<RunId, Option<Ended>>,
    /// Kept until they show whether the precision names real statistics.
    first_runs: Option<Vec<RunResult>>,
    ended: u64,
    failures: Vec<Failure>,
}

impl Experiment<'_> {
    fn run(mut self, ids: &mut dyn Iterator<Item = RunId>) -> Result<Vec<Failure>> {
        /// After this long, finished runs go to a journal file even without `--journal`.
        const WORTH_KEEPING: Duration = Duration::from_secs(30);

        let total = self.stopping.is_none().then(|| self.journal.header().run_count());
        let skipped = if self.records.is_some() { 0 } else { self.earlier as u64 };
        let (progress, began) = (Progress::new(total, skipped), Instant::now());
        while interrupt::requested() || self.hand_out(ids)? {
            let is_interrupted = interrupt::requested();
            if is_interrupted {
                interrupt::acknowledge();
            }
            // After an interrupt, runs that are under way are not waited for.
            let wait = Duration::from_millis(if is_interrupted { 0 } else { 100 });
            match self.workers.next_ended(wait) {
                Ok(ended) => self.receive(ended)?,
                Err(RecvTimeoutError::Timeout) if !is_interrupted => {}
                Err(_) => break,
            }
            if began.elapsed() > WORTH_KEEPING {
                self.journal.keep_if_possible();
            }
            progress.update(skipped + self.ended, || self.status(skipped + self.ended, total));
        }
        Ok(self.failures)
    }

    fn status(&self, ended: u64, total: Option<u64>) -> String {
        let total = total.map(|total| format!(" of {total}")).unwrap_or_default();
        match self.failures.len() {
            0 => format!("{ended}{total} runs"),
            failed => format!("{ended}{total} runs, {failed} failed"),
        }
    }

    fn is_in_order(&self) -> bool {
        self.stopping.is_some() || self.records.is_some()
    }

    fn wants(&self, id: RunId) -> bool {
        self.stopping.as_ref().is_none_or(|stopping| stopping.wants(id))
    }

    fn earlier_run(&self, id: RunId) -> Option<&RunResult> {
        let earlier = &self.journal.runs()[..self.earlier];
        earlier.binary_search_by_key(&id, |run| run.id).ok().map(|at| &earlier[at])
    }

    /// Gives the workers enough runs to keep them busy. Returns whether any is awaited.
    fn hand_out(&mut self, ids: &mut dyn Iterator<Item = RunId>) -> Result<bool> {
        let is_in_order = self.is_in_order();
        // Runs in line hold their records, and under a precision may prove needless.
        let most = if is_in_order { 2 * self.workers.count - 1 } else { 64 * self.workers.count };
        let awaited = |this: &Self| if is_in_order { this.in_line.len() } else { this.under_way };
        while awaited(self) < most
            && let Some(id) = ids.next()
        {
            match self.earlier_run(id).filter(|_| self.records.is_none()) {
                _ if !self.wants(id) => {}
                Some(run) if is_in_order => {
                    let ended = Ended { id, result: Ok(run.clone()), records: None };
                    self.in_line.insert(id, Some(ended));
                    self.take_in_order()?;
                }
                Some(_) => {}
                None => {
                    self.in_line.extend(is_in_order.then_some((id, None)));
                    self.under_way += 1;
                    self.workers.give(id);
                }
            }
        }
        Ok(awaited(self) > 0)
    }

    fn receive(&mut self, ended: Ended) -> Result<()> {
        (self.under_way, self.ended) = (self.under_way - 1, self.ended + 1);
        if let Ok(run) = &ended.result {
            match self.earlier_run(run.id) {
                Some(earlier)
                    if (earlier.events, &earlier.statistics) != (run.events, &run.statistics) =>
                {
                    return Err(Error::new(format!(
                        "--records repeats the runs of a journal, but replication {} now gives \
                         another result",
                        run.id.replication
                    )));
                }
                Some(_) => {}
                None => self.journal.add(run.clone())?,
            }
        }
        if !self.is_in_order() {
            return self.take(ended);
        }
        if let Some(place) = self.in_line.get_mut(&ended.id) {
            *place = Some(ended);
        }
        self.take_in_order()
    }

    fn take_in_order(&mut self) -> Result<()> {
        while let Some((&id, ended)) = self.in_line.first_key_value()
            && (ended.is_some() || !self.wants(id))
        {
            if let Some(ended) = self.in_line.remove(&id).flatten().filter(|_| self.wants(id)) {
                self.take(ended)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, Ended { result, records, .. }: Ended) -> Result<()> {
        if let Some((rows, file)) = records.zip(self.records.as_deref_mut()) {
            let moved =
                rows.and_then(|rows| if result.is_ok() { rows.move_to(file) } else { Ok(()) });
            moved.map_err(|error| cannot_write(file.path(), &error))?;
        }
        match result {
            Ok(run) => return self.count_towards_precision(run),
            Err(Halt::Refused(error)) => return Err(error),
            Err(Halt::Failed(failure)) => {
                // Runs end nearly in order, so its place is near the end.
                let place = self.failures.partition_point(|other| other.id < failure.id);
                self.failures.insert(place, failure);
            }
            Err(Halt::Interrupted(_)) => {}
        }
        self.stopping.iter_mut().for_each(Stopping::leave_point);
        Ok(())
    }

    fn count_towards_precision(&mut self, run: RunResult) -> Result<()> {
        let Some(stopping) = &mut self.stopping else { return Ok(()) };
        stopping.see(&run);
        self.first_runs.iter_mut().for_each(|runs| runs.push(run.clone()));
        let settings = &self.plan.settings;
        let first =
            self.first_runs.take_if(|runs| Some(runs.len() as u64) == settings.replications);
        first.map_or(Ok(()), |runs| check_targets(settings, &runs))
    }
}
