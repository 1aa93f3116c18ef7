//! A line in front of identical servers.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Job;
use super::agenda::Agenda;
use crate::prelude::*;

/// Serves jobs in order of arrival, several at a time, and drops those that find it full.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(job: T)]
#[output(
    /// A job whose service has ended.
    done: T,
    /// A job that found the queue full, at the time it arrived.
    dropped: T,
)]
pub struct Queue<T: Message = Job, B: TimeBase = Nanos> {
    /// How long one job takes.
    #[parameter(default = Distribution::exponential(1.0))]
    service: Distribution,
    /// How many jobs can be served at once.
    #[parameter(default = 1)]
    servers: usize,
    /// How many jobs it can hold, those in service included; by default, any number.
    #[parameter(default = None)]
    capacity: Option<usize>,
    line: VecDeque<(TimeIn<B>, T)>,
    in_service: Agenda<T, B>,
    refused: Vec<T>,
    #[watch]
    waiting: Level<B>,
    #[watch]
    busy: Level<B>,
    wait: Tally,
    delayed: Count,
    served: Count,
    dropped: Count,
}

#[atomic(handlers)]
impl<T: Message, B: TimeBase> Queue<T, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        if self.servers == 0 {
            cx.fail("a queue needs at least one server, but `servers` is 0");
        }
        DurationIn::INFINITY
    }

    #[on(job)]
    fn arrive(&mut self, job: T, cx: &mut Context<B>) -> DurationIn<B> {
        if self.capacity == Some(self.line.len() + self.in_service.len()) {
            self.dropped.increment();
            self.refused.push(job);
        } else {
            self.line.push_back((cx.now(), job));
        }
        self.serve(cx)
    }

    fn planned(&mut self, out: &mut impl QueueOutbox<T, B>, cx: &mut Context<B>) -> DurationIn<B> {
        while let Some(job) = self.in_service.take_due(cx.now()) {
            self.served.increment();
            out.done(job);
        }
        if !self.refused.is_empty() {
            self.refused.drain(..).for_each(|job| out.dropped(job));
        }
        self.serve(cx)
    }

    /// Gives waiting jobs to free servers, and plans the next departure.
    #[inline(always)]
    fn serve(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        let now = cx.now();
        while self.in_service.len() < self.servers
            && let Some((arrived, job)) = self.line.pop_front()
        {
            self.wait.add(now - arrived);
            self.delayed.add((arrived < now).into());
            self.in_service.add(now.saturating_add(self.service.duration(cx.rng())), job);
        }
        self.waiting.set(now, self.line.len());
        self.busy.set(now, self.in_service.len());
        if self.refused.is_empty() { self.in_service.until_next(now) } else { DurationIn::ZERO }
    }

    /// The seconds from arrival to the start of service.
    #[statistic]
    pub fn wait(&self) -> Tally {
        self.wait
    }

    /// Of the jobs that have begun service, the share that had to wait.
    #[statistic]
    pub fn share_delayed(&self) -> f64 {
        self.delayed.total() as f64 / self.wait.count() as f64
    }

    /// The mean number of jobs waiting, over time.
    #[statistic]
    pub fn mean_waiting(&self, cx: &Context<B>) -> f64 {
        self.waiting.mean(cx.now())
    }

    /// The mean share of the servers that were busy, over time.
    #[statistic]
    pub fn utilisation(&self, cx: &Context<B>) -> f64 {
        self.busy.mean(cx.now()) / self.servers as f64
    }

    /// The number of jobs served.
    #[statistic]
    pub fn served(&self) -> u64 {
        self.served.total()
    }

    /// The number of jobs that found the queue full.
    #[statistic]
    pub fn dropped(&self) -> u64 {
        self.dropped.total()
    }
}
