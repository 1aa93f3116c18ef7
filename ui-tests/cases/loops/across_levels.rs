use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Wrap {
        inputs { job: u32 }
        outputs { done: u32 }
        components { inner: Relay }
        couplings {
            self.job -> inner.job;
            inner.done -> self.done;
        }
    }
}

coupled! {
    pub struct Shop {
        components { wrap: Wrap, outer: Relay }
        couplings {
            wrap.done -> outer.job;
            outer.done -> wrap.job;
            //~^ zero-delay loop: wrap.inner -> outer -> wrap.inner
        }
    }
}

fn main() {
    simulate::<Shop>();
}
