//! Finds where a condition first becomes true along the steps.
//!
//! The solver's steps follow the derivatives, and say nothing of the conditions: one step may hold
//! many crossings. So the search has a stride of its own. It shortens until each comparison's gap is
//! nearly straight over it, or far from zero, and no crossing can hide there.

use devs_core::save::Save;

use crate::{
    equations::System,
    reading::{Comparison, Reading},
    step::Step,
};

/// The shortest stride, as a share of the step. Within it a polynomial shows its rounding errors.
const FINEST: f64 = 1e-10;
/// How much longer a stride is than the last. With this, and the halving at a restart, it stays within
/// one tooth of a gap such as `t % period`. Points on three teeth could lie on a straight line.
const GROWTH: f64 = 1.5;

#[derive(Save, Clone, Debug)]
pub(crate) enum Finding {
    /// These conditions have become true.
    Crossing(Vec<Rise>),
    Failure(String),
}

#[derive(Save, Clone, Debug)]
pub(crate) struct Rise {
    pub condition: usize,
    /// Whether it has stayed within the tolerance of its threshold since it last fired.
    pub is_faint: bool,
}

#[derive(Save, Clone, Debug, Default)]
pub(crate) struct Search {
    /// No condition becomes true before this time.
    pub reached: f64,
    /// What happens at that time, which ends the search.
    pub finding: Option<Finding>,
    /// The times just before and just after each change of a comparison in the last step, if the
    /// model has averages.
    pub breaks: Vec<f64>,
    stride: f64,
    /// For each comparison: whether it was evaluated at the last point, and so had a say in the stride.
    was_evaluated: Vec<bool>,
    /// For each comparison: whether its sides have been well apart since it last made a crossing.
    has_parted: Vec<bool>,
}

/// The times just before and just after a comparison in a derivative changes its answer.
pub(crate) struct Switch {
    pub before: f64,
    pub after: f64,
}

struct Point {
    time: f64,
    reading: Reading,
}

impl Search {
    pub fn restart(&mut self) {
        (self.reached, self.finding, self.stride) = (0.0, None, self.stride / 2.0);
    }

    /// Goes on to the end of `step`, or to a finding in it. `before` is the step that ends here.
    /// Returns the places on the way at which a derivative takes another branch.
    pub fn cover(&mut self, system: &mut System<'_>, before: &Step, step: &Step) -> Vec<Switch> {
        let mut switches = Vec::new();
        self.has_parted.resize(system.outline.comparisons, false);
        self.was_evaluated.resize(system.outline.comparisons, false);
        let mut from = Point::on(system, before, self.reached);
        if let Some(condition) = from.reading.undefined() {
            self.finding = Some(undefined(system, condition));
            return switches;
        }
        if (system.outline.conditions.is_empty() && system.outline.comparisons == 0)
            || step.end.is_infinite()
        {
            self.reached = step.end;
            return switches;
        }
        let finest = (FINEST * step.width).max(4.0 * f64::EPSILON * (system.origin + step.end));
        // A condition without a comparison has no gap to go by.
        let longest = (step.end - step.start) / 4.0;
        let mut stride = self.stride.min(longest).max(finest);
        while self.finding.is_none() && from.time < step.end {
            if self.meets_new_comparison(&from.reading) {
                stride = finest;
            }
            let goal = from.time + stride;
            let to = Point::on(system, step, goal.min(step.end));
            let middle = Point::on(system, step, from.time.midpoint(to.time));
            if stride > finest && !is_plain([&from, &middle, &to]) {
                stride /= 2.0;
                continue;
            }
            from = if from.reading.agrees(&middle.reading) {
                self.note_gaps(system, &middle.reading);
                self.pass(system, step, [middle, to], &mut switches)
            } else {
                self.pass(system, step, [from, middle], &mut switches)
            };
            if from.time == goal {
                stride = (GROWTH * stride).min(longest).max(finest);
            }
        }
        (self.reached, self.stride) = (from.time, stride);
        switches
    }

