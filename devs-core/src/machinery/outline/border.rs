//! The couplings of a Classic model's own ports, which let the compiler follow a message across levels.

use super::ALL;

/// One end of a coupling within its component. An absent index is 0, and `[*]` is [`ALL`].
#[derive(Clone, Copy)]
pub struct Address {
    pub element: usize,
    pub key: u64,
    pub lane: usize,
}

/// A coupling between a port of the model and one of a component.
pub struct Crossing {
    pub own: Address,
    pub component: usize,
    pub inner: Address,
    /// That of the component.
    pub border: &'static Border,
}

pub struct Border {
    /// `None` for an atomic model, where all inputs lead to one place.
    pub(crate) entries: Option<&'static [Crossing]>,
    pub(crate) exits: &'static [Crossing],
    /// Whether one message may leave more than once.
    pub(crate) splits: bool,
}

const fn meet(a: usize, b: usize) -> bool {
    a == b || a == ALL || b == ALL
}

impl Address {
    pub(crate) const fn shares_element(self, other: Self) -> bool {
        meet(self.element, other.element)
    }

    pub(crate) const fn shares_port(self, other: Self) -> bool {
        self.key == other.key && meet(self.lane, other.lane)
    }
}

impl Border {
    pub(crate) const ATOMIC: Self = Self { entries: None, exits: &[], splits: false };

    /// `splits` says whether this level may send one message out twice.
    #[must_use]
    pub const fn coupled(
        entries: &'static [Crossing],
        exits: &'static [Crossing],
        mut splits: bool,
    ) -> Self {
        let mut rest = exits;
        while let [exit, later @ ..] = rest {
            splits |= exit.border.splits;
            rest = later;
        }
        Self { entries: Some(entries), exits, splits }
    }
}
