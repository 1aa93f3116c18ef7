//! How a typed result becomes named values.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Summary, Value};
use crate::message::{Message, Shown};
use crate::time::{DurationIn, Nanos, TimeBase, TimeIn};

/// A result that a model can report.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be reported as a statistic",
    label = "not a statistic",
    note = "a statistic is a number, a `bool`, a string, a time, a collector such as `Tally`, or \
            an `Option`, `Vec`, array or `BTreeMap` of these"
)]
pub trait Statistic<B: TimeBase = Nanos> {
    /// Adds its value as `name`, or its parts under names such as `name.mean` and `name[2]`.
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary);
}

/// `prefix.name`, or `name` alone if the prefix is empty.
pub fn join(prefix: &str, name: &str) -> String {
    if prefix.is_empty() { name.into() } else { format!("{prefix}.{name}") }
}

macro_rules! values {
    ($($type:ty),* => |$this:ident| $value:expr) => {$(
        impl<B: TimeBase> Statistic<B> for $type {
            fn record(&self, name: &str, _: TimeIn<B>, summary: &mut Summary) {
                let $this = self;
                summary.push(name, $value);
            }
        }
    )*};
}

values!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize => |n| Value::Integer(*n as i128));
values!(u128 => |n| i128::try_from(*n).map_or(Value::Number(*n as f64), Value::Integer));
values!(i128 => |n| Value::Integer(*n));
values!(f32 => |number| f64::from(*number).into());
values!(f64 => |number| (*number).into());
values!(bool => |flag| Value::Flag(*flag));
values!(str, String, char => |text| Value::Text(text.to_string()));
values!(Value => |value| value.clone());

macro_rules! times {
    ($($time:ident)*) => {$(
        impl<B: TimeBase, C: TimeBase> Statistic<B> for $time<C> {
            fn record(&self, name: &str, _: TimeIn<B>, summary: &mut Summary) {
                summary.push(name, self.as_secs_f64().into());
            }
        }
    )*};
}

times!(TimeIn DurationIn);

impl<B: TimeBase> Statistic<B> for () {
    fn record(&self, _: &str, _: TimeIn<B>, _: &mut Summary) {}
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase, T: Statistic<B> + ?Sized> Statistic<B> for &T {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        T::record(self, name, now, summary);
    }
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase, T: Statistic<B>> Statistic<B> for Option<T> {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        match self {
            Some(statistic) => statistic.record(name, now, summary),
            None => summary.push(name, Value::Missing),
        }
    }
}

macro_rules! lists {
    ($($list:ty $(where $length:ident)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<B: TimeBase, T: Statistic<B> $(, const $length: usize)?> Statistic<B> for $list {
            fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
                for (index, statistic) in self.iter().enumerate() {
                    statistic.record(&format!("{name}[{index}]"), now, summary);
                }
            }
        }
    )*};
}

lists!([T; N] where N, [T], Box<[T]>, Vec<T>, VecDeque<T>);

#[diagnostic::do_not_recommend]
impl<B: TimeBase, K: Message, T: Statistic<B>> Statistic<B> for BTreeMap<K, T> {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        for (key, statistic) in self {
            statistic.record(&format!("{name}[{}]", Shown(key)), now, summary);
        }
    }
}
