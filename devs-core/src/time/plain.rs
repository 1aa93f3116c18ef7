//! Points and spans of time: how they are made and read.

use super::decimal::{clearly_nearest, round_float};
use super::resolution::Conversion;
use super::ticks::{finite, widen};
use super::{
    Days, Hours, Micros, Millis, Minutes, Nanos, Resolution, Rounding, Seconds, Ticks, TimeBase,
    fault,
};

/// A point in simulated time, counted in the ticks of `B`. See [`Time`](super::Time).
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct TimeIn<B: TimeBase>(pub(super) B::Ticks);

/// A span of simulated time, counted in the ticks of `B`. See [`Duration`](super::Duration).
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct DurationIn<B: TimeBase>(pub(super) B::Ticks);

#[inline]
#[track_caller]
const fn convert<T: Ticks>(count: u128, conversion: Conversion, rounding: Rounding) -> T {
    let Some(count) = conversion.apply(count, rounding) else { fault::conversion_overflow() };
    let Some(ticks) = finite(count) else { fault::conversion_overflow() };
    ticks
}

/// `None` beyond the range of the time base.
#[inline(never)]
#[track_caller]
fn try_round_seconds<B: TimeBase>(seconds: f64, rounding: Rounding) -> Option<B::Ticks> {
    assert!(!seconds.is_nan(), "a time or delay must be a number, but this one is NaN");
    assert!(seconds >= 0.0, "a time or delay cannot be negative, but this one is {seconds:?}s");
    if seconds.is_infinite() {
        return Some(B::Ticks::MAX);
    }
    round_float(seconds, Seconds::TICK, B::TICK, rounding).and_then(finite)
}

#[inline(never)]
#[track_caller]
fn round_seconds<B: TimeBase>(seconds: f64, rounding: Rounding) -> B::Ticks {
    match try_round_seconds::<B>(seconds, rounding) {
        Some(ticks) => ticks,
        None => fault::overflow::<B>(format_args!("{seconds:?}s")),
    }
}

macro_rules! from_unit {
    ($($from:ident $unit:ident $words:literal,)*) => {$(
        #[doc = concat!("So many ", $words, ", to the nearest tick; halves round up.")]
        ///
        /// # Panics
        /// Beyond the range of the time base.
        #[inline]
        #[track_caller]
        pub const fn $from(count: u64) -> Self {
            Self(convert(count as u128, const { $unit::TICK.to(B::TICK) }, Rounding::HalfUp))
        }
    )*};
}

macro_rules! as_unit {
    ($($as:ident $unit:ident $words:literal,)*) => {$(
        #[doc = concat!("The number of whole ", $words, ".")]
        ///
        /// # Panics
        /// If it is infinite, or too large for 64 bits.
        #[inline]
        #[track_caller]
        pub const fn $as(self) -> u64 {
            assert!(self.is_finite(), concat!("infinity is no number of ", $words));
            match const { B::TICK.to($unit::TICK) }.apply(widen(self.0), Rounding::Floor) {
                Some(count) if count <= u64::MAX as u128 => count as u64,
                _ => panic!(concat!("time overflows: too many ", $words, " for 64 bits")),
            }
        }
    )*};
}

