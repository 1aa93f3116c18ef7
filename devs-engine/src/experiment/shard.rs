//! One machine's share of an experiment.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::settings::MAX_RUNS;

/// Shard `index` of `count`, from `1/n` to `n/n`. Runs are dealt out in turn, like cards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Whether the run at this position of the experiment is this shard's.
    pub fn holds(self, position: u64) -> bool {
        position % self.count + 1 == self.index
    }

    /// How many of an experiment's runs it holds.
    pub fn share_of(self, runs: u64) -> u64 {
        runs.saturating_sub(self.index - 1).div_ceil(self.count)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |text: &str| text.trim().parse::<u64>().ok();
        match text.split_once('/').and_then(|(index, count)| number(index).zip(number(count))) {
            Some((index, count @ 1..=MAX_RUNS)) if (1..=count).contains(&index) => {
                Ok(Self { index, count })
            }
            Some((_, count @ 1..=MAX_RUNS)) => {
                Err(format!("the shards are numbered from 1/{count} to {count}/{count}"))
            }
            _ => Err(format!("write shard i of n as `i/n`, with n from 1 to {MAX_RUNS}")),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
