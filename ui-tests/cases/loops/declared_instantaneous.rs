use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model, Default)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Echo {
    delay: Duration,
}

#[atomic(handlers, instantaneous)]
impl Echo {
    #[on(job)]
    fn hear(&mut self, _job: u32) -> Duration { self.delay }

    fn planned(&mut self, out: &mut impl EchoOutbox) -> Duration {
        out.done(1);
        Duration::INFINITY
    }
}

coupled! {
    pub struct Shop {
        components { echo: Echo, relay: Relay }
        couplings {
            echo.done -> relay.job;
            relay.done -> echo.job via |job| job + 1;
            //~^ echo -> relay -> echo
        }
    }
}

fn main() {
    simulate::<Shop>();
}
