use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model, Clone, Default)]
pub struct Tank {
    level: f64,
}

#[atomic(continuous)]
impl Tank {
    //~^ does not have a field named `solver`
    #[derivative(level)]
    fn inflow(&self) -> f64 {
        1.0
    }
}

fn main() {
    simulate::<Tank>();
}
