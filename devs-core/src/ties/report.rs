//! What a check of ties found.

use alloc::{string::String, vec::Vec};

use super::Order;
use crate::{message::AnyTime, statistics::Value};

/// What [`check`](super::check) found. It displays as a few lines for a person.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub verdict: Verdict,
    /// How often the run left a choice to declaration order.
    pub ties: u64,
    /// The other orders that were tried.
    pub orders: u64,
    /// Those that changed a result or failed.
    pub orders_that_differ: u64,
    /// The number of values that the run returned.
    pub statistics_compared: usize,
    /// The number of the top model's outputs, in declaration order.
    pub outputs_compared: u64,
    /// From this time on, outputs were too many to keep, and only their number was compared.
    pub outputs_cut_at: Option<AnyTime>,
    /// The statistics that moved.
    pub statistics: Vec<MovedStatistic>,
    /// The output ports that moved.
    pub outputs: Vec<MovedOutput>,
    /// The orders in which the run failed.
    pub failures: Vec<Failure>,
    /// The statistics and ports that moved by no more than float rounding.
    pub rounded: Vec<String>,
    /// The output ports whose messages show as `<opaque>`, whole or in part. That part is not compared.
    pub opaque: Vec<String>,
    /// The earliest tie that was found to matter.
    pub first: Option<Tie>,
}

/// The answer of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing was left to declaration order, so every order gives this run.
    NoTie,
    /// No order that was tried changed a result.
    NoneMattered,
    /// Some order changed a result, or made the run fail.
    Mattered,
    /// There were ties, but no statistic and no output to judge them by.
    NothingToCompare,
    /// Two runs in declaration order differ, so a difference says nothing about ties.
    Unrepeatable,
}

/// A statistic that depends on the order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MovedStatistic {
    /// As in the summary.
    pub name: String,
    /// Its value in declaration order.
    pub declared: Value,
    /// The value furthest from that.
    pub other: Value,
    /// An order that gives `other`.
    pub order: Order,
    /// The number of orders in which it moved.
    pub orders: u64,
}

/// An output port that depends on the order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MovedOutput {
    /// As in `done` or `lane[2]`.
    pub port: String,
    /// The number of its messages in declaration order.
    pub declared_count: u64,
    /// Their number in `order`.
    pub other_count: u64,
    /// The number of times at which they differ.
    pub times: u64,
    /// The first of those times.
    pub time: AnyTime,
    /// The messages at that time, in declaration order.
    pub declared: Vec<String>,
    /// The messages at that time, in `order`.
    pub other: Vec<String>,
    /// The first order in which it moved.
    pub order: Order,
    /// The number of orders in which it moved.
    pub orders: u64,
}

/// A legal order in which the run fails.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// The order.
    pub order: Order,
    /// The run's error.
    pub message: String,
}

/// A tie that matters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tie {
    /// When it occurs.
    pub time: AnyTime,
    /// The paths of two atomic models or members of a pool that were due, the declared winner
    /// first, or those of the senders in a bag.
    pub components: Vec<String>,
    /// Under Parallel DEVS, where their messages arrive, as in `till.job`.
    pub ports: Vec<String>,
    /// Under Classic DEVS, the rule that would decide it.
    pub pin: Option<Pin>,
    /// An order that changes the result, and would not if it left this tie alone.
    pub order: Order,
}

/// A select rule that a model lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// The name of the coupled model that it belongs in.
    pub model: String,
    /// The rule that keeps the present winner, as in `[clock, worker]`.
    pub rule: String,
    /// The rule that lets the other win. The members of a pool have none.
    pub opposite: Option<String>,
    /// Whether the model has select rules already. The new one goes after them.
    pub has_rules: bool,
}

impl Report {
    /// Whether no tie occurred, or none mattered.
    #[must_use]
    #[inline]
    pub fn is_clear(&self) -> bool {
        matches!(self.verdict, Verdict::NoTie | Verdict::NoneMattered)
    }
}

impl Tie {
    #[inline]
    pub(super) fn is_in_bag(&self) -> bool {
        !self.ports.is_empty()
    }
}

impl MovedStatistic {
    /// `other` less `declared`, if both are numbers.
    #[must_use]
    #[inline]
    pub fn change(&self) -> Option<f64> {
        Some(self.other.as_f64()? - self.declared.as_f64()?)
    }
}
