//! Inputs from outside that wait for their time.

use alloc::{
    collections::{BinaryHeap, VecDeque},
    vec::Vec,
};
use core::cmp::Ordering;

use crate::{
    Model,
    machinery::{kernel::Walk, outline::port::list_saving},
    time::{Ticks, TimeBase},
};

type TicksOf<M> = <<M as Model>::Base as TimeBase>::Ticks;
/// The time, the round, and the number of inputs scheduled before.
type Position<M> = (TicksOf<M>, u64, u64);

pub(super) struct Inputs<M: Model> {
    /// Those scheduled in order of time, as most are.
    in_order: VecDeque<(Position<M>, M::Input)>,
    /// A heap, since a map takes several times as long to compile for each model.
    out_of_order: BinaryHeap<Waiting<Position<M>, M::Input>>,
    scheduled: u64,
    /// The time and round of the first, or infinity.
    next: (TicksOf<M>, u64),
}

/// Of two, the one at the earlier position is the greater.
#[derive(Clone)]
struct Waiting<P, I>(P, I);

impl<P: Ord, I> Ord for Waiting<P, I> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl<P: Ord, I> PartialOrd for Waiting<P, I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<P: Ord, I> PartialEq for Waiting<P, I> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<P: Ord, I> Eq for Waiting<P, I> {}

impl<M: Model> Inputs<M> {
    pub fn new() -> Self {
        Self {
            in_order: VecDeque::new(),
            out_of_order: BinaryHeap::new(),
            scheduled: 0,
            next: (Ticks::MAX, 0),
        }
    }

    pub fn push(&mut self, time: TicksOf<M>, round: u64, input: M::Input) {
        self.insert((time, round, self.scheduled), input);
        self.scheduled += 1;
    }

    #[inline]
    fn insert(&mut self, position: Position<M>, input: M::Input) {
        self.next = self.next.min((position.0, position.1));
        if self.in_order.back().is_none_or(|(last, _)| *last < position) {
            self.in_order.push_back((position, input));
        } else {
            self.out_of_order.push(Waiting(position, input));
        }
    }

    /// Saves them, or restores them to an empty list. Their types matter only if any wait.
    pub fn walk(&mut self, walk: &mut Walk<'_>) {
        let queued = self.in_order.iter().map(|(position, input)| (position, input));
        let others = self.out_of_order.iter().map(|Waiting(position, input)| (position, input));
        let (mut positions, mut inputs) = (Vec::new(), Vec::new());
        for (&(time, round, number), input) in queued.chain(others) {
            positions.push((time.to_u128(), round, number));
            inputs.push(input.clone());
        }
        walk_positions(&mut self.scheduled, &mut positions, walk);
        if !positions.is_empty() {
            let mut field = |walk: &mut Walk<'_>| {
                walk.field(list_saving(), "the inputs that wait", &mut inputs)
            };
            walk.describe(Vec::new(), &mut field);
            field(walk);
        }
        if walk.is_restoring() {
            for ((time, round, number), input) in positions.into_iter().zip(inputs) {
                self.insert((Ticks::from_u128(time).unwrap_or(Ticks::MAX), round, number), input);
            }
        }
    }

    /// Leaves a list from which as many have been delivered, and in which none waits.
    pub fn take_waiting(&mut self) -> Self {
        core::mem::replace(self, Self { scheduled: self.delivered(), ..Self::new() })
    }

    pub fn delivered(&self) -> u64 {
        self.scheduled - (self.in_order.len() + self.out_of_order.len()) as u64
    }

    #[inline]
    pub fn next_time(&self) -> TicksOf<M> {
        self.next.0
    }

    /// The round that the first input waits for, if its time is `now`.
    #[inline]
    pub fn next_round(&self, now: TicksOf<M>) -> Option<u64> {
        (self.next.0 == now).then_some(self.next.1)
    }

    /// The first input, if its time and round have come.
    #[inline]
    pub fn pop(&mut self, now: TicksOf<M>, round: u64) -> Option<M::Input> {
        if self.next <= (now, round) { self.pop_first() } else { None }
    }

    fn pop_first(&mut self) -> Option<M::Input> {
        let first = if self.first_position() == self.in_order.front().map(|(position, _)| *position)
        {
            self.in_order.pop_front()
        } else {
            self.out_of_order.pop().map(|Waiting(position, input)| (position, input))
        };
        self.next = self.first_position().map_or((Ticks::MAX, 0), |(time, round, _)| (time, round));
        first.map(|(_, input)| input)
    }

    fn first_position(&self) -> Option<Position<M>> {
        let queued = self.in_order.front().map(|(position, _)| position);
        queued.into_iter().chain(self.out_of_order.peek().map(|first| &first.0)).min().copied()
    }
}

/// Not generic, so that it is not compiled again for each model.
fn walk_positions(scheduled: &mut u64, positions: &mut Vec<(u128, u64, u64)>, walk: &mut Walk<'_>) {
    walk.value(scheduled);
    walk.value(positions);
}

impl<M: Model> Clone for Inputs<M> {
    fn clone(&self) -> Self {
        Self { in_order: self.in_order.clone(), out_of_order: self.out_of_order.clone(), ..*self }
    }
}
