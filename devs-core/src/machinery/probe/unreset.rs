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

/// Whether the model's `warm_up` uses `place`, such as `self.stats`, and so may reset it by hand.
#[must_use]
pub const fn warm_up_uses(methods: Option<&[HandlerOutline]>, place: &str) -> bool {
    let Some(mut methods) = methods else { return false };
    while let [method, rest @ ..] = methods {
        if matches!(method.role, Role::WarmUp) {
            return has_word(method.source.as_bytes(), place.as_bytes());
        }
        methods = rest;
    }
    false
}

const fn has_word(mut text: &[u8], word: &[u8]) -> bool {
    while text.len() > word.len() {
        let mut same = 0;
        while same < word.len() && text[same] == word[same] {
            same += 1;
        }
        if same == word.len() && !text[same].is_ascii_alphanumeric() && text[same] != b'_' {
            return true;
        }
        text = text.split_at(1).1;
    }
    false
}
