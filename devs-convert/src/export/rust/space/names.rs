//! What the parts of one cell space are called in Rust.

use std::collections::BTreeSet;

use super::bytes;
use crate::{
    export::{names::snake_case, rust::spelling},
    structure::{behaviour::Space, rules::Expression},
};

/// The words for a step back and a step on along each axis. Rows run from north to south.
const DIRECTIONS: [[&str; 2]; 4] =
    [["north", "south"], ["west", "east"], ["below", "above"], ["back", "ahead"]];

pub(super) struct SpaceNames<'a> {
    pub(super) space: &'a Space,
    pub(super) model: &'a str,
    /// Whether a state is a `u8`, and not a `Real`.
    pub(super) has_bytes: bool,
    /// Fields of the state.
    pub(super) ports: Vec<String>,
    /// Fields of the memory.
    pub(super) variables: Vec<String>,
    /// For each input of cells, the field of the memory that keeps it, if a rule reads it.
    pub(super) kept_inputs: Vec<Option<String>>,
    /// Functions.
    pub(super) groups: Vec<String>,
    /// For each output of cells, the function that sends on it, if a rule does.
    pub(super) senders: Vec<Option<String>>,
    pub(super) on_input: String,
    /// For each group, whether it or a fallback reads `thisPort`.
    pub(super) takes_input: Vec<bool>,
}

impl<'a> SpaceNames<'a> {
    pub(super) fn new(model: &'a str, space: &'a Space) -> Self {
        let (mut read, mut sent) = (BTreeSet::new(), BTreeSet::new());
        let mut reads_input = vec![false; space.groups.len()];
        for (group, reads_input) in space.groups.iter().zip(&mut reads_input) {
            group.walk(&mut |expression| match *expression {
                Expression::PortValue(port) => drop(read.insert(port)),
                Expression::Send(port, _) => drop(sent.insert(port)),
                Expression::ThisPort => *reads_input = true,
                _ => {}
            });
        }
        let takes_input = (0..space.groups.len()).map(|group| {
            std::iter::successors(Some(group), |&group| space.groups[group].fallback)
                .any(|group| reads_input[group])
        });

        let wanted = space.variables.iter().map(|(name, _)| name.clone());
        let wanted = wanted.chain(space.inputs.iter().map(|port| format!("last_{}", port.name)));
        let mut variables = spelling::fields(&Vec::from_iter(wanted));
        let kept_inputs = variables.split_off(space.variables.len());

        let wanted = space.groups.iter().map(|group| snake_case(&group.name));
        let wanted = wanted.chain(space.outputs.iter().map(|port| format!("send_{}", port.name)));
        let mut groups =
            spelling::functions(&Vec::from_iter(wanted.chain(["on_input".to_owned()])));
        let on_input = groups.pop().unwrap_or_default();
        let senders = groups.split_off(space.groups.len());

        let only = |names: Vec<String>, used: BTreeSet<usize>| {
            names
                .into_iter()
                .zip(0..)
                .map(|(name, port)| used.contains(&port).then_some(name))
                .collect()
        };
        Self {
            space,
            model,
            has_bytes: bytes::suffice(space),
            ports: spelling::fields(&space.neighbour_ports),
            variables,
            kept_inputs: only(kept_inputs, read),
            groups,
            senders: only(senders, sent),
            on_input,
            takes_input: takes_input.collect(),
        }
    }

    /// Whether a state is a struct of ports, and not one number.
    pub(super) fn has_ports(&self) -> bool {
        self.ports.len() > 1
    }

    pub(super) fn state(&self) -> String {
        let number = if self.has_bytes { "u8" } else { "Real" };
        if self.has_ports() { format!("{}Ports", self.model) } else { number.to_owned() }
    }

    pub(super) fn memory_fields(&self) -> impl Iterator<Item = &String> {
        self.variables.iter().chain(self.kept_inputs.iter().flatten())
    }

    pub(super) fn has_memory(&self) -> bool {
        self.memory_fields().next().is_some()
    }

    /// The arguments of `Rule`, `Space` and `Cell` that are not their defaults.
    pub(super) fn arguments(&self) -> Vec<String> {
        let axes = self.space.shape.len();
        let memory = self.has_memory().then(|| format!("{}Memory", self.model));
        (axes != 2 || memory.is_some())
            .then(|| axes.to_string())
            .into_iter()
            .chain(memory)
            .collect()
    }

    /// Such as `here`, `north_east` or `south2`.
    pub(super) fn neighbour(&self, number: usize) -> String {
        let steps =
            self.space.neighbours[number].iter().zip(DIRECTIONS).filter(|(step, _)| **step != 0);
        let words =
            steps.map(|(step, words)| match (words[usize::from(*step > 0)], step.unsigned_abs()) {
                (word, 1) => word.to_owned(),
                (word, far) => format!("{word}{far}"),
            });
        let name = words.collect::<Vec<_>>().join("_");
        if name.is_empty() { "here".to_owned() } else { name }
    }

    /// A call of a group. `input` is what `portValue(thisPort)` gives there.
    pub(super) fn call(&self, group: usize, input: &str) -> String {
        let input = if self.takes_input[group] { format!("{input}, ") } else { String::new() };
        format!("self.{}({input}cell)", self.groups[group])
    }
}
