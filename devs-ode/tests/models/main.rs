//! Continuous models against formulas and published values.

mod branches;
mod crossings;
mod events;
mod failures;
mod reading;
mod solutions;

use devs_core::prelude::*;
use devs_ode::Solver;

fn solvers() -> [Solver; 3] {
    [Solver::automatic(), Solver::explicit(), Solver::implicit()]
}

fn at(seconds: f64) -> Time {
    Time::from_secs_f64(seconds)
}

/// What a model sends before `end`, with the times in seconds.
fn outputs<M: Model>(simulation: &mut Simulation<M>, end: f64) -> Vec<(f64, M::Output)> {
    let mut sent = Vec::new();
    let keep = |time: TimeIn<M::Base>, output| sent.push((time.as_secs_f64(), output));
    simulation.run_until_with(TimeIn::from_secs_f64(end), keep).unwrap();
    sent
}

fn times<M: Model>(model: M, end: f64) -> Vec<f64> {
    outputs(&mut Simulation::new(model).unwrap(), end).into_iter().map(|(time, _)| time).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], error: f64) {
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() <= error;
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?} is not within {error} of {expected:?}"
    );
}

/// One variable, whose derivative and threshold a test gives as functions of time and value.
#[derive(Model, Clone)]
#[input(set: f64)]
#[output(crossed: f64)]
struct Scalar {
    solver: Solver,
    #[watch]
    #[statistic]
    x: f64,
    #[permit(unsaved)]
    rate: fn(f64, f64) -> f64,
    #[permit(unsaved)]
    excess: fn(f64, f64) -> f64,
}

impl Scalar {
    fn new(x: f64, rate: fn(f64, f64) -> f64, excess: fn(f64, f64) -> f64) -> Self {
        Self { solver: Solver::default(), x, rate, excess }
    }
}

#[atomic(continuous)]
impl Scalar {
    #[derivative(x)]
    fn change(&self, t: f64) -> f64 {
        (self.rate)(t, self.x)
    }

    #[when((self.excess)(t, self.x) >= 0.0)]
    fn cross(&mut self, out: &mut impl ScalarOutbox) {
        out.crossed(self.x);
    }

    #[on(set)]
    fn set(&mut self, x: f64) {
        self.x = x;
    }

    #[time_average]
    fn mean(&self) -> f64 {
        self.x
    }
}

#[derive(Model, Clone)]
#[time_base(B)]
#[output(impact: f64)]
struct Ball<B: TimeBase> {
    solver: Solver,
    height: f64,
    speed: f64,
    floor: f64,
    kept: f64,
    /// It comes to rest at a slower impact.
    slowest: f64,
    is_resting: bool,
    base: std::marker::PhantomData<B>,
}

impl<B: TimeBase> Ball<B> {
    fn new(solver: Solver, slowest: f64) -> Self {
        let base = std::marker::PhantomData;
        Self {
            solver,
            height: 10.0,
            speed: 0.0,
            floor: 0.0,
            kept: 0.8,
            slowest,
            is_resting: false,
            base,
        }
    }
}

#[atomic(continuous)]
impl<B: TimeBase> Ball<B> {
    #[derivative(height, speed)]
    fn fall(&self) -> (f64, f64) {
        (self.speed, if self.is_resting { 0.0 } else { -9.81 })
    }

    #[when(self.height <= self.floor)]
    fn bounce(&mut self, out: &mut impl BallOutbox<B>) {
        out.impact(-self.speed);
        self.is_resting = -self.speed < self.slowest;
        self.speed *= if self.is_resting { 0.0 } else { -self.kept };
    }
}
