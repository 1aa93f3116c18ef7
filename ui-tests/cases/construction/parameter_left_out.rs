use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Signal {
    #[parameter]
    green: Duration,
    #[parameter]
    red: Duration,
}

#[atomic]
impl Signal {}

coupled! {
    #[permit(unconnected)]
    pub struct Junction {
        components { signal: Signal { red: Duration::from_secs(9) } }
        //~^ the component `signal` needs a value for `green`
    }
}

fn main() {
    simulate::<Junction>();
}
