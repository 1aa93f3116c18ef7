use devs_core::prelude::*;

/// Ticks at a fixed period, on any time base.
#[derive(Model)]
#[time_base(B)]
#[output(tick: u64)]
pub struct Clock<B: TimeBase> {
    /// The time between ticks.
    #[parameter]
    period: DurationIn<B>,
    /// Stops the run at this tick.
    #[parameter(default = None)]
    last: Option<u64>,
    #[watch]
    number: u64,
    counted: Count,
}

#[atomic]
impl<B: TimeBase> Clock<B> {
    fn time_advance(&self) -> DurationIn<B> {
        self.period
    }

    fn output(&self, out: &mut impl ClockOutbox<B>) {
        out.tick(self.number + 1);
    }

    fn internal(&mut self, cx: &mut Context<B>) {
        self.number += 1;
        self.counted.increment();
        if self.last == Some(self.number) {
            cx.stop();
        }
    }

    /// The ticks since the warm-up.
    #[statistic]
    fn ticks(&self) -> u64 {
        self.counted.total()
    }
}
