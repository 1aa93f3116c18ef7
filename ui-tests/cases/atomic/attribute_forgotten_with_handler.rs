use devs_core::prelude::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

impl Counter {
    #[on(job)]
    //~^ `#[atomic]`
    fn count(&mut self, _job: u32) {}
}

fn main() {}
