//! Asking what a type can do, from code that a macro wrote without knowing the type.
//!
//! An inherent item whose bounds hold hides a trait's item of the same name, and method calls try
//! fewer references first. Generated code names a [`Probe`] and so gets the best that applies.

use alloc::{format, string::String};
use core::{fmt, marker::PhantomData, str::FromStr};

use crate::{
    ParameterError,
    kernel::Phase,
    message::{Message, ParseError},
    statistics::Collector,
    time::{TimeBase, TimeIn},
};

pub struct Probe<T>(PhantomData<fn() -> T>);

impl<T> Probe<T> {
    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}

// Showing and parsing a field: `(&&&probe).show(..)` and `(&&&probe).parse(..)`.

pub trait ShowMessage<T: Message> {
    fn show_value(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        value.show(f)
    }

    fn parse_value(&self, text: &str) -> Result<T, ParseError> {
        T::parse(text)
    }
}

impl<T: Message> ShowMessage<T> for &&Probe<T> {}

pub trait ShowDebug<T: fmt::Debug> {
    fn show_value(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        value.fmt(f)
    }
}

impl<T: fmt::Debug> ShowDebug<T> for &Probe<T> {}

pub trait ParseFromStr<T: FromStr<Err: fmt::Display>> {
    fn parse_value(&self, text: &str) -> Result<T, ParseError> {
        text.parse().map_err(|error| ParseError::new(format!("cannot read `{text}`: {error}")))
    }
}

impl<T: FromStr<Err: fmt::Display>> ParseFromStr<T> for &Probe<T> {}

pub trait ShowOpaque<T> {
    fn show_value(&self, _: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<opaque>")
    }

    fn parse_value(&self, _: &str) -> Result<T, ParseError> {
        Err(ParseError::new(
            "this parameter has no text form: put `#[derive(Message)]` on its type",
        ))
    }
}

impl<T> ShowOpaque<T> for Probe<T> {}

/// Collects what `show` writes.
pub fn shown(show: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> String {
    format!("{}", fmt::from_fn(show))
}

/// Stores a parameter that was parsed.
///
/// # Errors
/// If it was not.
pub fn assign<T>(place: &mut T, parsed: Result<T, ParseError>) -> Result<(), ParameterError> {
    parsed.map(|value| *place = value).map_err(ParameterError::Invalid)
}

// Collectors among the fields: `(&probe).tend(..)`.

pub struct FieldProbe<T, B>(pub Probe<T>, pub PhantomData<B>);

pub trait TendCollector<T: Collector<B>, B: TimeBase> {
    fn tend(&self, field: &mut T, now: TimeIn<B>, phase: Phase) {
        if phase == Phase::Start { field.start(now) } else { field.reset(now) }
    }
}

impl<T: Collector<B>, B: TimeBase> TendCollector<T, B> for &FieldProbe<T, B> {}

pub trait TendNothing<T, B: TimeBase> {
    fn tend(&self, _: &mut T, _: TimeIn<B>, _: Phase) {}
}

impl<T, B: TimeBase> TendNothing<T, B> for FieldProbe<T, B> {}

// Values that are `Copy`: `(&&probe).peek(..)` and `(&&probe).share(..)`.

pub trait WhenCopy<T: Copy> {
    /// How an expression in a coupling or a statistic sees a parameter.
    #[inline(always)]
    fn peek(&self, parameter: &T) -> T {
        *parameter
    }

    #[inline(always)]
    fn share(&self, message: T, _receivers: impl FnOnce() -> usize) -> Copied<T> {
        Copied(message)
    }
}

impl<T: Copy> WhenCopy<T> for &Probe<T> {}

pub trait WhenNotCopy<T> {
    #[inline(always)]
    fn peek<'a>(&self, parameter: &'a T) -> &'a T {
        parameter
    }

    #[inline(always)]
    fn share(&self, message: T, receivers: impl FnOnce() -> usize) -> Counted<T> {
        Counted { message: Some(message), left: receivers() }
    }
}

impl<T> WhenNotCopy<T> for Probe<T> {}

/// A message for any number of receivers.
pub struct Copied<T>(T);

impl<T: Copy> Copied<T> {
    #[inline(always)]
    pub fn take(&mut self) -> T {
        self.0
    }
}

/// A message that is cloned for each receiver but the last, which gets the original.
pub struct Counted<T> {
    message: Option<T>,
    left: usize,
}

impl<T: Clone> Counted<T> {
    /// # Panics
    /// If there are more receivers than were counted.
    #[inline(always)]
    pub fn take(&mut self) -> T {
        self.left = self.left.saturating_sub(1);
        let message = if self.left == 0 { self.message.take() } else { self.message.clone() };
        message.expect("a computed coupling must give the same receivers each time")
    }
}

// What a `via` function returned: `(&&&probe).way().apply(..)`.

/// The result `R` of a `via` function, on its way to a port that takes `T`.
pub struct ViaProbe<R, T>(pub Probe<R>, pub PhantomData<T>);

pub struct Map;
pub struct Filter;

pub trait ViaConverts {
    #[inline(always)]
    fn way(&self) -> Map {
        Map
    }
}

impl<R: Into<T>, T> ViaConverts for &&ViaProbe<R, T> {}
/// The last resort, which gives the error for a payload that does not convert.
impl<R, T> ViaConverts for ViaProbe<R, T> {}

pub trait ViaFilters {
    #[inline(always)]
    fn way(&self) -> Filter {
        Filter
    }
}

impl<R, T> ViaFilters for &ViaProbe<Option<R>, T> {}

impl Map {
    #[inline(always)]
    pub fn apply<R>(self, result: R) -> Option<R> {
        Some(result)
    }
}

impl Filter {
    #[inline(always)]
    pub fn apply<R>(self, result: Option<R>) -> Option<R> {
        result
    }
}

// Indices and lengths in computed couplings.

/// Every index that is negative, or too large to be meant.
pub(crate) const BAD_INDEX: usize = isize::MAX as usize;

#[diagnostic::on_unimplemented(
    message = "an index in a coupling must be an integer, not `{Self}`",
    label = "not an integer",
    note = "round it and convert it, as in `x.round() as usize`"
)]
pub trait AsIndex {
    fn as_index(&self) -> usize;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl AsIndex for $integer {
            #[inline(always)]
            fn as_index(&self) -> usize {
                usize::try_from(*self).unwrap_or(BAD_INDEX)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

#[diagnostic::do_not_recommend]
impl<T: AsIndex> AsIndex for &T {
    #[inline(always)]
    fn as_index(&self) -> usize {
        T::as_index(self)
    }
}

/// An index as `build()` checks it, which is never mistaken for `[*]`.
pub fn checked_index(index: usize) -> usize {
    index.min(BAD_INDEX)
}

/// All that a coupling can see of an array of components.
#[derive(Clone, Copy)]
pub struct Length(pub usize);

impl Length {
    #[inline(always)]
    #[must_use]
    pub fn len(self) -> usize {
        self.0
    }

    #[inline(always)]
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}
