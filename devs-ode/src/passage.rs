//! A step that has been searched, and the integrals of the time averages along it.
//!
//! The solver knows nothing of the averages, so adding one does not change its steps. They are
//! integrated over the finished curve, piece by piece between the places where a comparison changes.

use std::iter;

use devs_core::save::Save;

use crate::{equations::System, step::Step};

/// Lobatto's rule of five points: each one's share of the span, and its weight. It includes both
/// ends, so it sees a jump however near to an end that is.
const RULE: [(f64, f64); 5] = [
    (0.0, 9.0 / 180.0),
    (0.5 - 0.327_326_835_353_988_57, 49.0 / 180.0),
    (0.5, 64.0 / 180.0),
    (0.5 + 0.327_326_835_353_988_57, 49.0 / 180.0),
    (1.0, 9.0 / 180.0),
];

#[derive(Save, Clone, Debug)]
pub(crate) struct Passage {
    pub step: Step,
    /// The times just before and just after each change of a comparison, in order.
    pub breaks: Vec<f64>,
    /// The integral of each average up to the start of the step.
    pub integrals: Vec<f64>,
}

impl Passage {
    /// The integral of each average up to `time`. It overwrites the model's variables.
    pub fn integrals_at(&self, system: &mut System<'_>, time: f64) -> Vec<f64> {
        let mut integrals = self.integrals.clone();
        if integrals.is_empty() || time <= self.step.start {
            return integrals;
        }
        let breaks = self.breaks.iter().copied().take_while(|&it| it < time);
        let finest = 4.0 * f64::EPSILON * (system.origin + time);
        let mut quadrature =
            Quadrature { system, step: &self.step, span: time - self.step.start, finest };
        let mut from = self.step.start;
        for to in breaks.chain(iter::once(time)) {
            let means = quadrature.means(from, to);
            quadrature.refine(from, to, &means, &mut integrals);
            from = to;
        }
        integrals
    }
}

struct Quadrature<'a, 'model> {
    system: &'a mut System<'model>,
    step: &'a Step,
    /// The length of all the pieces together.
    span: f64,
    /// Times that are no further apart differ by rounding alone.
    finest: f64,
}

impl Quadrature<'_, '_> {
    fn means(&mut self, from: f64, to: f64) -> Vec<f64> {
        // A piece that spans a crossing is read at its start: its end may be beyond an average's domain.
        let rule: &[_] = if to - from > self.finest { &RULE } else { &[(0.0, 1.0)] };
        let mut means = vec![0.0; self.system.outline.averages.len()];
        for (share, weight) in rule {
            let time = (from + share * (to - from)).min(to);
            let values = self.system.averaged(time, &self.step.state_at(time));
            means.iter_mut().zip(values).for_each(|(mean, value)| *mean += weight * value);
        }
        means
    }

    /// Adds one piece to `integrals`, halving it until the halves agree with its `rough` means.
    fn refine(&mut self, from: f64, to: f64, rough: &[f64], integrals: &mut [f64]) {
        let (middle, width) = (from.midpoint(to), to - from);
        let [left, right] = if width > self.finest {
            [self.means(from, middle), self.means(middle, to)]
        } else {
            [rough.to_vec(), rough.to_vec()]
        };
        let fine = || left.iter().zip(&right).map(|(left, right)| left.midpoint(*right));
        let is_off = |(fine, rough): (f64, &f64)| {
            (fine - rough).abs() * width > self.system.settings.tolerance(fine) * self.span
        };
        if fine().zip(rough).any(is_off) {
            self.refine(from, middle, &left, integrals);
            self.refine(middle, to, &right, integrals);
        } else {
            integrals.iter_mut().zip(fine()).for_each(|(sum, mean)| *sum += mean * width);
        }
    }
}
