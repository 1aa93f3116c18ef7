//! The text of compound values: parts between commas, in brackets.
//!
//! A part that would be misread there is put in double quotes. So any message that reads back on
//! its own also reads back inside another, and a lone string needs no quotes.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Write};
use core::str::Chars;

use super::{ParseError, Quoted};

/// Parsing recurses once for each level, so the depth has a limit.
const DEEPEST: usize = 64;

/// The places of the commas and colons outside all brackets and quotes, and the deepest nesting.
/// `None` if a bracket or a quote is unmatched.
fn scan(text: &str) -> Option<(Vec<usize>, usize)> {
    let (mut separators, mut open, mut deepest) = (Vec::new(), Vec::new(), 0);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => loop {
                match bytes.next()?.1 {
                    b'"' => break,
                    b'\\' => _ = bytes.next(),
                    _ => {}
                }
            },
            b'(' => open.push(b')'),
            b'[' => open.push(b']'),
            b'{' => open.push(b'}'),
            b')' | b']' | b'}' if open.pop() != Some(byte) => return None,
            b',' | b':' if open.is_empty() => separators.push(at),
            _ => {}
        }
        deepest = deepest.max(open.len());
    }
    open.is_empty().then_some((separators, deepest))
}

fn places_of(separator: u8, text: &str) -> Result<impl Iterator<Item = usize>, ParseError> {
    let why = match scan(text) {
        Some((places, depth)) if depth <= DEEPEST => {
            return Ok(places.into_iter().filter(move |&at| text.as_bytes()[at] == separator));
        }
        Some(_) => format!("is nested more than {DEEPEST} deep"),
        None => "has an unmatched bracket or quote".to_string(),
    };
    Err(ParseError::new(format!("{} {why}", Quoted(text))))
}

/// What lies within the brackets, if one pair encloses the whole text.
pub(crate) fn inside(text: &str, open: char, close: char) -> Option<&str> {
    text.trim().strip_prefix(open)?.strip_suffix(close).filter(|inner| scan(inner).is_some())
}

/// Splits a leading identifier, which may be empty, from the rest.
pub(crate) fn split_name(text: &str) -> (&str, &str) {
    let text = text.trim();
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    (&text[..end], text[end..].trim_start())
}

/// The parts between commas, still quoted. A final comma is allowed.
pub(crate) fn parts(text: &str) -> Result<Vec<&str>, ParseError> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for end in places_of(b',', text)?.chain([text.len()]) {
        let part = text[start..end].trim();
        match part {
            "" if end == text.len() => {}
            "" => return Err(ParseError::expected("a value before each comma", text)),
            _ => parts.push(part),
        }
        start = end + 1;
    }
    Ok(parts)
}

/// The two sides of `key: value`, still quoted.
pub(crate) fn entry(part: &str) -> Result<(&str, &str), ParseError> {
    let colon = places_of(b':', part)?.next();
    let at = colon.ok_or_else(|| ParseError::expected("`name: value`", part))?;
    Ok((part[..at].trim(), part[at + 1..].trim()))
}

/// The text that a part stands for.
pub(crate) fn unquote(part: &str) -> Result<Cow<'_, str>, ParseError> {
    let Some(quoted) = part.strip_prefix('"') else { return Ok(Cow::Borrowed(part)) };
    let (mut text, mut characters) = (String::new(), quoted.chars());
    while let Some(character) = characters.next() {
        text.push(match character {
            '"' if characters.as_str().is_empty() => return Ok(Cow::Owned(text)),
            '"' => break,
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                Some('b') => '\u{8}',
                Some('f') => '\u{c}',
                Some('u') if let Some(escaped) = utf16_escape(&mut characters) => escaped,
                Some(literal @ ('"' | '\\' | '/')) => literal,
                _ => break,
            },
            other => other,
        });
    }
    Err(ParseError::expected(r#"one quoted text, with `\"` for `"` and `\\` for `\`"#, part))
}

/// The character of JSON's `\u00e9`, or of a surrogate pair, after the first `u`.
fn utf16_escape(characters: &mut Chars<'_>) -> Option<char> {
    let rest = characters.as_str();
    let unit = |text: &str| u16::from_str_radix(text.get(..4)?, 16).ok();
    let second = rest.get(4..)?.strip_prefix("\\u").and_then(unit);
    let character = char::decode_utf16([unit(rest)?].into_iter().chain(second)).next()?.ok()?;
    *characters = rest[6 * character.len_utf16() - 2..].chars();
    Some(character)
}

/// Displays a value as a part of another.
pub(crate) struct Part<T>(pub T);

impl<T: Display> Display for Part<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_part(f, &self.0)
    }
}

fn write_part(f: &mut fmt::Formatter<'_>, part: &dyn Display) -> fmt::Result {
    let text = part.to_string();
    let stands_alone = !text.is_empty()
        && text.trim() == text
        && !text.starts_with('"')
        && !text.contains(['\n', '\r', '\t'])
        && scan(&text).is_some_and(|(separators, _)| separators.is_empty());
    if stands_alone {
        return f.write_str(&text);
    }
    f.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default())?,
            other => f.write_char(other)?,
        }
    }
    f.write_char('"')
}

/// Writes the items between commas.
pub(crate) fn write_list(
    f: &mut fmt::Formatter<'_>,
    [open, close]: [&str; 2],
    items: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, item) in items.into_iter().enumerate() {
        write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
    }
    f.write_str(close)
}
