//! Runs contestants in turn, checks what they compute and reports their times.

mod chart;
mod command;
mod measure;
mod summary;
mod table;

pub use command::main;
pub use measure::{Spread, timed};

use devs_core::time::{Nanos, Time};
use devs_core::{Model, Simulation};

const CLASSIC: &str = "classic";

/// What a run computed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// Internal transitions, or what stands for them in a program that has none.
    pub events: u64,
    /// A figure that depends on the whole run. Each workload says which.
    pub result: f64,
}

impl std::iter::Sum for Outcome {
    fn sum<I: Iterator<Item = Self>>(shares: I) -> Self {
        shares.fold(Self::default(), |sum, share| Self {
            events: sum.events + share.events,
            result: sum.result + share.result,
        })
    }
}

/// A simulator that is built and ready to run once. Dropping it is not timed.
pub type Run = Box<dyn FnMut() -> Outcome>;

/// Builds the generated simulator of `model`. The run lasts until `end`, and then asks `outcome`.
///
/// # Panics
/// If the model is refused or its run fails.
pub fn generated<M: Model<Base = Nanos> + 'static>(
    model: M,
    end: Time,
    outcome: impl Fn(&Simulation<M>) -> Outcome + 'static,
) -> Run {
    let mut sim = Simulation::new(model).expect("a benchmark's model is sound");
    Box::new(move || {
        sim.run_until(end).expect("a benchmark's run succeeds");
        outcome(&sim)
    })
}

/// Who wrote a contestant, which decides how it is compared with the generated simulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The simulator that the others are compared with.
    Generated,
    /// A program that the generated one should keep up with. The ratio is generated over this.
    Yardstick,
    /// A general simulator that the generated one should beat. The ratio is this over generated.
    Rival,
}

/// One implementation of a workload.
pub struct Contestant {
    /// Its name in the table and on the command line.
    pub name: &'static str,
    /// Builds the model and its simulator.
    pub build: Box<dyn Fn() -> Run>,
    role: Role,
    target: Option<f64>,
}

impl Contestant {
    fn new(name: &'static str, role: Role, build: impl Fn() -> Run + 'static) -> Self {
        Self { name, build: Box::new(build), role, target: None }
    }

    /// The simulator that the macros generate.
    pub fn generated(build: impl Fn() -> Run + 'static) -> Self {
        Self::new("generated", Role::Generated, build)
    }

    /// See [`Role::Yardstick`].
    pub fn yardstick(name: &'static str, build: impl Fn() -> Run + 'static) -> Self {
        Self::new(name, Role::Yardstick, build)
    }

    /// The same model under Classic DEVS, which Parallel DEVS should keep up with.
    pub fn classic(build: impl Fn() -> Run + 'static) -> Self {
        Self::yardstick(CLASSIC, build).target(1.25)
    }

    /// See [`Role::Rival`].
    pub fn rival(name: &'static str, build: impl Fn() -> Run + 'static) -> Self {
        Self::new(name, Role::Rival, build)
    }

    /// Sets the ratio to aim for: a ceiling for a yardstick, a floor for a rival.
    pub fn target(self, ratio: f64) -> Self {
        Self { target: Some(ratio), ..self }
    }
}

/// A model at one size, and everyone who simulates it.
#[derive(Default)]
pub struct Workload {
    /// Its name in the table and on the command line.
    pub name: String,
    /// The number of events, where it is known beforehand.
    pub events: Option<u64>,
    /// The result, where it is known beforehand.
    pub result: Option<f64>,
    /// How far a result may be off. Peers that keep time in floating point round differently.
    pub tolerance: f64,
    /// A smaller workload, and how many times its cost per event this one may take.
    pub scales_from: Option<(String, f64)>,
    /// The implementations.
    pub contestants: Vec<Contestant>,
}

impl Workload {
    /// Checks an outcome against the known figures, or else against `first`, an earlier outcome.
    ///
    /// # Errors
    /// A message that names the contestant and gives both outcomes.
    pub fn check(&self, contestant: &str, outcome: Outcome, first: Outcome) -> Result<(), String> {
        let events = self.events.unwrap_or(first.events);
        let result = self.result.unwrap_or(first.result);
        if outcome.events == events && (outcome.result - result).abs() <= self.tolerance {
            return Ok(());
        }
        Err(format!(
            "{}: {contestant} gave {} events and the result {}, not {events} and {result}",
            self.name, outcome.events, outcome.result
        ))
    }

    /// Runs every contestant once, checks them all and returns the outcome.
    ///
    /// # Errors
    /// The first disagreement.
    pub fn verify(&self) -> Result<Outcome, String> {
        measure::measure(std::slice::from_ref(self), 1, |_| {}).map(|results| results[0].outcome)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn giving(events: u64, result: f64) -> impl Fn() -> Run {
        move || Box::new(move || Outcome { events, result })
    }

    fn duel(events: u64, result: f64) -> Workload {
        let contestants = vec![
            Contestant::generated(giving(10, 1.0)),
            Contestant::rival("other", giving(events, result)),
        ];
        Workload { name: "duel".into(), tolerance: 0.01, contestants, ..Workload::default() }
    }

    #[test]
    fn contestants_must_agree() {
        assert_eq!(duel(10, 1.005).verify(), Ok(Outcome { events: 10, result: 1.0 }));
        assert!(duel(11, 1.0).verify().unwrap_err().starts_with("duel: other gave 11 events"));
        assert!(duel(10, 1.02).verify().is_err());
        assert!(duel(10, f64::NAN).verify().is_err());
    }

    #[test]
    fn agreeing_on_a_wrong_figure_is_not_enough() {
        assert!(Workload { events: Some(9), ..duel(10, 1.0) }.verify().is_err());
        assert!(Workload { result: Some(2.0), ..duel(10, 1.0) }.verify().is_err());
    }
}
