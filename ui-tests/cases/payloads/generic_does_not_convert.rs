use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Line<T: Message> {
        components { #[permit(unfed)] relay: Relay<T>, sink: Sink }
        couplings { relay.done -> sink.job; }
        //~^ `T` to a port that takes `u32`
    }
}

fn main() {
    simulate::<Line<u32>>();
}
