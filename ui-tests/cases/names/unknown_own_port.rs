use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        inputs { job: u32 }
        components { sink: Sink }
        couplings { self.jobs -> sink.job; }
        //~^ did you mean `job`?
    }
}

fn main() {
    simulate::<Shop>();
}
