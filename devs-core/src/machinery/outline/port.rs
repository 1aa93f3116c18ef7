//! Ports as types: how a message is named, taken apart and passed on.

mod saving;

use core::{fmt, marker::PhantomData};

pub(crate) use self::saving::list_saving;
pub use self::saving::port_saving;
use super::PortOutline;
use crate::message::{Message, ParseError, form::Form};

/// A message together with the port that it is at: the `XInput` or `XOutput` of any model `X`.
///
/// Ports are numbered from 0 in declaration order, as in the model's description.
pub trait PortValue: Ports {
    /// The number of the port.
    fn port(&self) -> usize {
        self.visit(Address).0
    }

    /// The index within the port, if it is an array.
    fn lane(&self) -> Option<usize> {
        self.visit(Address).1
    }

    /// Writes the message as [`Message::show`] does.
    ///
    /// # Errors
    /// Those of the formatter.
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.visit(f)
    }

    /// Reads a message for a port, as [`Message::parse`] does.
    ///
    /// # Errors
    /// If there is no such port, `lane` does not suit it, or `text` is not a message of its type.
    fn parse(port: usize, lane: Option<usize>, text: &str) -> Result<Self, ParseError> {
        match (Self::PORTS.get(port).map(PortOutline::is_array), lane) {
            (Some(true), None) => Err(ParseError::new("this port is an array and needs an index")),
            (Some(false), Some(_)) => Err(ParseError::new("this port is not an array")),
            _ => Self::make(port, lane.unwrap_or(0), text)
                .unwrap_or_else(|| Err(ParseError::new("there is no such port"))),
        }
    }
}

impl<P: Ports> PortValue for P {}

/// What the macros implement for each `XInput` and `XOutput`.
pub trait Ports: Clone {
    const PORTS: &'static [PortOutline];
    /// In the order of their keys.
    const NAMES: &'static [PortName];

    fn visit<V: Visitor>(&self, visitor: V) -> V::Output;
    fn form(port: usize) -> Form;
    /// A message with the payload that `maker` gives, or `None` if there is no such port.
    fn make<K: Maker>(port: usize, lane: usize, maker: K) -> Option<Result<Self, K::Error>>;
}

/// What the checks know of a port. It has no length, which a sample argument could make invalid.
#[derive(Clone, Copy)]
pub struct PortName {
    pub name: &'static str,
    pub key: u64,
    pub number: usize,
    pub is_array: bool,
    pub is_optional: bool,
}

/// Looks at a message of any type.
pub trait Visitor {
    type Output;

    fn visit<T: Message>(self, port: usize, lane: Option<usize>, value: &T) -> Self::Output;
}

/// Gives a payload of whichever type a port has.
pub trait Maker {
    type Error;

    fn make<T: Message>(self) -> Result<T, Self::Error>;
}

impl Maker for &str {
    type Error = ParseError;

    fn make<T: Message>(self) -> Result<T, ParseError> {
        T::parse(self)
    }
}

struct Address;

impl Visitor for Address {
    type Output = (usize, Option<usize>);

    #[inline]
    fn visit<T: Message>(self, port: usize, lane: Option<usize>, _: &T) -> Self::Output {
        (port, lane)
    }
}

impl Visitor for &mut fmt::Formatter<'_> {
    type Output = fmt::Result;

    fn visit<T: Message>(self, _: usize, _: Option<usize>, value: &T) -> fmt::Result {
        value.show(self)
    }
}

/// Writes a port value as a derived `Debug` would, without asking `Debug` of its message.
///
/// # Errors
/// Those of the formatter.
pub fn debug<P: Ports>(value: &P, variants: &[&str], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{}(", variants[value.port()])?;
    if let Some(lane) = value.lane() {
        write!(f, "{lane}, ")?;
    }
    value.show(f)?;
    f.write_str(")")
}

/// The port whose name has this hash. `OF_POOL` marks a pool's own, as against its members'.
pub struct Key<const HASH: u64, const OF_POOL: bool = false>;

/// A port that is known only at run time.
pub struct AnyPort;

/// What the compiler knows about the port that a message is at.
pub trait Selector {
    const HASH: Option<u64>;
}

impl<const HASH: u64, const OF_POOL: bool> Selector for Key<HASH, OF_POOL> {
    const HASH: Option<u64> = Some(HASH);
}

impl Selector for AnyPort {
    const HASH: Option<u64> = None;
}

/// Whether a message selected by `K` can be at the port `P`. Other routes are never compiled.
pub struct Reaches<K, P>(PhantomData<(K, P)>);

impl<K: Selector, P: Selector> Reaches<K, P> {
    pub const PORT: bool = match (K::HASH, P::HASH) {
        (Some(selected), Some(port)) => selected == port,
        _ => true,
    };
}

/// One variant of an `XInput` or `XOutput`. The lane of a plain port is 0.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no port of this name",
    label = "no such port"
)]
pub trait Port<K>: Sized {
    type Payload: Message;
    /// A struct whose field `warning` is deprecated, with the words for an input that nothing feeds.
    type Unfed;
    const NUMBER: usize;

    fn wrap(lane: usize, payload: Self::Payload) -> Self;
    /// Gives `value` back if it is at another port.
    fn open(value: Self) -> Result<(usize, Self::Payload), Self>;
}

/// The type that the port `K` of `E` carries.
pub type PayloadOf<E, K> = <E as Port<K>>::Payload;
