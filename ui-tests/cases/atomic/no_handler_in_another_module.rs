use devs_core::prelude::*;
use ui_tests::*;

mod store {
    #[derive(devs_core::Model)]
    #[input(item: T, reset: ())]
    pub struct Store<T: devs_core::Message>(Vec<T>);
}

#[atomic]
impl<T: Message> store::Store<T> {
//~^ the input port `reset` of `Store` has no handler
    #[on(item)]
    fn keep(&mut self, _item: T) {}
}

fn main() {
    simulate::<store::Store<u32>>();
}
