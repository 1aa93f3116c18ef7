//! The observer that decides ties by an [`Order`].

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};
use core::fmt::{self, Write};

use rand_core::RngCore;

use super::{
    Order, Tie,
    bags::{self, Arrival},
    hierarchy::Hierarchy,
    outputs::Outputs,
    selection::Due,
};
use crate::{
    Model,
    inspect::Parts,
    machinery::base::{Direction, Place},
    message::{Message, Seconds},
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
    pub(super) time: fn(u128) -> Seconds,
    now: u128,
    /// Ties from this time on are left in declaration order.
    pub(super) until: u128,
    /// The ties so far, before `until`.
    pub(super) ties: u64,
    /// The last tie that the order decides, once it has changed that one.
    pub(super) last: Option<Tie>,
    delayed: Option<Delayed>,
    messages: u64,
    /// The bags of this round, under Parallel DEVS.
    bags: Option<BTreeMap<usize, Vec<Arrival>>>,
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
        Self::of_parts(Parts::of(model), Seconds::of::<M::Base>, order)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn of_parts(Parts(top): Parts<'_>, time: fn(u128) -> Seconds, order: Order) -> Self {
        use crate::machinery::base::Formalism::Classic;
        let has_bags = top.shape().formalism.is_some_and(|formalism| formalism != Classic);
        Self {
            order,
            stream: Stream::new(order.number, 0),
            hierarchy: Hierarchy::of(top),
            top: Place { first: 0, height: top.shape().height },
            time,
            now: 0,
            until: u128::MAX,
            ties: 0,
            last: None,
            delayed: None,
            messages: 0,
            bags: has_bags.then(BTreeMap::new),
            outputs: None,
        }
    }

    /// [`Observer::step`], on any time base.
    #[doc(hidden)]
    pub fn note_step(&mut self, now: u128) {
        if now != self.now {
            (self.now, self.delayed) = (now, None);
        }
        self.bags.iter_mut().for_each(BTreeMap::clear);
    }

    /// [`Observer::message`], on any time base.
    #[doc(hidden)]
    pub fn note_message(
        &mut self,
        sender: Option<usize>,
        (place, direction): (Place, Direction),
        (port, lane): (usize, Option<usize>),
        write: &dyn Fn(&mut String),
    ) {
        let (is_top, is_input) = (place == self.top, direction == Direction::Input);
        if if is_input { is_top } else { place.as_atomic().is_some() } {
            self.messages += 1;
        }
        if let (true, Some(atomic), Some(bags)) = (is_input, place.as_atomic(), &mut self.bags) {
            bags.entry(atomic).or_default().push(Arrival { sender, message: self.messages, port });
        }
        if let (true, false, Some(outputs)) = (is_top, is_input, &mut self.outputs) {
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
        let name = |sender| self.hierarchy.path(sender);
        let mut components = Vec::from_iter(contenders.iter().filter_map(|it| it.sender.map(name)));
        components.dedup();
        let receiver = name(atomic);
        let mut ports = Vec::new();
        for arrival in contenders {
            let port = format!("{receiver}.{}", self.hierarchy.input_name(atomic, arrival.port));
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
        let Some(bag) = self.bags.as_mut().and_then(|bags| bags.remove(&atomic)) else { return };
        let contenders = bags::contenders(&bag, takes_bag);
        if contenders.is_empty() || !self.takes_tie() {
            return;
        }
        let (is_reversed, mut falling) = (self.order.number == Order::REVERSED.number, u64::MAX);
        let mut rank = || {
            falling -= 1;
            if is_reversed { falling } else { self.stream.next_u64() }
        };
        bags::reorder(&bag, &mut rank, swap);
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
        let MessageEvent { sender, place, direction, port, lane, .. } = event;
        let write = |text: &mut String| _ = write!(text, "{}", fmt::from_fn(|f| value.show(f)));
        self.note_message(sender, (place, direction), (port, lane), &write);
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
