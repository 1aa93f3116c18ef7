//! The name of one way to decide all the ties of a run.

use core::{fmt, str::FromStr};

use crate::message::ParseError;

/// One way to decide the ties of a run. It is written as up to three numbers.
///
/// | Text | Means |
/// |---|---|
/// | `0` | declaration order |
/// | `1` | its reverse |
/// | `2`, `3`, ... | a random choice at each tie, seeded by this number alone |
/// | `3:17` | order 3 for the first 17 ties, and then declaration order |
/// | `3:17:2` | the same, but the winner of tie 17 lets two others go first |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    pub(super) number: u64,
    /// How many ties it decides.
    pub(super) ties: u64,
    /// How many others the winner of the last of them lets go first.
    pub(super) delay: u64,
}

impl Order {
    /// The order of an ordinary run.
    pub const DECLARED: Self = Self::new(0);
    pub(super) const REVERSED: Self = Self::new(1);

    /// The order with this number, for all the ties of a run.
    #[must_use]
    pub const fn new(number: u64) -> Self {
        Self { number, ties: u64::MAX, delay: 0 }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { number, ties: u64::MAX, delay: 0 } => write!(f, "{number}"),
            Self { number, ties, delay: 0 } => write!(f, "{number}:{ties}"),
            Self { number, ties, delay } => write!(f, "{number}:{ties}:{delay}"),
        }
    }
}

impl FromStr for Order {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let mut parts = text.trim().splitn(3, ':');
        let mut next = |default| {
            let number = parts.next().map_or(Ok(default), str::parse);
            number.map_err(|_| ParseError::expected("an order of ties, such as 3 or 1:17", text))
        };
        Ok(Self { number: next(0)?, ties: next(u64::MAX)?, delay: next(0)? })
    }
}
