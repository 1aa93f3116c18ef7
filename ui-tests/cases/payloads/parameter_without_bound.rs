use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(item: T)]
//~^ `T: Message`
pub struct Store<T>(Vec<T>);

#[atomic]
impl<T> Store<T> {
    #[on(item)]
    fn keep(&mut self, item: T) {
        self.0.push(item);
    }
}

fn main() {
    simulate::<Store<u32>>();
}
