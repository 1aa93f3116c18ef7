use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(lane_1: u32, lane1: u32)]
//~^ `lane_1` and `lane1` both give the name `Lane1`
#[output(out_1: u32, out1: u32)]
//~^ `out_1` and `out1` both give the name `Out1`
pub struct Merge;

#[atomic(handlers)]
impl Merge {
    #[on(lane_1)]
    fn first(&mut self, _job: u32) -> Duration { Duration::from_secs(1) }

    #[on(lane1)]
    fn second(&mut self, _job: u32) -> Duration { Duration::from_secs(1) }

    fn planned(&mut self, out: &mut impl MergeOutbox) -> Duration {
        out.out_1(1);
        out.out1(2);
        Duration::INFINITY
    }
}

fn main() {
    simulate::<Merge>();
}
