//! Counting the ties of a run, and deciding each as an [`Order`] says.

use super::{Order, selection::Due};
use crate::random::Stream;

pub(super) struct Referee {
    pub order: Order,
    stream: Stream,
    pub now: u128,
    /// Ties from this time on are left in declaration order.
    pub until: u128,
    /// The ties so far, before `until`.
    pub ties: u64,
    delayed: Option<Delayed>,
}

/// Who is tied, under Classic DEVS.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rivals {
    /// The children of a level, in the top model or the member whose numbers begin at `first`.
    Children {
        first: usize,
        level: usize,
    },
    Members {
        pool: usize,
    },
}

/// The winner of the order's last tie, while it lets others go first.
#[derive(Clone, Copy)]
struct Delayed {
    rivals: Rivals,
    winner: usize,
    others: u64,
}

/// Who goes first.
pub(super) struct Choice {
    pub winner: usize,
    /// Who would have won in declaration order, if this is the last tie that the order changes.
    pub passed: Option<usize>,
}

impl Choice {
    pub fn of(winner: usize) -> Self {
        Self { winner, passed: None }
    }
}

impl Referee {
    pub fn new(order: Order) -> Self {
        let stream = Stream::new(order.number, 0);
        Self { order, stream, now: 0, until: u128::MAX, ties: 0, delayed: None }
    }

    pub fn move_to(&mut self, now: u128) {
        if now != self.now {
            (self.now, self.delayed) = (now, None);
        }
    }

    /// Counts a tie, and returns whether the order decides it.
    pub fn takes_tie(&mut self) -> bool {
        if self.now >= self.until {
            return false;
        }
        self.ties += 1;
        self.order.number != Order::DECLARED.number && self.ties <= self.order.ties
    }

    /// Whether the latest tie is the last that the order decides.
    pub fn is_at_last_tie(&self) -> bool {
        self.ties == self.order.ties
    }

    /// Picks one of the `rivals`, between whom no select rule decides.
    pub fn choose(&mut self, rivals: Rivals, mut due: Due<'_>) -> Choice {
        let first = due.first_from(0).expect("a step enters only what is due");
        if due.first_from(first + 1).is_none() {
            return Choice::of(first);
        }
        if self.takes_tie() {
            let winner = if self.is_reversed() {
                due.last(first)
            } else {
                due.draw(first, &mut self.stream)
            };
            if !self.is_at_last_tie() {
                return Choice::of(winner);
            }
            self.delayed = Some(Delayed { rivals, winner, others: self.order.delay });
        }
        match self.delayed.take_if(|delayed| delayed.rivals == rivals) {
            Some(Delayed { winner, .. })
                if winner == first || due.first_from(winner) != Some(winner) => {}
            Some(Delayed { winner, others: 0, .. }) => {
                return Choice { winner, passed: Some(first) };
            }
            Some(delayed) => self.delayed = Some(Delayed { others: delayed.others - 1, ..delayed }),
            None => {}
        }
        Choice::of(first)
    }

    /// Reorders what is tied in a bag.
    pub fn permute(&mut self, items: &mut [usize]) {
        if self.is_reversed() { items.reverse() } else { self.stream.shuffle(items) }
    }

    fn is_reversed(&self) -> bool {
        self.order.number == Order::REVERSED.number
    }
}
