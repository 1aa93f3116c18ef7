//! The dual cache fused by hand into one loop over 18 timers.
//!
//! The switches are folded into the clients' queues, there are no messages, and nothing is
//! checked: the program knows that its times fit in 59 bits.

mod timers;

use super::work::{CLIENTS, Delays, Lookups, Responses};
use crate::harness::{Outcome, Run};
use devs_core::prelude::Time;
use std::array;
use std::collections::VecDeque;
use timers::{FAST, IDLE, SLOW, SOURCES, Timers};

struct Queue {
    births: VecDeque<u64>,
    service: Delays,
}

struct Network<const SPLIT: bool> {
    timers: Timers<SPLIT>,
    sources: [Delays; CLIENTS],
    queues: [Queue; CLIENTS + 2],
    exact: [Lookups; CLIENTS],
    partial: [Lookups; CLIENTS],
}

impl<const SPLIT: bool> Network<SPLIT> {
    #[inline(always)]
    fn join(&mut self, timer: usize, birth: u64, now: u64) {
        let queue = &mut self.queues[timer];
        if queue.births.is_empty() {
            self.timers.set(timer, now + queue.service.ticks());
        }
        queue.births.push_back(birth);
    }

    #[inline(always)]
    fn leave(&mut self, timer: usize, now: u64) -> u64 {
        let queue = &mut self.queues[timer];
        let birth = queue.births.pop_front().unwrap_or_default();
        let next = if queue.births.is_empty() { IDLE } else { now + queue.service.ticks() };
        self.timers.set(timer, next);
        birth
    }

    fn run(&mut self, end: u64) -> Outcome {
        let mut responses = Responses::default();
        let mut events = 0;
        loop {
            let (timer, now) = self.timers.first();
            if now >= end {
                return Outcome { events, result: responses.mean() };
            }
            events += 1;
            if timer >= SOURCES {
                let client = timer % CLIENTS;
                self.timers.set(SOURCES + client, now + self.sources[client].ticks());
                self.join(client, now, now);
            } else if timer >= CLIENTS {
                responses.add_ticks(now - self.leave(timer, now));
            } else {
                let birth = self.leave(timer, now);
                if self.exact[timer].hit() {
                    events += 1;
                    responses.add_ticks(now - birth);
                } else {
                    events += 2;
                    let proxy = if self.partial[timer].hit() { FAST } else { SLOW };
                    self.join(proxy, birth, now);
                }
            }
        }
    }
}

/// `SPLIT` chooses the schedule: see [`Timers`].
pub fn build<const SPLIT: bool>(end: Time) -> Run {
    let service = |timer| match timer {
        SLOW => Delays::slow(),
        FAST => Delays::fast(),
        client => Delays::queue(client),
    };
    let mut network = Network {
        timers: Timers::<SPLIT>::new(),
        sources: array::from_fn(Delays::source),
        queues: array::from_fn(|timer| Queue { births: VecDeque::new(), service: service(timer) }),
        exact: array::from_fn(Lookups::exact),
        partial: array::from_fn(Lookups::partial),
    };
    for (client, source) in network.sources.iter_mut().enumerate() {
        network.timers.set(SOURCES + client, source.ticks());
    }
    Box::new(move || network.run(end.ticks()))
}
