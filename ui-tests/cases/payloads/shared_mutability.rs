use std::{cell::RefCell, rc::Rc, sync::{Arc, atomic::AtomicU32}};

use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(cell: Rc<RefCell<u32>>)]
//~^ `Rc<RefCell<u32>>`
#[output(count: Vec<(u8, Arc<AtomicU32>)>)]
//~^ `Vec<(u8, Arc<AtomicU32>)>`
#[output(address: *mut u32)]
//~^ `*mut u32`
pub struct Leak(Rc<RefCell<u32>>);

#[atomic(handlers)]
impl Leak {
    fn planned(&mut self, out: &mut impl LeakOutbox) -> Duration {
        out.cell(self.0.clone());
        Duration::INFINITY
    }

    fn initialize(&mut self) -> Duration { Duration::ZERO }
}

coupled! {
    pub struct Shop {
        components { leak: Leak, sink: Sink }
        couplings { leak.cell -> sink.job via |cell| *cell.borrow(); }
    }
}

fn main() {
    simulate::<Shop>();
}