    /// Whether `&&` or `||` skipped a comparison at the last point, but no longer do.
    fn meets_new_comparison(&mut self, reading: &Reading) -> bool {
        let mut is_new = false;
        for (was_evaluated, comparison) in self.was_evaluated.iter_mut().zip(&reading.comparisons) {
            is_new |= comparison.is_some() && !*was_evaluated;
            *was_evaluated = comparison.is_some();
        }
        is_new
    }

    /// Goes from `low` to `high`, or to the first change between them.
    fn pass(
        &mut self,
        system: &mut System<'_>,
        step: &Step,
        [mut low, mut high]: [Point; 2],
        switches: &mut Vec<Switch>,
    ) -> Point {
        self.note_gaps(system, &low.reading);
        if low.reading.agrees(&high.reading) {
            return high;
        }
        while high.time - low.time > f64::EPSILON * high.time.max(FINEST * step.width) {
            let middle = Point::on(system, step, low.time.midpoint(high.time));
            (low, high) =
                if low.reading.agrees(&middle.reading) { (middle, high) } else { (low, middle) };
        }
        if !system.outline.averages.is_empty() {
            self.breaks.extend([low.time, high.time]);
        }
        if low.reading.changed(&high.reading).any(|it| it >= system.outline.first_branch) {
            switches.push(Switch { before: low.time, after: high.time });
        }
        let rises: Vec<_> = (high.reading.risen(&low.reading.holds))
            .map(|condition| self.rise(condition, &low.reading, &high.reading))
            .collect();
        self.finding = if rises.is_empty() {
            high.reading.undefined().map(|condition| undefined(system, condition))
        } else {
            Some(Finding::Crossing(rises))
        };
        high
    }

    fn note_gaps(&mut self, system: &System<'_>, reading: &Reading) {
        for (has_parted, comparison) in self.has_parted.iter_mut().zip(&reading.comparisons) {
            *has_parted |=
                comparison.is_some_and(|it| it.gap.abs() > system.settings.tolerance(it.scale));
        }
    }

    fn rise(&mut self, condition: usize, before: &Reading, after: &Reading) -> Rise {
        let is_own = |number: usize| {
            [before, after]
                .iter()
                .all(|it| it.comparisons[number].is_some_and(|it| it.condition == condition))
        };
        let causes = after.changed(before).filter(|&number| is_own(number));
        let parted: Vec<_> =
            causes.map(|number| std::mem::take(&mut self.has_parted[number])).collect();
        Rise { condition, is_faint: parted.contains(&false) }
    }
}

impl Point {
    fn on(system: &mut System<'_>, step: &Step, time: f64) -> Self {
        Self { time, reading: system.read(time, &step.state_at(time)) }
    }
}

/// Whether three evenly spaced points tell all that each comparison does between them.
fn is_plain(points: [&Point; 3]) -> bool {
    let is_plain = |[first, middle, last]: [Comparison; 3]| {
        let bend = (first.gap - 2.0 * middle.gap + last.gap).abs();
        let clearance = if first.holds == middle.holds && middle.holds == last.holds {
            first.gap.abs().min(middle.gap.abs()).min(last.gap.abs())
        } else {
            0.0
        };
        let rounding = 64.0 * f64::EPSILON * middle.scale;
        // A gap that is nearly straight may still hide the tip of a V, as a distance has. So its slope
        // excuses a bend only if it is known to meet zero here.
        let slope = (last.gap - first.gap).abs();
        let room = if clearance > FINEST * slope { clearance } else { slope };
        !bend.is_finite() || 4.0 * bend <= room.max(rounding)
    };
    (0..points[0].reading.comparisons.len()).all(|number| {
        match points.map(|point| point.reading.comparisons[number]) {
            [Some(first), Some(middle), Some(last)] => is_plain([first, middle, last]),
            _ => true,
        }
    })
}

fn undefined(system: &System<'_>, condition: usize) -> Finding {
    let text = system.outline.conditions[condition].text;
    Finding::Failure(format!("the condition `{text}` compares NaN"))
}
