//! What a constant can ask to find a collector that nothing resets. `statistics::detection` says
//! why auto traits give it away.

use core::{
    marker::PhantomData,
    panic::{RefUnwindSafe, UnwindSafe},
};

use crate::{
    description::Role,
    machinery::{atomic::Behavior, outline::HandlerOutline},
};

/// Asks about `T`. Any other parameter only ties the question to the code that has it.
pub struct Inspect<T: ?Sized, X = ()>(PhantomData<X>, PhantomData<T>);

impl<T: Unpin + ?Sized, X> Inspect<T, X> {
    pub const UNPIN: u8 = 1;
}

impl<T: UnwindSafe + ?Sized, X> Inspect<T, X> {
    pub const UNWIND_SAFE: u8 = 2;
}

impl<T: RefUnwindSafe + ?Sized, X> Inspect<T, X> {
    pub const REF_UNWIND_SAFE: u8 = 4;
}

impl<T: Behavior, X> Inspect<T, X> {
    pub const METHODS: &'static [HandlerOutline] = T::HANDLERS;
}

pub trait WhenLacking {
    const UNPIN: u8 = 0;
    const UNWIND_SAFE: u8 = 0;
    const REF_UNWIND_SAFE: u8 = 0;
    const METHODS: &'static [HandlerOutline] = &[];
}

impl<T: ?Sized, X> WhenLacking for Inspect<T, X> {}

/// Takes the auto traits that a type usually has, and those that it has under the detector.
#[must_use]
pub const fn has_collector(usual: Option<u8>, detected: Option<u8>) -> bool {
    matches!((usual, detected), (Some(usual), Some(detected)) if usual & !detected != 0)
}

/// Whether a type parameter is meant for a collector, which nothing resets at `place`. Takes the
/// model's methods with a number for the parameter and with each collector, where those fit.
#[must_use]
pub const fn stands_for_collector(
    with_number: Option<&[HandlerOutline]>,
    mut with_collectors: &[Option<&[HandlerOutline]>],
    place: &str,
) -> bool {
    while let [methods, rest @ ..] = with_collectors {
        if methods.is_some() {
            return with_number.is_none() && !warm_up_uses(*methods, place);
        }
        with_collectors = rest;
    }
    false
}

/// Whether the model's `warm_up` uses `place`, such as `self.stats`, and so may reset it by hand.
#[must_use]
pub const fn warm_up_uses(methods: Option<&[HandlerOutline]>, place: &str) -> bool {
    let Some(mut methods) = methods else { return false };
    while let [method, rest @ ..] = methods {
        if matches!(method.role, Role::WarmUp) {
            return has_place(method.source.as_bytes(), place.as_bytes());
        }
        methods = rest;
    }
    false
}

const fn has_place(mut text: &[u8], place: &[u8]) -> bool {
    while let [_, rest @ ..] = text {
        if starts_with_place(text, place) {
            return true;
        }
        text = rest;
    }
    false
}

/// A formatter breaks a long chain of calls before each dot.
const fn starts_with_place(mut text: &[u8], mut place: &[u8]) -> bool {
    while let [wanted, later @ ..] = place {
        match if *wanted == b'.' { text.trim_ascii_start() } else { text } {
            [found, rest @ ..] if *found == *wanted => (text, place) = (rest, later),
            _ => return false,
        }
    }
    !matches!(text, [next, ..] if next.is_ascii_alphanumeric() || *next == b'_')
}
