//! What coordinators do: route messages and select among imminent children.

use std::ops::Range;

use crate::{
    machine::Message,
    network::{Coupled, Network},
    topology::End,
};

/// Where a message ends up: at an atomic model, or outside the top model.
pub type Delivery = (Option<usize>, Message);

/// A [`Network`] that can be walked up as well as down.
#[derive(Debug)]
pub struct Tree<'a> {
    /// Depth first, so that the top model is at 0.
    nodes: Vec<Node<'a>>,
    leaves: Vec<usize>,
}

#[derive(Debug)]
struct Node<'a> {
    coupled: Option<&'a Coupled>,
    /// The parent, and this node's position among its components.
    parent: Option<(usize, usize)>,
    children: Vec<usize>,
    atomics: Range<usize>,
}

impl<'a> Tree<'a> {
    /// Numbers the models of a network.
    #[must_use]
    pub fn new(network: &'a Network) -> Self {
        let mut tree = Self { nodes: Vec::new(), leaves: Vec::new() };
        tree.add(network, None);
        tree
    }

    fn add(&mut self, network: &'a Network, parent: Option<(usize, usize)>) -> usize {
        let (node, first) = (self.nodes.len(), self.leaves.len());
        self.nodes.push(Node { coupled: None, parent, children: Vec::new(), atomics: 0..0 });
        if let Network::Coupled(coupled) = network {
            self.nodes[node].coupled = Some(coupled);
            for (position, component) in coupled.components.iter().enumerate() {
                let child = self.add(component, Some((node, position)));
                self.nodes[node].children.push(child);
            }
        } else {
            self.leaves.push(node);
        }
        self.nodes[node].atomics = first..self.leaves.len();
        node
    }

    /// The number of atomic models.
    #[must_use]
    pub fn atomics(&self) -> usize {
        self.leaves.len()
    }

    /// Every arrival of a message from an atomic model, or from outside the top model.
    #[must_use]
    pub fn route(&self, sender: Option<usize>, message: Message) -> Vec<Delivery> {
        let mut deliveries = Vec::new();
        match sender {
            Some(atomic) => self.leave(self.leaves[atomic], message, &mut deliveries),
            None => self.enter(0, message, &mut deliveries),
        }
        deliveries
    }

    fn enter(&self, node: usize, (port, value): Message, deliveries: &mut Vec<Delivery>) {
        match self.nodes[node].coupled {
            Some(_) => self.follow(node, End::Own(port), value, deliveries),
            None => deliveries.push((Some(self.nodes[node].atomics.start), (port, value))),
        }
    }

    fn leave(&self, node: usize, (port, value): Message, deliveries: &mut Vec<Delivery>) {
        match self.nodes[node].parent {
            Some((parent, child)) => {
                self.follow(parent, End::Child(child, port), value, deliveries)
            }
            None => deliveries.push((None, (port, value))),
        }
    }

    fn follow(&self, node: usize, from: End, value: u64, deliveries: &mut Vec<Delivery>) {
        let Node { coupled, children, .. } = &self.nodes[node];
        let targets = coupled.and_then(|coupled| coupled.couplings.get(&from));
        for &(to, via) in targets.into_iter().flatten() {
            let Some(value) = via(value) else { continue };
            match to {
                End::Child(child, port) => self.enter(children[child], (port, value), deliveries),
                End::Own(port) => self.leave(node, (port, value), deliveries),
            }
        }
    }

    /// Which of the imminent atomic models, listed in order, goes first under Classic DEVS.
    pub(super) fn select(&self, imminent: &[usize]) -> usize {
        let mut node = &self.nodes[0];
        while let Some(coupled) = node.coupled {
            let first_due = |members: &Range<usize>| {
                let mut children = members.clone().map(|at| &self.nodes[node.children[at]]);
                children.find(|child| {
                    let next = imminent.partition_point(|&atomic| atomic < child.atomics.start);
                    imminent.get(next).is_some_and(|atomic| child.atomics.contains(atomic))
                })
            };
            let applies = |rule: &&Vec<_>| rule.iter().all(|member| first_due(member).is_some());
            let everyone = 0..node.children.len();
            let winner = coupled.select.iter().find(applies).map_or(&everyone, |rule| &rule[0]);
            node = first_due(winner).expect("an imminent model has an imminent component");
        }
        node.atomics.start
    }
}
