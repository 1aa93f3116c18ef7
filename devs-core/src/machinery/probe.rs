//! Asking what a type can do, from code that a macro wrote without knowing the type.
//!
//! An inherent item whose bounds hold hides a trait's item of the same name, and method calls try
//! fewer references first. Generated code names a [`Probe`] and so gets the best that applies.

mod collectors;
mod copies;
mod text;
mod via;

use core::marker::PhantomData;

pub use self::{collectors::*, copies::*, text::*, via::*};

pub struct Probe<T>(PhantomData<fn() -> T>);

impl<T> Probe<T> {
    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}
