use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model, Default)]
#[input(job: u32)]
#[output(taken: u32, done: u32)]
pub struct Desk;

#[atomic(handlers)]
impl Desk {
    #[on(job)]
    fn take(&mut self, job: u32, out: &mut impl DeskOutbox) -> Duration {
        out.taken(job);
        Duration::from_secs(1)
    }

    fn planned(&mut self, out: &mut impl DeskOutbox) -> Duration {
        out.done(1);
        Duration::INFINITY
    }
}

coupled! {
    pub struct Legal {
        components { desk: Desk, relay: Relay }
        couplings {
            desk.done -> relay.job;
            relay.done -> desk.job;
        }
    }

    pub struct Shop {
        components { desk: Desk, relay: Relay }
        couplings {
            desk.taken -> relay.job;
            relay.done -> desk.job;
            //~^ desk -> relay -> desk
        }
    }
}

fn main() {}
