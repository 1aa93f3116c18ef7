use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Tank;

#[atomic(update)]
impl Tank {}
//~^ has no `update`

fn main() {
    simulate::<Tank>();
}
