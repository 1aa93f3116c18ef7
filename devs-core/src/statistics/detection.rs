//! Lets the compiler tell whether a type holds a collector anywhere inside it.
//!
//! Only auto traits see into the fields of any type. Each collector has three of them on one
//! condition, `Detector: Setting<Value = u32>`. That always holds, so no program loses a trait.
//! But code that assumes `Detector: Setting<Value = X>`, for a parameter `X`, cannot prove it. So
//! a type that has one of the traits elsewhere, and lacks it in such code, holds a collector.
//!
//! It takes three, as each is blind somewhere: `Unpin` to a `Box`, and the others to a `RefCell`
//! or an `Rc`.

use core::panic::{RefUnwindSafe, UnwindSafe};

use super::{Count, Histogram, Level, Tally};
use crate::time::TimeBase;

/// What the condition is about.
pub struct Detector;

/// The condition.
pub trait Setting {
    /// What code may assume to be another type.
    type Value;
}

/// `u32` is the sample argument that the macros give to a type parameter.
impl Setting for Detector {
    type Value = u32;
}

macro_rules! detectable {
    ($($collector:ty $(where $base:ident)?),*) => {$(
        #[doc(hidden)]
        impl$(<$base: TimeBase>)? Unpin for $collector where Detector: Setting<Value = u32> {}
        #[doc(hidden)]
        impl$(<$base: TimeBase>)? UnwindSafe for $collector where Detector: Setting<Value = u32> {}
        #[doc(hidden)]
        impl$(<$base: TimeBase>)? RefUnwindSafe for $collector where Detector: Setting<Value = u32> {}
    )*};
}

detectable!(Count, Tally, Histogram, Level<B> where B);
