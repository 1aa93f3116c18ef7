//! Exact conversion of decimal numbers of any length, and of floats, to ticks.

use core::fmt::{self, Write};

use super::rounding::Leftover;
use super::{Resolution, Rounding};

/// An unsigned decimal number, borrowed from its text.
pub(super) struct Decimal<'a> {
    whole: &'a [u8],
    fraction: &'a [u8],
    exponent: i64,
}

/// More zeros than this overflow 128 bits on the left, and vanish into one tick on the right.
const MOST_ZEROS: i64 = 64;

impl<'a> Decimal<'a> {
    /// Reads `12`, `1.5`, `.5` or `2e-3` from the start of `text`, and returns what follows.
    pub(super) fn split(text: &'a str) -> Option<(Self, &'a str)> {
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        Some((Self { whole: whole.as_bytes(), fraction: fraction.as_bytes(), exponent }, rest))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.whole.iter().chain(self.fraction).all(|&digit| digit == b'0')
    }

    /// The float nearest to this number over `10^decimals`.
    pub(super) fn to_f64(&self, decimals: u32) -> Option<f64> {
        let (whole, fraction) =
            (str::from_utf8(self.whole).ok()?, str::from_utf8(self.fraction).ok()?);
        alloc::format!("{whole}.{fraction}e{}", self.exponent - i64::from(decimals)).parse().ok()
    }

    /// The digit at a place counted from the first one written; zero beyond either end.
    fn digit(&self, place: i64) -> u64 {
        let Ok(place) = usize::try_from(place) else { return 0 };
        let digit = self.whole.get(place).or_else(|| self.fraction.get(place - self.whole.len()));
        digit.map_or(0, |digit| u64::from(digit - b'0'))
    }

    /// This many `unit`s as whole `tick`s and what is left over; `None` beyond 128 bits.
    pub(super) fn in_ticks(&self, unit: Resolution, tick: Resolution) -> Option<(u128, Leftover)> {
        let multiplier = (unit.seconds / tick.seconds).max(1);
        let divisor = (tick.seconds / unit.seconds).max(1);
        let length = (self.whole.len() + self.fraction.len()) as i64;
        let shift = self.exponent + i64::from(tick.decimals) - i64::from(unit.decimals);
        let point = (self.whole.len() as i64 + shift).clamp(-MOST_ZEROS, length + MOST_ZEROS);

        // Long division to the left of the point, long multiplication to its right.
        let (mut quotient, mut remainder) = (0_u128, 0);
        for place in 0..point {
            let dividend = remainder * 10 + self.digit(place);
            quotient = quotient.checked_mul(10)?.checked_add((dividend / divisor).into())?;
            remainder = dividend % divisor;
        }
        let (mut carry, mut tenths, mut beyond_tenths) = (0, 0, false);
        for place in (point..length).rev() {
            beyond_tenths |= tenths != 0;
            let product = self.digit(place) * multiplier + carry;
            (carry, tenths) = (product / 10, product % 10);
        }

        let halves = 2 * remainder + tenths / 5;
        let exact = tenths % 5 == 0 && !beyond_tenths;
        let leftover = match halves {
            0 if exact => Leftover::Nothing,
            _ if halves < divisor => Leftover::BelowHalf,
            _ if halves == divisor && exact => Leftover::Half,
            _ => Leftover::AboveHalf,
        };
        Some((quotient.checked_mul(multiplier.into())?.checked_add(carry.into())?, leftover))
    }
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn split_exponent(text: &str) -> Option<(i64, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let (digits, rest) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
    if digits.is_empty() {
        return None;
    }
    let size = i64::from(digits.parse().unwrap_or(u32::MAX));
    Some((if signed.starts_with('-') { -size } else { size }, rest))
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
    let (whole, leftover) = decimal.in_ticks(unit, tick)?;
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
