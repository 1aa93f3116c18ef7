//! What a rule asks of its cell, and the ways in which it fails.
//!
//! The cell comes last, so that the other arguments may use it too.

use std::{
    io::{self, Write},
    sync::Once,
};

use devs_core::{
    cells::{Cell, Rule},
    time::{Duration, Nanos},
};

use crate::{Real, UNDEFINED};

/// How many neighbours, the cell itself among them, equal `value`.
#[inline]
pub fn statecount<R: Rule<D, M, State = Real>, const D: usize, M>(
    value: impl Into<Real>,
    cell: &Cell<R, D, M>,
) -> Real {
    portcount(value, |&state| state, cell)
}

/// Like [`statecount`], on one of several neighbour ports.
#[inline]
pub fn portcount<R: Rule<D, M>, const D: usize, M>(
    value: impl Into<Real>,
    port: impl Fn(&R::State) -> Real,
    cell: &Cell<R, D, M>,
) -> Real {
    let value = value.into();
    Real::new(
        cell.neighbours()
            .fold(0.0, |count, state| count + if port(state) == value { 1.0 } else { 0.0 }),
    )
}

/// The cell's coordinates, each counted from 0.
#[inline]
pub fn coordinates<R: Rule<D, M>, const D: usize, M>(cell: &Cell<R, D, M>) -> [Real; D] {
    cell.position().map(|at| Real::new(at as f64))
}

/// One of the cell's coordinates. It fails the run if the space has no such axis.
pub fn cellpos<R: Rule<D, M>, const D: usize, M>(
    axis: impl Into<Real>,
    cell: &mut Cell<R, D, M>,
) -> Real {
    let axis = axis.into();
    if (0.0..D as f64).contains(&axis.get()) {
        return coordinates(cell)[axis.get() as usize];
    }
    cell.fail(format_args!("`cellpos({axis:?})` names no axis of the space"));
    UNDEFINED
}

/// The simulated time, in milliseconds.
#[inline]
pub fn time<R: Rule<D, M, Base = Nanos>, const D: usize, M>(cell: &mut Cell<R, D, M>) -> Real {
    let nanos = cell.now().as_nanos();
    Real::new((nanos / 1_000_000) as f64 + (nanos % 1_000_000) as f64 / 1e6)
}

/// So many whole milliseconds. It fails the run if they are undefined or negative.
#[inline]
pub fn delay_of<R: Rule<D, M>, const D: usize, M>(
    millis: Real,
    cell: &mut Cell<R, D, M>,
) -> Option<Duration> {
    /// Nanoseconds in 64 bits hold no more, so a longer delay never ends.
    const LONGEST: f64 = 9e12;
    match millis.get() {
        LONGEST.. => Some(Duration::INFINITY),
        millis if millis > -1.0 => Some(Duration::from_millis(millis as u64)),
        _ => {
            cell.fail(format_args!(
                "a rule gave the delay {millis:?}, and a delay is a number that is not negative"
            ));
            None
        }
    }
}

/// Ends a group in which no rule was true.
///
/// That fails the run, unless a condition was unknown or left to chance, which `is_excused` says.
/// Then the cell stays as it is, and the first such case gives a warning.
#[inline]
pub fn no_rule<R: Rule<D, M>, const D: usize, M, T>(
    group: &str,
    is_excused: bool,
    cell: &mut Cell<R, D, M>,
) -> Option<T> {
    static WARNING: Once = Once::new();
    if is_excused {
        WARNING.call_once(|| warn(group));
    } else {
        cell.fail(format_args!("no rule of `{group}` is true; a last rule with the condition `{{ t }}` would cover every case"));
    }
    None
}

#[cold]
fn warn(group: &str) {
    let cause = "a condition is unknown or random";
    // If standard error is closed, there is nobody to tell.
    writeln!(
        io::stderr(),
        "warning: at times no rule of `{group}` is true, as {cause}; the cell then stays as it is"
    )
    .ok();
}

/// Fails the run, for a cell that has no rules.
#[cold]
pub fn no_zone<R: Rule<D, M>, const D: usize, M, T>(cell: &mut Cell<R, D, M>) -> Option<T> {
    cell.fail("the cell is in no zone, and the space has no `localTransition`");
    None
}

/// Fails the run, for a rule that reads a cell which is not in the neighbourhood.
#[cold]
pub fn not_a_neighbour<R: Rule<D, M>, const D: usize, M>(
    offset: &[i32],
    cell: &mut Cell<R, D, M>,
) -> Real {
    cell.fail(format_args!(
        "a rule reads the cell at {offset:?}, which is not among the space's `neighbors`"
    ));
    UNDEFINED
}
