//! Decimal numbers of any length, read without rounding.

/// An unsigned decimal number, borrowed from its text.
pub(crate) struct Decimal<'a> {
    whole: &'a [u8],
    fraction: &'a [u8],
    exponent: i64,
}

/// More zeros than this overflow 128 bits on the left, and vanish into one tick on the right.
const MOST_ZEROS: i64 = 64;

impl<'a> Decimal<'a> {
    /// Reads `12`, `1.5`, `.5` or `2e-3` from the start of `text`, and returns what follows.
    pub fn split(text: &'a str) -> Option<(Self, &'a str)> {
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        Some((Self { whole: whole.as_bytes(), fraction: fraction.as_bytes(), exponent }, rest))
    }

    pub fn is_zero(&self) -> bool {
        self.whole.iter().chain(self.fraction).all(|&digit| digit == b'0')
    }

    /// The float nearest to this number over `10^decimals`.
    pub fn to_f64(&self, decimals: u32) -> Option<f64> {
        let (whole, fraction) =
            (str::from_utf8(self.whole).ok()?, str::from_utf8(self.fraction).ok()?);
        alloc::format!("{whole}.{fraction}e{}", self.exponent - i64::from(decimals)).parse().ok()
    }

    /// The digit at a place counted from the first one written; zero beyond either end.
    pub fn digit(&self, place: i64) -> u64 {
        let Ok(place) = usize::try_from(place) else { return 0 };
        let digit = self.whole.get(place).or_else(|| self.fraction.get(place - self.whole.len()));
        digit.map_or(0, |digit| u64::from(digit - b'0'))
    }

    /// The number of digits that are written.
    pub fn length(&self) -> i64 {
        (self.whole.len() + self.fraction.len()) as i64
    }

    /// The place of the first digit after the point, once the number is multiplied by `10^shift`.
    pub fn point(&self, shift: i64) -> i64 {
        let point = self.whole.len() as i64 + self.exponent + shift;
        point.clamp(-MOST_ZEROS, self.length() + MOST_ZEROS)
    }
}

/// An unsigned decimal number, if it is exactly whole and fits 128 bits.
pub(super) fn parse_whole(text: &str) -> Option<u128> {
    let (number, "") = Decimal::split(text)? else { return None };
    let point = number.point(0);
    if (point..number.length()).any(|place| number.digit(place) != 0) {
        return None;
    }
    (0..point).try_fold(0_u128, |whole, place| {
        whole.checked_mul(10)?.checked_add(number.digit(place).into())
    })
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
