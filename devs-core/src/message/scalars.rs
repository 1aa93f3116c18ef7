//! Messages without parts: numbers, text and addresses.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use core::num::NonZero;
use core::str::FromStr;

use super::decimal::parse_whole;
use super::{Datum, Message, ParseError};
use crate::save::Saving;

macro_rules! show_by_display {
    () => {
        #[inline]
        fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{self}")
        }
    };
}

/// Drops the underscores of `1_000`.
fn digits(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}

fn integer<T: FromStr>(text: &str) -> Option<T> {
    text.parse().ok().or_else(|| plain_digits(text)?.parse().ok())
}

/// Reads ` 3`, and exactly, `3.0` and `1e6`. Not `3.000`, which in much of the world is 3000.
#[inline(never)]
fn plain_digits(text: &str) -> Option<Cow<'_, str>> {
    let text = digits(text);
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    if unsigned.bytes().all(|byte| byte.is_ascii_digit()) && !unsigned.is_empty() {
        return Some(text);
    }
    let sign = if text.starts_with('-') { "-" } else { "" };
    let size = parse_whole(&text[sign.len()..]).filter(|_| !text.ends_with(".000"))?;
    Some(format!("{sign}{size}").into())
}

#[inline(never)]
fn not_an_integer(text: &str, min: i128, max: u128) -> ParseError {
    ParseError::expected(format_args!("a whole number from {min} to {max}"), text)
}

fn whole<T: Copy + TryInto<i128> + fmt::Display>(integer: T) -> Datum {
    integer.try_into().map_or_else(|_| Datum::text(&integer), Datum::Integer)
}

/// The `f64` with the same digits: 0.1, and not 0.10000000149.
fn widen(number: f32) -> f64 {
    format!("{number:e}").parse().unwrap_or(number.into())
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Message for $integer {
            const SAVING: Saving<Self> = Saving::OF_SAVE;
            const IS_INTEGER: bool = true;

            show_by_display!();

            #[inline]
            fn datum_of(value: &Self) -> Datum {
                whole(*value)
            }

            // Inline, so that only the types in use are compiled.
            #[inline]
            fn parse(text: &str) -> Result<Self, ParseError> {
                integer(text).ok_or_else(|| not_an_integer(text, Self::MIN as i128, Self::MAX as u128))
            }
        }

        #[diagnostic::do_not_recommend]
        impl Message for NonZero<$integer> {
            const SAVING: Saving<Self> = Saving::OF_SAVE;
            const IS_INTEGER: bool = true;

            show_by_display!();

            #[inline]
            fn datum_of(value: &Self) -> Datum {
                whole(value.get())
            }

            #[inline]
            fn parse(text: &str) -> Result<Self, ParseError> {
                Self::new(Message::parse(text)?)
                    .ok_or_else(|| ParseError::expected("a whole number other than 0", text))
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! floats {
    ($($float:ty: $widen:expr),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Message for $float {
            const SAVING: Saving<Self> = Saving::OF_SAVE;

            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if *self == 0.0 || (1e-5..1e16).contains(&self.abs()) {
                    write!(f, "{self}")
                } else {
                    write!(f, "{self:e}")
                }
            }

            fn datum_of(value: &Self) -> Datum {
                Datum::Number($widen(*value))
            }

            fn parse(text: &str) -> Result<Self, ParseError> {
                match digits(text).parse::<Self>() {
                    Ok(number) if number.is_infinite() && text.contains(char::is_numeric) => {
                        let max = Self::MAX;
                        Err(ParseError::expected(format_args!("a number up to {max:e}"), text))
                    }
                    Ok(number) => Ok(number),
                    Err(_) => Err(ParseError::expected("a number", text)),
                }
            }
        }
    )*};
}

floats!(f32: widen, f64: f64::from);

#[diagnostic::do_not_recommend]
impl Message for bool {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    show_by_display!();

    fn datum_of(value: &Self) -> Datum {
        Datum::Flag(*value)
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        match text.trim().to_ascii_lowercase().as_str() {
            "true" | "yes" | "1" => Ok(true),
            "false" | "no" | "0" => Ok(false),
            _ => Err(ParseError::expected("`true` or `false`", text)),
        }
    }
}

#[diagnostic::do_not_recommend]
impl Message for char {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    show_by_display!();

    fn parse(text: &str) -> Result<Self, ParseError> {
        let character = text.parse().or_else(|_| text.trim().parse());
        character.map_err(|_| ParseError::expected("one character", text))
    }
}

#[diagnostic::do_not_recommend]
impl Message for () {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("()")
    }

    fn datum_of((): &Self) -> Datum {
        Datum::Nothing
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        match text.trim() {
            "" | "()" | "null" => Ok(()),
            _ => Err(ParseError::expected("`()` or nothing", text)),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> Message for PhantomData<T> {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ().show(f)
    }

    fn datum_of(_: &Self) -> Datum {
        Datum::Nothing
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        <()>::parse(text).map(|()| Self)
    }
}

macro_rules! strings {
    ($($string:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Message for $string {
            const SAVING: Saving<Self> = Saving::OF_SAVE;

            show_by_display!();

            fn parse(text: &str) -> Result<Self, ParseError> {
                Ok(String::from(text).into())
            }
        }
    )*};
}

strings!(String, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

/// Parsed text is kept until the program ends, since nothing else can give it this lifetime.
#[diagnostic::do_not_recommend]
impl Message for &str {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    show_by_display!();

    fn parse(text: &str) -> Result<Self, ParseError> {
        Ok(String::from(text).leak())
    }
}

#[cfg(feature = "std")]
#[diagnostic::do_not_recommend]
impl Message for std::path::PathBuf {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.display())
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        Ok(text.into())
    }
}

macro_rules! addresses {
    ($($address:ty: $what:literal,)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Message for $address {
            const SAVING: Saving<Self> = Saving::OF_SAVE;

            show_by_display!();

            #[inline]
            fn parse(text: &str) -> Result<Self, ParseError> {
                text.trim().parse().map_err(|_| ParseError::expected($what, text))
            }
        }
    )*};
}

addresses! {
    IpAddr: "an IP address",
    Ipv4Addr: "an IPv4 address",
    Ipv6Addr: "an IPv6 address",
    SocketAddr: "an IP address and a port",
}
