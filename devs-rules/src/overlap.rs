//! Finding an earlier coupling whose indices meet those of a new one, without a scan.

use std::{collections::HashMap, hash::Hash};

use crate::Index;

/// What one index position is filed or looked up under.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label<'a> {
    Exactly(Option<&'a Index>),
    Anything,
}

/// Values filed under a key and a few indices, where `[*]` meets every index.
pub(crate) struct Overlaps<'a, K, V>(HashMap<(K, Vec<Label<'a>>), V>);

impl<'a, K: Copy + Eq + Hash, V: Copy> Overlaps<'a, K, V> {
    pub(crate) fn new() -> Self {
        Self(HashMap::new())
    }

    pub(crate) fn insert(&mut self, key: K, indices: &[Option<&'a Index>], value: V) {
        let filed = combinations(indices, |index| match index {
            None => vec![Label::Exactly(None)],
            Some(_) => vec![Label::Exactly(index), Label::Anything],
        });
        for labels in filed {
            self.0.entry((key, labels)).or_insert(value);
        }
    }

    pub(crate) fn find(&self, key: K, indices: &[Option<&'a Index>]) -> Option<V> {
        let sought = combinations(indices, |index| match index {
            None => vec![Label::Exactly(None)],
            Some(Index::All) => vec![Label::Anything],
            Some(_) => vec![Label::Exactly(index), Label::Exactly(Some(&Index::All))],
        });
        sought.into_iter().find_map(|labels| self.0.get(&(key, labels)).copied())
    }
}

/// Every way to pick one label per index: at most 16, as a coupling has four indices.
fn combinations<'a>(
    indices: &[Option<&'a Index>],
    labels: impl Fn(Option<&'a Index>) -> Vec<Label<'a>>,
) -> Vec<Vec<Label<'a>>> {
    indices.iter().fold(vec![Vec::new()], |prefixes, &index| {
        let labels = labels(index);
        prefixes
            .iter()
            .flat_map(|prefix| labels.iter().map(|&label| [prefix, &[label][..]].concat()))
            .collect()
    })
}
