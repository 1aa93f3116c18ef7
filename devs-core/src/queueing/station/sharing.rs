//! Processor sharing.
//!
//! All jobs advance at one speed, so one clock of work done serves for all. A job is finished when
//! that clock has moved on by its service time, and the order of finishing never changes.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use crate::{
    queueing::slab::Key,
    save::Save,
    time::{DurationIn, TimeBase, TimeIn},
};

#[derive(Save, Clone, Debug)]
pub(super) struct Sharing<B: TimeBase> {
    /// Each job by the reading of the clock at which it is done. Positive floats are ordered as
    /// their bits are.
    jobs: BinaryHeap<Reverse<(u64, Key)>>,
    /// The seconds of work that a job has had if it was here since the station was last empty.
    clock: f64,
    read_at: TimeIn<B>,
    servers: usize,
    pub next_end: TimeIn<B>,
}

impl<B: TimeBase> Sharing<B> {
    pub fn new(servers: usize, now: TimeIn<B>) -> Self {
        let (jobs, next_end) = (BinaryHeap::new(), TimeIn::INFINITY);
        Self { jobs, clock: 0.0, read_at: now, servers, next_end }
    }

    pub fn len(&self) -> usize {
        self.jobs.len()
    }

    pub fn busy(&self) -> usize {
        self.servers.min(self.len())
    }

    pub fn add(&mut self, key: Key, work: DurationIn<B>, now: TimeIn<B>) {
        self.change(now, |this| {
            this.jobs.push(Reverse(((this.clock + work.as_secs_f64()).to_bits(), key)));
        });
    }

    pub fn set_servers(&mut self, servers: usize, now: TimeIn<B>) {
        self.change(now, |this| this.servers = servers);
    }

    pub fn take_due(&mut self, now: TimeIn<B>) -> Option<Key> {
        let &Reverse((done_at, key)) = self.jobs.peek().filter(|_| self.next_end <= now)?;
        self.change(now, |this| {
            this.jobs.pop();
            let clock = this.clock.max(f64::from_bits(done_at));
            this.clock = if this.jobs.is_empty() { 0.0 } else { clock };
        });
        Some(key)
    }

    /// Each job, with the seconds of work that it still needs.
    pub fn work_left(&self, now: TimeIn<B>) -> impl Iterator<Item = (Key, f64)> {
        let clock = self.clock_at(now);
        self.jobs.iter().map(move |&Reverse((done_at, key))| (key, f64::from_bits(done_at) - clock))
    }

    fn speed(&self) -> f64 {
        self.busy() as f64 / self.len().max(1) as f64
    }

    fn clock_at(&self, now: TimeIn<B>) -> f64 {
        self.clock + (now - self.read_at).as_secs_f64() * self.speed()
    }

    /// Makes a change that may alter the speed.
    fn change(&mut self, now: TimeIn<B>, change: impl FnOnce(&mut Self)) {
        (self.clock, self.read_at) = (self.clock_at(now), now);
        change(self);
        let first = self.jobs.peek().map(|Reverse((done_at, _))| f64::from_bits(*done_at));
        let left = first.map_or(f64::INFINITY, |done_at| done_at - self.clock);
        let seconds = if left > 0.0 { left / self.speed() } else { 0.0 };
        self.next_end = now.saturating_add(DurationIn::from_draw(seconds));
    }
}
