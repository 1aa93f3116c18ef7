use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { #[permit(unfed)] router: Router, sink: Sink }
        couplings { router.to[4] -> sink.job; }
        //~^ `to[4]` is out of range
    }
}

fn main() {
    simulate::<Shop>();
}
