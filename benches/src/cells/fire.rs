//! A fire that spreads from the middle of a square, at a pace that differs by direction, as in the
//! classic Cell-DEVS model. An event is a cell that catches fire, and the result is the sum of
//! those times.

mod by_hand;

use crate::harness::{Contestant, Outcome, Run, Workload, generated};
use devs_core::{cells::*, prelude::*};

/// The time of a cell that is not alight.
const NEVER: u32 = u32::MAX;
/// The wind is from the south-west. A cell takes fire from the first of these that is alight...
const UPWIND_FIRST: [[i32; 2]; 8] =
    [[1, -1], [1, 0], [0, -1], [-1, -1], [1, 1], [-1, 0], [0, 1], [-1, 1]];
/// ...after so many milliseconds.
const STEPS: [u32; 8] = [71_973, 179_049, 179_049, 690_766, 690_766, 797_842, 797_842, 1_309_560];

/// A step from a cell that caught fire at `lit`. If `ROUGH`, it is up to 65 s longer, so that hardly
/// two delays are alike.
#[inline]
fn delay<const ROUGH: bool>(lit: u32, step: u32) -> u32 {
    if ROUGH { step + ((lit ^ step).wrapping_mul(0x9e37_79b9) >> 16) } else { step }
}

/// The square of a million cells, with five different delays.
pub fn workload() -> Workload {
    sized::<false>("cells-fire", 1000)
}

/// The same, with a delay of its own for each step.
pub fn rough_workload() -> Workload {
    sized::<true>("cells-fire-rough", 1000)
}

fn sized<const ROUGH: bool>(name: &str, side: usize) -> Workload {
    let contestants = vec![
        Contestant::generated(move || space::<ROUGH>(side)),
        Contestant::yardstick("hand-written", move || by_hand::build::<ROUGH>(side)).target(1.5),
    ];
    let events = Some((side * side - 1) as u64);
    Workload { name: name.into(), events, contestants, ..Workload::default() }
}

/// A cell's state is the time at which it caught fire, in milliseconds.
#[derive(Model)]
struct Fire<const ROUGH: bool> {
    side: usize,
}

impl<const ROUGH: bool> Rule for Fire<ROUGH> {
    type State = u32;
    const NEIGHBOURS: &[[i32; 2]] = &UPWIND_FIRST;
    const INERTIAL: bool = true;

    fn grid(&self) -> Grid<u32> {
        Grid::bounded([self.side; 2], NEVER)
    }

    fn initial(&self, at: [usize; 2], _: &mut Stream) -> u32 {
        if at == [self.side / 2; 2] { 0 } else { NEVER }
    }

    fn next(&self, cell: &mut Cell<Self>) -> Option<(u32, Duration)> {
        if *cell.state() != NEVER {
            return None;
        }
        let (lit, step) = cell.neighbours().zip(STEPS).find(|&(&lit, _)| lit != NEVER)?;
        let delay = delay::<ROUGH>(*lit, step);
        Some((lit + delay, Duration::from_millis(delay.into())))
    }
}

fn space<const ROUGH: bool>(side: usize) -> Run {
    generated(Space::new(Fire::<ROUGH> { side }).with_threads(1), Time::INFINITY, |sim| Outcome {
        events: sim.statistics().expect("a space's statistics do not panic").changes,
        result: sim.model().states().map(|&lit| u64::from(lit)).sum::<u64>() as f64,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn contestants_agree() {
        super::sized::<false>("smooth", 70).verify().unwrap();
        super::sized::<true>("rough", 70).verify().unwrap();
    }
}
