use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[time_base(u64)]
//~^ not a time base
pub struct Gate;

#[atomic]
impl Gate {}

fn main() {
    simulate::<Gate>();
}
