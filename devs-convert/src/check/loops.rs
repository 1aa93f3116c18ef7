//! Finds a cycle of instantaneous models, following ports through every level.

use std::collections::HashMap;

use devs_core::description::{Description, Size};
use indexmap::IndexMap;

use super::Problems;
use crate::{
    resolved::{End, Resolved},
    structure::problem::{Problem, Site},
};

/// The most instances and links that are followed.
const BUDGET: usize = 1_000_000;

pub(super) fn check(description: &Description, problems: &mut Problems) {
    if !description.models.iter().any(|model| model.instantaneous) {
        return;
    }
    let resolved = Resolved::new(description);
    let graph = resolved.as_ref().ok().and_then(Graph::new);
    let Some(graph) = graph else {
        let message = format!("zero-delay loops were not sought among more than {BUDGET} links");
        return problems.push(Problem::warning(Site::default().at(&["top"]), message));
    };
    if let Some((cycle, site)) = graph.cycle() {
        let atomics = cycle.into_iter().filter(|node| node.port.is_none());
        let mut paths: Vec<_> = atomics.map(|node| graph.path(node.instance)).collect();
        paths.extend(paths.first().cloned());
        let message = format!("a zero-delay loop: {}", paths.join(" -> "));
        problems.push(Problem::error(site, message).hint(
            "give one of these models a delay, or if the loop ends, \
             put `#[permit(zero_delay_loop)]` on the model that closes it",
        ));
    }
}

/// An instantaneous atomic model, or a port of a coupled one: whether it is an input, its number
/// and its lane.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    instance: usize,
    port: Option<(bool, usize, Option<usize>)>,
}

struct Graph<'a> {
    resolved: &'a Resolved<'a>,
    /// Whether each model holds an instantaneous one, and so may pass a message on at once.
    hasty: Vec<bool>,
    /// The parent and the name of each instance.
    instances: Vec<(Option<usize>, String)>,
    edges: IndexMap<Node, Vec<(Node, Site)>>,
    spent: usize,
}

impl<'a> Graph<'a> {
    fn new(resolved: &'a Resolved<'a>) -> Option<Self> {
        let count = resolved.models.len();
        let (mut hasty, mut used) = (vec![false; count], vec![false; count]);
        for &number in &resolved.order {
            let model = &resolved.models[number];
            hasty[number] = (model.source.instantaneous && !model.is_coupled())
                || model.parts.iter().any(|part| hasty[part.model]);
            model.parts.iter().for_each(|part| used[part.model] = true);
        }
        let mut graph =
            Self { resolved, hasty, instances: Vec::new(), edges: IndexMap::new(), spent: 0 };
        for root in (0..count).filter(|&number| !used[number]) {
            graph.add(root, None, String::new())?;
        }
        Some(graph)
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.spent = self.spent.saturating_add(work);
        (self.spent <= BUDGET).then_some(())
    }

    /// Adds an instance of a model, and gives its number.
    fn add(&mut self, number: usize, parent: Option<usize>, name: String) -> Option<usize> {
        let (resolved, instance) = (self.resolved, self.instances.len());
        let model = &resolved.models[number];
        self.instances.push((parent, name));
        self.spend(1 + model.parts.len() + model.wires.len())?;
        let mut children = HashMap::new();
        for (position, part) in model.parts.iter().enumerate() {
            for element in 0..if self.hasty[part.model] { part.size.count() } else { 0 } {
                let index =
                    if part.size == Size::One { String::new() } else { format!("[{element}]") };
                let child =
                    self.add(part.model, Some(instance), format!("{}{index}", part.name))?;
                children.insert((position, element), child);
            }
        }

        let node = |end: End, is_target: bool| {
            let port = |is_input| Some((is_input, end.port, end.lane.at()));
            let Some(part) = end.part else { return Node { instance, port: port(!is_target) } };
            let is_coupled = resolved.models[model.parts[part].model].is_coupled();
            let instance = children[&(part, end.element.at().unwrap_or_default())];
            Node { instance, port: port(is_target).filter(|_| is_coupled) }
        };
        for wire in &model.wires {
            let parts = [wire.from.part, wire.to.part];
            let mut parts = parts.iter().flatten().map(|&part| &model.parts[part]);
            // A loop closes in the lowest model that holds it, on a coupling between components.
            let is_permitted = model.permits_loops && parts.clone().count() == 2;
            if is_permitted || parts.any(|part| !self.hasty[part.model]) {
                continue;
            }
            self.spend(wire.count_links())?;
            let site = Site::model(number).entry("couplings", wire.origin);
            for (from, to) in wire.links() {
                self.edges.entry(node(from, false)).or_default().push((node(to, true), site));
            }
        }
        Some(instance)
    }

    /// The nodes of some cycle, and the coupling that closes it.
    fn cycle(&self) -> Option<(Vec<Node>, Site)> {
        // A node that no edge leaves is on no cycle.
        let number = |node: &Node| self.edges.get_index_of(node).map(|number| number as u32);
        let edges = self.edges.values().zip(0..).flat_map(|(targets, from)| {
            targets.iter().filter_map(move |(to, site)| Some(((from, number(to)?), *site)))
        });
        let edges: Vec<_> = edges.collect();
        let nodes = 0..self.edges.len() as u32;
        let graph = devs_core::__private::Graph::new(nodes, edges.iter().map(|(edge, _)| *edge));
        let on_cycle = graph.cycle_test();
        let &(edge, site) =
            edges.iter().filter(|(edge, _)| on_cycle(edge)).min_by_key(|((_, to), _)| *to)?;
        let node = |number| self.edges.keys()[number as usize];
        Some((graph.cycle_through(edge).into_iter().map(node).collect(), site))
    }

    fn path(&self, instance: usize) -> String {
        let upward = std::iter::successors(Some(instance), |&below| self.instances[below].0);
        let mut names: Vec<_> = upward.map(|instance| &*self.instances[instance].1).collect();
        names.pop();
        names.reverse();
        names.join(".")
    }
}
