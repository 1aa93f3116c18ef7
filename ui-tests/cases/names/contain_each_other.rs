use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Town {
        inputs { job: u32 }
        components { shops: Vec<Shop> }
        couplings { self.job -> shops[*].job; }
    }
}

coupled! {
    pub struct Shop {
        inputs { job: u32 }
        components { town: Town }
        //~^ Shop -> Town -> Shop
        couplings { self.job -> town.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
