//! A value that changes with the time of day.

use alloc::vec::Vec;
use core::fmt;

use super::plan::Checked;
use crate::{
    machinery::probe::{Lenient, accepts},
    message::{
        Message, ParseError, Shown,
        syntax::{inside, parts, write_list},
    },
    save::{Save, Saving},
    time::{DurationIn, Nanos, TimeBase, TimeIn},
};

/// Values that each hold for a time, and then start over. The first begins at time zero.
///
/// As text it is `[2 for 8h, 4 for 16h]`. A lone value, in text or in `coupled!`, holds for ever.
///
/// ```
/// use devs_core::{prelude::*, queueing::Schedule};
///
/// let doctors = Schedule::every(Duration::from_hours(12), [2, 4]);
/// assert_eq!(Schedule::parse("2 for 12h, 4 for 12h"), Ok(doctors));
/// ```
#[derive(Save, Clone, Debug, PartialEq)]
pub struct Schedule<V, B: TimeBase = Nanos> {
    steps: Vec<(V, DurationIn<B>)>,
}

impl<V, B: TimeBase> Schedule<V, B> {
    /// Each value with the time that it lasts. If the last time is infinite, nothing repeats.
    pub fn new(steps: impl IntoIterator<Item = (V, DurationIn<B>)>) -> Self {
        Self { steps: steps.into_iter().collect() }
    }

    /// Values that each last the same time.
    pub fn every(step: DurationIn<B>, values: impl IntoIterator<Item = V>) -> Self {
        Self::new(values.into_iter().map(|value| (value, step)))
    }

    pub(super) fn steps(&self) -> &[(V, DurationIn<B>)] {
        &self.steps
    }

    /// The time after which it repeats, which may be infinite.
    pub(super) fn period(&self) -> DurationIn<B> {
        self.steps.iter().fold(DurationIn::ZERO, |sum, step| sum.saturating_add(step.1))
    }

    /// Checks the parameter `name`, and finds the step that holds at `now`.
    pub(super) fn start(&self, name: &str, now: TimeIn<B>) -> Checked<Step<V, B>>
    where
        V: Copy,
    {
        let lengths = || self.steps.iter().map(|step| step.1);
        ensure!(!self.steps.is_empty(), "the schedule `{name}` is empty");
        ensure!(
            !lengths().any(DurationIn::is_zero),
            "a step of the schedule `{name}` lasts no time"
        );
        ensure!(
            lengths().rev().skip(1).all(DurationIn::is_finite),
            "only the last step of the schedule `{name}` may last for ever"
        );
        let mut step = self.step(0, now - now % self.period());
        while step.ends <= now {
            step = self.after(step);
        }
        Ok(step)
    }

    pub(super) fn after(&self, step: Step<V, B>) -> Step<V, B>
    where
        V: Copy,
    {
        self.step((step.index + 1) % self.steps.len(), step.ends)
    }

    fn step(&self, index: usize, begins: TimeIn<B>) -> Step<V, B>
    where
        V: Copy,
    {
        let (value, length) = self.steps[index];
        Step { index, value, ends: begins.saturating_add(length) }
    }
}

impl<B: TimeBase> Schedule<usize, B> {
    pub(super) fn most(&self) -> usize {
        self.steps.iter().map(|step| step.0).max().unwrap_or(0)
    }
}

/// Where a run is in a schedule.
#[derive(Save, Clone, Copy, Debug, Default)]
pub(super) struct Step<V, B: TimeBase> {
    index: usize,
    pub value: V,
    pub ends: TimeIn<B>,
}

impl<V, B: TimeBase> From<V> for Schedule<V, B> {
    fn from(value: V) -> Self {
        Self::every(DurationIn::INFINITY, [value])
    }
}

impl<V, B: TimeBase> Lenient for Schedule<V, B> {}

accepts! {
    impl[V, B: TimeBase] V => Schedule<V, B>: Schedule::from;
}

#[diagnostic::do_not_recommend]
impl<V: Message, B: TimeBase> Message for Schedule<V, B> {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [(value, length)] = &self.steps[..]
            && !length.is_finite()
        {
            return value.show(f);
        }
        let steps = self.steps.iter().map(|(value, length)| {
            fmt::from_fn(move |f| write!(f, "{} for {length}", Shown(value)))
        });
        write_list(f, ["[", "]"], steps)
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        let steps = parts(inside(text, '[', ']').unwrap_or(text))?;
        let step = |&part: &&str| match part.rsplit_once(" for ") {
            Some((value, length)) => {
                Ok((parse_value(value.trim())?, Message::parse(length.trim())?))
            }
            None if steps.len() == 1 => Ok((parse_value(part)?, DurationIn::INFINITY)),
            None => Err(ParseError::expected("steps such as `2 for 8h, 4 for 16h`", text)),
        };
        Ok(Self { steps: steps.iter().map(step).collect::<Result<_, _>>()? })
    }
}

/// A count may be `inf`, as unlimited servers are.
fn parse_value<V: Message>(text: &str) -> Result<V, ParseError> {
    if V::IS_INTEGER && f64::parse(text) == Ok(f64::INFINITY) {
        return V::parse(&alloc::format!("{}", usize::MAX));
    }
    V::parse(text)
}
