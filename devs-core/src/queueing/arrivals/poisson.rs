//! A Poisson process whose rate follows a schedule.
//!
//! Each gap uses up one exponential draw of expected arrivals, step by step. That is exact, needs
//! no thinning, and passes over a rate of zero.

use crate::{
    queueing::{
        Schedule,
        plan::{Checked, one_tick},
        schedule::Step,
    },
    random::Stream,
    save::Save,
    time::{DurationIn, Ticks, TimeBase, TimeIn},
};

#[derive(Save, Clone, Debug, Default)]
pub(super) struct Poisson<B: TimeBase> {
    step: Step<f64, B>,
    /// The tick in which the last arrival fell.
    tick: TimeIn<B>,
    /// How far into that tick, in seconds. Carrying it keeps the rate true on a coarse time base.
    fraction: f64,
    /// The seconds that the rates refer to.
    per: f64,
    /// The mean number of arrivals in one round of the schedule; infinite if it does not repeat.
    per_period: f64,
}

impl<B: TimeBase> Poisson<B> {
    pub fn new(
        rates: &Schedule<f64, B>,
        per: Option<DurationIn<B>>,
        from: TimeIn<B>,
    ) -> Checked<Self> {
        let per = per.map_or(1.0, DurationIn::as_secs_f64);
        ensure!(per > 0.0 && per.is_finite(), "`per` must be a finite time above zero");
        let mut per_period = if rates.period().is_finite() { 0.0 } else { f64::INFINITY };
        for &(rate, length) in rates.steps() {
            ensure!(
                rate >= 0.0 && rate.is_finite(),
                "a rate must be finite and at least 0, but `rate` has {rate}"
            );
            per_period += if rate > 0.0 { rate * length.as_secs_f64() / per } else { 0.0 };
        }
        Ok(Self { step: rates.start("rate", from)?, tick: from, fraction: 0.0, per, per_period })
    }

    /// The time of the next arrival.
    #[inline]
    pub fn next(&mut self, rates: &Schedule<f64, B>, rng: &mut Stream) -> TimeIn<B> {
        let mut expected: f64 = rng.exponential(1.0);
        if expected >= self.per_period {
            expected = self.skip_periods(rates, expected);
        }
        while self.tick.is_finite() {
            let (rate, left) = (self.step.value, self.step.ends - self.tick);
            let seconds = self.fraction + expected * self.per / rate;
            if rate > 0.0 && seconds < left.as_secs_f64() {
                return self.advance(seconds, left);
            }
            if !left.is_finite() {
                break;
            }
            expected = (expected - (left.as_secs_f64() - self.fraction) * rate / self.per).max(0.0);
            (self.tick, self.fraction) = (self.step.ends, 0.0);
            self.step = rates.after(self.step);
        }
        TimeIn::INFINITY
    }

    /// Moves to the tick that holds a time within this step, of which so much is `left`.
    #[inline]
    fn advance(&mut self, seconds: f64, left: DurationIn<B>) -> TimeIn<B> {
        let nearest = DurationIn::from_draw(seconds);
        let is_late = nearest.as_secs_f64() > seconds || nearest >= left;
        let whole = if is_late { nearest - one_tick() } else { nearest };
        self.fraction = (seconds - whole.as_secs_f64()).max(0.0);
        self.tick = self.tick.saturating_add(whole);
        self.tick
    }

    /// Passes whole rounds at once, so that a tiny rate costs no more than a large one. Returns
    /// what is left of `expected`.
    #[cold]
    fn skip_periods(&mut self, rates: &Schedule<f64, B>, expected: f64) -> f64 {
        let periods = libm::floor(expected / self.per_period);
        let ticks = rates.period().ticks().to_u128().checked_mul(periods as u128);
        let ticks = ticks.and_then(Ticks::from_u128).filter(|_| self.per_period > 0.0);
        let skipped = ticks.map_or(DurationIn::INFINITY, DurationIn::from_ticks);
        self.tick = self.tick.saturating_add(skipped);
        self.step.ends = self.step.ends.saturating_add(skipped);
        (expected - periods * self.per_period).max(0.0)
    }
}
