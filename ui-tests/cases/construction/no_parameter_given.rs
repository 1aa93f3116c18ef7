use devs_core::prelude::*;

#[derive(Model)]
pub struct Signal {
    #[parameter]
    green: Duration,
}

#[atomic]
impl Signal {}

coupled! {
    #[permit(unconnected)]
    pub struct Junction {
        components { signal: Signal }
    }
}

fn run<M: Construct>() {}

fn main() {
    run::<Junction>();
    //~^ its component `signal` has a parameter with no value
}
