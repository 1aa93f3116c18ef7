use std::{cell::RefCell, rc::Rc};

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            relay: Relay<Rc<RefCell<u32>>>,
            //~^ cannot be sent as a message
            sink: Sink,
        }
        couplings { relay.done -> sink.job via |cell| *cell.borrow(); }
    }
}

fn main() {
    simulate::<Shop>();
}
