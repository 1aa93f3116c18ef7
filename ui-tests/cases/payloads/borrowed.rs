use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(line: &str)]
//~^ String
pub struct Counter;

#[atomic]
impl Counter {
    #[on(line)]
    fn count(&mut self, _line: &str) {}
}

fn main() {
    simulate::<Counter>();
}
