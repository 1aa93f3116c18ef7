use devs_core::prelude::*;
use ui_tests::*;

#[derive(Message, Clone)]
struct Job(u32);

#[derive(Model)]
#[input(job: Job)]
//~^ private
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: Job) {}
}

fn main() {
    simulate::<Counter>();
}
