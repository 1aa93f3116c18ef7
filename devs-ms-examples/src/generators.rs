//! Three generators: the greeting one from Table 2 of Goldstein et al.'s DesignDEVS paper, and the
//! counting and random ones from Table 7 of their paper on conventions.
//!
//! Each declares the coarsest tick that it tolerates. The finest of those is a millisecond, so
//! the whole runs on `Millis`; on `Seconds` it would not compile.

use devs_core::prelude::*;

/// Says hello every eight minutes.
#[derive(Model, Default)]
#[time_base(Millis)]
#[resolution(Minutes)]
#[output(out: &'static str)]
pub struct GreetingGenerator {}

#[atomic]
impl GreetingGenerator {
    fn time_advance(&self) -> DurationIn<Millis> {
        DurationIn::from_mins(8)
    }

    fn output(&self, out: &mut impl GreetingGeneratorOutbox) {
        out.out("Hello");
    }

    fn internal(&mut self) {}
}

/// Sends 1, 2, 3 and so on, one every eight minutes.
#[derive(Model)]
#[time_base(Millis)]
#[resolution(Minutes)]
#[output(out: u64)]
pub struct CountingGenerator {
    #[initial(1)]
    #[watch]
    n: u64,
}

#[atomic]
impl CountingGenerator {
    fn time_advance(&self) -> DurationIn<Millis> {
        DurationIn::from_mins(8)
    }

    fn output(&self, out: &mut impl CountingGeneratorOutbox) {
        out.out(self.n);
    }

    fn internal(&mut self) {
        self.n += 1;
    }

    /// How many numbers it has sent.
    #[statistic]
    fn sent(&self) -> u64 {
        self.n - 1
    }
}

/// Counts too, but at exponential intervals with a mean of eight minutes.
///
/// No tick divides them all, so its resolution is a judgement.
#[derive(Model)]
#[time_base(Millis)]
#[resolution(Millis)]
#[output(out: u64)]
pub struct RandomGenerator {
    #[initial(1)]
    #[watch]
    n: u64,
    interval: DurationIn<Millis>,
    intervals: Tally,
}

#[atomic]
impl RandomGenerator {
    fn init(&mut self, cx: &mut Context<Millis>) {
        self.draw(cx.rng());
    }

    fn time_advance(&self) -> DurationIn<Millis> {
        self.interval
    }

    fn output(&self, out: &mut impl RandomGeneratorOutbox) {
        out.out(self.n);
    }

    fn internal(&mut self, cx: &mut Context<Millis>) {
        self.n += 1;
        self.intervals.add(self.interval);
        self.draw(cx.rng());
    }

    fn draw(&mut self, rng: &mut Stream) {
        self.interval = DurationIn::from_secs_f64(rng.exponential(480.0));
    }

    /// The seconds before each number sent.
    #[statistic]
    fn intervals(&self) -> Tally {
        self.intervals
    }
}

coupled! {
    /// A greeting, a counting and a random generator, side by side.
    #[time_base(Millis)]
    pub struct Generators {
        outputs { greeting: &'static str, count: u64, random: u64 }
        components {
            greeter: GreetingGenerator,
            counter: CountingGenerator,
            gambler: RandomGenerator,
        }
        couplings {
            greeter.out -> self.greeting;
            counter.out -> self.count;
            gambler.out -> self.random;
        }
        statistics {
            /// Numbers sent by the counting generator.
            counted: u64 = counter.sent,
            /// The intervals of the random generator, in seconds.
            random_interval: Tally = gambler.intervals,
        }
    }
}
