//! Small types that every layer shares. They import nothing from this crate.

mod hash;
mod kinds;
mod names;
mod panics;
mod place;
mod sealed;
mod style;

pub(crate) use self::{
    hash::fnv1a,
    names::shorten,
    panics::{Panic, catch_panic, panic_of},
    sealed::Sealed,
};
pub use self::{
    kinds::{Direction, Formalism, ParameterNames, Phase},
    place::Place,
    style::{BehaviorFlags, Shortcut, Style},
};
