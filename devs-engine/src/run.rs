//! Carries out one run: construction, inputs, warm-up, events and statistics.

mod batches;
mod gauges;
pub mod interrupt;
mod pace;
mod paths;
mod progress;
mod sampler;
mod saving;
mod threads;
mod ways;

use std::time::{Duration, Instant};

use devs_core::{description::Description, statistics::Summary, ties::Reorder};
use devs_files::error::Error;
use indexmap::IndexMap;
pub use pace::{Pace, Paced};
pub use paths::check_paths;
pub use progress::Progress;
pub use saving::{Saver, check_past};
pub use threads::spawn_for;
pub use ways::warn_of_wrong_ways;

use self::{batches::Cut, sampler::Sampler};
use crate::{
    inputs::Feed,
    model::{
        Failure, RunId, Stop,
        clock::{NEVER, Ticks},
        erased::{Instance, Outputs, RunOptions, Running},
        listen::Listener,
        panics,
    },
    record::{grids::GridFile, records::RecordWriter},
    results::{RunResult, Statistics, Value},
    settings::{Pattern, Plan, Settings, any_matches},
};

/// Why a run gave no result.
#[derive(Debug)]
pub enum Halt {
    Failed(Failure),
    /// What was asked does not suit the model, which shows once it has started.
    Refused(Error),
    /// By Ctrl-C or by [`Followers::between_slices`], at this time.
    Interrupted(Ticks),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// The callbacks that follow a run while it goes on.
#[derive(Default)]
pub struct Followers<'a, 'sink> {
    pub listener: Option<&'a mut dyn Listener>,
    pub outputs: Option<&'a mut Outputs<'a>>,
    pub grids: Option<&'a mut GridFile>,
    pub records: Option<&'a mut RecordWriter<'sink>>,
    /// Is told the time now and then, and says whether to go on.
    pub between_slices: Option<&'a dyn Fn(Ticks) -> bool>,
    /// Holds the run back, and then deals with Ctrl-C too.
    pub pace: Option<&'a mut dyn Pace>,
    pub saver: Option<&'a mut Saver>,
}

pub fn construct(plan: &Plan, id: RunId) -> Result<Box<dyn Instance>, Failure> {
    let swept = plan.settings.swept(id.point);
    let parameters = plan.settings.parameters.iter().chain(&swept);
    // A default need not be readable from the text that shows it, and a scenario's label has none.
    let changed = parameters
        .filter(|&(name, value)| plan.defaults.get(name).is_some_and(|default| default != value));
    let changed: Vec<_> = changed.map(|(name, value)| (&**name, &*value.0)).collect();
    let Settings { seed, livelock_limit, .. } = plan.settings;
    // Every branch is constructed as its past was.
    let past = plan.past.as_ref().map(|past| (past.snapshot.seed(), past.snapshot.replication()));
    let (seed, replication) = past.unwrap_or((seed, id.replication));
    let options = RunOptions { seed, replication, livelock_limit };
    let instance = panics::catch(|| plan.model.construct(&changed, options));
    instance.map_err(|failure| Failure { id, ..failure })
}

/// It runs the model's computed couplings, which may panic.
pub fn describe(instance: &dyn Instance) -> Result<Description, Failure> {
    panics::catch(|| instance.description())
}

pub fn run(
    plan: &Plan,
    id: RunId,
    instance: Box<dyn Instance>,
    followers: Followers,
) -> Result<RunResult, Halt> {
    let Followers { listener, outputs, grids, records, between_slices, pace, saver } = followers;
    let ended = panics::catch(|| {
        let reorder = |order| Reorder::of_parts(instance.parts(), plan.clock.time, order);
        let (mut reorder, mut both) =
            (plan.tie_order.map(reorder), Vec::<&mut dyn Listener>::new());
        let listener = listener.map(|listener| listener as &mut dyn Listener);
        let listener = match &mut reorder {
            Some(reorder) => {
                both.push(reorder);
                both.extend(listener);
                Some(&mut both as &mut dyn Listener)
            }
            None => listener,
        };
        let mut simulation = saving::begin(plan, id, instance, listener, records.is_some())?;
        let feed = Feed::new(&plan.inputs, &mut *simulation).map_err(Halt::Refused)?;
        let sampler = Sampler::new(plan, simulation.parts()).map_err(Halt::Refused)?;
        let records = records.map(|writer| (writer, simulation.parts().atomic_paths()));
        Driver {
            plan,
            simulation,
            feed,
            outputs,
            grids,
            sampler,
            records,
            between_slices,
            pace,
            saver,
            is_warm: false,
            cuts: Vec::new(),
            span: 1,
        }
        .run(id)
    });
    ended.unwrap_or_else(|failure| Err(failure.into())).map_err(|halt| match halt {
        Halt::Failed(failure) => Halt::Failed(Failure { id, ..failure }),
        other => other,
    })
}

struct Driver<'a, 'plan, 'sink> {
    plan: &'plan Plan,
    simulation: Box<dyn Running + 'plan>,
    feed: Feed<'plan>,
    outputs: Option<&'a mut Outputs<'a>>,
    grids: Option<&'a mut GridFile>,
    sampler: Option<Sampler>,
    /// With the path of each atomic model.
    records: Option<(&'a mut RecordWriter<'sink>, Vec<String>)>,
    between_slices: Option<&'a dyn Fn(Ticks) -> bool>,
    pace: Option<&'a mut dyn Pace>,
    saver: Option<&'a mut Saver>,
    /// Whether the warm-up has ended.
    is_warm: bool,
    /// One for each batch so far.
    cuts: Vec<Cut>,
    /// The simulated length of the next slice.
    span: Ticks,
}

