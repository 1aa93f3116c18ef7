//! One sort for all the engine's lists. A generic one would be compiled anew in each model.

use alloc::vec::{IntoIter, Vec};
use core::iter::Map;

type Key = (u64, u32, u32);
type Places = Map<IntoIter<Key>, fn(Key) -> usize>;

/// The places of `keys`, in the order of the keys and then of the places.
pub(super) fn in_order(keys: impl Iterator<Item = (u64, u32)>) -> Places {
    let numbered = keys.zip(0_u32..).map(|((major, minor), place)| (major, minor, place));
    sort(numbered.collect()).into_iter().map(|(.., place)| place as usize)
}

#[inline(never)]
fn sort(mut keys: Vec<Key>) -> Vec<Key> {
    keys.sort_unstable();
    keys
}
