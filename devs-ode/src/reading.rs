//! What the conditions say at one time, and how near each is to changing.

use std::{cmp::Ordering, ops::Deref};

use devs_core::prelude::*;

/// What a condition can compare with `<`, `<=`, `>` or `>=`.
#[diagnostic::on_unimplemented(
    message = "a condition cannot compare values of the type `{Self}`",
    label = "not a number or a time",
    note = "compare them in a method that returns a `bool`, and call that in the condition"
)]
pub trait Compared: PartialOrd + Copy {
    fn size(self) -> f64;
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Compared for $number {
            fn size(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numbers!(f64 f32 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! times {
    ($($time:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<B: TimeBase> Compared for $time<B> {
            fn size(self) -> f64 {
                self.as_secs_f64()
            }
        }
    )*};
}

times!(TimeIn DurationIn);

#[diagnostic::do_not_recommend]
impl<T: Compared> Compared for &T {
    fn size(self) -> f64 {
        T::size(*self)
    }
}

/// One side of a comparison in a derivative, which may have any type.
///
/// Unless that type is [`Compared`], a call of `size` falls through `Deref` to `Sizeless`.
pub struct Side<'a, T: ?Sized>(pub &'a T);

impl<T: Compared> Side<'_, T> {
    pub fn size(&self) -> f64 {
        T::size(*self.0)
    }
}

impl<T: ?Sized> Deref for Side<'_, T> {
    type Target = Sizeless;

    fn deref(&self) -> &Sizeless {
        &Sizeless
    }
}

/// The search can see such a comparison change, but not how near it is to changing.
pub struct Sizeless;

impl Sizeless {
    pub fn size(&self) -> f64 {
        f64::NAN
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Comparison {
    /// The number of the condition that has it. In an average or a derivative, it is one past the last.
    pub condition: usize,
    /// `None` if a side is NaN.
    pub holds: Option<bool>,
    /// The left side less the right.
    pub gap: f64,
    /// The size of the larger side.
    pub scale: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub(crate) holds: Vec<bool>,
    /// `None` for one that `&&` or `||` skipped.
    pub(crate) comparisons: Vec<Option<Comparison>>,
}

impl Reading {
    pub(crate) fn blank(comparisons: usize) -> Self {
        Self { holds: Vec::new(), comparisons: vec![None; comparisons] }
    }

    pub fn compare<T: Compared>(
        &mut self,
        number: usize,
        left: T,
        right: T,
        test: fn(Ordering) -> bool,
    ) -> bool {
        self.note(number, left.size(), right.size(), left.partial_cmp(&right).map(test))
    }

    /// Keeps the answer of a comparison whose sides have these sizes, and returns it.
    pub fn note(&mut self, number: usize, left: f64, right: f64, holds: Option<bool>) -> bool {
        let condition = self.holds.len();
        let (gap, scale) = (left - right, left.abs().max(right.abs()));
        self.comparisons[number] = Some(Comparison { condition, holds, gap, scale });
        holds == Some(true)
    }

    pub fn end_condition(&mut self, holds: bool) {
        self.holds.push(holds);
    }

    /// The conditions that hold now, but did not `before`.
    pub(crate) fn risen<'a>(&'a self, before: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
        (0..self.holds.len()).filter(|&condition| self.holds[condition] && !before[condition])
    }

    /// The numbers of the comparisons that say otherwise in `other`.
    pub(crate) fn changed<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        let answer = |reading: &Self, number: usize| reading.comparisons[number].map(|it| it.holds);
        (0..self.comparisons.len()).filter(move |&it| answer(self, it) != answer(other, it))
    }

    pub(crate) fn agrees(&self, other: &Self) -> bool {
        self.holds == other.holds && self.changed(other).next().is_none()
    }

    /// A condition that compares NaN.
    pub(crate) fn undefined(&self) -> Option<usize> {
        let undefined = self.comparisons.iter().flatten().find(|it| it.holds.is_none())?;
        Some(undefined.condition).filter(|&condition| condition < self.holds.len())
    }
}
