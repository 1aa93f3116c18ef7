use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[time_base(Picos)]
#[input(job: u32)]
pub struct Gate;

#[atomic]
impl Gate {
    #[on(job)]
    fn open(&mut self, _job: u32) {}
}

coupled! {
    pub struct Chip {
        components { generator: Generator, gate: Gate }
        //~^ `gate` counts time in `Picos`, but `Chip` counts it in `Nanos`
        couplings { generator.job -> gate.job; }
    }
}

fn main() {
    simulate::<Chip>();
}
