use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(lane[2]: u32)]
pub struct Merge;

#[atomic]
impl Merge {
    #[on(lane)]
    fn take(&mut self, _lane: usize, _job: u32) {}
}

coupled! {
    pub struct Shop {
        components { generator: Generator, merge: Merge }
        couplings { generator.job -> merge.lane[*]; }
        //~^ `generator.job` reaches `merge` 2 times
    }
}

fn main() {
    simulate::<Shop>();
}
