//! Opening hours, signals and barriers.

use alloc::{collections::VecDeque, vec::Vec};

use super::{Job, Schedule, plan::until, schedule::Step};
use crate::prelude::*;

/// Holds jobs while it is shut, and lets them all through, in order, while it is open.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(
    job: Job<A, B>,
    /// Opens or shuts it, until the next message or the next step of the schedule.
    #[optional]
    open: bool,
    /// Lets through up to so many of the jobs that are waiting now.
    #[optional]
    admit: usize,
)]
#[output(done: Job<A, B>)]
pub struct Gate<A: Message = (), B: TimeBase = Nanos> {
    /// When it is open.
    #[parameter(default = true)]
    open: Schedule<bool, B>,
    step: Step<bool, B>,
    #[watch]
    is_open: bool,
    line: VecDeque<(TimeIn<B>, Job<A, B>)>,
    passing: Vec<Job<A, B>>,
    #[watch]
    waiting: Level<B>,
    wait: Tally,
}

#[atomic(handlers)]
impl<A: Message, B: TimeBase> Gate<A, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        let step = self.open.start("open", cx.now());
        let step = step.inspect(|&step| (self.step, self.is_open) = (step, step.value));
        until(step.map(|step| step.ends), cx)
    }

    #[on(job)]
    fn arrive(&mut self, mut job: Job<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        self.follow_schedule(cx.now());
        job.enter(cx.now());
        self.line.push_back((cx.now(), job));
        self.let_through(0, cx.now())
    }

    #[on(open)]
    fn switch(&mut self, is_open: bool, cx: &mut Context<B>) -> DurationIn<B> {
        self.follow_schedule(cx.now());
        self.is_open = is_open;
        self.let_through(0, cx.now())
    }

    #[on(admit)]
    fn admit(&mut self, count: usize, cx: &mut Context<B>) -> DurationIn<B> {
        self.follow_schedule(cx.now());
        self.let_through(count, cx.now())
    }

    fn planned(&mut self, out: &mut impl GateOutbox<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        self.follow_schedule(cx.now());
        self.passing.drain(..).for_each(|job| out.done(job));
        self.step.ends - cx.now()
    }

    /// A step of the schedule goes before any input at its time.
    fn follow_schedule(&mut self, now: TimeIn<B>) {
        if self.step.ends <= now {
            self.step = self.open.after(self.step);
            self.is_open = self.step.value;
            _ = self.let_through(0, now);
        }
    }

    /// Passes so many jobs, or all if it is open, and returns the plan.
    fn let_through(&mut self, count: usize, now: TimeIn<B>) -> DurationIn<B> {
        let count = if self.is_open { self.line.len() } else { count.min(self.line.len()) };
        for (came, job) in self.line.drain(..count) {
            self.wait.add(now - came);
            self.passing.push(job);
        }
        self.waiting.set(now, self.line.len());
        if self.passing.is_empty() { self.step.ends - now } else { DurationIn::ZERO }
    }

    /// The seconds that each job that passed had waited.
    #[statistic]
    pub fn wait(&self) -> Tally {
        self.wait
    }

    /// The mean number of jobs waiting, over time.
    #[statistic]
    pub fn mean_waiting(&self, cx: &Context<B>) -> f64 {
        self.waiting.mean(cx.now())
    }
}
