use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(lane[2]: u32)]
pub struct Merge;

#[atomic]
impl Merge {
    #[on(lane)]
    fn take(&mut self, _lane: u32, _job: u32) {}
    //~^ the index of a port array is a `usize`, not `u32`
}

fn main() {
    simulate::<Merge>();
}
