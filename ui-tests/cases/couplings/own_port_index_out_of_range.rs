use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        inputs { lane[2]: u32 }
        components { sink: Sink }
        couplings { self.lane[2] -> sink.job; }
        //~^ `lane[2]` is out of range
    }
}

fn main() {
    simulate::<Shop>();
}
