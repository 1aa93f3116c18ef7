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
    fn inflow(&self) -> f64 {
        1.0
    }

    #[time_average]
    fn mean(&self) -> String {
        //~^ cannot be averaged
        self.level.to_string()
    }
}

fn main() {
    simulate::<Tank>();
}
