use devs_core::prelude::*;

#[derive(Model, Default)]
pub struct Desk {
    #[statistic]
    wait: Tally,
}

#[atomic]
impl Desk {
    #[statistic]
    fn served(&self) -> u64 { self.wait.count() }
}

coupled! {
    #[permit(unconnected)]
    pub struct Shop {
        components { desk: Desk }
        statistics { lost: u64 = desk.lost }
        //~^ it has `wait`, `served`
    }
}

fn main() {}
