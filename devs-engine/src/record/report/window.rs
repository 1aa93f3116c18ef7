//! Which part of a run is kept event by event.

use crate::model::clock::Ticks;

/// The first `events` events at or after `from` and before `to`.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub from: Option<Ticks>,
    pub to: Option<Ticks>,
    pub events: usize,
}

impl Window {
    pub const DEFAULT_EVENTS: usize = 50_000;
    pub const MAX_EVENTS: usize = 500_000;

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
