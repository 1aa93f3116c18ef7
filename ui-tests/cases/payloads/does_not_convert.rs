use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, printer: Printer }
        couplings { generator.job -> printer.line; }
        //~^ `u32` to a port that takes `String`
    }
}

fn main() {
    simulate::<Shop>();
}
