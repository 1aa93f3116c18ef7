use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[time_base(B)]
#[resolution(Micros)]
pub struct Gate<B: TimeBase>(DurationIn<B>);

#[atomic]
impl<B: TimeBase> Gate<B> {}

coupled! {
    #[time_base(Millis)]
    #[permit(unconnected)]
    pub struct Chip {
        components { gate: Gate<Millis> }
        //~^ the component `gate` of `Chip` has the type `Gate`, which needs a tick of 1us or finer
    }
}

fn main() {
    simulate::<Chip>();
}
