//! Times as messages.

use core::fmt;

use super::{Attos, DenseDurationIn, DenseTimeIn, DurationIn, TimeBase, TimeIn};
use crate::message::{Message, ParseError};

macro_rules! times {
    ($($time:ident)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<B: TimeBase> Message for $time<B> {
            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }

            fn parse(text: &str) -> Result<Self, ParseError> {
                text.parse()
            }
        }
    )*};
}

times!(TimeIn DurationIn DenseTimeIn DenseDurationIn);

/// Attoseconds span the whole range of a wall-clock duration.
#[diagnostic::do_not_recommend]
impl Message for core::time::Duration {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DurationIn::<Attos>::from_ticks(self.as_nanos() * 1_000_000_000).show(f)
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        let attos = DurationIn::<Attos>::parse(text)?.ticks();
        let nanos = attos / 1_000_000_000;
        if !attos.is_multiple_of(1_000_000_000) || nanos > Self::MAX.as_nanos() {
            return Err(ParseError::expected("a finite time in whole nanoseconds", text));
        }
        Ok(Self::from_nanos_u128(nanos))
    }
}
