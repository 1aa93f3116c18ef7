//! Messages made of messages.
//!
//! `do_not_recommend` makes an error name the type that the modeller wrote, not a part of it, and
//! keeps lists of other implementations out of it.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::format;
use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt::{self, Display};
use core::num::{Saturating, Wrapping};
use core::ops::{Range, RangeInclusive};

use super::derive::Fields;
use super::form::Form;
use super::saving::ByMessage;
use super::syntax::{Part, entry, inside, parts, split_name, unquote, write_list};
use super::{Datum, Frame, Message, ParseError, Quoted, Shown};
use crate::save::{Saving, containers::Container};

fn part<T: Message>(value: &T) -> impl Display {
    Part(Shown(value))
}

fn parse_part<T: Message>(part: &str) -> Result<T, ParseError> {
    T::parse(&unquote(part)?)
}

fn parse_list<T: Message, C: FromIterator<T>>(text: &str) -> Result<C, ParseError> {
    parts(inside(text, '[', ']').unwrap_or(text))?.into_iter().map(parse_part).collect()
}

macro_rules! holds {
    ($($item:ident)*) => {
        const SAVING: Saving<Self> = <Self as Container<ByMessage>>::SAVING;

        fn __form() -> Form {
            Form::holding::<Self>(&[$($item::__form),*])
        }
    };
}

macro_rules! lists {
    ($($list:ty $(where $bound:ident)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Message $(+ $bound)?> Message for $list {
            holds!(T);

            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_list(f, ["[", "]"], self.iter().map(part))
            }

            fn datum_of(list: &Self) -> Datum {
                Datum::list(list.iter())
            }

            fn parse(text: &str) -> Result<Self, ParseError> {
                parse_list::<T, _>(text)
            }
        }
    )*};
}

lists!(Vec<T>, VecDeque<T>, LinkedList<T>, Box<[T]>, Rc<[T]>, Arc<[T]>);
lists!(BTreeSet<T> where Ord, BinaryHeap<T> where Ord);

/// A parsed list is kept until the program ends, since nothing else can give it this lifetime.
#[diagnostic::do_not_recommend]
impl<T: Message> Message for &[T] {
    holds!(T);

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, ["[", "]"], self.iter().map(part))
    }

    fn datum_of(list: &Self) -> Datum {
        Datum::list(list.iter())
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        Ok(Vec::parse(text)?.leak())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Message, const N: usize> Message for [T; N] {
    holds!(T);

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, ["[", "]"], self.iter().map(part))
    }

    fn datum_of(list: &Self) -> Datum {
        Datum::list(list.iter())
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        let list = Vec::parse(text)?;
        list.try_into().map_err(|_| ParseError::expected(format_args!("a list of {N}"), text))
    }
}

fn show_entry<K: Message, V: Message>((key, value): (&K, &V)) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{}: {}", part(key), part(value)))
}

/// `insert` says whether the key was new.
fn parse_map<K: Message, V: Message, M: Default>(
    text: &str,
    insert: impl Fn(&mut M, K, V) -> bool,
) -> Result<M, ParseError> {
    let mut map = M::default();
    for part in parts(inside(text, '{', '}').unwrap_or(text))? {
        let (key, value) = entry(part)?;
        if !insert(&mut map, parse_part(key)?, parse_part(value)?) {
            return Err(ParseError::new(format!("the key {} is given twice", Quoted(key))));
        }
    }
    Ok(map)
}

#[diagnostic::do_not_recommend]
impl<K: Message + Ord, V: Message> Message for BTreeMap<K, V> {
    holds!(K V);

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, ["{", "}"], self.iter().map(show_entry))
    }

    fn datum_of(map: &Self) -> Datum {
        Datum::Fields(map.iter().map(Datum::entry).collect())
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        parse_map(text, |map: &mut Self, key, value| map.insert(key, value).is_none())
    }
}

#[cfg(feature = "std")]
mod hashed {
    use core::hash::{BuildHasher, Hash};
    use std::collections::{HashMap, HashSet};

    use super::*;

    /// The order of a hash table changes from run to run, and a trace must not.
    fn sorted(items: impl Iterator<Item = impl Display>) -> Vec<impl Display> {
        let mut texts: Vec<_> = items.map(|item| item.to_string()).collect();
        texts.sort_unstable();
        texts
    }

    #[diagnostic::do_not_recommend]
    impl<T: Message + Eq + Hash, S: BuildHasher + Clone + Default> Message for HashSet<T, S> {
        holds!(T);

        fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write_list(f, ["[", "]"], sorted(self.iter().map(part)))
        }

        fn datum_of(set: &Self) -> Datum {
            let mut items: Vec<_> = set.iter().collect();
            items.sort_by_cached_key(|&item| part(item).to_string());
            Datum::list(items.into_iter())
        }

