use devs_core::prelude::*;

#[derive(Model, Default)]
pub struct Clock;

impl Clock {
    pub fn time_advance(&self) -> Duration { Duration::from_secs(1) }
    pub fn internal(&mut self) {}
}

fn main() {
    let _ = Simulation::new(Clock);
    //~^ an `#[atomic]` impl
}
