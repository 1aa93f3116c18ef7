use devs_core::prelude::*;
use ui_tests::*;

fn label(job: u64) -> String {
    format!("job {job}")
}

coupled! {
    pub struct Shop {
        components { generator: Generator, printer: Printer }
        couplings { generator.job -> printer.line via label; }
        //~^ u64
    }
}

fn main() {
    simulate::<Shop>();
}
