use devs_core::prelude::*;

pub struct Clock;

#[atomic]
impl Clock {
//~^ has an `#[atomic]` impl but no `#[derive(Model)]`
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }

    fn internal(&mut self) {}

    #[on(reset)]
    fn reset(&mut self, _: ()) {}
}

coupled! {
    pub struct Shop {
        inputs { reset: () }
        components { clock: Clock }
        couplings { self.reset -> clock.reset; }
    }
}

fn program<M: Model + Construct>() {}

fn main() {
    program::<Shop>();
    Simulation::new(Clock).unwrap().run_until(Time::INFINITY).unwrap();
}
