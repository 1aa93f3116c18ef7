//! The links of one member.

use alloc::{boxed::Box, collections::BTreeSet};

use super::Id;
use crate::save::Save;

/// Both ends of a link know of it, so that either can cut it when it goes.
#[derive(Save, Clone, Default)]
pub(super) struct Links(Option<Box<Ends>>);

#[derive(Save, Clone, Default)]
pub(super) struct Ends {
    pub targets: BTreeSet<Id>,
    pub sources: BTreeSet<Id>,
}

impl Links {
    #[inline]
    pub fn targets(&self) -> impl Iterator<Item = Id> {
        self.0.iter().flat_map(|ends| &ends.targets).copied()
    }

    #[inline]
    pub fn ends(&mut self) -> &mut Ends {
        self.0.get_or_insert_default()
    }

    #[inline]
    pub fn take(&mut self) -> Option<Box<Ends>> {
        self.0.take()
    }
}
