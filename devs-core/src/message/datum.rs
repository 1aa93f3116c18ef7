//! A message as plain data, for tables and JSON.

use alloc::borrow::Cow;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::{Message, Shown};

/// The structure of a message, without its type.
///
/// | Message | Datum |
/// |---|---|
/// | a struct, a map | `Fields` |
/// | a list, a tuple, a tuple struct | `List` |
/// | a struct of one unnamed field, `Some`, `Box` | what it holds |
/// | a variant without fields | its name, as `Text` |
/// | any other variant | `Fields` with one entry: its name, and its fields as for a struct |
/// | `None`, `()` | `Nothing` |
///
/// With the feature `serde` it serializes as the JSON value of the same shape, with a time as its
/// seconds. [`Message::parse`] reads that JSON back, if times are
/// [written exactly](Self::with_exact_times).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Datum {
    /// No value.
    Nothing,
    /// True or false.
    Flag(bool),
    /// A whole number.
    Integer(i128),
    /// A real number.
    Number(f64),
    /// A time or a duration.
    Time(AnyTime),
    /// Text, or a value that has no other structure.
    Text(Cow<'static, str>),
    /// Parts in order.
    List(Vec<Datum>),
    /// Parts by name, in the order of their declaration.
    Fields(Vec<(Cow<'static, str>, Datum)>),
}

/// A time or a duration on any time base. It displays exactly, with its unit.
#[derive(Clone, Copy, Debug)]
pub struct AnyTime {
    pub(crate) nearest: f64,
    pub(crate) ticks: u128,
    pub(crate) show: fn(u128, &mut fmt::Formatter<'_>) -> fmt::Result,
}

impl Datum {
    /// The structure of `message`.
    pub fn of<T: Message>(message: &T) -> Self {
        T::datum_of(message)
    }

    /// The same, with each time as its text, such as `2.5s`, which loses no tick.
    #[must_use]
    pub fn with_exact_times(self) -> Self {
        match self {
            Self::Time(time) => Self::text(&time),
            Self::List(items) => {
                Self::List(items.into_iter().map(Self::with_exact_times).collect())
            }
            Self::Fields(fields) => Self::Fields(
                fields.into_iter().map(|(name, value)| (name, value.with_exact_times())).collect(),
            ),
            other => other,
        }
    }

    pub(super) fn text(value: &dyn Display) -> Self {
        Self::Text(value.to_string().into())
    }

    pub(super) fn list<'a, T: Message + 'a>(items: impl Iterator<Item = &'a T>) -> Self {
        Self::List(items.map(T::datum_of).collect())
    }

    pub(super) fn entry<K: Message, V: Message>(
        (key, value): (&K, &V),
    ) -> (Cow<'static, str>, Self) {
        (Shown(key).to_string().into(), Self::of(value))
    }
}

impl AnyTime {
    /// The nearest number of seconds, which may be infinite.
    #[must_use]
    pub fn as_secs_f64(self) -> f64 {
        self.nearest
    }
}

impl Display for AnyTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.show)(self.ticks, f)
    }
}

impl PartialEq for AnyTime {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

/// JSON has no infinity and no NaN, so those are the texts `inf`, `-inf` and `NaN`.
#[cfg(feature = "serde")]
impl serde::Serialize for Datum {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Nothing => serializer.serialize_none(),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Integer(integer) => serializer.serialize_i128(*integer),
            Self::Number(number) if number.is_finite() => serializer.serialize_f64(*number),
            Self::Number(number) => serializer.collect_str(number),
            Self::Time(time) => Self::Number(time.nearest).serialize(serializer),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Fields(fields) => {
                serializer.collect_map(fields.iter().map(|(name, value)| (&**name, value)))
            }
        }
    }
}
