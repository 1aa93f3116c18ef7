use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Tank;

#[atomic]
impl Tank {
    fn update(&mut self, _inbox: &TankInbox) -> DenseTime { DenseTime::INFINITY }
    //~^ `update` belongs to the update style
}

fn main() {
    simulate::<Tank>();
}
