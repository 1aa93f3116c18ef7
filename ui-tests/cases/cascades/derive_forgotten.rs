use devs_core::prelude::*;
use ui_tests::*;

pub struct Clock;

#[atomic]
//~^ has an `#[atomic]` impl but no `#[derive(Model)]`
impl Clock {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }

    fn internal(&mut self) {}
}

coupled! {
    #[permit(unconnected)]
    pub struct Shop {
        components { clock: Clock }
    }
}

fn main() {
    simulate::<Shop>();
}
