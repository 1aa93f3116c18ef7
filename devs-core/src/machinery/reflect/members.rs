//! The paths of the models in a pool.

use alloc::{format, string::String, vec::Vec};

use super::{CoupledRef, model_at, slots_in};
use crate::{
    machinery::{
        base::Place,
        outline::{Reflect, Resident},
    },
    statistics::statistic::join,
};

/// Is told of a model: its place, its path, and the numbers of the components that lead to it.
type Each<'a, 'b> = &'b mut dyn FnMut(Place, &str, &[usize], &'a dyn Reflect);

/// Lists `model`, whose first atomic model has the number `first`, and all its components.
pub(crate) fn each_model<'a>(model: &'a dyn Reflect, mut first: usize, each: Each<'a, '_>) {
    walk(model, &mut first, "", &mut Vec::new(), each);
}

fn walk<'a>(
    model: &'a dyn Reflect,
    next: &mut usize,
    path: &str,
    route: &mut Vec<usize>,
    each: Each<'a, '_>,
) {
    let height = model.shape().height;
    each(Place { first: *next, height }, path, route, model);
    *next += usize::from(height == 0);
    for component in 0..model.outline().components.len() {
        let members = model.members(component);
        route.push(component);
        for element in 0..members.count() {
            let path = join(path, &CoupledRef(model).name(component, element));
            walk(members.member(element), next, &path, route, each);
        }
        route.pop();
    }
}

/// The path and the model at `place`, if that is in a living member of a pool below `top`.
pub(crate) fn find_in_pools(top: &dyn Reflect, place: Place) -> Option<(String, &dyn Reflect)> {
    if !top.shape().has_pools || place.first < slots_in(top) {
        return None;
    }
    let mut found = None;
    each_model(top, 0, &mut |_, pool_path, _, model| {
        let Some(pool) = model.pool() else { return };
        pool.each_member(&mut |Resident { id, number, model }| {
            let inner = match place.first.checked_sub(number) {
                Some(first) if first < slots_in(model) => {
                    Some(model_at(model, Place { first, ..place }))
                }
                Some(_) => find_in_pools(model, place),
                None => None,
            };
            if let Some((path, model)) = inner {
                let dot = if path.is_empty() || path.starts_with('[') { "" } else { "." };
                found = Some((format!("{pool_path}[{id}]{dot}{path}"), model));
            }
        });
    });
    found
}
