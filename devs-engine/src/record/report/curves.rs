//! A few watched variables, sampled over the whole run.

use std::{fmt, ops::Range};

use devs_core::{
    description::Located,
    observe::{State, Transition},
    random::Stream,
};
use serde::Serialize;

use super::{states, trail::Trail};
use crate::model::{
    clock::{Clock, Ticks},
    listen::Change,
};

const MOST_CURVES: usize = 12;
const MOST_SAMPLES: usize = 1_000;

#[derive(Serialize)]
pub(super) struct Curve {
    path: String,
    name: String,
    /// One transition in so many is sampled, on average.
    stride: u64,
    /// Whether it changes between events, so that a line joins the samples.
    flows: bool,
    /// For a member of a pool that has left, the seconds at which it did.
    until: Option<f64>,
    /// Seconds, and the value's text.
    samples: Vec<(f64, String)>,
    #[serde(skip)]
    atomic: usize,
    #[serde(skip)]
    variable: usize,
    #[serde(skip)]
    to_skip: u64,
    #[serde(skip)]
    trail: Option<Trail>,
}

impl Curve {
    fn close(&mut self, end: Ticks, clock: Clock) {
        for (time, value) in self.trail.take().map_or_else(Vec::new, |trail| trail.finish(end)) {
            self.samples.push((clock.seconds(time), format!("{value:?}")));
        }
    }
}

pub(super) struct Curves {
    pub all: Vec<Curve>,
    /// Even gaps would keep in step with a model that alternates, and see only one of its states.
    jitter: Stream,
}

impl Curves {
    pub fn new() -> Self {
        Self { all: Vec::new(), jitter: Stream::new(0, 0) }
    }

    pub fn sample<'a>(
        &mut self,
        change: &Change,
        state: &dyn State,
        locate: &dyn Fn() -> Option<Located<'a>>,
        clock: Clock,
    ) {
        if change.kind == Transition::Initial
            && self.all.len() < MOST_CURVES
            && let Some(place) = locate()
        {
            self.follow(change.atomic, &place);
        }
        for curve in self.all.iter_mut().filter(|curve| curve.atomic == change.atomic) {
            if (curve.flows || change.kind == Transition::Initial)
                && let Some(course) = state.course(&curve.name)
            {
                curve.flows = true;
                match &mut curve.trail {
                    Some(trail) => trail.turn(change.time, course),
                    None => curve.trail = Some(Trail::new(change.time, course)),
                }
                continue;
            }
            if curve.to_skip > 0 {
                curve.to_skip -= 1;
                continue;
            }
            if curve.samples.len() == MOST_SAMPLES {
                curve.samples =
                    curve.samples.drain(..).filter(|_| self.jitter.chance(0.5)).collect();
                curve.stride *= 2;
            }
            let text = states::reading(&fmt::from_fn(|f| state.show(curve.variable, f)));
            curve.samples.push((clock.seconds(change.time), text));
            curve.to_skip = self.jitter.below(2 * curve.stride - 1);
        }
    }

    /// Draws the continuous variables up to the end of the run.
    pub fn close(&mut self, end: Ticks, clock: Clock) {
        self.all.iter_mut().for_each(|curve| curve.close(end, clock));
    }

    /// Ends the curves of a member that leaves its pool.
    pub fn leave(&mut self, atomics: &Range<usize>, time: Ticks, clock: Clock) {
        for curve in self.all.iter_mut().filter(|curve| atomics.contains(&curve.atomic)) {
            curve.until = Some(clock.seconds(time));
            curve.close(time, clock);
        }
    }

    /// The first element of an array stands for them all.
    fn follow(&mut self, atomic: usize, place: &Located) {
        if place.path.split('[').skip(1).any(|index| !index.starts_with('0')) {
            return;
        }
        let watched = place.model.state.iter().enumerate().filter(|(_, it)| it.watched);
        for (variable, declared) in watched.take(MOST_CURVES - self.all.len()) {
            let (path, name, samples) = (place.path.clone(), declared.name.clone(), Vec::new());
            self.all.push(Curve {
                path,
                name,
                stride: 1,
                flows: false,
                until: None,
                samples,
                atomic,
                variable,
                to_skip: 0,
                trail: None,
            });
        }
    }
}
