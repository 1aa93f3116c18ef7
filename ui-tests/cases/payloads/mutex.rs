use std::sync::{Arc, Mutex};

use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(list: Arc<Mutex<Vec<u32>>>)]
//~^ `Arc<Mutex<Vec<u32>>>`, which cannot be sent as a message
pub struct Reader;

#[atomic]
impl Reader {
    #[on(list)]
    fn read(&mut self, _list: Arc<Mutex<Vec<u32>>>) {}
}

fn main() {
    simulate::<Reader>();
}
