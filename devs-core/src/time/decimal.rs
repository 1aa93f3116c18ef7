//! Exact conversion of decimal numbers of any length, and of floats, to ticks.

use core::fmt::{self, Write};

use super::rounding::Leftover;
use super::{Days, Resolution, Rounding, TimeBase};
use crate::message::Decimal;

impl Decimal<'_> {
    /// This many `unit`s as whole `tick`s and a fraction below 1, which is 0 only if nothing is left
    /// over; `None` beyond 128 bits.
    pub(super) fn in_ticks_and_fraction(
        &self,
        unit: Resolution,
        tick: Resolution,
    ) -> Option<(u128, f64)> {
        // Weeks do not divide years, so they go by way of days.
        let is_uneven = tick.seconds > unit.seconds && !tick.seconds.is_multiple_of(unit.seconds);
        let (mut whole, leftover, mut fraction) =
            self.in_ticks(unit, if is_uneven { Days::TICK } else { tick })?;
        if leftover != Leftover::Nothing {
            fraction = fraction.max(f64::MIN_POSITIVE);
        }
        if is_uneven {
            let days = u128::from(tick.seconds / Days::TICK.seconds);
            (whole, fraction) = (whole / days, ((whole % days) as f64 + fraction) / days as f64);
        }
        Some((whole, fraction.min(1.0 - f64::EPSILON)))
    }

    /// This many `unit`s as whole `tick`s and what is left over, as a class and roughly as a
    /// fraction; `None` beyond 128 bits.
    fn in_ticks(&self, unit: Resolution, tick: Resolution) -> Option<(u128, Leftover, f64)> {
        let multiplier = (unit.seconds / tick.seconds).max(1);
        let divisor = (tick.seconds / unit.seconds).max(1);
        let point = self.point(i64::from(tick.decimals) - i64::from(unit.decimals));

        // Long division to the left of the point, long multiplication to its right.
        let (mut quotient, mut remainder) = (0_u128, 0);
        for place in 0..point {
            let dividend = remainder * 10 + self.digit(place);
            quotient = quotient.checked_mul(10)?.checked_add((dividend / divisor).into())?;
            remainder = dividend % divisor;
        }
        let (mut carry, mut tenths, mut beyond_tenths, mut fraction) = (0, 0, false, 0.0);
        for place in (point..self.length()).rev() {
            beyond_tenths |= tenths != 0;
            let product = self.digit(place) * multiplier + carry;
            (carry, tenths) = (product / 10, product % 10);
            fraction = (tenths as f64 + fraction) / 10.0;
        }

        let halves = 2 * remainder + tenths / 5;
        let exact = tenths % 5 == 0 && !beyond_tenths;
        let leftover = match halves {
            0 if exact => Leftover::Nothing,
            _ if halves < divisor => Leftover::BelowHalf,
            _ if halves == divisor && exact => Leftover::Half,
            _ => Leftover::AboveHalf,
        };
        let whole = quotient.checked_mul(multiplier.into())?.checked_add(carry.into())?;
        Some((whole, leftover, (remainder as f64 + fraction) / divisor as f64))
    }
}

/// The integer nearest to a float that may be off by three roundings, if that error cannot matter.
#[inline]
pub(super) fn clearly_nearest(value: f64) -> Option<u64> {
    // From 2^52 floats are whole numbers, so this sum rounds, and its low bits are the integer.
    const WHOLE: f64 = (1_u64 << 52) as f64;
    let shifted = value + WHOLE;
    let distance = (value - (shifted - WHOLE)).abs();
    let clear = value >= 0.0 && distance + value * (2.0 * f64::EPSILON) < 0.5;
    clear.then(|| shifted.to_bits() - WHOLE.to_bits())
}

/// Rounds a finite, unsigned float of `unit`s to `tick`s.
///
/// The float stands for the decimal that it prints as, which is what a modeller wrote: the floor
/// of `0.3` seconds is 300 ms, although the nearest binary fraction lies just below.
pub(super) fn round_float(
    value: f64,
    unit: Resolution,
    tick: Resolution,
    rounding: Rounding,
) -> Option<u128> {
    let mut printed = Printed { bytes: [0; 32], length: 0 };
    write!(printed, "{:e}", value.abs()).ok()?;
    let (decimal, _) = Decimal::split(str::from_utf8(&printed.bytes[..printed.length]).ok()?)?;
    let (whole, leftover, _) = decimal.in_ticks(unit, tick)?;
    rounding.apply(whole, leftover)
}

/// Room for one float on the stack, since a run must not allocate.
struct Printed {
    bytes: [u8; 32],
    length: usize,
}

impl Write for Printed {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.length + text.len();
        self.bytes.get_mut(self.length..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.length = end;
        Ok(())
    }
}
