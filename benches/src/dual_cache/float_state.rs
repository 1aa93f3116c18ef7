//! The atomic models' behaviour for the two xDEVS peers, which keep time in seconds as `f64` and
//! give a model no clock but its own. A message is a query's time of birth.

use super::work::{Delays, Lookups, Responses};
use std::collections::VecDeque;

pub struct SourceState {
    gaps: Delays,
    pub sigma: f64,
    pub next_birth: f64,
    pub events: u64,
}

impl SourceState {
    pub fn new(mut gaps: Delays) -> Self {
        let sigma = gaps.seconds();
        Self { gaps, sigma, next_birth: sigma, events: 0 }
    }

    #[inline]
    pub fn internal(&mut self) {
        self.events += 1;
        self.sigma = self.gaps.seconds();
        self.next_birth += self.sigma;
    }
}

pub struct QueueState {
    service: Delays,
    pub births: VecDeque<f64>,
    pub sigma: f64,
    pub events: u64,
}

impl QueueState {
    pub fn new(service: Delays) -> Self {
        Self { service, births: VecDeque::new(), sigma: f64::INFINITY, events: 0 }
    }

    #[inline]
    pub fn internal(&mut self) {
        self.events += 1;
        self.births.pop_front();
        self.sigma = if self.births.is_empty() { f64::INFINITY } else { self.service.seconds() };
    }

    #[inline]
    pub fn external(&mut self, elapsed: f64, births: &[f64]) {
        let idle = self.births.is_empty();
        self.sigma = if idle { self.service.seconds() } else { self.sigma - elapsed };
        for &birth in births {
            self.births.push_back(birth);
        }
    }
}

pub struct SwitchState {
    lookups: Lookups,
    pub birth: f64,
    pub found: bool,
    pub sigma: f64,
    pub events: u64,
}

impl SwitchState {
    pub fn new(lookups: Lookups) -> Self {
        Self { lookups, birth: 0.0, found: false, sigma: f64::INFINITY, events: 0 }
    }

    #[inline]
    pub fn internal(&mut self) {
        self.events += 1;
        self.sigma = f64::INFINITY;
    }

    #[inline]
    pub fn external(&mut self, births: &[f64]) {
        (self.birth, self.found, self.sigma) = (births[0], self.lookups.hit(), 0.0);
    }
}

#[derive(Default)]
pub struct StatsState {
    now: f64,
    pub responses: Responses,
}

impl StatsState {
    #[inline]
    pub fn external(&mut self, elapsed: f64, births: &[f64]) {
        self.now += elapsed;
        for birth in births {
            self.responses.add_seconds(self.now - birth);
        }
    }
}
