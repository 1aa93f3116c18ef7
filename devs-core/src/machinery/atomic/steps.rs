//! An atomic model's part in a Classic step and in a Parallel round.
//!
//! No model can see another's state, so a transition may run as soon as its inputs are known.
//! Messages wait in a bag only where someone could notice the order: a model that has yet to fire,
//! one that wants the whole bag, or an observer.

use super::{
    Behavior,
    bag::{Bag, LazyBag},
    outbox::Departure,
    turn::Turn,
};
use crate::{
    machinery::{
        base::panic_of,
        kernel::{Destination, Kernel, Nowhere, Setup},
        outline::port::Selector,
    },
    observe::Transition,
};

impl<M: Behavior, C: Setup<Base = M::Base>> Turn<'_, M, C> {
    /// Whether its inputs wait for the second half of a round.
    const SETTLES: bool = M::FLAGS.waits_for_bag() || C::OBSERVED;

    /// A Classic step. Returns the slot of the next one, if it follows without delay.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fire(
        mut self,
        lazy_bag: &mut LazyBag<M>,
        destination: &mut impl Destination<C, M::Output>,
    ) -> usize {
        self.kernel.events += 1;
        let mut departure = Departure { slot: self.slot, destination };
        let is_due = !self.resume_standing_plan(lazy_bag);
        if C::OBSERVED {
            // The messages are held back, so that the observer hears of the sender's transition
            // before its receivers'.
            self.kernel.report_step();
            let (elapsed, held) = (self.elapsed(), &mut Bag::get_or_allocate(lazy_bag).held);
            let panic = panic_of(&mut || {
                if is_due {
                    self.output(held);
                    self.planned(held);
                }
            });
            let panic = panic.map(|panic| self.kernel.defer(panic));
            self.report(Transition::Internal, elapsed, None);
            departure.release(self.kernel, held);
            if let Some(panic) = panic {
                self.kernel.resume(panic);
            }
        } else {
            self.release_replies(lazy_bag, &mut departure);
            if is_due {
                self.output(&mut departure);
                self.planned(&mut departure);
            }
        }
        self.kernel.next_in_chain()
    }

    /// An input under Classic DEVS.
    #[inline(always)]
    pub fn receive_alone<K: Selector>(mut self, lazy_bag: &mut LazyBag<M>, input: M::Input) {
        let elapsed = self.elapsed();
        if const { M::FLAGS.takes_bag } {
            let bag = Bag::get_or_allocate(lazy_bag);
            bag.put(input);
            self.external(bag);
        } else {
            self.handle_at_once::<K>(lazy_bag, input);
        }
        self.report(Transition::External, elapsed, None);
    }

    /// An input in a Parallel round.
    #[inline(always)]
    pub fn receive_in_round<K: Selector>(mut self, lazy_bag: &mut LazyBag<M>, input: M::Input) {
        if C::OBSERVED {
            // Not yet sorted by port, as an arbiter may change their order.
            Bag::get_or_allocate(lazy_bag).arrivals.push(input);
            self.kernel.unsettle(self.slot);
        } else if Self::SETTLES {
            Bag::get_or_allocate(lazy_bag).put(input);
            self.kernel.unsettle(self.slot);
        } else if self.kernel.is_imminent(self.slot, self.known()) {
            Self::keep_waiting(self.kernel, lazy_bag, input);
        } else {
            self.handle_at_once::<K>(lazy_bag, input);
        }
    }

    #[inline(always)]
    fn handle_at_once<K: Selector>(&mut self, lazy_bag: &mut LazyBag<M>, input: M::Input) {
        if const { M::FLAGS.sends_on_input } {
            self.reply_to::<K>(Bag::get_or_allocate(lazy_bag), input);
        } else {
            self.handle::<K>(input);
        }
    }

    /// The first half of a round, for an imminent model.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn send(
        mut self,
        lazy_bag: &mut LazyBag<M>,
        destination: &mut impl Destination<C, M::Output>,
    ) {
        let mut departure = Departure { slot: self.slot, destination };
        if Self::UPDATES {
            // It is here to send what its last update left, or for its next update, or both.
            let bag = Bag::get_or_allocate(lazy_bag);
            departure.release(self.kernel, &mut bag.held);
            if bag.next == self.instant() {
                self.note_firing(bag);
            } else {
                self.await_instant(bag, bag.next);
            }
            return;
        }

        if const { M::FLAGS.confluent || C::OBSERVED } {
            self.note_firing(Bag::get_or_allocate(lazy_bag));
        } else {
            self.kernel.events += 1;
        }
        let is_due = !self.resume_standing_plan(lazy_bag);
        self.release_replies(lazy_bag, &mut departure);
        if is_due {
            self.output(&mut departure);
            if const { !M::FLAGS.confluent } {
                self.planned(&mut departure);
            } else if const { M::FLAGS.timed } {
                self.kernel.withdraw(self.slot);
            }
        }
        // Inputs that came before it fired have waited, and can be handled now.
        if const { !Self::SETTLES }
            && self.kernel.waiting > 0
            && let Some(bag) = lazy_bag
        {
            self.handle_waiting(bag);
        }
    }

    // These two are calls, so that each sender and each level of a model does not compile a copy.

    #[inline(never)]
    fn keep_waiting(kernel: &mut Kernel<C>, lazy_bag: &mut LazyBag<M>, input: M::Input) {
        Bag::get_or_allocate(lazy_bag).put(input);
        kernel.waiting += 1;
    }

    #[inline(never)]
    fn handle_waiting(mut self, bag: &mut Bag<M>) {
        self.kernel.waiting -= bag.arrivals.len();
        self.external(bag);
    }

    /// Tells the second half of the round that this model was due.
    #[inline(always)]
    fn note_firing(&mut self, bag: &mut Bag<M>) {
        self.kernel.events += 1;
        bag.fired = Some(self.elapsed());
        self.kernel.unsettle(self.slot);
    }

    /// The second half of a round, for an unsettled model.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle(mut self, lazy_bag: &mut LazyBag<M>) {
        if Self::MAY_PLAN_LATE {
            self.plan_late();
        } else if Self::SETTLES && !self.is_cut_off_by_panic() {
            let bag = Bag::get_or_allocate(lazy_bag);
            if C::OBSERVED {
                self.kernel.arrange_bag(self.slot, M::FLAGS.takes_bag, &mut bag.arrivals);
                if const { M::FLAGS.takes_bag } {
                    bag.sort_by_port();
                }
            }
            let (kind, elapsed) = match bag.fired.take() {
                Some(elapsed) if bag.has_input() => (Transition::Confluent, elapsed),
                Some(elapsed) => (Transition::Internal, elapsed),
                None => (Transition::External, self.elapsed()),
            };
            if Self::UPDATES {
                self.update(bag);
            } else if const { M::FLAGS.confluent } && kind == Transition::Confluent {
                self.confluent(bag);
            } else if kind != Transition::Internal {
                self.external(bag);
            } else if const { M::FLAGS.confluent } {
                self.planned(&mut Nowhere);
            }
            self.report(kind, elapsed, Some(bag));
        }
    }

    /// Whether a panic in the first half of this round came before the model would have had its
    /// inputs, had there been no observer.
    #[inline(always)]
    fn is_cut_off_by_panic(&self) -> bool {
        C::OBSERVED
            && self.kernel.panicked.is_some_and(|panicked| {
                M::FLAGS.waits_for_bag()
                    || panicked == self.kernel.number(self.slot)
                    || self.kernel.is_imminent(self.slot, self.known())
            })
    }
}
