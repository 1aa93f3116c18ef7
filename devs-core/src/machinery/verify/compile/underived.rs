//! A type with an `#[atomic]` impl but no `#[derive(Model)]`.
//!
//! It is given a stand-in for the derive's [`Interface`]. Its types are erroneous, so the compiler
//! reports the forgotten derive and nothing about the impl or the model's uses. No program that
//! compiles has such a type.

use core::fmt;

use super::{After, Gate, text::refuse};
use crate::{
    machinery::{
        atomic::{Inbox, Interface},
        base::Phase,
        outline::{
            Declaration, Outline, PortOutline,
            port::{Maker, PortName, Ports, Visitor},
        },
    },
    message::{Message, form::Form},
    statistics::Statistic,
    time::{Nanos, TimeBase, TimeIn},
};

#[must_use]
#[track_caller]
#[inline]
pub const fn require_derive(is_underived: bool, model: &str) -> bool {
    if is_underived {
        refuse!(
            "`{0}` has an `#[atomic]` impl but no `#[derive(Model)]`",
            "add `#[derive(Model)]` to its struct, above any `#[input(..)]` and `#[output(..)]`",
            model,
        );
    }
    true
}

/// `#[atomic]` implements it under a bound that holds only if the derive is missing.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `#[derive(Model)]`",
    label = "add `#[derive(Model)]` to its struct"
)]
pub trait Underived {
    /// The type that holds the failed [`require_derive`].
    type Error;
}

/// `Local` is a type of the macro's, so that no other crate or impl can make the bound hold.
pub trait IsOpen<Local> {}

impl<Local> IsOpen<Local> for Gate<true> {}

#[diagnostic::do_not_recommend]
impl<T: Underived> Interface for T {
    type Base = After<T::Error, Nanos>;
    type Input = After<T::Error, NoPorts>;
    type Output = After<T::Error, NoPorts>;
    type Inbox = After<T::Error, ()>;
    type Lanes = [usize; 0];
    type WithFields<S: Statistic<Self::Base>> = After<T::Error, S>;
    const DECLARATION: Declaration = Declaration {
        name: "",
        base: <Self as Interface>::Base::NAME,
        tick: Nanos::TICK,
        resolution: None,
        generic: false,
        varies: false,
    };
    const OUTLINE: Outline = Outline::EMPTY;

    fn with_fields<S: Statistic<Self::Base>>(_: &Self, methods: S) -> S {
        methods
    }

    fn input_lanes(_: &Self, _: usize) -> usize {
        0
    }

    fn output_lanes(_: &Self) -> [usize; 0] {
        []
    }

    fn show(_: &Self, _: usize, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }

    fn restart_collectors(_: &mut Self, _: TimeIn<Nanos>, _: Phase) {}
}

#[derive(Clone)]
pub enum NoPorts {}

impl Ports for NoPorts {
    const PORTS: &'static [PortOutline] = &[];
    const NAMES: &'static [PortName] = &[];

    fn visit<V: Visitor>(&self, _: V) -> V::Output {
        match *self {}
    }

    fn form(_: usize) -> Form {
        <()>::__form()
    }

    fn make<K: Maker>(_: usize, _: usize, _: K) -> Option<Result<Self, K::Error>> {
        None
    }
}

impl Inbox<NoPorts> for () {
    fn put(&mut self, _: NoPorts) {}

    fn is_empty(&self) -> bool {
        true
    }

    fn clear(&mut self) {}
}
