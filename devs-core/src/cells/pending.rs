//! The changes that are on their way, in order of time.
//!
//! Changes with equal delays come due in the order in which they were planned, and most rules have
//! only a few delays. So each of a few delays has a plain queue, and a heap takes the rest.

use alloc::{
    boxed::Box,
    collections::{BinaryHeap, VecDeque},
    vec::Vec,
};
use core::{array, cmp::Ordering, mem};

use super::{
    changes::{Changes, Patch},
    sorting::in_order,
};
use crate::{save::Save, time::Ticks};

const QUEUES: usize = 8;
/// The heap's place among the queues.
const HEAP: usize = QUEUES;
/// Up to this many changes are cheaper to add one by one than to group by time.
const FEW: usize = 32;

/// A change that an inertial delay has replaced stays in here until it is met.
#[derive(Save, Clone, Debug)]
pub(super) struct Pending<S, T: Ticks> {
    queues: [VecDeque<Entry<S, T>>; QUEUES],
    heap: BinaryHeap<Entry<S, T>>,
    /// The delay of each queue. An empty one may take another.
    delays: [T; QUEUES],
    /// The first time in each queue and in the heap.
    firsts: [T; QUEUES + 1],
    /// Which of those is the earliest.
    earliest: usize,
    serial: u64,
    /// The changes that were added since the replaced ones were last swept out.
    added: usize,
    /// The length at which the heap is swept on its own.
    heap_limit: usize,
}

#[derive(Save, Clone, Debug)]
pub(super) struct Entry<S, T> {
    pub due: T,
    /// Rises with each entry.
    serial: u64,
    pub changes: Changes<S>,
}

impl<S: Clone, T: Ticks> Pending<S, T> {
    pub fn new() -> Self {
        let (queues, heap) = (array::from_fn(|_| VecDeque::new()), BinaryHeap::new());
        Self {
            queues,
            heap,
            delays: [T::MAX; _],
            firsts: [T::MAX; _],
            earliest: 0,
            serial: 0,
            added: 0,
            heap_limit: FEW,
        }
    }

    #[inline]
    pub fn next_time(&self) -> T {
        self.firsts[self.earliest]
    }

    /// All entries, in no particular order.
    pub fn entries(&self) -> impl Iterator<Item = &Entry<S, T>> {
        self.queues.iter().flatten().chain(&self.heap)
    }

    #[inline(always)]
    fn push(&mut self, now: T, due: T, changes: Changes<S>) {
        if due == T::MAX {
            return;
        }
        self.serial += 1;
        self.added = self.added.wrapping_add(changes.len());
        let (delay, entry) = (due.wrapping_sub(now), Entry { due, serial: self.serial, changes });
        let own = self.delays.iter().position(|&known| known == delay);
        let place =
            own.or_else(|| self.firsts.iter().position(|&first| first == T::MAX)).unwrap_or(HEAP);
        match self.queues.get_mut(place) {
            Some(queue) => {
                queue.push_back(entry);
                self.delays[place] = delay;
            }
            None => self.heap.push(entry),
        }
        if due < self.next_time() {
            self.earliest = place;
        }
        self.firsts[place] = self.firsts[place].min(due);
    }

    /// Adds the changes in `patch`, and leaves it empty.
    #[inline(never)]
    pub fn push_patch(&mut self, now: T, due: T, patch: &mut Patch<S>) {
        if patch.states.len() == 1 {
            patch.drain(|index, state| self.push(now, due, Changes::One(index as u32, state)));
        } else {
            self.push(now, due, Changes::Many(Box::new(mem::replace(patch, Patch::new()))));
        }
    }

    /// Adds changes of different cells, each with its time, and leaves the list empty.
    #[inline(always)]
    pub fn push_mixed(&mut self, now: T, changes: &mut Vec<(T, u32, S)>) {
        if changes.len() > FEW {
            self.push_by_time(now, changes);
        }
        while let Some((due, index, state)) = changes.pop() {
            self.push(now, due, Changes::One(index, state));
        }
    }

    #[inline(never)]
    fn push_by_time(&mut self, now: T, changes: &mut Vec<(T, u32, S)>) {
        let order = in_order(changes.iter().map(|(due, index, _)| (due.low_u64(), *index)));
        let (mut sorted, mut patch) = (order.map(|at| &changes[at]).peekable(), Patch::new());
        while let Some((due, index, state)) = sorted.next() {
            patch.push(*index as usize, state.clone());
            if sorted.peek().is_none_or(|next| next.0 != *due) {
                self.push_patch(now, *due, &mut patch);
            }
        }
        changes.clear();
    }

