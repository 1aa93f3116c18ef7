//! Finds a branch of a derivative that a step has passed over.
//!
//! The solver reads the derivatives at only a few points of a step, and the last is at its end. So
//! it sees every branch that lasts until then, but may miss one that begins and ends in between.

use crate::{equations::System, search::Switch, step::Step};

/// A time inside the first branch that ends within `step`, and whose rates matter.
///
/// The search has found `switches`, and has stopped at `reached`. A branch that is no longer than
/// `resolution` does not count.
pub(crate) fn missed_branch(
    system: &mut System<'_>,
    step: &Step,
    switches: &[Switch],
    reached: f64,
    resolution: f64,
) -> Option<f64> {
    let cut_short = (reached < step.end).then_some(reached);
    let ends = switches.iter().skip(1).map(|next| next.before).chain(cut_short);
    switches.iter().zip(ends).find_map(|(switch, end)| {
        let (middle, width) = (switch.after.midpoint(end), end - switch.after);
        let state = step.state_at(middle);
        let outside = system.rates(switch.before, &step.state_at(switch.before)).to_vec();
        let (settings, inside) = (system.settings, system.rates(middle, &state));
        let is_within_tolerance = |((inside, outside), value): ((&f64, f64), f64)| {
            (inside - outside).abs() * width <= settings.tolerance(value)
        };
        let is_harmless = inside.iter().zip(outside).zip(state).all(is_within_tolerance);
        (width > resolution && !is_harmless).then_some(middle)
    })
}
