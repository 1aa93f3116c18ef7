use devs_core::prelude::*;
use devs_ode::Solver;
use ui_tests::*;

#[derive(Model, Clone, Default)]
pub struct Tank {
    solver: Solver,
    level: [f64; 3],
}

#[atomic(continuous)]
impl Tank {
    #[derivative(level)]
    //~^ cannot have a derivative of the type `[f64; 2]`
    fn inflow(&self) -> [f64; 2] {
        [1.0; 2]
    }
}

fn main() {
    simulate::<Tank>();
}
