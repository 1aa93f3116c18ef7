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
    fn inflow(&self, cx: &mut Context) -> f64 {
        //~^ can take only the time
        cx.rng().uniform()
    }
}

fn main() {
    simulate::<Tank>();
}
