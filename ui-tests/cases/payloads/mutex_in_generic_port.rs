use std::sync::{Arc, Mutex};

use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(list: Arc<Mutex<T>>)]
//~^ cannot be sent as a message
pub struct Reader<T: Message>(Option<T>);

#[atomic]
impl<T: Message> Reader<T> {
    #[on(list)]
    fn read(&mut self, _list: Arc<Mutex<T>>) {}
}

fn main() {
    simulate::<Reader<u32>>();
}
