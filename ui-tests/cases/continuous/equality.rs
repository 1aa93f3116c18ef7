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

    #[when(self.level == 2.0)]
    //~^ without ever equalling it
    fn drain(&mut self) {
        self.level = 0.0;
    }
}

fn main() {
    simulate::<Tank>();
}
