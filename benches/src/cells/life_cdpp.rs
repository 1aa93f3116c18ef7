//! Life from `life.ma`, which the build script converts.

use super::life::GENERATIONS;
use crate::harness::{Contestant, Outcome, Run, Workload, generated};
use crate::life::hand_written;
use devs_core::prelude::*;

mod model {
    include!(concat!(env!("OUT_DIR"), "/life_cdpp.rs"));
}

/// The run of [`crate::life`], with its known outcome.
pub fn workload() -> Workload {
    let contestants = vec![Contestant::generated(build), hand_written(GENERATIONS).target(4.0)];
    Workload { name: "cells-life-cdpp".into(), contestants, ..crate::life::workload() }
}

fn build() -> Run {
    let model::Top { life } = Construct::construct((), &mut Stream::new(0, 0));
    // Generation g appears at g seconds, and the end is exclusive.
    generated(life.with_threads(1), Time::from_secs(GENERATIONS + 1), |sim| Outcome {
        events: sim.statistics().expect("a space's statistics do not panic").changes,
        result: sim.model().count(|&state| state == 1) as f64,
    })
}
