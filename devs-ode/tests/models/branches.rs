//! An `if` in a derivative, whose range is much narrower than the solver's steps would be.

use super::*;

/// A cart that moves at 1 m/s, but at a tenth of that through a metre of mud. It also has a
/// bucket, which catches a shower of half a second and a splash in each puddle.
#[derive(Model, Clone, Default)]
struct Cart {
    solver: Solver,
    position: f64,
    rain: f64,
    splashes: f64,
    roof: Option<f64>,
}

#[atomic(continuous)]
impl Cart {
    #[derivative(position)]
    fn speed(&self) -> f64 {
        // A comparison may be of any type, and may use up a variable.
        let loads = [self.rain, self.splashes].into_iter();
        if self.roof > Some(self.rain) || loads.sum::<f64>() > 100.0 {
            return 0.0;
        }
        if self.position as u64 > 5_000_000_000 {
            return 0.0;
        }
        if self.position > 300.0 && self.position < 301.0 { 0.1 } else { 1.0 }
    }

    #[derivative(rain)]
    fn shower(&self, t: f64) -> f64 {
        if let Some(share) = self.roof {
            return share;
        }
        if t < 700.0 {
            0.0
        } else if t < 700.5 {
            4.0
        } else {
            0.0
        }
    }

    #[derivative(splashes)]
    fn splash(&self) -> f64 {
        let to_puddle = (self.position - 850.0).abs();
        2.0 * if to_puddle < 0.25 { 3.0 } else { 0.0 }
    }
}

#[test]
fn no_step_passes_over_a_branch() {
    for solver in solvers() {
        let mut simulation = Simulation::new(Cart { solver, ..Cart::default() }).unwrap();
        simulation.run_until(at(1000.0)).unwrap();
        let cart = simulation.model();
        assert_near(&[cart.position, cart.rain, cart.splashes], &[991.0, 2.0, 3.0], 1e-3);
    }
}

#[derive(Model, Clone, Default)]
struct Relay {
    solver: Solver,
    x: f64,
}

#[atomic(continuous)]
impl Relay {
    #[derivative(x)]
    fn change(&self) -> f64 {
        if self.x > 1.0 { -1.0 } else { 1.0 }
    }
}

#[test]
fn branches_that_throw_a_variable_to_and_fro_are_an_error() {
    for solver in solvers() {
        let mut simulation = Simulation::new(Relay { solver, x: 0.0 }).unwrap();
        let error = simulation.run_until(at(10.0)).unwrap_err().to_string();
        assert!(error.contains("step has collapsed"), "{error}");
    }
}
