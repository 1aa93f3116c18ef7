//! Decimal commas. Whether `1,500` is one and a half or fifteen hundred, only the rest of its
//! file can tell.

use std::borrow::Cow;

use devs_files::error::quote;

/// A number with one point or comma, and perhaps an exponent or a unit.
#[derive(Clone, Copy)]
struct Marked {
    has_comma: bool,
    /// The mark could also separate thousands.
    is_doubtful: bool,
}

/// The marks in the rows of one delimiter. Each is read as a decimal mark, and at the end those that
/// could have separated thousands are judged.
pub struct Marks {
    /// Semicolons between cells suggest decimal commas.
    has_semicolons: bool,
    commas: Seen,
    points: Seen,
}

#[derive(Default)]
struct Seen {
    as_decimal_mark: bool,
    first_doubtful: Option<(usize, String)>,
}

impl Marks {
    pub fn new(delimiter: char) -> Self {
        Self { has_semicolons: delimiter == ';', commas: Seen::default(), points: Seen::default() }
    }

    /// The text with a point for its decimal comma, unless it is no number or `is_text`.
    pub fn with_point<'a>(
        &mut self,
        text: &'a str,
        line: usize,
        is_text: impl FnOnce() -> bool,
    ) -> Cow<'a, str> {
        let Some(Marked { has_comma, is_doubtful }) = marked(text) else { return text.into() };
        let seen = if has_comma { &mut self.commas } else { &mut self.points };
        let is_known =
            if is_doubtful { seen.first_doubtful.is_some() } else { seen.as_decimal_mark };
        if is_known && !has_comma || is_text() {
            return text.into();
        }
        if is_doubtful {
            seen.first_doubtful.get_or_insert_with(|| (line, text.to_owned()));
        } else {
            seen.as_decimal_mark = true;
        }
        text.replacen(',', ".", 1).into()
    }

    /// The first number whose mark the others do not settle: its line, and the message.
    pub fn doubt(&self) -> Option<(usize, String)> {
        let (commas, points) = (self.commas.as_decimal_mark, self.points.as_decimal_mark);
        let comma_is_decimal = !points && (commas || self.has_semicolons);
        let point_is_decimal = !commas && (points || !self.has_semicolons);
        let comma = self.commas.first_doubtful.iter().filter(|_| !comma_is_decimal);
        let point = self.points.first_doubtful.iter().filter(|_| !point_is_decimal);
        comma.chain(point).min().map(|(line, text)| (*line, ambiguous(text)))
    }
}

fn marked(text: &str) -> Option<Marked> {
    if !text.as_bytes().contains(&b'.') && !text.as_bytes().contains(&b',') {
        return None;
    }
    let unsigned = text.trim_start_matches(['+', '-']);
    let (whole, rest) = unsigned.split_once([',', '.'])?;
    let suffix = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let decimals = rest.len() - suffix.len();
    let is_number = whole.bytes().all(|byte| byte.is_ascii_digit()) && decimals > 0;
    (is_number && !suffix.contains([',', '.'])).then(|| Marked {
        has_comma: unsigned.as_bytes()[whole.len()] == b',',
        is_doubtful: decimals == 3
            && (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && !suffix.starts_with(['e', 'E']),
    })
}

fn ambiguous(text: &str) -> String {
    let mark = text.find([',', '.']).expect("a marked number");
    let (whole, rest) = (&text[..mark], &text[mark + 1..]);
    let (digits, unit) = rest.split_at(3);
    let decimals = digits.strip_suffix('0').map_or_else(|| format!("{digits}0"), str::to_owned);
    format!(
        "{} is ambiguous: its mark may be a decimal mark or may separate thousands; write {} or {}",
        quote(text),
        quote(&format!("{}{decimals}{unit}", &text[..=mark])),
        quote(&format!("{whole}{rest}"))
    )
}
