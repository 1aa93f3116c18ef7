//! CD++'s built-in source of events.

use devs_core::{prelude::*, random::Distribution};

/// Sends `initial` at time 0, and then a value that is `increment` larger after each gap.
#[derive(Model, Clone, Debug)]
#[input(#[optional] stop: f64)]
#[output(out: f64)]
pub struct Generator {
    /// The seconds between two values are the absolute value of a draw from this.
    #[parameter(default = Distribution::constant(1.0))]
    pub gap: Distribution,
    /// The first value.
    #[parameter(default = 0.0)]
    pub initial: f64,
    /// What each value adds to the one before.
    #[parameter(default = 1.0)]
    pub increment: f64,
    sent: u64,
}

#[atomic(handlers)]
impl Generator {
    fn initialize(&mut self) -> Duration {
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl GeneratorOutbox, cx: &mut Context) -> Duration {
        out.out(self.initial + self.increment * self.sent as f64);
        self.sent += 1;
        Duration::from_secs_f64(self.gap.sample(cx.rng()).abs())
    }

    #[on(stop)]
    fn halt(&mut self, _: f64) -> Duration {
        Duration::INFINITY
    }
}
