//! Asking what a type can do, from code that a macro wrote without knowing the type.
//!
//! Stable Rust has no specialization, but two of its lookup rules do the same for a concrete type:
//!
//! - An inherent item whose bounds hold hides a trait's item of the same name.
//! - A call such as `(&&&probe).show_value(..)` strips one `&` at a time until an impl applies. So
//!   the impl for `&&Probe<T>` is preferred to that for `&Probe<T>`, and that to `Probe<T>`'s.

mod collectors;
mod copies;
mod saving;
mod setting;
mod text;
mod unreset;
mod via;

use core::marker::PhantomData;

pub use self::{collectors::*, copies::*, saving::*, setting::*, text::*, unreset::*, via::*};

pub struct Probe<T>(PhantomData<fn() -> T>);

impl<T> Probe<T> {
    pub const TYPE: Self = Self(PhantomData);

    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self(PhantomData)
    }
}
