use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Ring<T: Message> {
        inputs { job: T }
        components { a: Relay<T>, b: Relay<T> }
        couplings {
            self.job -> a.job;
            a.done -> b.job;
            b.done -> a.job;
        }
    }
}

coupled! {
    pub struct Shop {
        components { generator: Generator, ring: Ring<u32> }
        //~^ ring.a -> ring.b -> ring.a
        couplings { generator.job -> ring.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
