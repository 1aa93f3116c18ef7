use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    //~^ recursive types `Town` and `Shop`
    pub struct Town {
        inputs { job: u32 }
        components { shops: Shop }
        couplings { self.job -> shops.job; }
    }
}

coupled! {
    pub struct Shop {
        inputs { job: u32 }
        components { town: Town }
        couplings { self.job -> town.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
