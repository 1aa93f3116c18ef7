use devs_core::prelude::*;
use devs_ode::Solver;
use ui_tests::*;

#[derive(Model, Clone, Default)]
pub struct Tank {
    solver: Solver,
    level: u32,
}

#[atomic(continuous)]
impl Tank {
    #[derivative(level)]
    //~^ `u32` cannot have a derivative
    fn inflow(&self) -> f64 {
        1.0
    }
}

fn main() {
    simulate::<Tank>();
}
