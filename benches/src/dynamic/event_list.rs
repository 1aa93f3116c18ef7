//! A coordinator's children in order of their next event.

use super::{NEVER, Ticks};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A heap that leaves outdated entries in place until they reach the top.
#[derive(Default)]
pub(super) struct EventList {
    heap: BinaryHeap<Reverse<(Ticks, usize)>>,
    due: Vec<Ticks>,
}

impl EventList {
    pub fn add_child(&mut self, time: Ticks) {
        self.due.push(NEVER);
        self.set(self.due.len() - 1, time);
    }

    pub fn set(&mut self, child: usize, time: Ticks) {
        if std::mem::replace(&mut self.due[child], time) != time && time != NEVER {
            self.heap.push(Reverse((time, child)));
        }
    }

    pub fn earliest(&mut self) -> Ticks {
        while let Some(&Reverse((time, child))) = self.heap.peek() {
            if self.due[child] == time {
                return time;
            }
            self.heap.pop();
        }
        NEVER
    }

    /// Removes the first child that is due at `now`.
    pub fn take(&mut self, now: Ticks) -> Option<usize> {
        if self.earliest() != now {
            return None;
        }
        let Reverse((_, child)) = self.heap.pop()?;
        self.due[child] = NEVER;
        Some(child)
    }
}
