//! Telling a real difference from the rounding of a sum taken in another order.

use alloc::{string::ToString, vec, vec::Vec};

use crate::{message::form::Form, statistics::Value};

/// How alike two results are, from most to least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Same,
    Rounded,
    Different,
}

/// The relative difference that rounding explains in `f64`.
const DOUBLE: f64 = 1e-9;

/// Compares numbers.
#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// What may be left of a sum that cancels.
    dust: f64,
    /// Whether a number in text may be an `f32`. Its digits cannot tell: 25000.01 suits both types.
    reads_singles: bool,
}

impl Tolerance {
    /// Times are results too, so one `tick`, in seconds, must never pass for dust.
    #[inline]
    pub fn new(tick: f64) -> Self {
        Self { dust: (tick / 1000.0).min(1e-12), reads_singles: false }
    }

    /// For the text of messages of this form.
    #[inline]
    pub fn of_messages(self, form: Form) -> Self {
        Self { reads_singles: holds_single(form), ..self }
    }

    #[inline]
    pub fn values(self, one: &Value, other: &Value) -> Likeness {
        match (one, other) {
            _ if one == other => Likeness::Same,
            (Value::Number(one), Value::Number(other)) => {
                self.numbers(*one, *other, if are_singles(*one, *other) { 1e-5 } else { DOUBLE })
            }
            (Value::Text(one), Value::Text(other)) => self.texts(one, other),
            (Value::Histogram(_), Value::Histogram(_)) => {
                self.texts(&one.to_string(), &other.to_string())
            }
            _ => Likeness::Different,
        }
    }

    /// Compares the text of two messages, and the numbers in it as numbers.
    #[inline]
    pub fn texts(self, mut one: &str, mut other: &str) -> Likeness {
        let mut likeness = Likeness::Same;
        while one != other && likeness != Likeness::Different {
            let tokens = [take_token(&mut one), take_token(&mut other)];
            if tokens[0] == tokens[1] {
                continue;
            }
            let are_integers = !tokens.iter().any(|token| token.contains(['.', 'e']));
            // A time, as in `2.5s`, is a count of ticks.
            let is_time = one.starts_with('s');
            likeness = match tokens.map(str::parse::<f64>) {
                _ if is_time => Likeness::Different,
                [Ok(one), Ok(other)] if !are_integers || one == 0.0 => {
                    // The text of an `f32` is the shortest that reads back as it.
                    let is_single = |number: f64| (number as f32).to_string().parse() == Ok(number);
                    let are_singles = self.reads_singles && is_single(one) && is_single(other);
                    self.numbers(one, other, if are_singles { 5e-7 } else { DOUBLE })
                }
                _ => Likeness::Different,
            };
        }
        likeness
    }

    #[inline]
    fn numbers(self, one: f64, other: f64, relative: f64) -> Likeness {
        // Below 2^53, sums of whole numbers are exact.
        let is_count = |number: f64| number.abs() < 9e15 && number == libm::trunc(number);
        let gap = (one - other).abs();
        let allowed = if is_count(one) && is_count(other) {
            0.0
        } else {
            self.dust.max(relative * one.abs().min(other.abs()))
        };
        if gap <= allowed && gap.is_finite() { Likeness::Rounded } else { Likeness::Different }
    }
}

/// Whether there is an `f32` anywhere in a message of this form.
#[inline]
fn holds_single(form: Form) -> bool {
    let (mut waiting, mut seen) = (vec![form], Vec::new());
    while let Some(Form { name, cases, items, .. }) = waiting.pop() {
        if name == "f32" {
            return true;
        }
        // A type may hold itself.
        if !seen.contains(&name) {
            seen.push(name);
            let fields = cases.iter().flat_map(|(_, _, forms)| forms);
            waiting.extend(fields.chain(&items).map(|form| form()));
        }
    }
    false
}

/// Whether both came from `f32`, and not from exact sums of halves or quarters, such as 1000000.5.
#[inline]
fn are_singles(one: f64, other: f64) -> bool {
    let unused_bits = (one.to_bits() | other.to_bits()).trailing_zeros();
    let in_single = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
    let is_short = |number: f64| number * 16.0 == libm::trunc(number * 16.0);
    (in_single..in_single + 5).contains(&unused_bits) && !(is_short(one) && is_short(other))
}

/// Takes a number, or else one character, off the front of `text`.
#[inline]
fn take_token<'a>(text: &mut &'a str) -> &'a str {
    let bytes = text.as_bytes();
    let digits_after = |mut end: usize, prefixes: &[&str]| {
        let is_followed = |prefix: &&&str| {
            bytes[end..].starts_with(prefix.as_bytes())
                && bytes.get(end + prefix.len()).is_some_and(u8::is_ascii_digit)
        };
        if let Some(prefix) = prefixes.iter().find(is_followed) {
            end += prefix.len();
            end += bytes[end..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        }
        end
    };
    let end = match digits_after(0, &["", "-"]) {
        0 => text.chars().next().map_or(0, char::len_utf8),
        whole => digits_after(digits_after(whole, &["."]), &["e", "e-"]),
    };
    let token;
    (token, *text) = text.split_at(end);
    token
}

#[cfg(test)]
mod tests {
    use super::{Likeness::*, *};
    use crate::Message;

    #[test]
    fn only_the_last_digits_of_a_float_are_rounding() {
        let numbers =
            |one, other| Tolerance::new(1e-9).values(&Value::Number(one), &Value::Number(other));
        assert_eq!(numbers(0.1 + 0.2 + 0.3, 0.3 + 0.2 + 0.1), Rounded);
        assert_eq!(numbers(0.1 + 0.2 - 0.3, 0.0), Rounded);
        assert_eq!(numbers(0.6_f32.into(), 0.6_f32.next_up().into()), Rounded);
        for (one, other) in [(0.6, 0.600_001), (1e12, 1e12 + 1.0), (100_000.5, 100_001.0)] {
            assert_eq!(numbers(one, other), Different, "{one}");
        }
        assert_eq!(numbers(1_000_000.5, 1_000_008.0), Different);
        assert_eq!(numbers(200_000.25, 200_001.5), Different);
        assert_eq!(numbers(f64::INFINITY, 1e300), Different);
        assert_eq!(numbers(f64::INFINITY, f64::NEG_INFINITY), Different);
        let (one, other) = (Value::Number(1e-15), Value::Number(2e-15));
        assert_eq!(Tolerance::new(1e-15).values(&one, &other), Different);
    }

    #[test]
    fn numbers_are_found_inside_text() {
        let texts = |one, other| Tolerance::new(1e-9).texts(one, other);
        assert_eq!(texts("{é: 0.6, n: 1}", "{é: 0.6000000000000001, n: 1}"), Rounded);
        assert_eq!(texts("[0, 1]", "[-5.5e-17, 0.9999999999999999]"), Rounded);
        assert_eq!(texts("{é: 0.6, n: 1}", "{é: 0.6000000000000001, n: 2}"), Different);
        assert_eq!(texts("18446744073709551615", "18446744073709551614"), Different);
        assert_eq!(texts("12345.6", "12345.7"), Different);
        assert_eq!(texts("ab", "abc"), Different);
        assert_eq!(texts("86400.000000001s", "86400.000000002s"), Different);
    }

    #[test]
    fn only_a_message_with_an_f32_is_allowed_its_rounding() {
        let cents = |form| Tolerance::new(1e-9).of_messages(form).texts("25000.01", "25000.02");
        assert_eq!(cents(<(u32, Vec<f64>)>::__form()), Different);
        assert_eq!(cents(<(u32, Vec<f32>)>::__form()), Rounded);
    }
}
