//! The couplings that are not computed, as the graph that the compiler searches for loops.

use std::collections::{BTreeMap, HashMap};

use devs_rules::cycles;
use devs_syntax::{
    coupled::{Coupling, Endpoint, Index},
    name_of,
};

use super::Analysis;

/// A larger graph is left to `build()`, so that the compiler's time stays linear. The ends
/// of this many couplings can still be numbered in a `u16`.
const MAX_EDGES: usize = 32_768;
/// The level is searched once from each of its inputs, and the compiler limits a constant's steps.
const MAX_VISITS: usize = 200_000;

#[derive(Default)]
pub struct Wiring {
    pub terminals: Vec<Terminal>,
    /// The couplings that lie on a cycle of components: each one's number, source and target.
    pub cyclic: Vec<(usize, usize, usize)>,
    /// For each component, a number that it shares with those that lie on a cycle with it.
    pub cycle_groups: Vec<usize>,
}

/// One end of one or more couplings.
pub struct Terminal {
    /// The first coupling that has it.
    pub coupling: usize,
    pub is_source: bool,
    pub next: Vec<usize>,
}

fn element(end: &Endpoint) -> Option<usize> {
    end.element().and_then(Index::literal)
}

impl Wiring {
    pub(super) fn new(analysis: &Analysis<'_>) -> Self {
        let couplings = &analysis.model.couplings;
        // Each lane of the model's own port arrays may lead elsewhere, which only `build()` follows.
        let own_lane = |end: &Endpoint| end.component.is_none() && end.lane.is_some();
        let is_plain =
            |it: &Coupling| !it.is_computed() && !own_lane(&it.from) && !own_lane(&it.to);
        let plain: Vec<_> = (0..couplings.len()).filter(|&at| is_plain(&couplings[at])).collect();
        let mut network = analysis.model.for_rules();
        network.couplings = plain.iter().map(|&at| couplings[at].for_rules()).collect();

        let mut wiring = Self::default();
        let (mut numbers, cycles) = (HashMap::new(), cycles(&network));
        for (&coupling, is_cyclic) in plain.iter().zip(cycles.is_cyclic) {
            let mut terminal = |end: &Endpoint, is_source| {
                *numbers
                    .entry((analysis.owner(end), element(end), name_of(&end.port), is_source))
                    .or_insert_with(|| {
                        wiring.terminals.push(Terminal { coupling, is_source, next: Vec::new() });
                        wiring.terminals.len() - 1
                    })
            };
            let (source, target) = (
                terminal(&couplings[coupling].from, true),
                terminal(&couplings[coupling].to, false),
            );
            wiring.terminals[source].next.push(target);
            wiring.cyclic.extend(is_cyclic.then_some((coupling, source, target)));
        }
        let fits = plain.len() <= MAX_EDGES
            && wiring.pass_through_components(analysis)
            && wiring.visits(analysis) <= MAX_VISITS;
        Self { cycle_groups: cycles.groups, ..if fits { wiring } else { Self::default() } }
    }

    fn visits(&self, analysis: &Analysis<'_>) -> usize {
        let searches = analysis.model.header.inputs.len().min(64);
        searches * self.terminals.iter().map(|terminal| terminal.next.len() + 1).sum::<usize>()
    }

    /// Leads each target to the sources on the same model. False if they are too many.
    fn pass_through_components(&mut self, analysis: &Analysis<'_>) -> bool {
        let mut sources: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (number, terminal) in self.terminals.iter().enumerate().filter(|(_, it)| it.is_source) {
            let end = terminal.endpoint(analysis);
            sources.entry((analysis.owner(end), element(end))).or_default().push(number);
        }
        let mut edges = 0;
        for terminal in self.terminals.iter_mut().filter(|it| !it.is_source) {
            let end = terminal.endpoint(analysis);
            let owner @ Some(_) = analysis.owner(end) else { continue };
            terminal.next = match element(end) {
                None => sources
                    .range((owner, None)..=(owner, Some(usize::MAX)))
                    .flat_map(|(_, all)| all)
                    .copied()
                    .collect(),
                at => [None, at]
                    .iter()
                    .filter_map(|&at| sources.get(&(owner, at)))
                    .flatten()
                    .copied()
                    .collect(),
            };
            edges += terminal.next.len();
            if edges > MAX_EDGES {
                return false;
            }
        }
        true
    }
}

impl Terminal {
    pub fn endpoint<'a>(&self, analysis: &Analysis<'a>) -> &'a Endpoint {
        let coupling = &analysis.model.couplings[self.coupling];
        if self.is_source { &coupling.from } else { &coupling.to }
    }
}
