//! Which slots belong to which component.

use core::ops::Range;

use crate::{Model, random::Stream};

/// Where each component's slots end, counting from the coupled model's first.
///
/// # Panics
/// If there are more atomic models than a schedule can hold.
#[inline(never)]
#[must_use]
pub fn ends_of<const N: usize>(sizes: [usize; N]) -> [u32; N] {
    let mut end = 0;
    sizes.map(|size| {
        end += size;
        u32::try_from(end).expect("a simulation holds at most 2^32 - 1 atomic models")
    })
}

/// [`ends_of`] as far as the compiler can know it: up to the first component that holds a `Vec`.
#[must_use]
pub const fn fixed_ends<const N: usize>(mut sizes: [Option<usize>; N]) -> [Option<usize>; N] {
    let mut at = 1;
    while at < N {
        sizes[at] = match (sizes[at - 1], sizes[at]) {
            (Some(start), Some(size)) => Some(start + size),
            _ => None,
        };
        at += 1;
    }
    sizes
}

/// The slots of a coupled model's components. An end in `fixed` compiles to a constant,
/// and the others are read from `stored`.
#[derive(Clone, Copy)]
pub struct Bounds<'a> {
    pub first: usize,
    pub fixed: &'static [Option<usize>],
    pub stored: &'a [u32],
}

impl Bounds<'_> {
    /// The first slot of a component, or for the number of components the slot after the last.
    #[inline(always)]
    #[must_use]
    pub fn start(&self, component: usize) -> usize {
        let Some(before) = component.checked_sub(1) else { return self.first };
        self.first
            + match self.fixed[before] {
                Some(end) => end,
                None => self.stored[before] as usize,
            }
    }

    #[inline(always)]
    #[must_use]
    pub fn slots(&self, component: usize) -> Range<usize> {
        self.start(component)..self.start(component + 1)
    }

    #[inline(always)]
    #[must_use]
    pub fn holds(&self, components: Range<usize>, slot: usize) -> bool {
        (self.start(components.start)..self.start(components.end)).contains(&slot)
    }
}

/// The stream of the component `name`, which is derived only if something below it draws.
#[inline(always)]
#[must_use]
pub fn stream_for<M: Model>(parent: &Stream, name: &str) -> Option<Stream> {
    if const { M::SHAPE.draws } { Some(parent.fork(name)) } else { None }
}
