//! Where the messages of a model go.

use super::{Kernel, Setup};
use crate::machinery::outline::port::Selector;

/// Where a model's messages go: code that its parent generated from the couplings.
pub trait Destination<C: Setup, T> {
    fn send<K: Selector>(&mut self, kernel: &mut Kernel<C>, message: T);
}

/// The destination of a model whose outputs are not coupled.
pub struct Nowhere;

impl<C: Setup, T> Destination<C, T> for Nowhere {
    #[inline]
    fn send<K: Selector>(&mut self, _: &mut Kernel<C>, _: T) {}
}
