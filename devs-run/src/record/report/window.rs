//! Which part of a run is kept event by event.

use crate::model::clock::Ticks;

/// The first `events` events at or after `from` and before `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) from: Option<Ticks>,
    pub(crate) to: Option<Ticks>,
    pub(crate) events: usize,
}

impl Window {
    pub(crate) const DEFAULT_EVENTS: usize = 50_000;
    pub(crate) const MAX_EVENTS: usize = 500_000;

    /// How much of the page the detail may take. Large states or broadcasts reach this first.
    pub(super) fn bytes(self) -> usize {
        self.events.max(Self::DEFAULT_EVENTS).saturating_mul(240)
    }
}

impl Default for Window {
    fn default() -> Self {
        Self { from: None, to: None, events: Self::DEFAULT_EVENTS }
    }
}
