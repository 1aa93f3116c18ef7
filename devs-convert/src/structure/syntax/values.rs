//! Literal values, and the form `Model { parameter: value }`.

use super::{
    Token::{self, Letter, Mark, Number, Text, Word},
    Type, split, tokens, unqualified,
};

/// The constructors of a time, longest unit first, with their units in nanoseconds.
const UNITS: [(&str, u64); 7] = [
    ("from_days", 86_400_000_000_000),
    ("from_hours", 3_600_000_000_000),
    ("from_mins", 60_000_000_000),
    ("from_secs", 1_000_000_000),
    ("from_millis", 1_000_000),
    ("from_micros", 1000),
    ("from_nanos", 1),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Integer(i128),
    /// Always finite.
    Real(f64),
    Bool(bool),
    Char(char),
    Text(String),
    /// A time or a duration.
    Nanos(u64),
    /// The infinite time or duration.
    Never,
    None,
    Some(Box<Self>),
    /// Whatever the variable of this name holds.
    Name(String),
}

impl Value {
    /// A literal of the given type, or a lone name.
    pub(crate) fn parse(source: &str, of: &Type) -> Option<Self> {
        Self::from_tokens(&tokens(source)?, of)
    }

    fn from_tokens(tokens: &[Token], of: &Type) -> Option<Self> {
        Self::literal(tokens, of).or_else(|| match tokens {
            [Word(name)] | [Word(name), Mark('.'), Word("clone"), Mark('('), Mark(')')] => {
                Some(Self::Name((*name).to_owned()))
            }
            _ => None,
        })
    }

    fn literal(tokens: &[Token], of: &Type) -> Option<Self> {
        Some(match (of, unqualified(tokens)) {
            (&Type::Integer { name, signed, bits }, _) => {
                let value: i128 = number(tokens, name)?;
                let above = value.checked_shr(bits - u32::from(signed)).unwrap_or(value >> 127);
                (above == 0 || (signed && above == -1)).then_some(Self::Integer(value))?
            }
            (Type::F32, _) => {
                Self::Real(number(tokens, "f32").filter(|&x: &f64| (x as f32).is_finite())?)
            }
            (Type::F64, _) => Self::Real(number(tokens, "f64").filter(|x: &f64| x.is_finite())?),
            (Type::Bool, [Word(word)]) => Self::Bool(word.parse().ok()?),
            (Type::Char, [Letter(letter)]) => Self::Char(*letter),
            (
                Type::String,
                [Text(text)]
                | [
                    Text(text),
                    Mark('.'),
                    Word("into" | "to_owned" | "to_string"),
                    Mark('('),
                    Mark(')'),
                ]
                | [Word("from"), Mark('('), Text(text), Mark(')')],
            ) => Self::Text(text.clone()),
            (Type::Duration | Type::Time, call) if call.len() < tokens.len() => Self::time(call)?,
            (Type::Option(_), [Word("None")]) => Self::None,
            (Type::Option(item), [Word("Some"), Mark('('), inner @ .., Mark(')')]) => {
                Self::Some(Box::new(Self::literal(inner, item)?))
            }
            _ => return None,
        })
    }

    fn time(call: &[Token]) -> Option<Self> {
        let nanos = match call {
            [Word("INFINITY")] => return Some(Self::Never),
            [Word("ZERO")] => 0,
            [Word("from_secs_f64"), Mark('('), seconds @ .., Mark(')')] => {
                let seconds: f64 = number(seconds, "f64")?;
                let nanos = (seconds * 1e9).round() as u64;
                (nanos as f64 / 1e9 == seconds).then_some(nanos)?
            }
            [Word(constructor), Mark('('), count @ .., Mark(')')] => {
                let (_, unit) = UNITS.into_iter().find(|(name, _)| name == constructor)?;
                unit.checked_mul(number(count, "u64")?)?
            }
            _ => return None,
        };
        (nanos < u64::MAX).then_some(Self::Nanos(nanos))
    }

