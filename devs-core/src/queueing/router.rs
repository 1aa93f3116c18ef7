//! A fork in the way.

use alloc::vec::Vec;

use super::{
    Job, JobFn,
    per_job::of_class,
    plan::{Checked, one_tick, until},
    weights::check_weights,
};
use crate::{
    machinery::probe::{Lenient, accepts},
    prelude::*,
};

/// How a [`Router`] chooses the way of each job.
#[derive(Message, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Route<A = (), B: TimeBase = Nanos> {
    /// Each way in turn, from the first.
    RoundRobin,
    /// Any way, each as likely as another.
    Random,
    /// Each way as often as its share of these weights.
    Weighted(Vec<f64>),
    /// The way whose number is the job's class.
    Class,
    /// A list of weights for each class.
    ByClass(Vec<Vec<f64>>),
    /// The way whose last `length` was least, counting the jobs sent since; at random in a tie.
    Shortest,
    /// The way that a function gives. Write `route: by_job(..)`.
    ByJob(JobFn<A, B, usize>),
}

impl<A, B: TimeBase> From<JobFn<A, B, usize>> for Route<A, B> {
    fn from(function: JobFn<A, B, usize>) -> Self {
        Self::ByJob(function)
    }
}

impl<A, B: TimeBase> Lenient for Route<A, B> {}

accepts! {
    impl[A, B: TimeBase] JobFn<A, B, usize> => Route<A, B>: Route::ByJob;
}

/// Passes each job on at once, by one of several ways. Blocking works through it.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(
    job: Job<A, B>,
    /// For `Route::Shortest`: how many jobs there are at the end of each way.
    #[optional]
    length[self.ways]: usize,
)]
#[output(to[self.ways]: Job<A, B>)]
pub struct Router<A: Message = (), B: TimeBase = Nanos> {
    /// The number of ways out.
    #[parameter(default = 2)]
    ways: usize,
    /// How the way is chosen.
    #[parameter(default = Route::RoundRobin)]
    route: Route<A, B>,
    held: Vec<Job<A, B>>,
    turn: usize,
    /// The length of each way, and whether it has ever been reported.
    lengths: Vec<(usize, bool)>,
    /// When every way must have reported its length.
    #[initial(TimeIn::INFINITY)]
    roll_call: TimeIn<B>,
    sent: Vec<Count>,
}

#[atomic(handlers, instantaneous)]
impl<A: Message, B: TimeBase> Router<A, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        self.sent = alloc::vec![Count::new(); self.ways];
        self.lengths = alloc::vec![(0, false); self.ways];
        if matches!(self.route, Route::Shortest) {
            self.roll_call = cx.now().saturating_add(one_tick());
        }
        until(self.check().map(|()| self.roll_call), cx)
    }

    #[on(job)]
    fn hold(&mut self, job: Job<A, B>) -> DurationIn<B> {
        self.held.push(job);
        DurationIn::ZERO
    }

    #[on(length)]
    fn note(&mut self, way: usize, length: usize, cx: &mut Context<B>) -> DurationIn<B> {
        self.lengths[way] = (length, true);
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl RouterOutbox<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        until(self.send(out, cx.now(), cx.rng()), cx)
    }

    /// The number of jobs sent by each way.
    #[statistic]
    pub fn sent(&self) -> Vec<u64> {
        self.sent.iter().map(Count::total).collect()
    }
}

impl<A: Message, B: TimeBase> Router<A, B> {
    fn check(&self) -> Checked {
        let ways = self.ways;
        ensure!(ways > 0, "a router needs at least one way, but `ways` is 0");
        let lists = match &self.route {
            Route::Weighted(weights) => core::slice::from_ref(weights),
            Route::ByClass(lists) => lists,
            _ => return Ok(()),
        };
        ensure!(!lists.is_empty(), "`route` needs a list of weights for each class, but has none");
        for weights in lists {
            ensure!(
                weights.len() == ways,
                "`ways` is {ways}, so `route` needs {ways} weights, but they are {weights:?}"
            );
            check_weights("route", weights)?;
        }
        Ok(())
    }

    #[inline]
    fn send(
        &mut self,
        out: &mut impl RouterOutbox<A, B>,
        now: TimeIn<B>,
        rng: &mut Stream,
    ) -> Checked<TimeIn<B>> {
        if self.roll_call <= now {
            self.call_roll()?;
        }
        for mut job in self.held.drain(..) {
            job.stamp(now);
            let way = match &self.route {
                Route::RoundRobin => self.turn,
                Route::Random => rng.below(self.ways),
                Route::Weighted(weights) => rng.by_valid_weights(weights),
                Route::Class => job.class,
                Route::ByClass(lists) => rng.by_valid_weights(of_class("route", lists, job.class)?),
                Route::Shortest => join_shortest(&mut self.lengths, rng),
                Route::ByJob(function) => function.call(&job, rng),
            };
            let (id, ways) = (job.id, self.ways);
            ensure!(way < ways, "`route` sends job {id} to `to[{way}]`, but `ways` is {ways}");
            self.turn = if way + 1 == ways { 0 } else { way + 1 };
            self.sent[way].increment();
            out.to(way, job);
        }
        Ok(self.roll_call)
    }

    #[cold]
    fn call_roll(&mut self) -> Checked {
        self.roll_call = TimeIn::INFINITY;
        for (way, &(_, has_reported)) in self.lengths.iter().enumerate() {
            ensure!(
                has_reported,
                "`Route::Shortest` has not been told the length of way {way}; give that station \
                 `reports_length: true`, and couple its `length` to this router's `length[{way}]`"
            );
        }
        Ok(())
    }
}

fn join_shortest(lengths: &mut [(usize, bool)], rng: &mut Stream) -> usize {
    let least = lengths.iter().map(|way| way.0).min();
    let mut tied = (0..lengths.len()).filter(|&way| Some(lengths[way].0) == least);
    let way = tied.nth(rng.below(tied.clone().count())).expect("a router has a way");
    lengths[way].0 += 1;
    way
}
