use devs_core::prelude::*;
use ui_tests::*;

pub enum Light { Red, Green }

#[derive(Model)]
pub struct Signal {
    #[parameter]
    green: Duration,
    light: Light,
}

#[atomic]
impl Signal {}

coupled! {
    #[permit(unconnected)]
    pub struct Junction {
        components { signal: Signal { green: Duration::from_secs(9) } }
        //~^ `Signal` cannot be constructed from parameters
    }
}

fn main() {
    simulate::<Junction>();
}
