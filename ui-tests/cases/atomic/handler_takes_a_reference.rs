use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: &u32, _cx: &mut Context) {}
    //~^ `&u32`, but its port carries `u32`
}

fn main() {
    simulate::<Counter>();
}
