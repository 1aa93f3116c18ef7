//! Interleaved timing.

use super::{Contestant, Outcome, Role, Workload};
use cpu_time::ThreadTime;

/// Returns what `work` returns and the seconds of processor time that this thread spent on it.
/// Unlike the wall clock, that leaves out the moments when another program had the core.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    let value = work();
    (value, start.elapsed().as_secs_f64())
}

/// The median and the extremes of some measurements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    /// The smallest.
    pub low: f64,
    /// The median.
    pub median: f64,
    /// The largest.
    pub high: f64,
}

impl Spread {
    /// # Panics
    /// If there are no values.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut sorted: Vec<f64> = values.into_iter().collect();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len() - 1;
        let median = sorted[last / 2].midpoint(sorted[last.div_ceil(2)]);
        Self { low: sorted[0], median, high: sorted[last] }
    }
}

/// One contestant's times, an entry per round.
pub(super) struct Times<'a> {
    pub contestant: &'a Contestant,
    pub build_seconds: Vec<f64>,
    pub nanos_per_event: Vec<f64>,
}

impl Times<'_> {
    /// Nanoseconds per event.
    pub fn median(&self) -> f64 {
        Spread::of(self.nanos_per_event.iter().copied()).median
    }

    /// Divides round by round, so that a slow spell of the machine cancels out.
    pub fn over(&self, other: &Self) -> Spread {
        Spread::of(self.nanos_per_event.iter().zip(&other.nanos_per_event).map(|(a, b)| a / b))
    }
}

/// Everything measured on one workload.
pub(super) struct Results<'a> {
    pub workload: &'a Workload,
    pub outcome: Outcome,
    pub times: Vec<Times<'a>>,
}

impl<'a> Results<'a> {
    fn new(workload: &'a Workload) -> Self {
        let times = workload.contestants.iter().map(|contestant| Times {
            contestant,
            build_seconds: Vec::new(),
            nanos_per_event: Vec::new(),
        });
        Self { workload, outcome: Outcome::default(), times: times.collect() }
    }

    pub fn generated(&self) -> Option<&Times<'a>> {
        self.times.iter().find(|times| times.contestant.role == Role::Generated)
    }

    fn play(&mut self, round: usize) -> Result<(), String> {
        let count = self.times.len();
        for turn in 0..count {
            // Each round starts with the next contestant, so that nobody always goes first.
            let times = &mut self.times[(round + turn) % count];
            let (mut run, build_seconds) = timed(&times.contestant.build);
            let (outcome, run_seconds) = timed(&mut run);
            if (round, turn) == (0, 0) {
                self.outcome = outcome;
            }
            self.workload.check(times.contestant.name, outcome, self.outcome)?;
            times.build_seconds.push(build_seconds);
            times.nanos_per_event.push(run_seconds * 1e9 / outcome.events as f64);
        }
        Ok(())
    }
}

/// Runs every contestant of every workload once per round, and stops at the first wrong outcome.
pub(super) fn measure(
    workloads: &[Workload],
    rounds: usize,
    mut round_begins: impl FnMut(usize),
) -> Result<Vec<Results<'_>>, String> {
    let mut all: Vec<_> = workloads.iter().map(Results::new).collect();
    for round in 0..rounds {
        round_begins(round);
        all.iter_mut().try_for_each(|results| results.play(round))?;
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spread_of_odd_and_even_counts() {
        assert_eq!(Spread::of([9.0, 1.0, 2.0]), Spread { low: 1.0, median: 2.0, high: 9.0 });
        assert_eq!(Spread::of([4.0, 1.0, 2.0, 8.0]).median, 3.0);
    }
}
