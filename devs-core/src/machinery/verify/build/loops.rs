//! Zero-delay loops in an instance, along all its links.
//!
//! The graph has a node for each instantaneous atomic model, for each port of one that answers
//! only some inputs at once, and for each port of the coupled models above these. A `[*]` is a node
//! too, so a broadcast adds no more edges than receivers.

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};
use core::ops::Range;

use super::{
    Fault,
    graph::{Edge, Graph},
};
use crate::{
    description::Permit,
    machinery::{
        base::{Direction, Place, Shortcut},
        outline::{ALL, Link, Outline, Reflect, Spot},
        reflect::{CoupledRef, CouplingEnd, path_of, slots_in},
    },
};

/// The most atomic models that the error names.
const LISTED: usize = 24;

pub(super) fn check(top: &dyn Reflect) -> Result<(), Fault> {
    let mut flat = Flattened::default();
    flat.add(top, false);
    let on_any_cycle = flat.graph(0..flat.slots.len() as u32, 0..flat.edges.len()).cycle_test();
    // A loop is the fault of the highest level that it passes, so look at each one by itself.
    for level in
        flat.levels.iter().filter(|level| flat.edges[level.own.clone()].iter().any(&on_any_cycle))
    {
        let graph = flat.graph(level.nodes.clone(), level.first_edge..level.own.end);
        let on_cycle = graph.cycle_test();
        if let Some(&edge) = flat.edges[level.own.clone()].iter().find(|edge| on_cycle(edge)) {
            let message = flat.describe(top, &graph.cycle_through(edge));
            return Err(Fault { path: path_of(top, level.place), message });
        }
    }
    Ok(())
}

#[derive(Default)]
struct Flattened {
    /// For each node, the slot of the atomic model that it is.
    slots: Vec<Option<u32>>,
    edges: Vec<Edge>,
    /// The coupled models that permit no loop.
    levels: Vec<Strict>,
    next_slot: usize,
}

struct Strict {
    place: Place,
    nodes: Range<u32>,
    first_edge: usize,
    /// Its own couplings' edges, which follow those of the models below it.
    own: Range<usize>,
}

impl Flattened {
    fn graph(&self, nodes: Range<u32>, edges: Range<usize>) -> Graph {
        Graph::new(nodes, self.edges[edges].iter().copied())
    }

    /// Adds a model, and returns its first node if it has any.
    fn add(&mut self, model: &dyn Reflect, permitted: bool) -> Option<u32> {
        let (shape, outline) = (model.shape(), model.outline());
        let (first_node, first_edge) = (self.slots.len() as u32, self.edges.len());
        let place = Place { first: self.next_slot, height: shape.height };
        if !shape.instantaneous {
            self.next_slot += slots_in(model);
            return None;
        }
        if shape.height == 0 {
            self.add_atomic(outline);
            return Some(first_node);
        }

        let ports = port_offset(model, Direction::Output, outline.outputs.len());
        self.slots.resize(self.slots.len() + ports, None);
        let permitted = permitted || outline.permits.contains(&Permit::ZeroDelayLoop);
        let mut parts = Vec::new();
        for component in 0..outline.components.len() {
            let members = model.members(component);
            let add = |element| self.add(members.member(element), permitted);
            parts.push((0..members.count()).map(add).collect::<Vec<_>>());
        }

        let first_own = self.edges.len();
        let node = |end: CouplingEnd<'_>, spot: Spot| {
            let first =
                end.outline.component.map_or(Some(first_node), |at| parts[at][spot.element])?;
            let owner = end.model(spot.element);
            let offset = match owner.shape().height {
                0 => atomic_offset(owner.outline(), end.direction, end.outline.port),
                _ => port_offset(owner, end.direction, end.outline.port) + spot.lane,
            };
            Some(first + offset as u32)
        };
        for coupling in 0..outline.couplings.len() {
            self.add_coupling(CoupledRef(model), coupling, &node);
        }
        if !permitted {
            let (nodes, own) = (first_node..self.slots.len() as u32, first_own..self.edges.len());
            self.levels.push(Strict { place, nodes, first_edge, own });
        }
        Some(first_node)
    }

    fn add_atomic(&mut self, outline: &Outline) {
        let (first, slot) = (self.slots.len(), Some(self.next_slot as u32));
        self.next_slot += 1;
        if outline.instantaneous {
            return self.slots.push(slot);
        }
        // A cycle passes an input and an output, and names the model once.
        self.slots.extend(outline.inputs.iter().map(|_| slot));
        self.slots.extend(outline.outputs.iter().map(|_| None));
        let node = |direction, port| (first + atomic_offset(outline, direction, port)) as u32;
        for (from, input) in outline.inputs.iter().enumerate() {
            for (to, output) in outline.outputs.iter().enumerate() {
                if Shortcut::joins(outline.shortcuts, input.key, output.key) {
                    self.edges.push((node(Direction::Input, from), node(Direction::Output, to)));
                }
            }
        }
    }

    fn add_coupling(
        &mut self,
        level: CoupledRef<'_>,
        coupling: usize,
        node: &dyn Fn(CouplingEnd<'_>, Spot) -> Option<u32>,
    ) {
        let (source, target) = (level.source(coupling), level.target(coupling));
        let mut hubs = BTreeMap::new();
        level.links(coupling, &mut |Link { from, to }| {
            let mut node_or_hub = |end: CouplingEnd<'_>, spot: Spot, is_source: bool| {
                if spot.element != ALL && spot.lane != ALL {
                    return node(end, spot);
                }
                Some(*hubs.entry((is_source, spot)).or_insert_with(|| {
                    let hub = self.slots.len() as u32;
                    self.slots.push(None);
                    let spokes = end.expand(spot).filter_map(|spot| node(end, spot));
                    self.edges.extend(
                        spokes.map(|spoke| if is_source { (spoke, hub) } else { (hub, spoke) }),
                    );
                    hub
                }))
            };
            let edge = node_or_hub(source, from, true).zip(node_or_hub(target, to, false));
            self.edges.extend(edge);
        });
    }

    fn describe(&self, top: &dyn Reflect, cycle: &[u32]) -> String {
        let mut slots: Vec<_> =
            cycle.iter().filter_map(|&node| self.slots[node as usize]).collect();
        let earliest = (0..slots.len()).min_by_key(|&at| slots[at]).unwrap_or(0);
        slots.rotate_left(earliest);
        let path = |&slot: &u32| path_of(top, Place::atomic(slot as usize));
        let mut paths: Vec<_> = slots.iter().take(LISTED).map(path).collect();
        if slots.len() > LISTED {
            paths.push(format!("... ({} more)", slots.len() - LISTED));
        }
        paths.extend(slots.first().map(path));
        format!(
            "zero-delay loop: {}; give one of these models a delay, or mark the coupled model \
             `#[permit(zero_delay_loop)]` if the loop does end",
            paths.join(" -> ")
        )
    }
}

/// The place of a port among an atomic model's nodes. Its lanes share one.
fn atomic_offset(outline: &Outline, direction: Direction, port: usize) -> usize {
    match direction {
        _ if outline.instantaneous => 0,
        Direction::Input => port,
        Direction::Output => outline.inputs.len() + port,
    }
}

/// Where a port's lanes start among a coupled model's nodes: inputs first, then outputs.
fn port_offset(model: &dyn Reflect, direction: Direction, port: usize) -> usize {
    let before: usize = (0..port).map(|earlier| model.lanes(direction, earlier)).sum();
    match direction {
        Direction::Input => before,
        Direction::Output => {
            before + port_offset(model, Direction::Input, model.outline().inputs.len())
        }
    }
}
