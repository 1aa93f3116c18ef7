//! What an outline leaves to an instance: its sizes, its components and its computed links.

use core::fmt;

use super::{Link, Outline, Shape, Spot};
use crate::{context::Id, machinery::base::Direction, observe::AnySpace};

/// A model of any type.
pub trait Reflect {
    fn outline(&self) -> &'static Outline;
    fn shape(&self) -> &'static Shape;
    fn lanes(&self, direction: Direction, port: usize) -> usize;
    fn members(&self, component: usize) -> &dyn Members;
    fn links(&self, coupling: usize, from: Spot, each: &mut dyn FnMut(Link));
    fn space(&self) -> Option<&dyn AnySpace>;
    fn pool(&self) -> Option<&dyn AnyPool>;
    fn flows(&self) -> bool;
    /// Writes a variable as it is at a time in ticks, or else as the last event left it.
    fn show(&self, variable: usize, at: Option<u128>, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// The models of one component.
pub trait Members {
    fn count(&self) -> usize;
    fn member(&self, element: usize) -> &dyn Reflect;
}

/// A pool of any model.
pub trait AnyPool {
    fn each_member<'a>(&'a self, each: &mut dyn FnMut(Resident<'a>));
}

/// A living member of a pool.
#[derive(Clone, Copy)]
pub struct Resident<'a> {
    pub id: Id,
    /// The number of its first atomic model.
    pub number: usize,
    pub model: &'a dyn Reflect,
}
