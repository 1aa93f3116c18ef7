use devs_core::prelude::*;
use devs_ode::Solver;
use ui_tests::*;

#[derive(Model, Clone, Default)]
pub struct Tank {
    solver: Solver,
    level: f64,
}

#[atomic]
impl Tank {
    #[derivative(level)]
    //~^ only a continuous model has derivatives
    fn inflow(&self) -> f64 {
        1.0
    }

    #[when(self.level >= 2.0)]
    fn drain(&mut self) {
        self.level = 0.0;
    }
}

fn main() {
    simulate::<Tank>();
}