impl Driver<'_, '_, '_> {
    fn run(mut self, id: RunId) -> Result<RunResult, Halt> {
        let plan = self.plan;
        if self.grids.is_some() && self.simulation.spaces().is_empty() {
            return Err(Halt::Refused(Error::new(
                "--grids: this model has no cell space, outside any pool",
            )));
        }
        let mut stop = self.take_up().map_err(Halt::Refused)?;
        if plan.warm_up > 0 && !self.is_warm {
            stop = self.run_until(plan.warm_up)?;
            self.simulation.end_warm_up()?;
            self.is_warm = true;
            if self.records.is_some() {
                self.simulation.start_recording();
            }
        }
        let count = plan.settings.study.batches.unwrap_or(1);
        for batch in self.cuts.len() as u64 + 1..=count {
            if stop != Stop::Requested {
                stop = self.run_until(plan.end_of_batch(batch, count))?;
            }
            if stop != Stop::Requested && batch < count {
                self.cut()?;
            }
        }
        if let Some(sampler) = self.sampler.as_mut().filter(|_| stop == Stop::Requested) {
            // The model may have stopped the run at a sampling time.
            let limit = self.simulation.now() + 1;
            sampler.take_before(limit, &*self.simulation).map_err(Halt::Refused)?;
        }
        if let Some(grids) = &mut self.grids {
            grids.end(&*self.simulation);
        }
        self.save_at_end(stop);
        let summary = self.simulation.finish()?;
        self.write_records()?;
        let mut statistics = self.statistics(&summary)?;
        let batches = plan.settings.study.batches.map(|_| {
            let last = std::mem::take(&mut statistics);
            Box::new(batches::join(self.cuts, (stop != Stop::Requested).then_some(last)))
        });
        Ok(RunResult {
            id,
            events: self.simulation.events(),
            stop,
            time: plan.clock.show(self.simulation.now()).to_string().into(),
            ended_in_warm_up: self.simulation.ended_in_warm_up(),
            statistics,
            series: self.sampler.map(|sampler| Box::new(sampler.finish())),
            batches,
            real_time: None,
        })
    }

    /// The model's `own` statistics, and then the inner ones that are asked for.
    fn statistics(&self, own: &Summary) -> Result<Statistics, Failure> {
        let own = own.iter().map(|(name, value)| (name.to_owned(), Value::from(value)));
        let (mut all, patterns): (IndexMap<_, _, _>, _) =
            (own.collect(), &self.plan.settings.study.statistics);
        if !patterns.is_empty() {
            let is_wanted = |path: &str| patterns.iter().any(|it| Pattern(it).reaches(path));
            let inner = self.simulation.inner_summary(&is_wanted)?;
            for (name, value) in inner.into_iter().filter(|(name, _)| any_matches(patterns, name)) {
                all.entry(name).or_insert_with(|| Value::from(&value));
            }
        }
        Ok(all.into())
    }

    fn write_records(&mut self) -> Result<(), Halt> {
        let Some((writer, paths)) = &mut self.records else { return Ok(()) };
        let mut records = Vec::new();
        self.simulation
            .take_records(&mut |time, atomic, datum| records.push((time, atomic, datum)));
        // Within one step, models run in one order with an observer and in another without.
        records.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        for (time, (atomic, member), datum) in records {
            let path = if member.is_empty() {
                &paths[atomic]
            } else {
                &format!("{}{member}", paths[atomic])
            };
            writer.write(self.plan.clock.seconds(time), path, datum);
        }
        if writer.is_broken() { Err(Halt::Interrupted(self.simulation.now())) } else { Ok(()) }
    }

    /// Runs in slices of a few hundredths of a second. Where they fall changes no result.
    fn run_until(&mut self, end: Ticks) -> Result<Stop, Halt> {
        const SLICE: Duration = Duration::from_millis(20);
        if self.pace.is_some() {
            return self.run_paced(end);
        }
        while self.observe_before(end)? < end {
            let (now, is_signalled) = (self.simulation.now(), interrupt::requested());
            self.save_between_slices(self.simulation.next_time(), is_signalled);
            if is_signalled || self.between_slices.is_some_and(|go_on| !go_on(now)) {
                return Err(Halt::Interrupted(now));
            }
            let whole_slice = self.simulation.next_time().saturating_add(self.span);
            let limit = whole_slice.min(end).min(self.feed.horizon());
            let limit = limit.min(self.grids.as_ref().map_or(NEVER, |grids| grids.next_pause()));
            let limit = limit.min(self.sampler.as_ref().map_or(NEVER, Sampler::next_pause));
            let began = Instant::now();
            let stop = self.simulation.run_before(limit, self.outputs.as_deref_mut())?;
            self.write_records()?;
            if stop == Stop::Requested {
                return Ok(Stop::Requested);
            }
            if began.elapsed() >= SLICE {
                self.span = self.span.div_ceil(2);
            } else if limit == whole_slice {
                self.span = self.span.saturating_mul(2);
            }
        }
        Ok(self.simulation.move_to(end)?)
    }

    /// Takes the samples and grids that come before `end` and the next event, and returns that
    /// event's time.
    fn observe_before(&mut self, end: Ticks) -> Result<Ticks, Halt> {
        self.feed.top_up(&mut *self.simulation).map_err(Halt::Refused)?;
        let next = self.simulation.next_time();
        if let Some(sampler) = &mut self.sampler {
            // A run without an end time ends with its last event.
            let limit =
                if next.min(end) == NEVER { self.simulation.now() + 1 } else { next.min(end) };
            sampler.take_before(limit, &*self.simulation).map_err(Halt::Refused)?;
        }
        if let Some(grids) = &mut self.grids {
            grids.write_before(next.min(end), &*self.simulation);
            if grids.is_broken() {
                return Err(Halt::Interrupted(self.simulation.now()));
            }
        }
        Ok(next)
    }
}
