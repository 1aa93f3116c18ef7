use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Tank;

#[atomic(update)]
impl Tank {
    fn update(&mut self, _inbox: &TankInbox) -> DenseTime { DenseTime::INFINITY }
}

coupled! {
    #[parallel]
    pub struct Plant {
        components { generator: Generator, tank: Tank }
        //~^ needs super-dense time
        couplings { generator.job -> tank.job; }
    }
}

fn main() {
    simulate::<Plant>();
}
