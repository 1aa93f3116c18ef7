use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: u32, _cx: Context) {}
    //~^ `cx: &mut Context`
}

fn main() {
    simulate::<Counter>();
}
