//! The inputs of a component that no coupling leads to.

use super::ports::{PortLists, find};
use crate::machinery::outline::{Extent, port::PortName};

/// The keys of the first inputs that must be fed but are not, and then zeros.
///
/// `fed` and `sending` are the keys that the couplings name, in order. If one is of no port, that
/// is an error elsewhere, and probably the cause.
#[must_use]
#[inline]
pub const fn unfed_inputs<const N: usize>(
    ports: Option<PortLists>,
    mut fed: &[u64],
    mut sending: &[u64],
) -> [u64; N] {
    let (mut unfed, mut count) = ([0; N], 0);
    let Some(PortLists { mut inputs, outputs }) = ports else { return unfed };
    while let [input, later @ ..] = inputs {
        match fed {
            [key, rest @ ..] if *key == input.key => fed = rest,
            _ if input.is_optional || count == N => {}
            _ => {
                unfed[count] = input.key;
                count += 1;
            }
        }
        inputs = later;
    }
    while let [key, rest @ ..] = sending
        && find(outputs, *key).is_some()
    {
        sending = rest;
    }
    if fed.is_empty() && sending.is_empty() { unfed } else { [0; N] }
}

/// Whether an input must be fed at the index `gap` of an array that is fed as far as `last`.
#[must_use]
#[inline]
pub const fn is_unfed_at(
    ports: Option<PortLists>,
    key: u64,
    gap: usize,
    last: usize,
    size: Extent,
) -> bool {
    let Some(ports) = ports else { return false };
    let exists = match size {
        Extent::One => false,
        // An index out of range is an error elsewhere.
        Extent::Fixed(len) => gap < len && last < len,
        Extent::Varying => gap < last,
    };
    exists && matches!(find(ports.inputs, key), Some(PortName { is_optional: false, .. }))
}
