use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(lane[width * 2]: u32)]
//~^ write `self.width`
pub struct Merge {
    width: usize,
}

#[atomic]
impl Merge {
    fn external(&mut self, _inbox: &MergeInbox) {}
}

fn main() {
    simulate::<Merge>();
}
