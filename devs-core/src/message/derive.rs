//! What `#[derive(Message)]` calls. Not a public interface.

use alloc::format;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::form::FormOf;
use super::syntax::{Part, entry, inside, parts, split_name, unquote, write_list};
use super::{Datum, ParseError, Quoted};

/// A type's conversions as one value. The macro asks for it once for each field, so a field that
/// is no message gives one error.
pub struct Codec<T> {
    pub(super) show: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
    pub(super) parse: fn(&str) -> Result<T, ParseError>,
    pub(super) datum: fn(&T) -> Datum,
    pub form: FormOf,
}

impl<T> Codec<T> {
    /// Displays a field.
    pub fn part(self, value: &T) -> impl Display + '_ {
        Part(fmt::from_fn(move |f| (self.show)(value, f)))
    }

    /// The structure of a field.
    #[inline]
    pub fn datum(self, value: &T) -> Datum {
        (self.datum)(value)
    }
}

/// The structure of a struct or a variant, from those of its fields, which it takes.
pub fn datum(
    name: &'static str,
    is_variant: bool,
    names: &[&'static str],
    values: &mut [Datum],
) -> Datum {
    let take = |value: &mut Datum| core::mem::replace(value, Datum::Nothing);
    let body = match (names, values) {
        (_, []) => return Datum::Text(name.into()),
        ([], [only]) => take(only),
        ([], values) => Datum::List(values.iter_mut().map(take).collect()),
        (_, values) => Datum::Fields(
            names.iter().zip(values).map(|(&name, it)| (name.into(), take(it))).collect(),
        ),
    };
    if is_variant { Datum::Fields([(name.into(), body)].into()) } else { body }
}

/// Writes `Name`, `Name(a, b)`, or `Name { x: a, y: b }` if the fields have names.
pub fn show(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    names: &[&str],
    values: &[&dyn Display],
) -> fmt::Result {
    f.write_str(name)?;
    if values.is_empty() {
        return Ok(());
    }
    if names.is_empty() {
        return write_list(f, ["(", ")"], values);
    }
    let entries = names.iter().zip(values);
    let entries = entries.map(|(name, value)| fmt::from_fn(move |f| write!(f, "{name}: {value}")));
    write_list(f, [" { ", " }"], entries)
}

fn listed(names: &[&str]) -> impl Display {
    fmt::from_fn(move |f| write_list(f, ["", ""], names.iter().map(|name| Quoted(name))))
}

/// Letter case matters only between names that differ in nothing else.
fn position(names: &[&str], name: &str) -> Option<usize> {
    let mut alike = (0..names.len()).filter(|&at| names[at].eq_ignore_ascii_case(name));
    let only_alike = alike.next().filter(|_| alike.next().is_none());
    names.iter().position(|known| *known == name).or(only_alike)
}

/// The number of the variant that the text names, and the text of its fields. It also reads
/// `{"Name": fields}`, which is a variant in JSON.
pub fn variant<'a>(text: &'a str, names: &[&str]) -> Result<(usize, &'a str), ParseError> {
    let tagged = inside(text, '{', '}').and_then(|inner| entry(inner).ok());
    let (name, rest) =
        tagged.map_or(split_name(text), |(name, rest)| (name.trim_matches('"'), rest));
    let found = position(names, name).map(|index| (index, rest));
    found.ok_or_else(|| ParseError::expected(format_args!("one of {}", listed(names)), text))
}

/// The text of a struct's fields, with or without its name in front.
pub fn body<'a>(text: &'a str, name: &str) -> &'a str {
    match split_name(text) {
        (found, rest) if found.eq_ignore_ascii_case(name) && rest.starts_with(['(', '{']) => rest,
        _ => text,
    }
}

/// Checks that a struct's name stands in front of its fields.
pub fn require(text: &str, name: &str) -> Result<(), ParseError> {
    if body(text, name).len() == text.len() {
        return Err(ParseError::expected(format_args!("`{name}` and its fields"), text));
    }
    Ok(())
}

/// The texts of the fields of one value, in declaration order.
#[derive(Debug)]
pub struct Fields<'a> {
    names: &'a [&'a str],
    parts: Vec<&'a str>,
}

impl<'a> Fields<'a> {
    /// Checks that nothing but the name stands in the text of a value without fields.
    pub fn none(text: &str, name: &str) -> Result<(), ParseError> {
        let text = text.trim();
        if matches!(text, "" | "()" | "{}") || text.eq_ignore_ascii_case(name) {
            return Ok(());
        }
        Err(ParseError::expected(format_args!("`{name}` alone"), text))
    }

    /// Reads `(a, b)`, `[a, b]` or `a, b`. Square brackets around a lone field are its own.
    pub fn unnamed(text: &'a str, count: usize) -> Result<Self, ParseError> {
        let listed = || inside(text, '[', ']').filter(|_| count > 1);
        let parts = parts(inside(text, '(', ')').or_else(listed).unwrap_or(text))?;
        if parts.len() != count {
            let plural = if count == 1 { "" } else { "s" };
            return Err(ParseError::expected(format_args!("{count} value{plural}"), text));
        }
        Ok(Self { names: &[], parts })
    }

    /// Reads `{ x: a, y: b }` or `x: a, y: b`, in any order.
    pub fn named(text: &'a str, names: &'a [&'a str]) -> Result<Self, ParseError> {
        let mut found = alloc::vec![None; names.len()];
        for part in parts(inside(text, '{', '}').unwrap_or(text))? {
            let (name, value) = entry(part).map_err(|_| {
                let form = names.iter().map(|name| format!("{name}: .."));
                let form = fmt::from_fn(|f| write_list(f, ["`{ ", " }`"], form.clone()));
                ParseError::expected(form, text)
            })?;
            let index = position(names, &unquote(name)?).ok_or_else(|| {
                ParseError::expected(format_args!("one of the fields {}", listed(names)), name)
            })?;
            if found[index].replace(value).is_some() {
                return Err(ParseError::new(format!("the field {} is given twice", Quoted(name))));
            }
        }
        if found.contains(&None) {
            let missing = names.iter().zip(found).filter(|(_, part)| part.is_none());
            return Err(ParseError::lacking(text, missing.map(|(&name, _)| name.into()).collect()));
        }
        Ok(Self { names, parts: found.into_iter().flatten().collect() })
    }

    /// Parses one field.
    pub fn get<T>(&self, index: usize, codec: Codec<T>) -> Result<T, ParseError> {
        (codec.parse)(&unquote(self.parts[index])?).map_err(|error| match self.names.get(index) {
            Some(name) => ParseError::new(format!("in `{name}`: {error}")),
            None => error,
        })
    }
}
