//! Which variables of a model are fields of their own.

use std::collections::HashSet;

use devs_core::description::{ModelDescription, Variable};

/// The state variables, each with its position, but for the watched parameters and constants. A
/// description lists those a second time, as state.
pub(crate) fn own_state(model: &ModelDescription) -> impl Iterator<Item = (usize, &Variable)> {
    let watched = model.parameters.iter().chain(&model.constants).filter(|field| field.watched);
    let listed: HashSet<_> = watched.map(|field| &field.name).collect();
    let is_own = move |field: &Variable| !(field.watched && listed.contains(&field.name));
    model.state.iter().enumerate().filter(move |(_, field)| is_own(field))
}
