use devs_core::prelude::*;
use ui_tests::*;

pub trait Job: Message {}
impl Job for u8 {}

coupled! {
    pub struct Line<T: Job> {
        inputs { job: T }
        components { relay: Relay<T> }
        couplings { self.job -> relay.jbo; }
        //~^ `relay` has no input port `jbo`
    }
}

fn main() {}
