//! Conway's Life on a torus. An event is a cell's flip, and the result is the live cells' number.

mod by_hand;
mod dynamic;

use crate::harness::{Contestant, Outcome, Run, Workload, generated};
use devs_core::prelude::Time;
use devs_core::{Construct, construction_stream};
use devs_ms_examples::life::{Grid, GridParameters, soup};

const SIDE: usize = 256;
const DENSITY: f64 = 0.3;
const SEED: u64 = 1;

/// The run of 200 generations, whose outcome is known.
pub fn workload() -> Workload {
    Workload { events: Some(1_170_981), result: Some(4_748.0), ..lasting(200) }
}

/// A run of any length.
pub fn lasting(generations: u64) -> Workload {
    // Generation g appears at g seconds, and the end is exclusive.
    let end = Time::from_secs(generations + 1);
    let contestants = vec![
        Contestant::generated(move || example(end)),
        hand_written(generations).target(1.5),
        Contestant::rival("dynamic", move || dynamic::build(&first_generation(), end)),
    ];
    Workload { name: "life".into(), contestants, ..Workload::default() }
}

/// Row by row.
pub fn first_generation() -> Vec<bool> {
    soup(SIDE * SIDE, DENSITY, SEED)
}

/// The program that knows it is Life.
pub fn hand_written(generations: u64) -> Contestant {
    Contestant::yardstick("hand-written", move || by_hand::build(&first_generation(), generations))
}

/// The example's grid, without its screen.
fn example(end: Time) -> Run {
    let parameters = GridParameters { width: SIDE, height: SIDE, density: DENSITY, pattern: SEED };
    let grid = Grid::construct(parameters, &mut construction_stream(SEED, 0));
    generated(grid, end, |sim| Outcome {
        events: sim.events(),
        result: sim.model().cells.iter().filter(|cell| cell.is_alive()).count() as f64,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contestants_agree() {
        assert!(lasting(2).verify().unwrap().events > 10_000);
    }

    #[test]
    fn a_full_run_gives_the_known_outcome() {
        let mut workload = workload();
        workload.contestants.retain(|contestant| contestant.name == "hand-written");
        assert_eq!(workload.verify().map(|outcome| outcome.events), Ok(1_170_981));
    }
}
