//! Where jobs come from.

mod poisson;

use alloc::vec::Vec;

use self::poisson::Poisson;
use super::{
    ByClass, Job, JobFn, Schedule,
    per_job::check_sign,
    plan::{Checked, until},
    weights::check_weights,
};
use crate::prelude::*;

/// Makes numbered jobs. Give it one of `rate`, `interval` and `times`.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[output(job: Job<A, B>)]
pub struct Arrivals<A: Message + Default = (), B: TimeBase = Nanos> {
    /// The mean number of Poisson arrivals in the time `per`. It may follow a schedule.
    #[parameter(default = None)]
    rate: Option<Schedule<f64, B>>,
    /// The time that `rate` refers to.
    #[parameter(default = None)]
    per: Option<DurationIn<B>>,
    /// The time between two arrivals.
    #[parameter(default = None)]
    interval: Option<Distribution>,
    /// The time of each arrival, in any order.
    #[parameter(default = None)]
    times: Option<Vec<TimeIn<B>>>,
    /// The time before the first arrival; by default it is drawn like the rest.
    #[parameter(default = None)]
    first: Option<DurationIn<B>>,
    /// How many jobs come at each arrival; by default, one.
    #[parameter(default = None)]
    batch: Option<Distribution>,
    /// How many jobs to make in all; by default there is no end.
    #[parameter(default = None)]
    limit: Option<u64>,
    /// The class of every job.
    #[parameter(default = 0)]
    class: usize,
    /// In place of `class`, a weight for each class, by which each job draws its own.
    #[parameter(default = None)]
    mix: Option<Vec<f64>>,
    /// Makes each job's data; by default it is the type's default.
    #[parameter(default = None)]
    data: Option<JobFn<(), B, A>>,
    poisson: Poisson<B>,
    streams: Streams,
    /// How many of `times` have been planned.
    listed: usize,
    next_id: u64,
    sent: ByClass<Count>,
}

streams!(timing, batch, class, data);

#[atomic(handlers)]
impl<A: Message + Default, B: TimeBase> Arrivals<A, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        self.streams = Streams::of(cx.rng());
        until(self.start(cx.now()), cx)
    }

    fn planned(
        &mut self,
        out: &mut impl ArrivalsOutbox<A, B>,
        cx: &mut Context<B>,
    ) -> DurationIn<B> {
        let now = cx.now();
        until(self.send(out, now).map(|()| self.next_after(now)), cx)
    }

    /// The number of jobs made.
    #[statistic]
    pub fn sent(&self) -> u64 {
        self.sent.iter().map(Count::total).sum()
    }

    /// The number of jobs made in each class.
    #[statistic]
    pub fn sent_by_class(&self) -> ByClass<u64> {
        self.sent.map(Count::total)
    }
}

impl<A: Message + Default, B: TimeBase> Arrivals<A, B> {
    /// Returns the time of the first arrival.
    fn start(&mut self, now: TimeIn<B>) -> Checked<TimeIn<B>> {
        self.check()?;
        let first = self.first.map(|first| now.saturating_add(first));
        if let Some(rate) = &self.rate {
            let from = first.filter(|first| first.is_finite()).unwrap_or(now);
            self.poisson = Poisson::new(rate, self.per, from)?;
        }
        if let Some(times) = &mut self.times {
            times.sort_unstable();
            let earliest = times.first().copied().unwrap_or(now);
            ensure!(
                earliest >= now,
                "`times` has {earliest}, which is before the block starts, at {now}; they are times \
                 of the run, also in a member of a pool, where `first` counts from the birth"
            );
        }
        Ok(first.filter(|_| self.limit != Some(0)).unwrap_or_else(|| self.next_after(now)))
    }

    fn check(&mut self) -> Checked {
        let given = [self.rate.is_some(), self.interval.is_some(), self.times.is_some()];
        let given = given.into_iter().filter(|&is_given| is_given).count();
        ensure!(
            given == 1,
            "arrivals need one of `rate`, `interval` and `times`, but have {given}"
        );
        ensure!(self.per.is_none() || self.rate.is_some(), "`per` means nothing without `rate`");
        ensure!(self.first.is_none() || self.times.is_none(), "give `first` or `times`, not both");
        ensure!(self.class == 0 || self.mix.is_none(), "give `class` or `mix`, not both");
        self.interval.iter().try_for_each(|interval| check_sign("interval", interval))?;
        self.mix.iter().try_for_each(|weights| check_weights("mix", weights))?;
        if let Some(batch) = &self.batch {
            check_sign("batch", batch)?;
            batch_size(batch, &mut self.streams.batch.clone())?;
        }
        // Every class is then reported, whether or not it comes up.
        self.sent.entry(self.mix.as_ref().map_or(self.class, |mix| mix.len() - 1)).map(drop)
    }

    #[inline]
    fn send(&mut self, out: &mut impl ArrivalsOutbox<A, B>, now: TimeIn<B>) -> Checked {
        let Streams { batch, class, data, .. } = &mut self.streams;
        let count = self.batch.as_ref().map_or(Ok(1), |size| batch_size(size, batch))?;
        for _ in 0..count.min(self.limit.unwrap_or(u64::MAX) - self.next_id) {
            let class = self.mix.as_ref().map_or(self.class, |mix| class.by_valid_weights(mix));
            let mut job = Job::new(()).with_id(self.next_id).with_class(class);
            job.created = now;
            let data = self.data.as_ref().map_or_else(A::default, |make| make.call(&job, data));
            self.next_id += 1;
            self.sent.known(class).increment();
            out.job(job.with_data(data));
        }
        Ok(())
    }

    #[inline]
    fn next_after(&mut self, now: TimeIn<B>) -> TimeIn<B> {
        if self.limit == Some(self.next_id) {
            TimeIn::INFINITY
        } else if let Some(interval) = &self.interval {
            now.saturating_add(interval.duration(&mut self.streams.timing))
        } else if let Some(rate) = &self.rate {
            self.poisson.next(rate, &mut self.streams.timing)
        } else {
            self.listed += 1;
            let next = self.times.as_ref().and_then(|times| times.get(self.listed - 1));
            next.copied().unwrap_or(TimeIn::INFINITY)
        }
    }
}

/// A batch is sent in one event, which nothing can interrupt.
const LARGEST_BATCH: f64 = 1e8;

fn batch_size(batch: &Distribution, rng: &mut Stream) -> Checked<u64> {
    let size = batch.sample(rng);
    ensure!(
        (0.0..=LARGEST_BATCH).contains(&size) && libm::trunc(size) == size,
        "`batch` must give whole numbers from 0 to {LARGEST_BATCH}, but {batch} gave {size}"
    );
    Ok(size as u64)
}