    /// Takes out an entry of the earliest time.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Entry<S, T>> {
        let (entry, first) = match self.queues.get_mut(self.earliest) {
            Some(queue) => (queue.pop_front(), queue.front()),
            None => (self.heap.pop(), self.heap.peek()),
        };
        self.firsts[self.earliest] = first.map_or(T::MAX, |first| first.due);
        self.find_earliest();
        entry
    }

    #[inline(always)]
    fn find_earliest(&mut self) {
        let (mut place, mut time) = (0, T::MAX);
        for (other, &first) in self.firsts.iter().enumerate() {
            (place, time) =
                core::hint::select_unpredictable(first < time, (other, first), (place, time));
        }
        self.earliest = place;
    }

    /// Drops replaced changes from the front, so that the next time is one at which a cell does
    /// change. `due_of` gives the time that a cell now waits for, and there are `cells` of them.
    #[inline(always)]
    pub fn drop_replaced(&mut self, cells: usize, due_of: impl Fn(usize) -> T) {
        let stands = |Entry { due, changes, .. }: &mut Entry<S, T>| {
            changes.trim(|index| due_of(index) == *due)
        };
        // Timers that keep being put off would otherwise fill the memory.
        let is_overfull = self.added / 4 > cells;
        if is_overfull {
            self.sweep_queues(&stands);
        }
        // Sweeping an entry out of the heap costs much less than taking it from the top.
        if is_overfull || self.heap.len() > self.heap_limit {
            self.sweep_heap(stands);
        }
        while self.drop_from_earliest(stands) {
            self.find_earliest();
        }
    }

    /// Drops entries from the queue that is earliest until one stands. Returns whether its
    /// first time is then later.
    #[inline(always)]
    fn drop_from_earliest(&mut self, stands: impl Fn(&mut Entry<S, T>) -> bool) -> bool {
        let first = match self.queues.get_mut(self.earliest) {
            Some(queue) => {
                while queue.pop_front_if(|first| !stands(first)).is_some() {}
                queue.front()
            }
            None => {
                while self.heap.peek_mut().is_some_and(|mut first| !stands(&mut first)) {
                    self.heap.pop();
                }
                self.heap.peek()
            }
        };
        let first = first.map_or(T::MAX, |first| first.due);
        mem::replace(&mut self.firsts[self.earliest], first) != first
    }

    #[cold]
    fn sweep_queues(&mut self, stands: &dyn Fn(&mut Entry<S, T>) -> bool) {
        for (queue, first) in self.queues.iter_mut().zip(&mut self.firsts) {
            queue.retain_mut(stands);
            *first = queue.front().map_or(T::MAX, |first| first.due);
        }
        self.added = 0;
    }

    #[inline(never)]
    fn sweep_heap(&mut self, stands: impl Fn(&mut Entry<S, T>) -> bool) {
        let mut entries = mem::take(&mut self.heap).into_vec();
        entries.retain_mut(stands);
        self.heap_limit = 2 * entries.len() + FEW;
        self.heap = entries.into();
        self.firsts[HEAP] = self.heap.peek().map_or(T::MAX, |first| first.due);
        self.find_earliest();
    }
}

/// Puts entries in the order in which they were planned, so that a cell's last change wins.
#[inline]
pub(super) fn sort_as_planned<S, T>(entries: &mut Vec<Entry<S, T>>) {
    if !entries.is_sorted_by_key(|entry| entry.serial) {
        let order = in_order(entries.iter().map(|entry| (entry.serial, 0)));
        let mut unsorted: Vec<_> = entries.drain(..).map(Some).collect();
        entries.extend(order.filter_map(|at| unsorted[at].take()));
    }
}

// The heap compares times alone, which is quicker. The earliest is the greatest.
impl<S, T: Ord> Ord for Entry<S, T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.due.cmp(&self.due)
    }
}

impl<S, T: Ord> PartialOrd for Entry<S, T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S, T: Ord> PartialEq for Entry<S, T> {
    fn eq(&self, other: &Self) -> bool {
        self.due == other.due
    }
}

impl<S, T: Ord> Eq for Entry<S, T> {}
