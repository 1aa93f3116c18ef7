//! Checks that need an instance: computed indices, sizes known at run time, and generic models.

pub mod graph;
mod links;
mod loops;

use alloc::string::String;

use crate::machinery::outline::Reflect;

/// A broken rule, and the path of the coupled model that breaks it.
pub(crate) struct Fault {
    pub path: String,
    pub message: String,
}

/// Checks a whole tree, in time about linear in its links.
pub(crate) fn check(top: &dyn Reflect) -> Result<(), Fault> {
    links::check_tree(top)?;
    if top.shape().may_loop { loops::check(top) } else { Ok(()) }
}
