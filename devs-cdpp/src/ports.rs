//! The state of a cell that has several neighbour ports.

use std::fmt;

use devs_core::message::{Datum, Shown};

use crate::Real;

/// Stands for a port that a result does not set. No arithmetic gives this NaN.
const KEPT: Real = Real::new(f64::from_bits(0x7ff8_0000_0000_cd99));

/// One value for each neighbour port. [`ports!`](crate::ports!) declares such a struct.
///
/// A rule's result is of the same type, and sets only some ports:
///
/// ```
/// use devs_cdpp::{Ports, ports, real};
///
/// ports! {
///     pub struct Air { out, heat }
/// }
/// let result = Air { heat: real(5.0), ..Ports::KEEP };
/// assert_eq!(result.over(Ports::all(real(1.0))), Air { out: real(1.0), heat: real(5.0) });
/// ```
pub trait Ports: Copy {
    /// The result that sets no port.
    const KEEP: Self;

    /// Combines the two values of each port.
    fn zip(self, other: Self, combine: impl FnMut(Real, Real) -> Real) -> Self;

    /// The same value on every port.
    #[inline]
    fn all(value: Real) -> Self {
        Self::KEEP.zip(Self::KEEP, |_, _| value)
    }

    /// `state`, with each port that this result sets to an unequal value.
    #[inline]
    fn over(self, state: Self) -> Self {
        self.zip(state, |new, old| carried(new).filter(|new| *new != old).unwrap_or(old))
    }

    /// The part of this result that differs from `state`, if any does.
    #[inline]
    fn changes_to(self, state: Self) -> Option<Self> {
        let mut is_change = false;
        let change = self.zip(state, |new, old| {
            let new = carried(new).filter(|new| *new != old);
            is_change |= new.is_some();
            new.unwrap_or(KEPT)
        });
        is_change.then_some(change)
    }

    /// Takes in a change that has come due.
    #[inline]
    fn apply(&mut self, change: Self) {
        *self = change.zip(*self, |new, old| carried(new).unwrap_or(old));
    }
}

/// The value that a result has on a port, if it sets that port.
#[inline]
pub fn carried(value: Real) -> Option<Real> {
    (value.get().to_bits() != KEPT.get().to_bits()).then_some(value)
}

#[doc(hidden)]
pub const __KEPT: Real = KEPT;

#[doc(hidden)]
pub fn __show(ports: &[(&str, Real)], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (number, (name, value)) in ports.iter().enumerate() {
        write!(
            f,
            "{} {}: {}",
            if number == 0 { '{' } else { ',' },
            name.trim_start_matches("r#"),
            Shown(value)
        )?;
    }
    f.write_str(" }")
}

#[doc(hidden)]
pub fn __datum(ports: &[(&'static str, Real)]) -> Datum {
    let field = |(name, value): &(&'static str, Real)| {
        (name.trim_start_matches("r#").into(), Datum::of(value))
    };
    Datum::Fields(ports.iter().map(field).collect())
}

/// Declares a struct with a [`Real`] for each neighbour port. See [`Ports`].
#[macro_export]
macro_rules! ports {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident { $($port:ident),+ $(,)? }) => {
        $(#[$attribute])*
        #[derive($crate::Save, Clone, Copy, Debug)]
        $visibility struct $name {
            $(#[allow(missing_docs)] pub $port: $crate::Real,)+
        }

        impl $crate::Ports for $name {
            const KEEP: Self = Self { $($port: $crate::__KEPT),+ };

            #[inline]
            fn zip(self, other: Self, mut combine: impl FnMut($crate::Real, $crate::Real) -> $crate::Real) -> Self {
                Self { $($port: combine(self.$port, other.$port)),+ }
            }
        }

        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $(self.$port == other.$port)&&+
            }
        }

        impl $crate::__Message for $name {
            const SAVING: $crate::Saving<Self> = $crate::Saving::OF_SAVE;

            fn show(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__show(&[$((stringify!($port), self.$port)),+], f)
            }

            fn datum_of(ports: &Self) -> $crate::__Datum {
                $crate::__datum(&[$((stringify!($port), ports.$port)),+])
            }
        }
    };
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{UNDEFINED, real};

    ports! {
        struct Pair { out, r#type }
    }

    #[test]
    fn a_change_carries_only_the_ports_that_differ() {
        let mut state = Pair::all(real(1.0));
        assert_eq!(Pair { out: real(1.0), ..Ports::KEEP }.changes_to(state), None);
        let change = Pair { out: real(1.0), r#type: UNDEFINED }.changes_to(state).unwrap();
        state.out = real(7.0);
        state.apply(change);
        assert_eq!(Shown(&state).to_string(), "{ out: 7, type: NaN }");
        let fields = [("out".into(), Datum::Number(7.0)), ("type".into(), Datum::Nothing)];
        assert_eq!(Datum::of(&state), Datum::Fields(fields.into()));
    }
}
