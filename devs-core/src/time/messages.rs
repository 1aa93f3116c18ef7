//! Times as messages, and in a snapshot.

use core::fmt;

use super::{Attos, DenseDurationIn, DenseTimeIn, DurationIn, Ticks, TimeBase, TimeIn};
use crate::{
    message::{AnyTime, Datum, Message, ParseError},
    save::{Layout, Reader, Save, SaveError, Saving, Writer},
};

macro_rules! times {
    ($($time:ident $(: $datum:ident)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<B: TimeBase> Message for $time<B> {
            const SAVING: Saving<Self> = Saving::OF_SAVE;

            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }

            fn parse(text: &str) -> Result<Self, ParseError> {
                text.parse()
            }

            $(fn datum_of(time: &Self) -> Datum {
                $datum::<B>(time.ticks())
            })?
        }
    )*};
}

times!(TimeIn: seconds, DurationIn: seconds, DenseTimeIn, DenseDurationIn);

fn seconds<B: TimeBase>(ticks: B::Ticks) -> Datum {
    Datum::Time(AnyTime::of::<B>(ticks.to_u128()))
}

impl AnyTime {
    /// So many ticks of `B`, or infinity if it cannot count them.
    #[doc(hidden)]
    #[must_use]
    pub fn of<B: TimeBase>(ticks: u128) -> Self {
        let (nearest, show) = (TimeIn::<B>::saturating(ticks).as_secs_f64(), Self::show_in::<B>);
        Self { nearest, ticks, show }
    }

    fn show_in<B: TimeBase>(ticks: u128, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        TimeIn::<B>::saturating(ticks).show(f)
    }
}

impl<B: TimeBase> TimeIn<B> {
    /// So many ticks, or infinity if the base cannot count them.
    pub(crate) fn saturating(ticks: u128) -> Self {
        Self::from_ticks(Ticks::from_u128(ticks).unwrap_or(B::Ticks::MAX))
    }
}

/// Attoseconds span the whole range of a wall-clock duration.
#[diagnostic::do_not_recommend]
impl Message for core::time::Duration {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DurationIn::<Attos>::from_ticks(self.as_nanos() * 1_000_000_000).show(f)
    }

    fn datum_of(value: &Self) -> Datum {
        seconds::<Attos>(value.as_nanos() * 1_000_000_000)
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

/// Saves one tick more, wrapping, so that infinity takes one byte.
macro_rules! saved {
    ($($time:ident: $name:literal),*) => {$(
        impl<B: TimeBase> Save for $time<B> {
            fn save(&self, to: &mut Writer) {
                to.put(&self.ticks().wrapping_add(Ticks::ONE).to_u128());
            }

            fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
                let ticks = B::Ticks::from_u128(from.get()?).ok_or_else(SaveError::unreadable)?;
                Ok(Self::from_ticks(ticks.wrapping_sub(Ticks::ONE)))
            }

            fn layout(layout: &mut Layout) {
                layout.of_parts($name, &[|layout| layout.of_parts(B::NAME, &[])]);
            }
        }
    )*};
}

saved!(TimeIn: "TimeIn", DurationIn: "DurationIn");
