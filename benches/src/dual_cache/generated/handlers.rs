//! The atomic models in the handler style.

use super::network::network;
use crate::dual_cache::work::{Delays, Lookups};
use devs_core::prelude::*;
use std::collections::VecDeque;

network!(select { [slow, fast]; });

#[derive(Model)]
#[output(query: Time)]
pub struct Source {
    gaps: Delays,
}

#[atomic(handlers)]
impl Source {
    fn new(gaps: Delays) -> Self {
        Self { gaps }
    }

    fn initialize(&mut self) -> Duration {
        self.gaps.duration()
    }

    fn planned(&mut self, out: &mut impl SourceOutbox, cx: &mut Context) -> Duration {
        out.query(cx.now());
        self.gaps.duration()
    }
}

#[derive(Model)]
#[input(query: Time)]
#[output(served: Time)]
pub struct Queue {
    service: Delays,
    births: VecDeque<Time>,
}

#[atomic(handlers)]
impl Queue {
    fn new(service: Delays) -> Self {
        Self { service, births: VecDeque::new() }
    }

    fn initialize(&mut self) -> Duration {
        Duration::INFINITY
    }

    #[on(query)]
    fn join(&mut self, birth: Time, cx: &mut Context) -> Duration {
        self.births.push_back(birth);
        if self.births.len() == 1 { self.service.duration() } else { cx.remaining() }
    }

    fn planned(&mut self, out: &mut impl QueueOutbox) -> Duration {
        if let Some(birth) = self.births.pop_front() {
            out.served(birth);
        }
        if self.births.is_empty() { Duration::INFINITY } else { self.service.duration() }
    }
}

#[derive(Model)]
#[input(query: Time)]
#[output(hit: Time, miss: Time)]
pub struct Switch {
    lookups: Lookups,
    birth: Time,
    found: bool,
}

#[atomic(handlers, instantaneous)]
impl Switch {
    fn new(lookups: Lookups) -> Self {
        Self { lookups, birth: Time::ZERO, found: false }
    }

    fn initialize(&mut self) -> Duration {
        Duration::INFINITY
    }

    #[on(query)]
    fn look_up(&mut self, birth: Time) -> Duration {
        (self.birth, self.found) = (birth, self.lookups.hit());
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl SwitchOutbox) -> Duration {
        if self.found {
            out.hit(self.birth);
        } else {
            out.miss(self.birth);
        }
        Duration::INFINITY
    }
}
