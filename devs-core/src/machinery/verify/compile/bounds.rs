//! The checks that must name types in their errors, which no `const fn` can. Each is a bound.

use crate::time::TimeBase;

/// The time base of a generic component, against that of the model that holds it.
#[diagnostic::on_unimplemented(
    message = "this component counts time in `{Self}`, but the coupled model counts it in `{B}`",
    label = "another tick size",
    note = "one tree has one tick size: give both models the same `#[time_base(..)]`"
)]
pub trait SameBase<B> {
    fn require() {}
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> SameBase<B> for B {}

/// The payload of a port, against the type that its handler takes.
#[diagnostic::on_unimplemented(
    message = "this handler takes `{T}`, but its port carries `{Self}`",
    label = "write `{Self}` here",
    note = "a handler takes its message by value, with the type that `#[input(..)]` gives"
)]
pub trait HandledAs<T> {
    fn pass(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> HandledAs<T> for T {
    #[inline(always)]
    fn pass(self) -> T {
        self
    }
}

/// The type that the handler of a port array gives its index.
#[diagnostic::on_unimplemented(
    message = "the index of a port array is a `usize`, not `{Self}`",
    label = "write `usize` here",
    note = "the handler of a port array takes the index first, and then the message"
)]
pub trait PortIndex {
    fn pass(index: usize) -> Self;
}

#[diagnostic::do_not_recommend]
impl PortIndex for usize {
    #[inline(always)]
    fn pass(index: usize) -> Self {
        index
    }
}

/// Calls a `via` function, which must take the payload. A closure learns its type from this.
#[inline(always)]
pub fn via<T, R>(payload: T, function: impl FnOnce(T) -> R) -> R {
    function(payload)
}
