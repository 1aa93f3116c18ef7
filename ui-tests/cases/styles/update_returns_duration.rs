use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Tank;

#[atomic(update)]
impl Tank {
    fn update(&mut self) -> Duration { Duration::INFINITY }
    //~^ the next instant
}

fn main() {
    simulate::<Tank>();
}
