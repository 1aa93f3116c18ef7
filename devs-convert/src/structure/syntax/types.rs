//! The types that every target can be told about.

use super::{
    DEEPEST,
    Token::{self, Mark, Number, Word},
    split, tokens, unqualified,
};

/// The longest array and tuple that implement the usual traits.
const LONGEST: (usize, usize) = (32, 8);

/// Each integer type, whether it has a sign, and its bits.
const INTEGERS: [(&str, bool, u32); 12] = [
    ("u8", false, 8),
    ("u16", false, 16),
    ("u32", false, 32),
    ("u64", false, 64),
    ("u128", false, 128),
    ("usize", false, 64),
    ("i8", true, 8),
    ("i16", true, 16),
    ("i32", true, 32),
    ("i64", true, 64),
    ("i128", true, 128),
    ("isize", true, 64),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Integer {
        name: &'static str,
        signed: bool,
        bits: u32,
    },
    F32,
    F64,
    Bool,
    Char,
    String,
    Duration,
    Time,
    Option(Box<Self>),
    Vec(Box<Self>),
    Deque(Box<Self>),
    Array(Box<Self>, usize),
    Tuple(Vec<Self>),
    /// Any other type, by its words: `HashMap<u32, Job>` is `HashMap u32 Job`.
    Foreign(String),
}

impl Type {
    /// No text at all means a real number, as in CD++.
    pub(crate) fn parse(source: &str) -> Self {
        match tokens(source) {
            Some(tokens) if tokens.is_empty() => Self::F64,
            Some(tokens) => Self::from_tokens(&tokens, 0),
            None => Self::Foreign(source.to_owned()),
        }
    }

    fn from_tokens(tokens: &[Token], depth: usize) -> Self {
        let tokens = unqualified(tokens);
        Self::known(tokens, depth).unwrap_or_else(|| {
            let words = tokens.iter().filter_map(|token| match token {
                Word(word) | Number(word) => Some(*word),
                _ => None,
            });
            Self::Foreign(words.collect::<Vec<_>>().join(" "))
        })
    }

    fn known(tokens: &[Token], depth: usize) -> Option<Self> {
        let inner = |tokens| Box::new(Self::from_tokens(tokens, depth + 1));
        Some(match tokens {
            _ if depth > DEEPEST => return None,
            [Word("f32")] => Self::F32,
            [Word("f64")] => Self::F64,
            [Word("bool")] => Self::Bool,
            [Word("char")] => Self::Char,
            [Word("String")] => Self::String,
            [Word("Duration")] | [Word("DurationIn"), ..] => Self::Duration,
            [Word("Time")] | [Word("TimeIn"), ..] => Self::Time,
            [Word(word)] => {
                let (name, signed, bits) = INTEGERS.into_iter().find(|entry| entry.0 == *word)?;
                Self::Integer { name, signed, bits }
            }
            [Word("Option"), Mark('<'), item @ .., Mark('>')] => Self::Option(inner(item)),
            [Word("Vec"), Mark('<'), item @ .., Mark('>')] => Self::Vec(inner(item)),
            [Word("VecDeque"), Mark('<'), item @ .., Mark('>')] => Self::Deque(inner(item)),
            [Word("Constant"), Mark('<'), item @ .., Mark('>')] => *inner(item),
            [Mark('['), item @ .., Mark(';'), Number(len), Mark(']')] => {
                Self::Array(inner(item), len.parse().ok().filter(|&len| len <= LONGEST.0)?)
            }
            [Mark('('), items @ .., Mark(')')] => {
                let items = Some(split(items, ',')).filter(|items| items.len() <= LONGEST.1)?;
                Self::Tuple(items.into_iter().map(|item| *inner(item)).collect())
            }
            _ => return None,
        })
    }

    /// Whether it is a number, a flag, text or a time.
    pub(crate) fn is_plain(&self) -> bool {
        use Type::{Bool, Char, Duration, F32, F64, Integer, String, Time};
        matches!(self, Integer { .. } | F32 | F64 | Bool | Char | String | Duration | Time)
    }

    /// Whether `Into` is known to make a `target` of it. Between plain types the answer is exact.
    pub(crate) fn converts_to(&self, target: &Self) -> bool {
        use Type::{Bool, Char, F32, F64, Integer};
        match (self, target) {
            _ if self == target => true,
            (_, Self::Option(item)) => self == &**item,
            (F32, F64) | (Bool, Integer { .. } | F32 | F64) | (Char, Self::String) => true,
            (Integer { name, .. }, Char) => *name == "u8",
            (Char, Integer { name, .. }) => matches!(*name, "u32" | "u64" | "u128"),
            (Integer { bits, .. }, F32) => *bits <= 16,
            (Integer { bits, .. }, F64) => *bits <= 32,
            // The standard library assumes only that a pointer has at least 16 bits.
            (Integer { name: "usize" | "isize", .. }, _) => false,
            (Integer { name, .. }, Integer { name: "usize", .. }) => matches!(*name, "u8" | "u16"),
            (Integer { name, .. }, Integer { name: "isize", .. }) => {
                matches!(*name, "u8" | "i8" | "i16")
            }
            (Integer { signed, bits, .. }, Integer { signed: has_sign, bits: room, .. }) => {
                bits < room && (*has_sign || !signed)
            }
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spelling_and_paths_do_not_matter() {
        let queue = Type::Deque(Box::new(Type::Tuple(vec![Type::Time, Type::F64])));
        assert_eq!(Type::parse("std :: collections::VecDeque < (TimeIn<Nanos>, f64,) >"), queue);
        assert_eq!(Type::parse("Vec<a::Job>"), Type::Vec(Box::new(Type::Foreign("Job".into()))));
        assert_eq!(Type::parse("u8); fn f("), Type::Foreign("u8 fn f".into()));
    }

    /// The compiler is the authority: a trait bound picks the answer for each pair.
    #[test]
    fn plain_conversions_are_those_of_the_standard_library() {
        struct Pair<A, B>(std::marker::PhantomData<(A, B)>);
        trait Otherwise {
            const CONVERTS: bool = false;
        }
        impl<A, B> Otherwise for Pair<A, B> {}
        impl<A: Into<B>, B> Pair<A, B> {
            const CONVERTS: bool = true;
        }
        macro_rules! compare {
            ($($all:ident)*) => { compare!(@each [$($all)*] $($all)*) };
            (@each $all:tt $($from:ident)*) => { $(compare!(@one $from $all);)* };
            (@one $from:ident [$($to:ident)*]) => {$(
                let (from, to) = (stringify!($from), stringify!($to));
                let ours = Type::parse(from).converts_to(&Type::parse(to));
                assert_eq!(ours, Pair::<$from, $to>::CONVERTS, "{from} into {to}");
            )*};
        }
        use devs_core::time::{Duration, Time};
        compare!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char String Duration Time);
    }
}
