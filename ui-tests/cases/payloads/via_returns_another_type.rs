use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, a: Printer, b: Printer }
        couplings {
            generator.job -> a.line via |job| job + 1;
            //~^ `u32` to a port that takes `String`
            generator.job -> b.line via |job| job.checked_sub(1);
            //~^ `u32` to a port that takes `String`
        }
    }
}

fn main() {
    simulate::<Shop>();
}
