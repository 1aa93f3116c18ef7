//! Coupled models that contain each other.
//!
//! Their constants would depend on each other, which the compiler reports in its own terms. A
//! `const fn` may recurse, so each coupled model has one that leads a search to its components.

use super::text::{Text, refuse, same};

/// Past these the search gives up, so that each check takes a bounded time.
const MAX_DEPTH: usize = 16;
const MAX_VISITS: usize = 256;

/// A coupled model.
pub trait Container {
    /// A type with a method like [`NoContents::search`].
    type Contents;
    const CONTENTS: Self::Contents;
}

/// What any other type contains.
pub struct NoContents;

impl NoContents {
    #[inline]
    pub const fn search(self, _: &mut SelfSearch) {}
}

/// Where a coupled model is declared. A constant has no other way to tell two types apart.
#[derive(Clone, Copy)]
pub struct Origin {
    pub module: &'static str,
    pub line: u32,
    pub name: &'static str,
}

/// A search for a model among its own descendants.
pub struct SelfSearch {
    goal: Origin,
    trail: [&'static str; MAX_DEPTH],
    depth: usize,
    visits: usize,
    is_found: bool,
}

impl SelfSearch {
    #[must_use]
    #[inline]
    pub const fn new(goal: Origin) -> Self {
        Self { goal, trail: [""; _], depth: 0, visits: 0, is_found: false }
    }

    /// Says whether to search the components of `model`.
    #[inline]
    pub const fn enter(&mut self, model: Origin) -> bool {
        let Origin { module, line, name } = self.goal;
        // Only the model on the last line finds a cycle, so that it gives one error.
        if self.is_found || model.line > line {
            return false;
        }
        if model.line == line && same(model.name, name) && same(model.module, module) {
            // A macro of the modeller's may declare each level under one name, in nested blocks.
            self.is_found = self.depth > 0;
            return false;
        }
        if self.depth == MAX_DEPTH || self.visits == MAX_VISITS {
            return false;
        }
        self.trail[self.depth] = model.name;
        self.depth += 1;
        self.visits += 1;
        true
    }

    #[inline]
    pub const fn leave(&mut self) {
        if !self.is_found {
            self.depth -= 1;
        }
    }
}

/// Checks the outcome of a search that started at `component`.
#[must_use]
#[track_caller]
#[inline]
pub const fn require_no_way_back(search: &SelfSearch, component: &str) -> bool {
    if !search.is_found {
        return true;
    }
    let (mut way, mut trail) = (Text::EMPTY, search.trail.split_at(search.depth).0);
    while let [model, rest @ ..] = trail {
        way.add(model);
        way.add(" -> ");
        trail = rest;
    }
    refuse!(
        "`{0}` contains itself, by way of the component `{1}`: {0} -> {2}{0}",
        "the levels of a model are fixed at compile time: give each its own type, or make the \
         inner one a type parameter",
        search.goal.name,
        component,
        way.as_str(),
    )
}
