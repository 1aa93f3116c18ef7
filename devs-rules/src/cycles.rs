//! Which components and couplings can lie on a loop.

use std::{collections::HashMap, mem};

use crate::{Endpoint, Network};

/// The cycles among the components of one coupled model.
///
/// An array counts as one component, so a coupling between two of its elements is cyclic.
#[derive(Clone, Debug)]
pub struct Cycles {
    /// For each component, a number that it shares with those that lie on a cycle with it.
    pub groups: Vec<usize>,
    /// For each coupling, whether it lies on a cycle.
    pub is_cyclic: Vec<bool>,
}

/// Finds the cycles by Kosaraju's algorithm, without recursion: a long chain needs no stack.
#[must_use]
pub fn cycles<L>(network: &Network<L>) -> Cycles {
    let names = network.components.iter().map(|component| component.name.text.as_str());
    let numbers: HashMap<_, usize> = names.zip(0..).collect();
    let number = |end: &Endpoint<L>| numbers.get(end.component_name()?).copied();
    let edges: Vec<_> = (network.couplings.iter())
        .map(|coupling| number(&coupling.from).zip(number(&coupling.to)))
        .collect();
    let count = network.components.len();
    let (mut targets, mut sources) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for &(from, to) in edges.iter().flatten() {
        targets[from].push(to);
        sources[to].push(from);
    }

    let mut groups = vec![None; count];
    for root in in_finishing_order(targets).into_iter().rev() {
        let mut pending = vec![root];
        while let Some(component) = pending.pop() {
            groups[component].get_or_insert(root);
            pending.append(&mut sources[component]);
        }
    }
    let groups: Vec<_> = groups.into_iter().flatten().collect();
    let is_cyclic = edges
        .iter()
        .map(|edge| edge.is_some_and(|(from, to)| groups[from] == groups[to]))
        .collect();
    Cycles { groups, is_cyclic }
}

/// The components in the order in which a depth-first search is done with them.
fn in_finishing_order(mut targets: Vec<Vec<usize>>) -> Vec<usize> {
    let (mut seen, mut finished) = (vec![false; targets.len()], Vec::new());
    for root in 0..targets.len() {
        let mut trail = Vec::from_iter((!mem::replace(&mut seen[root], true)).then_some(root));
        while let Some(&component) = trail.last() {
            match targets[component].pop() {
                Some(next) => trail.extend((!mem::replace(&mut seen[next], true)).then_some(next)),
                None => finished.extend(trail.pop()),
            }
        }
    }
    finished
}