macro_rules! conversions {
    ($name:ident) => {
        impl<B: TimeBase> $name<B> {
            /// No ticks.
            pub const ZERO: Self = Self(B::Ticks::ZERO);
            /// Never: greater than every finite value.
            pub const INFINITY: Self = Self(B::Ticks::MAX);

            /// So many ticks. The largest integer is [`INFINITY`](Self::INFINITY).
            #[inline]
            pub const fn from_ticks(ticks: B::Ticks) -> Self {
                Self(ticks)
            }

            /// The number of ticks.
            #[inline]
            pub const fn ticks(self) -> B::Ticks {
                self.0
            }

            /// Whether this is less than infinity.
            #[inline]
            pub const fn is_finite(self) -> bool {
                widen(self.0) != widen(B::Ticks::MAX)
            }

            /// Whether this is zero.
            #[inline]
            pub const fn is_zero(self) -> bool {
                widen(self.0) == 0
            }

            from_unit! {
                from_days Days "days",
                from_hours Hours "hours",
                from_mins Minutes "minutes",
                from_secs Seconds "seconds",
                from_millis Millis "milliseconds",
                from_micros Micros "microseconds",
                from_nanos Nanos "nanoseconds",
            }

            as_unit! {
                as_secs Seconds "seconds",
                as_millis Millis "milliseconds",
                as_micros Micros "microseconds",
                as_nanos Nanos "nanoseconds",
            }

            /// So many seconds, to the nearest tick; halves round up.
            ///
            /// The float stands for the decimal that it prints as, so `0.1` is exactly a tenth of
            /// a second on every base that can count one. An infinite float gives infinity.
            ///
            /// # Panics
            /// If `seconds` is negative, NaN, or beyond the range of the time base.
            #[inline]
            #[track_caller]
            pub fn from_secs_f64(seconds: f64) -> Self {
                match clearly_nearest(seconds * const { B::TICK.per_second() }) {
                    Some(ticks) => Self(B::Ticks::from_u64(ticks)),
                    None => {
                        core::hint::cold_path();
                        Self(round_seconds::<B>(seconds, Rounding::HalfUp))
                    }
                }
            }

            /// As [`from_secs_f64`](Self::from_secs_f64), with a choice of rounding.
            #[track_caller]
            pub fn from_secs_f64_rounded(seconds: f64, rounding: Rounding) -> Self {
                Self(round_seconds::<B>(seconds, rounding))
            }

            /// The number of seconds, as nearly as a float holds it.
            #[inline]
            pub const fn as_secs_f64(self) -> f64 {
                let ticks = widen(self.0);
                // Many processors convert only a signed number in one instruction.
                let ticks = if ticks <= i64::MAX as u128 {
                    ticks as i64 as f64
                } else {
                    core::hint::cold_path();
                    if self.is_finite() { ticks as f64 } else { f64::INFINITY }
                };
                if B::TICK.decimals == 0 {
                    ticks * B::TICK.seconds as f64
                } else {
                    ticks / const { B::TICK.per_second() }
                }
            }

            /// The same value on another time base.
            ///
            /// # Panics
            /// Beyond the range of that base.
            #[track_caller]
            pub const fn to_base<C: TimeBase>(self, rounding: Rounding) -> $name<C> {
                if !self.is_finite() {
                    return $name::INFINITY;
                }
                $name(convert(widen(self.0), const { B::TICK.to(C::TICK) }, rounding))
            }

            /// A multiple of `step` next to this value. Infinity stays infinity.
            ///
            /// # Panics
            /// If `step` is zero or infinite, or the result is beyond the range of the time base.
            #[must_use]
            #[track_caller]
            pub fn round_to(self, step: DurationIn<B>, rounding: Rounding) -> Self {
                assert!(step.is_finite() && !step.is_zero(), "cannot round to steps of {step}");
                if !self.is_finite() {
                    return self;
                }
                let steps = rounding.divide(widen(self.0), widen(step.0));
                match steps.and_then(|steps| finite(steps.checked_mul(widen(step.0))?)) {
                    Some(ticks) => Self(ticks),
                    None => fault::overflow::<B>(format_args!("{self} in steps of {step}")),
                }
            }
        }
    };
}

conversions!(TimeIn);
conversions!(DurationIn);

impl<B: TimeBase> TimeIn<B> {
    /// The last time of this base that is not after so many ticks of any length.
    #[inline]
    pub(crate) fn at_or_before(count: u128, tick: Resolution) -> Self {
        let is_same = (tick.seconds, tick.decimals) == (B::TICK.seconds, B::TICK.decimals);
        let count =
            if is_same { Some(count) } else { tick.to(B::TICK).apply(count, Rounding::Floor) };
        Self(count.and_then(finite).unwrap_or(fault::longest::<B>().0))
    }
}

impl<B: TimeBase> DurationIn<B> {
    /// The shortest span above zero.
    pub const TICK: Self = Self(B::Ticks::ONE);

    /// As `from_secs_f64`, but a random delay beyond the range of the time base means never.
    #[inline]
    #[track_caller]
    pub(crate) fn from_draw(seconds: f64) -> Self {
        let Some(ticks) = clearly_nearest(seconds * const { B::TICK.per_second() }) else {
            core::hint::cold_path();
            return try_round_seconds::<B>(seconds, Rounding::HalfUp).map_or(Self::INFINITY, Self);
        };
        Self(B::Ticks::from_u64(ticks))
    }
}
