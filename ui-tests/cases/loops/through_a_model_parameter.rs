use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Ring<M: Model> {
        inputs { job: u32 }
        components { relay: Relay, inner: M }
        couplings {
            self.job -> relay.job;
            relay.done -> inner.job;
            inner.done -> relay.job;
        }
    }
}

coupled! {
    pub struct Shop {
        components { generator: Generator, ring: Ring<Relay> }
        //~^ ring.relay -> ring.inner -> ring.relay
        couplings { generator.job -> ring.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
