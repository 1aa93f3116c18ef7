use devs_core::prelude::*;

#[derive(Model)]
pub struct Counter {
    #[statistic]
    served: Count,
}

#[atomic]
impl Counter {
    #[statistic]
    fn served(&self) -> u64 { self.served.total() }
    //~^ the statistic `served` is declared twice
}

fn main() {}
