use devs_core::prelude::*;

#[atomic]
//~^ `#[atomic]` belongs on an impl
#[derive(Model)]
pub struct Clock;

fn main() {}
