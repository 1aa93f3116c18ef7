//! Money, and the messages about it.

use std::sync::Arc;

use devs_core::{prelude::*, save::Save};

/// Someone with one deposit or withdrawal to make.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
pub struct Customer {
    pub account: usize,
    /// Positive for a deposit, negative for a withdrawal.
    pub amount: i32,
    /// Whether the amount is in foreign currency.
    pub foreign: bool,
}

/// What one desk has done to an account, which the other must copy.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub account: usize,
    pub amount: i64,
}

impl Customer {
    /// The change that the customer asks for, in whole units of local currency.
    pub fn request(self, exchange_rate: f64) -> Change {
        let rate = if self.foreign { exchange_rate } else { 1.0 };
        Change { account: self.account, amount: (f64::from(self.amount) * rate).round() as i64 }
    }
}

pub fn opening_balances(accounts: usize, average: f64, rng: &mut Stream) -> Arc<[i64]> {
    (0..accounts).map(|_| rng.exponential(average).round() as i64).collect()
}

/// One desk's copy of the balances.
#[derive(Save, Clone, Debug)]
pub struct Ledger(Vec<i64>);

impl Ledger {
    pub fn new(balances: &[i64]) -> Self {
        Self(balances.to_vec())
    }

    /// `None` if there is no such account.
    pub fn balance(&self, account: usize) -> Option<i64> {
        self.0.get(account).copied()
    }

    pub fn apply(&mut self, change: Change) {
        self.0[change.account] += change.amount;
    }

    pub fn total(&self) -> i64 {
        self.0.iter().sum()
    }
}
