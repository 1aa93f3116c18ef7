//! The time bases.

use core::fmt::Debug;
use core::hash::Hash;

use super::{Resolution, Ticks};
use crate::{
    machinery::base::Sealed,
    message::Message,
    save::{Save, Saving},
};

/// A tick length and the integer that counts it. All the models of one tree share one.
///
/// A base is a [`Message`] so that a derived message can be generic over it. Only this crate
/// implements the trait.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a time base",
    label = "expected a time base such as `Seconds`, `Millis`, `Nanos` or `Picos`"
)]
pub trait TimeBase:
    Sealed + Message + Copy + Default + Debug + Ord + Hash + Send + Sync + 'static
{
    /// The integer that counts ticks.
    type Ticks: Ticks;
    /// The length of one tick.
    const TICK: Resolution;
    /// The name of the type, for messages.
    const NAME: &'static str;
}

const DAY: u64 = 86_400;
const YEAR: u64 = 365 * DAY;

/// Puts each type in turn at the front of a list.
macro_rules! type_list {
    ($list:ty;) => { $list };
    ($list:ty; $next:ident $($rest:ident)*) => { type_list!(($next, $list); $($rest)*) };
}

macro_rules! bases {
    ($($(#[$doc:meta])* $name:ident($ticks:ty, $seconds:expr, $decimals:expr, $label:literal);)*) => {
        $(
            $(#[$doc])*
            #[derive(Save, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct $name;

            #[diagnostic::do_not_recommend]
            impl Message for $name {
                const SAVING: Saving<Self> = Saving::OF_SAVE;
            }

            impl Sealed for $name {}

            impl TimeBase for $name {
                type Ticks = $ticks;
                const TICK: Resolution = Resolution::new($seconds, $decimals, $label);
                const NAME: &'static str = stringify!($name);
            }
        )*

        /// Every tick length, coarsest first.
        pub(super) const RESOLUTIONS: &[Resolution] = &[$($name::TICK),*];

        /// Every time base, finest first, as `(Microquectos, (Milliquectos, ..))`.
        pub(crate) type EveryBase = type_list!((); $($name)*);
    };
}

bases! {
    /// Ticks of a million years, in 64 bits.
    Megayears(u64, 1_000_000 * YEAR, 0, "1Myr");
    /// Ticks of a thousand years, in 64 bits.
    Kiloyears(u64, 1_000 * YEAR, 0, "1kyr");
    /// Ticks of a year of 365 days, in 64 bits.
    Years(u64, YEAR, 0, "1yr");
    /// Ticks of a day, in 64 bits.
    Days(u64, DAY, 0, "1d");
    /// Ticks of an hour, in 64 bits.
    Hours(u64, 3_600, 0, "1h");
    /// Ticks of a minute, in 64 bits.
    Minutes(u64, 60, 0, "1min");
    /// Ticks of a second, in 64 bits.
    Seconds(u64, 1, 0, "1s");
    /// Ticks of a millisecond, in 64 bits: 584 million years.
    Millis(u64, 1, 3, "1ms");
    /// Ticks of a microsecond, in 64 bits: 584,000 years.
    Micros(u64, 1, 6, "1us");
    /// Ticks of a nanosecond, in 64 bits: 584 years. The default.
    Nanos(u64, 1, 9, "1ns");
    /// Ticks of 10⁻¹² s, in 128 bits: 10¹⁹ years.
    Picos(u128, 1, 12, "1ps");
    /// Ticks of 10⁻¹⁵ s, in 128 bits: 10¹⁶ years.
    Femtos(u128, 1, 15, "1fs");
    /// Ticks of 10⁻¹⁸ s, in 128 bits: 10¹³ years.
    Attos(u128, 1, 18, "1as");
    /// Ticks of 10⁻²¹ s, in 128 bits: 10 billion years.
    Zeptos(u128, 1, 21, "1zs");
    /// Ticks of 10⁻²⁴ s, in 128 bits: 10 million years.
    Yoctos(u128, 1, 24, "1ys");
    /// Ticks of 10⁻²⁷ s, in 128 bits: 10,000 years.
    Rontos(u128, 1, 27, "1rs");
    /// Ticks of 10⁻³⁰ s, in 128 bits: 10 years.
    Quectos(u128, 1, 30, "1qs");
    /// Ticks of 10⁻³³ s, in 128 bits: 94 hours.
    Milliquectos(u128, 1, 33, "1e-33s");
    /// Ticks of 10⁻³⁶ s, in 128 bits: 340 seconds.
    Microquectos(u128, 1, 36, "1e-36s");
}
