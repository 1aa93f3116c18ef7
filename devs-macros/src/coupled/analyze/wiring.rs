//! The couplings that are not computed, as the graph that the compiler searches for loops.

use std::collections::{BTreeMap, HashMap};

use devs_rules::cyclic_couplings;

use super::Plan;
use crate::{
    coupled::{
        ast::{Coupling, Endpoint, Index},
        check,
    },
    syntax::name_of,
};

/// A larger graph is left to `build()`, so that the compiler's time stays linear.
const MAX_TERMINALS: usize = 8_192;
const MAX_EDGES: usize = 32_768;

#[derive(Default)]
pub struct Wiring {
    pub terminals: Vec<Terminal>,
    /// The couplings that lie on a cycle of components: each one's number, source and target.
    pub cyclic: Vec<(usize, usize, usize)>,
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
    pub(super) fn new(plan: &Plan<'_>) -> Self {
        let couplings = &plan.model.couplings;
        // Each lane of the model's own port arrays may lead elsewhere, which only `build()` follows.
        let own_lane = |end: &Endpoint| end.component.is_none() && end.lane.is_some();
        let is_plain =
            |it: &Coupling| !it.is_computed() && !own_lane(&it.from) && !own_lane(&it.to);
        let plain: Vec<_> = (0..couplings.len()).filter(|&at| is_plain(&couplings[at])).collect();
        let mut level = check::level(plan.model);
        level.couplings = plain.iter().map(|&at| check::coupling(&couplings[at])).collect();

        let mut wiring = Self::default();
        let mut numbers = HashMap::new();
        for (&coupling, is_cyclic) in plain.iter().zip(cyclic_couplings(&level)) {
            let mut terminal = |end: &Endpoint, is_source| {
                *numbers
                    .entry((plan.owner(end), element(end), name_of(&end.port), is_source))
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
        let fits = wiring.terminals.len() <= MAX_TERMINALS && plain.len() <= MAX_EDGES;
        if fits && wiring.pass_through_components(plan) { wiring } else { Self::default() }
    }

    /// Leads each target to the sources on the same model. False if they are too many.
    fn pass_through_components(&mut self, plan: &Plan<'_>) -> bool {
        let mut sources: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (number, terminal) in self.terminals.iter().enumerate().filter(|(_, it)| it.is_source) {
            let end = terminal.endpoint(plan);
            sources.entry((plan.owner(end), element(end))).or_default().push(number);
        }
        let mut edges = 0;
        for terminal in self.terminals.iter_mut().filter(|it| !it.is_source) {
            let end = terminal.endpoint(plan);
            let owner @ Some(_) = plan.owner(end) else { continue };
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
    pub fn endpoint<'a>(&self, plan: &Plan<'a>) -> &'a Endpoint {
        let coupling = &plan.model.couplings[self.coupling];
        if self.is_source { &coupling.from } else { &coupling.to }
    }
}
