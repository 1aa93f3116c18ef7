//! Times as CD++ writes them: `h:m:s:ms`, and in later versions a fraction of a millisecond.

use crate::error::quote;

const NANOS_PER_MILLI: u128 = 1_000_000;

/// The time in nanoseconds. A field may exceed its usual range, and the milliseconds may be absent.
pub fn parse(text: &str) -> Option<u128> {
    let fields: Vec<_> = text.splitn(5, ':').collect();
    if fields.len() < 3 {
        return None;
    }
    let whole = fields.iter().zip([3_600_000, 60_000, 1000, 1]);
    let millis = whole.map(|(field, scale)| Some(digits(field)? * scale)).sum::<Option<u128>>()?;
    let fraction = fields.get(4).map_or(Some(0), |field| fraction(field))?;
    Some(millis * NANOS_PER_MILLI + fraction)
}

/// A warning for a time such as `00:10:500`, whose writer may have left out the hours.
pub fn three_fields(text: &str) -> Option<String> {
    let nanos = parse(text).filter(|_| text.split(':').count() == 3)?;
    let seconds = nanos / (1000 * NANOS_PER_MILLI);
    Some(format!("{} has three fields, and is read as h:m:s, which is {seconds}s", quote(text)))
}

/// The fifth field is written only where it is needed.
pub fn format(nanos: u64) -> String {
    let (millis, rest) = (nanos / 1_000_000, nanos % 1_000_000);
    let (hours, minutes, seconds) = (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
    let fraction = if rest == 0 { String::new() } else { format!(":0.{rest:06}") };
    format!("{hours:02}:{minutes:02}:{seconds:02}:{:03}{fraction}", millis % 1000)
}

fn digits(text: &str) -> Option<u128> {
    text.parse::<u64>().ok().map(u128::from)
}

/// CD++ keeps this field as a binary real, so digits below a nanosecond are noise.
fn fraction(text: &str) -> Option<u128> {
    let millis = text.parse::<f64>().ok().filter(|millis| (0.0..1e9).contains(millis))?;
    Some((millis * 1e6).round() as u128)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_counts_and_not_decimals() {
        for (text, millis) in [
            ("00:00:00:01", 1),
            ("0:0:1:5", 1005),
            ("00:00:70:00", 70_000),
            ("01:02:03:004", 3_723_004),
            ("0:0:0:2500", 2500),
            ("00:01:30", 90_000),
        ] {
            assert_eq!(parse(text), Some(millis * 1_000_000), "{text}");
        }
        assert_eq!(parse("0:0:0:1:0.25"), Some(1_250_000));
    }

    #[test]
    fn times_are_written_in_their_usual_ranges() {
        assert_eq!(format(3_723_004_000_000), "01:02:03:004");
        assert_eq!(format(1_000_250), "00:00:00:001:0.000250");
    }

    #[test]
    fn other_text_is_no_time() {
        for text in
            ["", "5", "1:2", "0:0:1.5:0", "0:0:-1:0", "0:0::0", "0:0:0:0:0:0", "0:0:0:0:nan"]
        {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
