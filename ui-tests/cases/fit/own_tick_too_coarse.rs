use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[resolution(Picos)]
//~^ `Gate` needs a tick of 1ps or finer
pub struct Gate;

#[atomic]
impl Gate {}

coupled! {
    #[permit(unconnected)]
    pub struct Chip {
        components { gate: Gate }
    }
}

fn main() {
    simulate::<Chip>();
}
