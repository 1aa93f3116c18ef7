//! Time, messages, randomness, collectors and the layout, apart from any simulation.

mod collectors;
mod dense;
mod derive;
mod layers;
mod messages;
mod random;
mod rounding;
mod time;
mod timers;
mod traits;

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_core::Message;
use devs_core::message::Shown;

#[track_caller]
fn assert_panics<T: Debug>(words: &str, action: impl FnOnce() -> T) {
    let payload = catch_unwind(AssertUnwindSafe(action)).expect_err("it should panic");
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap();
    assert!(text.contains(words), "`{text}` lacks `{words}`");
}

#[track_caller]
fn assert_text<T: Message + Debug + PartialEq>(value: &T, text: &str) {
    assert_eq!(Shown(value).to_string(), text);
    assert_eq!(T::parse(text).as_ref(), Ok(value));
}

#[track_caller]
fn refusal<T: Message + Debug>(text: &str) -> String {
    T::parse(text).unwrap_err().to_string()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
