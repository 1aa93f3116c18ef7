use devs_core::prelude::*;
use devs_ode::Solver;
use ui_tests::*;

#[derive(Model, Clone, Default)]
pub struct Tank {
    solver: Solver,
    level: f64,
    heat: f64,
}

#[atomic(continuous)]
impl Tank {
    #[derivative(level, heat)]
    fn inflow(&self) -> f64 {
        //~^ must return as many rates
        1.0
    }
}

fn main() {
    simulate::<Tank>();
}
