use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        generator: Generator,
        //~^ components
        sink: Sink,
    }
}

fn main() {
    simulate::<Shop>();
}
