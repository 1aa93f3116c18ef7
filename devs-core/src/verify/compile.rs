//! Checks that the compiler runs.
//!
//! Each is `#[track_caller]`, so its error stands on the modeller's tokens with no trace of this
//! crate. Most return a value that generated code puts into a type. If the check fails, that type
//! is erroneous, and the compiler says nothing more about whatever uses it.

pub mod fit;
pub mod loops;
pub mod ports;
mod text;

/// `T`, once the check that gives `PASSED` has run.
pub type Checked<T, const PASSED: bool> = <Gate<PASSED> as Admits<T>>::Type;

pub struct Gate<const PASSED: bool>;

pub trait Admits<T> {
    type Type;
}

impl<T> Admits<T> for Gate<true> {
    type Type = T;
}
