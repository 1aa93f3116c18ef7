//! A record of each visit, for a run that keeps records.

use alloc::vec::Vec;

use super::Station;
use crate::{
    Context, Message,
    time::{DurationIn, TimeBase, TimeIn},
};

#[derive(Message, Clone, Copy, Debug)]
pub(super) enum Outcome {
    Served,
    Dropped,
    Balked,
    Reneged,
}

/// One row. Its own time is that at which the job left.
#[derive(Message, Clone, Copy, Debug)]
pub(super) struct Visit<B: TimeBase> {
    pub id: u64,
    pub class: usize,
    pub created: TimeIn<B>,
    pub outcome: Outcome,
    pub arrived: TimeIn<B>,
    pub wait: DurationIn<B>,
    pub service: DurationIn<B>,
    pub blocked: DurationIn<B>,
}

/// The rows of one transition.
#[derive(Clone, Debug, Default)]
pub(super) struct Log<B: TimeBase> {
    is_kept: bool,
    rows: Vec<Visit<B>>,
}

impl<B: TimeBase> Log<B> {
    #[inline(always)]
    pub fn add(&mut self, row: impl FnOnce() -> Visit<B>) {
        if self.is_kept {
            core::hint::cold_path();
            self.rows.push(row());
        }
    }
}

impl<A: Message, B: TimeBase> Station<A, B> {
    /// Makes a transition, and records the visits that end in it.
    #[inline(always)]
    pub(super) fn recording<R>(
        &mut self,
        cx: &mut Context<B>,
        transition: impl FnOnce(&mut Self, TimeIn<B>) -> R,
    ) -> R {
        self.log.is_kept = cx.is_recording;
        let result = transition(self, cx.now());
        if cx.is_recording {
            core::hint::cold_path();
            for row in self.log.rows.drain(..) {
                cx.record(|| row);
            }
        }
        result
    }
}
