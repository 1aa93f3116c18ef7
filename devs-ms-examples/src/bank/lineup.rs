//! Where the customers wait.

use std::collections::VecDeque;

use devs_core::prelude::*;

use super::Customer;

/// Holds customers in order until the desk ahead is free.
#[derive(Model)]
#[input(
    customer: Customer,
    /// The desk is free again.
    next: (),
)]
#[output(
    /// The customer whose turn it is.
    front: Customer,
    /// A customer who found no room.
    turned_away: Customer,
)]
pub struct Lineup {
    /// How many customers can wait.
    #[parameter]
    capacity: usize,
    line: VecDeque<(Time, Customer)>,
    desk_busy: bool,
    #[watch]
    length: usize,
    wait: Tally,
    turned_away: Count,
}

#[atomic(handlers)]
impl Lineup {
    #[on(customer)]
    fn join(&mut self, customer: Customer, cx: &mut Context) -> Duration {
        self.line.push_back((cx.now(), customer));
        Duration::ZERO
    }

    #[on(next)]
    fn call_next(&mut self, _signal: ()) -> Duration {
        self.desk_busy = false;
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl LineupOutbox, cx: &mut Context) -> Duration {
        if !self.desk_busy
            && let Some((joined, customer)) = self.line.pop_front()
        {
            self.desk_busy = true;
            self.wait.add(cx.now() - joined);
            out.front(customer);
        }
        self.length = self.line.len().min(self.capacity);
        for (_, customer) in self.line.drain(self.length..) {
            self.turned_away.increment();
            out.turned_away(customer);
        }
        Duration::INFINITY
    }

    /// Customers still in line.
    #[statistic]
    fn waiting(&self) -> usize {
        self.length
    }

    /// The seconds that each customer stood in line.
    #[statistic]
    fn wait(&self) -> Tally {
        self.wait
    }

    /// Customers who found no room.
    #[statistic]
    fn turned_away(&self) -> u64 {
        self.turned_away.total()
    }
}
