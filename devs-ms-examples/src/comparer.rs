//! An analysis model for the examples that write one model in two ways.

use std::collections::VecDeque;

use devs_core::prelude::*;

/// Checks that two models send the same values at the same times, and in the same order.
#[derive(Model)]
#[input(left: T, right: T)]
pub struct Comparer<T: Message + PartialEq> {
    #[initial(VecDeque::new())]
    left: VecDeque<(Time, T)>,
    #[initial(VecDeque::new())]
    right: VecDeque<(Time, T)>,
    same: u64,
    different: u64,
}

#[atomic]
impl<T: Message + PartialEq> Comparer<T> {
    #[on(left)]
    fn hear_left(&mut self, value: T, cx: &mut Context) {
        self.left.push_back((cx.now(), value));
        self.compare();
    }

    #[on(right)]
    fn hear_right(&mut self, value: T, cx: &mut Context) {
        self.right.push_back((cx.now(), value));
        self.compare();
    }

    fn compare(&mut self) {
        if self.left.is_empty() || self.right.is_empty() {
            return;
        }
        if self.left.pop_front() == self.right.pop_front() {
            self.same += 1;
        } else {
            self.different += 1;
        }
    }

    /// Outputs that both sent.
    #[statistic]
    fn same(&self) -> u64 {
        self.same
    }

    /// Outputs that differed, or that only one sent.
    #[statistic]
    fn different(&self) -> u64 {
        self.different + (self.left.len() + self.right.len()) as u64
    }
}
