use devs_core::prelude::*;
use ui_tests::*;

#[derive(Message)]
pub struct Job(u32);

#[derive(Model)]
#[input(job: Job)]
//~^ needs both derives
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: Job) {}
}

fn main() {
    simulate::<Counter>();
}
