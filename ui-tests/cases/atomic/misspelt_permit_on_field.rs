use devs_core::{prelude::*, statistics::Collector};
use ui_tests::*;

#[derive(Collector)]
pub struct Books {
    #[permit(never_fires)]
    //~^ cannot be permitted here
    pub wait: Tally,
}

#[derive(Model)]
pub struct Desk {
    #[permit(unsavd)]
    //~^ did you mean `unsaved`?
    pub table: Vec<u32>,
}

#[atomic]
impl Desk {}

fn main() {
    simulate::<Desk>();
}
