use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: T)]
pub struct Counter<T: Message>(Vec<T>);

#[atomic]
impl<T: Message> Counter<T> {
    #[on(jbo)]
    //~^ did you mean `job`?
    fn count(&mut self, _job: T) {}
}

fn main() {
    simulate::<Counter<u32>>();
}
