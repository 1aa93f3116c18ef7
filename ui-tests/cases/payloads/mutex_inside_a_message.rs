use std::sync::{Arc, Mutex};

use devs_core::prelude::*;
use ui_tests::*;

#[derive(Message, Clone)]
pub struct Job {
    id: u32,
    log: Arc<Mutex<String>>,
    //~^ cannot be sent as a message
}

coupled! {
    pub struct Shop {
        inputs { job: Job }
        components { relay: Relay<Job> }
        couplings { self.job -> relay.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
