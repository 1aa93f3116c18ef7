use devs_core::prelude::*;
use devs_ode::Solver;
use ui_tests::*;

#[derive(Model, Clone, Default)]
pub struct Tank {
    solver: Solver,
    level: f64,
}

#[atomic(continuous)]
impl Tank {
    #[derivative(level)]
    fn inflow(&mut self) -> f64 {
        //~^ must take `&self`
        1.0
    }
}

fn main() {
    simulate::<Tank>();
}
