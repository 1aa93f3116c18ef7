//! The wiring that the interpreter follows: a tree of coupling tables.

use std::{collections::BTreeMap, ops::Range};

use crate::topology::{End, Formalism};

/// A map or filter on a coupling.
pub type Via = fn(u64) -> Option<u64>;

/// A model, without its behaviour. Atomic models are numbered depth first.
#[derive(Clone, Debug)]
pub enum Network {
    /// A leaf.
    Atomic,
    /// Components and their couplings.
    Coupled(Coupled),
}

/// A coupled model. An array is a run of neighbouring components.
#[derive(Clone, Debug, Default)]
pub struct Coupled {
    pub(crate) components: Vec<Network>,
    pub(crate) couplings: BTreeMap<End, Vec<(End, Via)>>,
    pub(crate) select: Vec<Vec<Range<usize>>>,
    converts: bool,
}

impl Network {
    /// Whether joining the atomic models directly would give the same behaviour: no coupling
    /// converts, and no select rule applies.
    #[must_use]
    pub fn can_be_flattened(&self, formalism: Formalism) -> bool {
        let Self::Coupled(coupled) = self else { return true };
        !coupled.converts
            && (coupled.select.is_empty() || formalism == Formalism::Parallel)
            && coupled.components.iter().all(|component| component.can_be_flattened(formalism))
    }
}

impl Coupled {
    /// Appends a component and returns its position.
    pub fn add(&mut self, component: Network) -> usize {
        self.components.push(component);
        self.components.len() - 1
    }

    /// Appends the elements of an array and returns their positions.
    pub fn add_all(&mut self, elements: impl IntoIterator<Item = Network>) -> Range<usize> {
        let first = self.components.len();
        self.components.extend(elements);
        first..self.components.len()
    }

    /// Adds a coupling.
    pub fn link(&mut self, from: End, to: End) {
        self.couple(from, to, Some);
    }

    /// Adds a coupling that maps or filters.
    pub fn link_via(&mut self, from: End, to: End, via: Via) {
        self.converts = true;
        self.couple(from, to, via);
    }

    fn couple(&mut self, from: End, to: End, via: Via) {
        let targets = self.couplings.entry(from).or_default();
        targets.push((to, via));
        targets.sort_by_key(|(to, _)| *to);
    }

    /// Appends a select rule. A member is imminent when any component in its range is.
    pub fn rule(&mut self, members: impl IntoIterator<Item = Range<usize>>) {
        self.select.push(members.into_iter().collect());
    }
}