        fn parse(text: &str) -> Result<Self, ParseError> {
            parse_list(text)
        }
    }

    #[diagnostic::do_not_recommend]
    impl<K, V, S> Message for HashMap<K, V, S>
    where
        K: Message + Eq + Hash,
        V: Message,
        S: BuildHasher + Clone + Default,
    {
        holds!(K V);

        fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write_list(f, ["{", "}"], sorted(self.iter().map(show_entry)))
        }

        fn datum_of(map: &Self) -> Datum {
            let mut entries: Vec<_> = map.iter().map(Datum::entry).collect();
            entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            Datum::Fields(entries)
        }

        fn parse(text: &str) -> Result<Self, ParseError> {
            parse_map(text, |map: &mut Self, key, value| map.insert(key, value).is_none())
        }
    }
}

macro_rules! wrappers {
    ($($wrapper:ident: |$this:ident| $inner:expr, $new:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Message> Message for $wrapper<T> {
            holds!(T);

            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = self;
                T::show($inner, f)
            }

            fn datum_of($this: &Self) -> Datum {
                T::datum_of($inner)
            }

            fn parse(text: &str) -> Result<Self, ParseError> {
                T::parse(text).map($new)
            }

            fn as_frame(&self) -> Option<&Frame> {
                let $this = self;
                T::as_frame($inner)
            }
        }
    )*};
}

wrappers! {
    Box: |this| this, Box::new;
    Rc: |this| this, Rc::new;
    Arc: |this| this, Arc::new;
    Reverse: |this| &this.0, Reverse;
    Wrapping: |this| &this.0, Wrapping;
    Saturating: |this| &this.0, Saturating;
}

/// The part within `name(..)`.
fn argument_of<'a>(name: &str, text: &'a str) -> Option<&'a str> {
    let (found, rest) = split_name(text);
    found.eq_ignore_ascii_case(name).then(|| inside(rest, '(', ')')).flatten().map(str::trim)
}

fn is_none(text: &str) -> bool {
    ["", "none", "null"].iter().any(|word| word.eq_ignore_ascii_case(text.trim()))
}

/// `None`, or the bare value; `Some(..)` is written only where that would be misread.
#[diagnostic::do_not_recommend]
impl<T: Message> Message for Option<T> {
    holds!(T);

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(value) = self else { return f.write_str("None") };
        let text = Shown(value).to_string();
        if is_none(&text) || argument_of("Some", &text).is_some() {
            write!(f, "Some({})", Part(text))
        } else {
            f.write_str(&text)
        }
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        if is_none(text) || (T::IS_INTEGER && f64::parse(text) == Ok(f64::INFINITY)) {
            return Ok(None);
        }
        argument_of("Some", text).map_or_else(|| T::parse(text), parse_part).map(Some)
    }

    fn datum_of(value: &Self) -> Datum {
        value.as_ref().map_or(Datum::Nothing, T::datum_of)
    }

    fn as_frame(&self) -> Option<&Frame> {
        self.as_ref()?.as_frame()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Message, E: Message> Message for Result<T, E> {
    holds!(T E);

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ok(value) => write!(f, "Ok({})", part(value)),
            Err(error) => write!(f, "Err({})", part(error)),
        }
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        match (argument_of("Ok", text), argument_of("Err", text)) {
            (Some(value), _) => parse_part(value).map(Ok),
            (_, Some(error)) => parse_part(error).map(Err),
            _ => Err(ParseError::expected("`Ok(..)` or `Err(..)`", text)),
        }
    }
}

macro_rules! ranges {
    ($($range:ident $dots:literal: |$this:ident| $ends:expr, $new:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Message> Message for $range<T> {
            holds!(T);

            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = self;
                let (start, end) = $ends;
                write!(f, "{}{}{}", part(start), $dots, part(end))
            }

            fn parse(text: &str) -> Result<Self, ParseError> {
                let ends = text.split_once($dots);
                let (start, end) =
                    ends.ok_or_else(|| ParseError::expected(concat!("`start", $dots, "end`"), text))?;
                Ok($new(parse_part(start.trim())?, parse_part(end.trim())?))
            }
        }
    )*};
}

ranges! {
    Range "..": |this| (&this.start, &this.end), |start, end| start..end;
    RangeInclusive "..=": |this| (this.start(), this.end()), RangeInclusive::new;
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($type:ident $index:tt)*] $next:ident $last:tt $($rest:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($type: Message,)* $next: Message> Message for ($($type,)* $next,) {
            holds!($($type)* $next);

            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_list(f, ["(", ")"], [$(&part(&self.$index) as &dyn Display,)* &part(&self.$last)])
            }

            fn datum_of(tuple: &Self) -> Datum {
                Datum::List([$(Datum::of(&tuple.$index),)* Datum::of(&tuple.$last)].into())
            }

            fn parse(text: &str) -> Result<Self, ParseError> {
                let fields = Fields::unnamed(text, $last + 1)?;
                Ok(($(fields.get($index, $type::CODEC)?,)* fields.get($last, $next::CODEC)?,))
            }
        }

        tuples!([$($type $index)* $next $last] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