    /// The Rust source of a value of the type `of`. A name is written as it is.
    pub(crate) fn to_rust(&self, of: &Type) -> String {
        let clock = if *of == Type::Time { "Time" } else { "Duration" };
        match (self, of) {
            (Self::Integer(value), _) => value.to_string(),
            (Self::Real(value), _) => format!("{value:?}"),
            (Self::Bool(value), _) => value.to_string(),
            (Self::Char(letter), _) => format!("{letter:?}"),
            (Self::Text(text), _) => format!("String::from({text:?})"),
            (Self::Nanos(0), _) => format!("{clock}::ZERO"),
            (Self::Nanos(nanos), _) => {
                let whole = UNITS.into_iter().find(|(_, unit)| nanos.is_multiple_of(*unit));
                let (constructor, unit) = whole.unwrap_or(UNITS[6]);
                format!("{clock}::{constructor}({})", nanos / unit)
            }
            (Self::Never, _) => format!("{clock}::INFINITY"),
            (Self::None, _) => "None".to_owned(),
            (Self::Some(value), Type::Option(of)) => {
                format!("Some({})", value.to_rust(of))
            }
            (Self::Some(value), _) => value.to_rust(of),
            (Self::Name(name), _) => name.clone(),
        }
    }
}

fn number<T: std::str::FromStr>(tokens: &[Token], suffix: &str) -> Option<T> {
    let (sign, digits) = match tokens {
        [Number(digits)] => ("", digits),
        [Mark('-'), Number(digits)] => ("-", digits),
        _ => return None,
    };
    format!("{sign}{}", digits.trim_end_matches(suffix).replace('_', "")).parse().ok()
}

/// The fields of `Model { rate, patience: 3 }`, in order. `None` stands for each one that has no
/// such form or no type in `type_of`, or for the whole of any other expression.
pub(crate) fn settings<'t>(
    source: &str,
    type_of: impl Fn(&str) -> Option<&'t Type>,
) -> Vec<Option<(String, Value)>> {
    let tokens = tokens(source).unwrap_or_default();
    let open = tokens.iter().position(|token| matches!(token, Mark('{' | '(' | '|' | '.')));
    let [Mark('{'), fields @ .., Mark('}')] = &tokens[open.unwrap_or_default()..] else {
        return vec![None];
    };
    let setting = |field: &[Token]| {
        let (name, value) = match field {
            [Word(name)] => (*name, field),
            [Word(name), Mark(':'), value @ ..] => (*name, value),
            _ => return None,
        };
        Some((name.to_owned(), Value::from_tokens(value, type_of(name)?)?))
    };
    split(fields, ',').into_iter().map(setting).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewritten(of: &str, source: &str) -> Option<String> {
        let of = Type::parse(of);
        Value::parse(source, &of).map(|value| value.to_rust(&of))
    }

    #[test]
    fn literals_are_written_anew() {
        for (of, source, expected) in [
            ("i8", "- 128", "-128"),
            ("u128", "1_000u128", "1000"),
            ("f64", "3", "3.0"),
            ("f64", "1.0E-6", "1e-6"),
            ("String", r#""a\"b\u{202e}" . into ()"#, r#"String::from("a\"b\u{202e}")"#),
            ("Duration", "Duration :: from_secs_f64(1.5)", "Duration::from_millis(1500)"),
            ("Option<Time>", "Some(Time::from_secs(120))", "Some(Time::from_mins(2))"),
            ("Job", "r#in.clone()", "in"),
        ] {
            assert_eq!(rewritten(of, source).as_deref(), Some(expected));
        }
    }

    #[test]
    fn code_and_misfits_are_refused() {
        for (of, source) in [
            ("u8", "256"),
            ("u128", "-1"),
            ("i8", "128"),
            ("f32", "1e39"),
            ("f64", "1.0 / rate"),
            ("f64", "{ std::process::exit(1) }"),
            ("String", r#"include_str!("x")"#),
            ("Duration", "Duration::from_days(999999)"),
            ("Duration", "Duration::from_secs_f64(1e-12)"),
        ] {
            assert_eq!(rewritten(of, source), None, "{source}");
        }
    }

    #[test]
    fn each_setting_is_read_by_itself() {
        let read = settings("Teller<u8> { rate, a: f(1, 2), b: 3, }", |_| Some(&Type::F64));
        let rate = ("rate".to_owned(), Value::Name("rate".into()));
        assert_eq!(read, [Some(rate), None, Some(("b".into(), Value::Real(3.0)))]);
        assert_eq!(settings("make(Teller { rate })", |_| Some(&Type::F64)), [None]);
    }
}
