use devs_core::prelude::*;
use ui_tests::*;

pub trait Item: Message {}
impl Item for u32 {}

#[derive(Model)]
#[input(item: T, reset: ())]
pub struct Store<T: Item>(Vec<T>);

#[atomic]
impl<T: Item> Store<T> {
//~^ the input port `reset` of `Store` has no handler
    #[on(item)]
    fn keep(&mut self, _item: T) {}
}

fn main() {
    simulate::<Store<u32>>();
}
