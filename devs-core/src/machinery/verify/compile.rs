//! Checks that the compiler runs.
//!
//! Each is `#[track_caller]`, so its error stands on the modeller's tokens with no trace of this
//! crate. Most return a value that generated code puts into a type. If the check fails, that type
//! is erroneous, and the compiler says nothing more about whatever uses it.
//!
//! Each is also `#[inline]`, so that no machine code is made for it.
//!
//! A check that is given `None` for its facts passes: no constant can name the model, as it is
//! generic, or another check refuses it.

pub mod bounds;
pub mod couplings;
pub mod facts;
pub mod fit;
pub mod handlers;
pub mod loops;
pub mod messages;
pub mod mismatch;
mod names;
pub mod parameters;
pub mod ports;
pub mod recursion;
pub mod repeats;
pub mod statistics;
mod text;
pub mod underived;
pub mod unfed;
pub mod warnings;

/// `T`, once the check that gives `PASSED` has run.
pub type Checked<T, const PASSED: bool> = After<Gate<PASSED>, T>;

/// `T`, unless the type `Earlier` is erroneous.
pub type After<Earlier, T> = <Earlier as Admits<T>>::Type;

pub struct Gate<const PASSED: bool>;

pub trait Admits<T> {
    type Type;
}

impl<Earlier, T> Admits<T> for Earlier {
    type Type = T;
}

/// What a generic model answers when the sample arguments of the macros do not meet its bounds.
pub trait Unanswered<A> {
    const ANSWER: Option<A> = None;
}

impl<Sample, A> Unanswered<A> for Sample {}
