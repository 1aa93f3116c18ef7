//! Which couplings can lie on a loop.

use std::collections::HashMap;

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use crate::{Endpoint, Level};

/// For each coupling, whether it lies on a cycle of this level's components.
///
/// An array counts as one component, so a coupling between two of its elements is cyclic.
#[must_use]
pub fn cyclic_couplings<L>(level: &Level<L>) -> Vec<bool> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: HashMap<&str, _> = (level.components.iter())
        .map(|component| (component.name.text.as_str(), graph.add_node(())))
        .collect();
    let node = |end: &Endpoint<L>| nodes.get(end.component_name()?).copied();
    let edges: Vec<_> = (level.couplings.iter())
        .map(|coupling| node(&coupling.from).zip(node(&coupling.to)))
        .collect();
    graph.extend_with_edges(edges.iter().flatten().copied());

    // Kosaraju's algorithm is the one that does not recurse, so a long chain needs no stack.
    let mut group_of = vec![0; graph.node_count()];
    for (group, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        for member in members {
            group_of[member.index()] = group;
        }
    }
    edges
        .iter()
        .map(|edge| edge.is_some_and(|(from, to)| group_of[from.index()] == group_of[to.index()]))
        .collect()
}
