//! The atomic models in the textbook style.

use super::network::network;
use crate::dual_cache::work::{Delays, Lookups};
use devs_core::prelude::*;
use std::collections::VecDeque;

network!(select { [slow, fast]; });

/// The same atomic models under Parallel DEVS.
pub mod parallel {
    use super::{Delays, Lookups, Queue, Source, Switch, network};
    use devs_core::prelude::*;

    network!(#[parallel]);
}

#[derive(Model)]
#[output(query: Time)]
pub struct Source {
    gaps: Delays,
    gap: Duration,
}

#[atomic]
impl Source {
    fn new(mut gaps: Delays) -> Self {
        Self { gap: gaps.duration(), gaps }
    }

    fn time_advance(&self) -> Duration {
        self.gap
    }

    fn output(&self, out: &mut impl SourceOutbox, cx: &Context) {
        out.query(cx.now());
    }

    fn internal(&mut self) {
        self.gap = self.gaps.duration();
    }
}

#[derive(Model)]
#[input(query: Time)]
#[output(served: Time)]
pub struct Queue {
    service: Delays,
    births: VecDeque<Time>,
    left: Duration,
}

#[atomic]
impl Queue {
    fn new(service: Delays) -> Self {
        Self { service, births: VecDeque::new(), left: Duration::INFINITY }
    }

    fn time_advance(&self) -> Duration {
        self.left
    }

    fn output(&self, out: &mut impl QueueOutbox) {
        out.served(self.births[0]);
    }

    fn internal(&mut self) {
        self.births.pop_front();
        let idle = self.births.is_empty();
        self.left = if idle { Duration::INFINITY } else { self.service.duration() };
    }

    #[on(query)]
    fn join(&mut self, birth: Time, cx: &mut Context) {
        let idle = self.births.is_empty();
        self.left = if idle { self.service.duration() } else { self.left - cx.elapsed() };
        self.births.push_back(birth);
    }
}

#[derive(Model)]
#[input(query: Time)]
#[output(hit: Time, miss: Time)]
pub struct Switch {
    lookups: Lookups,
    held: Option<(Time, bool)>,
}

#[atomic(instantaneous)]
impl Switch {
    fn new(lookups: Lookups) -> Self {
        Self { lookups, held: None }
    }

    fn time_advance(&self) -> Duration {
        if self.held.is_some() { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl SwitchOutbox) {
        match self.held {
            Some((birth, true)) => out.hit(birth),
            Some((birth, false)) => out.miss(birth),
            None => {}
        }
    }

    fn internal(&mut self) {
        self.held = None;
    }

    #[on(query)]
    fn look_up(&mut self, birth: Time) {
        self.held = Some((birth, self.lookups.hit()));
    }
}
