//! The observer that decides ties by an [`Order`].

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt::{self, Write};

use super::{
    Order, Tie,
    bags::{Arrival, Bag},
    hierarchy::Hierarchy,
    outputs::Outputs,
    selection::Due,
};
use crate::{
    Model,
    inspect::Parts,
    machinery::base::{Direction, Formalism, Place},
    message::{AnyTime, Message},
    observe::{Arbiter, MessageEvent, Observer},
    random::Stream,
    time::{DenseTimeIn, Ticks, TimeBase},
};

/// An observer that makes a run decide its ties in another [`Order`].
///
/// Pair it with your own, as `(reorder, yours)`, to watch that run.
pub struct Reorder {
    order: Order,
    stream: Stream,
    pub(super) hierarchy: Hierarchy,
    top: Place,
    pub(super) time: fn(u128) -> AnyTime,
    now: u128,
    /// Ties from this time on are left in declaration order.
    pub(super) until: u128,
    /// The ties so far, before `until`.
    pub(super) ties: u64,
    /// The last tie that the order decides, once it has changed that one.
    pub(super) last: Option<Tie>,
    delayed: Option<Delayed>,
    /// How many messages have been sent, and who sent the latest.
    messages: u64,
    sender: Option<usize>,
    steps: u64,
    /// One for each atomic model, or none under Classic DEVS.
    bags: Vec<Bag>,
    /// Kept only for a check.
    pub(super) outputs: Option<Outputs>,
}

/// The winner of the order's last tie, while it lets others go first.
#[derive(Clone, Copy)]
struct Delayed {
    level: usize,
    child: usize,
    others: u64,
}

/// A level, and two of its children: the one that is declared first, and the one that goes first.
type Upset = (usize, [usize; 2]);

