//! The jobs that wait, in the order in which they will be taken.

use alloc::collections::VecDeque;

use super::slab::Key;
use crate::{blocks::lineup::Lineup, random::Stream, save::Save};

/// The lower goes first.
pub(super) type Rank = i64;

/// Keys in line. A job that gives up leaves its key behind, for the owner to skip or sweep out.
#[derive(Save, Clone, Debug)]
pub(super) enum Line {
    InTurn(VecDeque<Key>),
    Random(VecDeque<Key>),
    Ranked(Lineup<(Rank, Key)>),
}

impl Line {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::InTurn(keys) | Self::Random(keys) => keys.len(),
            Self::Ranked(keys) => keys.len(),
        }
    }

    #[inline(always)]
    pub fn join(&mut self, rank: Rank, key: Key) {
        match self {
            Self::InTurn(keys) | Self::Random(keys) => keys.push_back(key),
            Self::Ranked(keys) => keys.push((rank, key)),
        }
    }

    /// Puts an interrupted job back, before those of its rank that came after it.
    pub fn rejoin(&mut self, rank: Rank, key: Key) {
        match self {
            Self::InTurn(keys) => keys.insert(keys.partition_point(|&other| other < key), key),
            _ => self.join(rank, key),
        }
    }

    /// The key that [`pop`](Self::pop) will remove. A random line draws it anew at each call.
    #[inline]
    pub fn next(&mut self, rng: &mut Stream) -> Option<Key> {
        match self {
            Self::Random(keys) if keys.len() > 1 => {
                keys.swap(0, rng.below(keys.len()));
                Some(keys[0])
            }
            Self::InTurn(keys) | Self::Random(keys) => keys.front().copied(),
            Self::Ranked(keys) => keys.peek().map(|(_, key)| *key),
        }
    }

    #[inline]
    pub fn pop(&mut self) {
        match self {
            Self::InTurn(keys) | Self::Random(keys) => _ = keys.pop_front(),
            Self::Ranked(keys) => _ = keys.pop(),
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        match self {
            Self::InTurn(keys) | Self::Random(keys) => keys.clear(),
            Self::Ranked(keys) => keys.clear(),
        }
    }

    pub fn retain(&mut self, keep: impl Fn(Key) -> bool) {
        match self {
            Self::InTurn(keys) | Self::Random(keys) => keys.retain(|&key| keep(key)),
            Self::Ranked(keys) => keys.retain(|&(_, key)| keep(key)),
        }
    }
}

impl Default for Line {
    fn default() -> Self {
        Self::InTurn(VecDeque::new())
    }
}
