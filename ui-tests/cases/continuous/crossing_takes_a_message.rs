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

    #[when(self.level >= 2.0)]
    fn drain(&mut self, amount: f64) {
        //~^ the simulator cannot give it
        self.level = amount;
    }
}

fn main() {
    simulate::<Tank>();
}
