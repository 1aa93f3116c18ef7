//! Times that lie between two ticks. They are rounded unasked only where that cannot matter.

use devs_files::error::quote;

use crate::model::clock::{Clock, Exact, Ticks};

/// The share of a gap, or of a duration, that is negligible.
const NEGLIGIBLE: f64 = 1e-3;

/// A time on the nearest tick. These sort as the times did before they were rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) struct Rounded {
    pub(super) ticks: Ticks,
    /// The true time less this one, in ticks. It is 0 where that is only a float's noise.
    pub(super) remainder: f32,
}

pub(super) struct Rounder {
    clock: Clock,
    is_asked: bool,
    count: u64,
    /// The time that moved furthest, beyond noise: how far in ticks, its line and its text.
    worst: Option<(f32, usize, String)>,
}

impl Rounded {
    fn of(Exact { ticks, fraction }: Exact) -> Self {
        let is_up = fraction >= 0.5;
        let (moved, size) = (fraction.min(1.0 - fraction), ticks as f64 + fraction);
        // The last bits of one float, or what a long sum of floats gathers.
        let is_noise = moved <= 2.0 * f64::EPSILON * size || moved <= NEGLIGIBLE.min(1e-12 * size);
        let remainder = if is_noise { 0.0 } else { fraction - f64::from(is_up) };
        Self { ticks: ticks + Ticks::from(is_up), remainder: remainder as f32 }
    }
}

impl Rounder {
    pub(super) fn new(clock: Clock, is_asked: bool) -> Self {
        Self { clock, is_asked, count: 0, worst: None }
    }

    /// Rounds the time of an input, which [`judge`](Self::judge) may yet refuse.
    pub(super) fn round_time(&mut self, exact: Exact, text: &str, line: usize) -> Rounded {
        if exact.fraction == 0.0 {
            return Rounded { ticks: exact.ticks, remainder: 0.0 };
        }
        self.count += 1;
        let rounded = Rounded::of(exact);
        if rounded.remainder.abs() > self.worst.as_ref().map_or(0.0, |worst| worst.0) {
            self.worst = Some((rounded.remainder.abs(), line, text.to_owned()));
        }
        rounded
    }

    /// Rounds a duration in a value, if the text is one between two ticks, and `accepts` the result.
    pub(super) fn round_value(
        &mut self,
        text: &str,
        accepts: &dyn Fn(&str) -> bool,
    ) -> Result<Option<String>, String> {
        let exact = self.clock.parse_exact(text).ok().filter(|exact| exact.fraction > 0.0);
        let Some(Rounded { ticks, remainder }) = exact.map(Rounded::of) else { return Ok(None) };
        let rounded = self.clock.show(ticks).to_string();
        if !accepts(&rounded) {
            return Ok(None);
        }
        if !self.is_asked && f64::from(remainder.abs()) > NEGLIGIBLE * ticks as f64 {
            return Err(self.refusal(text, "its own length"));
        }
        self.count += 1;
        Ok(Some(rounded))
    }

    /// The note, if anything was rounded. Refuses a line if the rounding is not negligible beside
    /// most gaps between the sorted `times`.
    pub(super) fn judge(
        &self,
        times: impl Iterator<Item = Rounded>,
    ) -> Result<Option<String>, (usize, String)> {
        if let Some((moved, line, text)) = self.worst.as_ref().filter(|_| !self.is_asked)
            && !most_gaps_reach(f64::from(*moved) / NEGLIGIBLE, times)
        {
            return Err((*line, self.refusal(text, "the gaps between the inputs")));
        }
        let (count, tick) = (self.count, self.clock.tick);
        let times = if count == 1 { "time was" } else { "times were" };
        Ok((count > 0).then(|| format!("{count} {times} rounded to the model's tick of {tick}")))
    }

    fn refusal(&self, text: &str, beside: &str) -> String {
        format!(
            "{} is finer than the model's tick of {}, by too much to neglect beside {beside}; \
             --round-times rounds to the nearest tick",
            quote(text),
            self.clock.tick
        )
    }
}

/// Equal times leave no gap. If there is no other, it is the one from time zero.
fn most_gaps_reach(least: f64, mut times: impl Iterator<Item = Rounded>) -> bool {
    let gap = |from: Rounded, to: Rounded| {
        (to.ticks - from.ticks) as f64 + f64::from(to.remainder) - f64::from(from.remainder)
    };
    let Some(mut previous) = times.next() else { return true };
    let (mut wide, mut narrow) = (0_u64, 0_u64);
    for time in times {
        if time != previous {
            *(if gap(previous, time) >= least { &mut wide } else { &mut narrow }) += 1;
        }
        previous = time;
    }
    wide > narrow || narrow == 0 && gap(Rounded::default(), previous) >= least
}
