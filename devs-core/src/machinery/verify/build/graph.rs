//! Cycles in a directed graph, without recursion: a path may be a million edges long.
//!
//! `build()` searches a model with it, and `devs check` a model file.

use alloc::{collections::VecDeque, vec, vec::Vec};
use core::ops::Range;

pub type Edge = (u32, u32);

const UNSEEN: u32 = u32::MAX;

/// The edges among a range of nodes, sorted by the node that they leave.
pub struct Graph {
    first: u32,
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Graph {
    pub fn new(nodes: Range<u32>, edges: impl Iterator<Item = Edge> + Clone) -> Self {
        let first = nodes.start;
        let mut starts = vec![0; nodes.len() + 1];
        for (from, _) in edges.clone() {
            starts[(from - first) as usize] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut targets = vec![0; starts[nodes.len()] as usize];
        for (from, to) in edges {
            let start = &mut starts[(from - first) as usize];
            *start -= 1;
            targets[*start as usize] = to - first;
        }
        Self { first, starts, targets }
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn next(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// A test of whether an edge lies on a cycle, by Kosaraju's algorithm.
    pub fn cycle_test(&self) -> impl Fn(&Edge) -> bool + use<> {
        let nodes = 0..self.len() as u32;
        let reversed =
            nodes.clone().flat_map(|from| self.next(from).iter().map(move |&to| (to, from)));
        let reversed = Self::new(nodes.clone(), reversed);
        let mut groups = vec![UNSEEN; self.len()];
        let mut pending = Vec::new();
        for root in self.in_finishing_order().into_iter().rev() {
            pending.push(root);
            while let Some(node) = pending.pop() {
                if groups[node as usize] == UNSEEN {
                    groups[node as usize] = root;
                    pending.extend(reversed.next(node));
                }
            }
        }
        let first = self.first;
        move |&(from, to)| groups[(from - first) as usize] == groups[(to - first) as usize]
    }

    fn in_finishing_order(&self) -> Vec<u32> {
        let mut seen = vec![false; self.len()];
        let (mut finished, mut trail) = (Vec::with_capacity(self.len()), Vec::new());
        for root in 0..self.len() as u32 {
            if !core::mem::replace(&mut seen[root as usize], true) {
                trail.push((root, self.next(root).iter()));
            }
            while let Some((node, edges)) = trail.last_mut() {
                match edges.find(|&&next| !core::mem::replace(&mut seen[next as usize], true)) {
                    Some(&next) => trail.push((next, self.next(next).iter())),
                    None => {
                        finished.push(*node);
                        trail.pop();
                    }
                }
            }
        }
        finished
    }

    /// The nodes of a shortest cycle through an edge that lies on one.
    pub fn cycle_through(&self, (from, to): Edge) -> Vec<u32> {
        let (start, goal) = (to - self.first, from - self.first);
        let mut came_from = vec![UNSEEN; self.len()];
        let mut pending = VecDeque::from([start]);
        while let Some(node) = pending.pop_front().filter(|&node| node != goal) {
            for &next in self.next(node) {
                if came_from[next as usize] == UNSEEN {
                    came_from[next as usize] = node;
                    pending.push_back(next);
                }
            }
        }
        let back = core::iter::successors(Some(goal), |&node| {
            (node != start).then(|| came_from[node as usize])
        });
        let mut cycle: Vec<_> = back.map(|node| node + self.first).collect();
        cycle.reverse();
        cycle
    }
}
