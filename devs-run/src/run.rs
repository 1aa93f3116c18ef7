//! Carries out one run: construction, inputs, warm-up, events and statistics.

pub(crate) mod interrupt;
mod progress;
mod threads;

use std::time::{Duration, Instant};

use devs_core::description::Description;
use devs_files::error::Error;
pub(crate) use progress::Progress;
pub(crate) use threads::spawn_for;

use crate::{
    inputs::Feed,
    model::{
        Failure, RunId, Stop,
        clock::{NEVER, Ticks},
        erased::{Instance, Outputs, RunOptions, Running},
        listen::Listener,
        panics,
    },
    record::grids::GridFile,
    results::{RunResult, Value},
    settings::{Plan, Settings},
};

/// Why a run gave no result.
#[derive(Debug)]
pub(crate) enum Halt {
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
pub(crate) struct Followers<'a> {
    pub(crate) listener: Option<&'a mut dyn Listener>,
    pub(crate) outputs: Option<&'a mut Outputs<'a>>,
    pub(crate) grids: Option<&'a mut GridFile>,
    /// Is told the time now and then, and says whether to go on.
    pub(crate) between_slices: Option<&'a dyn Fn(Ticks) -> bool>,
}

pub(crate) fn construct(plan: &Plan, id: RunId) -> Result<Box<dyn Instance>, Failure> {
    let swept = plan.settings.swept(id.point);
    let parameters = plan.settings.parameters.iter().chain(&swept);
    // A default need not be readable from the text that shows it.
    let changed = parameters.filter(|&(name, value)| plan.defaults.get(name) != Some(value));
    let changed: Vec<_> = changed.map(|(name, value)| (&**name, &*value.0)).collect();
    let Settings { seed, livelock_limit, .. } = plan.settings;
    let options = RunOptions { seed, replication: id.replication, livelock_limit };
    let instance = panics::catch(|| plan.model.construct(&changed, options));
    instance.map_err(|failure| Failure { id, ..failure })
}

/// It runs the model's computed couplings, which may panic.
pub(crate) fn describe(instance: &dyn Instance) -> Result<Description, Failure> {
    panics::catch(|| instance.description())
}

pub(crate) fn run(
    plan: &Plan,
    id: RunId,
    instance: Box<dyn Instance>,
    followers: Followers,
) -> Result<RunResult, Halt> {
    let Followers { listener, outputs, grids, between_slices } = followers;
    let ended = panics::catch(|| {
        let mut simulation = instance.start(listener)?;
        let feed = Feed::new(&plan.inputs, &mut *simulation).map_err(Halt::Refused)?;
        Driver { simulation, feed, outputs, grids, between_slices, span: 1 }.run(plan, id)
    });
    ended.unwrap_or_else(|failure| Err(failure.into())).map_err(|halt| match halt {
        Halt::Failed(failure) => Halt::Failed(Failure { id, ..failure }),
        other => other,
    })
}

struct Driver<'a, 'plan> {
    simulation: Box<dyn Running + 'a>,
    feed: Feed<'plan>,
    outputs: Option<&'a mut Outputs<'a>>,
    grids: Option<&'a mut GridFile>,
    between_slices: Option<&'a dyn Fn(Ticks) -> bool>,
    /// The simulated length of the next slice.
    span: Ticks,
}

impl Driver<'_, '_> {
    fn run(mut self, plan: &Plan, id: RunId) -> Result<RunResult, Halt> {
        if self.grids.is_some() && self.simulation.spaces().is_empty() {
            return Err(Halt::Refused(Error::new("--grids: this model has no cell space")));
        }
        let mut stop = Stop::EndTime;
        if plan.warm_up > 0 {
            stop = self.run_until(plan.warm_up)?;
            self.simulation.end_warm_up()?;
        }
        if stop != Stop::Requested {
            stop = self.run_until(plan.end)?;
        }
        if let Some(grids) = &mut self.grids {
            grids.end(&*self.simulation);
        }
        let summary = self.simulation.finish()?;
        let statistics = summary.iter().map(|(name, value)| (name.to_owned(), Value::from(value)));
        Ok(RunResult {
            id,
            events: self.simulation.events(),
            stop,
            time: plan.clock.show(self.simulation.now()).to_string(),
            ended_in_warm_up: self.simulation.ended_in_warm_up(),
            statistics: statistics.collect(),
        })
    }

    /// Runs in slices of a few hundredths of a second. Where they fall changes no result.
    fn run_until(&mut self, end: Ticks) -> Result<Stop, Halt> {
        const SLICE: Duration = Duration::from_millis(20);
        while self.write_grids(end)? < end {
            let now = self.simulation.now();
            if interrupt::requested() || self.between_slices.is_some_and(|go_on| !go_on(now)) {
                return Err(Halt::Interrupted(now));
            }
            let whole_slice = self.simulation.next_time().saturating_add(self.span);
            let limit = whole_slice.min(end).min(self.feed.horizon());
            let limit = limit.min(self.grids.as_ref().map_or(NEVER, |grids| grids.next_pause()));
            let began = Instant::now();
            if self.simulation.run_before(limit, self.outputs.as_deref_mut())? == Stop::Requested {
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

    /// Writes the grids that come before `end` and the next event, and returns that event's time.
    fn write_grids(&mut self, end: Ticks) -> Result<Ticks, Halt> {
        self.feed.top_up(&mut *self.simulation).map_err(Halt::Refused)?;
        let next = self.simulation.next_time();
        if let Some(grids) = &mut self.grids {
            grids.write_before(next.min(end), &*self.simulation);
            if grids.is_broken() {
                return Err(Halt::Interrupted(self.simulation.now()));
            }
        }
        Ok(next)
    }
}