impl Reorder {
    /// For one run of `model`.
    pub fn new<M: Model>(model: &M, order: Order) -> Self {
        Self::of_parts(Parts::of(model), AnyTime::of::<M::Base>, order)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn of_parts(Parts(top): Parts<'_>, time: fn(u128) -> AnyTime, order: Order) -> Self {
        let has_bags =
            top.shape().formalism.is_some_and(|formalism| formalism != Formalism::Classic);
        let hierarchy = Hierarchy::of(top);
        let bags = vec![Bag::default(); if has_bags { hierarchy.atomics.len() } else { 0 }];
        Self {
            order,
            stream: Stream::new(order.number, 0),
            hierarchy,
            top: Place { first: 0, height: top.shape().height },
            time,
            now: 0,
            until: u128::MAX,
            ties: 0,
            last: None,
            delayed: None,
            messages: 0,
            sender: None,
            steps: 0,
            bags,
            outputs: None,
        }
    }

    /// [`Observer::step`], on any time base.
    #[doc(hidden)]
    pub fn note_step(&mut self, now: u128) {
        if now != self.now {
            (self.now, self.delayed) = (now, None);
        }
        self.steps += 1;
    }

    /// [`Observer::message`], on any time base.
    #[doc(hidden)]
    pub fn note_message(
        &mut self,
        place: Place,
        direction: Direction,
        port: usize,
        lane: Option<usize>,
        write: &dyn Fn(&mut String),
    ) {
        let (is_top, is_input) = (place == self.top, direction == Direction::Input);
        // A pool's members are numbered past all others, and the pool sends in their name.
        let atomic = place.as_atomic().filter(|&atomic| atomic < self.bags.len());
        if is_input && is_top {
            (self.sender, self.messages) = (None, self.messages + 1);
        } else if !is_input && atomic.is_some() {
            (self.sender, self.messages) = (atomic, self.messages + 1);
        }
        if is_input && let Some(atomic) = atomic {
            let arrival = Arrival { sender: self.sender, message: self.messages, port };
            self.bags[atomic].push(self.steps, arrival);
        }
        if is_top
            && !is_input
            && let Some(outputs) = &mut self.outputs
        {
            outputs.push(self.now, port, lane, write);
        }
    }

    /// Counts a tie, and returns whether the order decides it.
    fn takes_tie(&mut self) -> bool {
        if self.now >= self.until {
            return false;
        }
        self.ties += 1;
        self.order.number != Order::DECLARED.number && self.ties <= self.order.ties
    }

    /// The child of `level` that goes first. `upset` learns of it if this is the order's last word.
    fn choose_child(
        &mut self,
        level: usize,
        next_due: &mut dyn FnMut(usize) -> usize,
        upset: &mut Option<Upset>,
    ) -> usize {
        let mut due = Due { level: &self.hierarchy.levels[level], next_due };
        if let Some(winner) = due.by_rule() {
            return winner;
        }
        let first = due.from(0).expect("a level is entered because it is due");
        if due.from(first + 1).is_none() {
            return first;
        }
        let is_taken = self.takes_tie();
        let mut due = Due { level: &self.hierarchy.levels[level], next_due };
        if is_taken {
            let is_reversed = self.order.number == Order::REVERSED.number;
            let child =
                if is_reversed { due.last(first) } else { due.draw(first, &mut self.stream) };
            if self.ties < self.order.ties {
                return child;
            }
            self.delayed = Some(Delayed { level, child, others: self.order.delay });
        }
        match self.delayed.take_if(|delayed| delayed.level == level) {
            Some(Delayed { child, .. }) if child == first || due.from(child) != Some(child) => {
                first
            }
            Some(Delayed { child, others: 0, .. }) => {
                *upset = Some((level, [first, child]));
                child
            }
            Some(delayed) => {
                self.delayed = Some(Delayed { others: delayed.others - 1, ..delayed });
                first
            }
            None => first,
        }
    }

    /// The path of the atomic model that declaration order would fire within a child of `level`.
    fn path_of_due(
        &self,
        (level, child): (usize, usize),
        next_due: &mut dyn FnMut(usize) -> usize,
    ) -> String {
        let child = &self.hierarchy.levels[level].children[child];
        let Some(level) = child.level else { return self.hierarchy.path(child.atomics.start) };
        let mut due = Due { level: &self.hierarchy.levels[level], next_due };
        let child = due.by_rule().or_else(|| due.from(0)).unwrap_or_default();
        self.path_of_due((level, child), next_due)
    }

    fn describe_bag(&self, atomic: usize, contenders: &[Arrival]) -> Tie {
        let receiver = self.hierarchy.path(atomic);
        let (mut components, mut ports) = (Vec::new(), Vec::new());
        let mut is_named = vec![false; self.bags.len()];
        for &Arrival { sender, port, .. } in contenders {
            if let Some(sender) = sender.filter(|&sender| !is_named[sender]) {
                components.push(self.hierarchy.path(sender));
                is_named[sender] = true;
            }
            let port = format!("{receiver}.{}", self.hierarchy.atomics[atomic].inputs[port].name);
            if !ports.contains(&port) {
                ports.push(port);
            }
        }
        Tie { time: (self.time)(self.now), components, ports, pin: None, order: self.order }
    }
}

impl Arbiter for Reorder {
    fn choose(&mut self, now: u128, next_due: &mut dyn FnMut(usize) -> usize) -> usize {
        self.note_step(now);
        let (mut atomic, mut upset) = (0, None);
        let mut next = (!self.hierarchy.levels.is_empty()).then_some(0);
        while let Some(level) = next {
            let child = self.choose_child(level, next_due, &mut upset);
            let child = &self.hierarchy.levels[level].children[child];
            (atomic, next) = (child.atomics.start, child.level);
        }
        if let Some((level, children)) = upset {
            let components = children.map(|child| self.path_of_due((level, child), next_due));
            self.last = Some(Tie {
                time: (self.time)(now),
                components: components.into(),
                ports: Vec::new(),
                pin: Some(self.hierarchy.levels[level].pin(children)),
                order: self.order,
            });
        }
        atomic
    }

    fn arrange(&mut self, atomic: usize, takes_bag: bool, swap: &mut dyn FnMut(usize, usize)) {
        let contenders = self.bags[atomic].contenders(self.steps, takes_bag);
        if contenders.is_empty() || !self.takes_tie() {
            return;
        }
        let is_reversed = self.order.number == Order::REVERSED.number;
        let permute = &mut |items: &mut [usize]| {
            if is_reversed { items.reverse() } else { self.stream.shuffle(items) }
        };
        self.bags[atomic].reorder(permute, swap);
        if self.ties == self.order.ties {
            self.last = Some(self.describe_bag(atomic, &contenders));
        }
    }
}

impl<B: TimeBase> Observer<B> for Reorder {
    fn step(&mut self, instant: DenseTimeIn<B>) {
        self.note_step(instant.real().ticks().to_u128());
    }

    fn message<T: Message>(&mut self, event: MessageEvent<B>, value: &T) {
        let MessageEvent { place, direction, port, lane, .. } = event;
        let write = |text: &mut String| _ = write!(text, "{}", fmt::from_fn(|f| value.show(f)));
        self.note_message(place, direction, port, lane, &write);
    }

    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        Some(self)
    }
}

impl fmt::Debug for Reorder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reorder").field("order", &self.order).finish_non_exhaustive()
    }
}
