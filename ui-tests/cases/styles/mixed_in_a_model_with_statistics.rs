use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic(handlers)]
impl Clock {
    fn init(&mut self) {}
    //~^ `init` belongs to the textbook style

    #[statistic]
    fn ticks(&self) -> u32 { 0 }
}

coupled! {
    #[permit(unconnected)]
    pub struct Shop {
        components { clock: Clock }
        statistics { ticks: u32 = clock.ticks }
    }
}

fn main() {
    simulate::<Shop>();
}
