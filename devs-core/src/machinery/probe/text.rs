//! Showing and parsing a field: `(&&&probe).show_value(..)` and `(&&&probe).parse_value(..)`.

use alloc::{format, string::String};
use core::{fmt, str::FromStr};

use super::Probe;
use crate::{
    ParameterError,
    message::{Message, ParseError},
};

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
