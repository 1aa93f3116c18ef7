//! Parallel DEVS: which orders of a bag another declaration order could give.
//!
//! Senders change places, and so do the ports at which one message arrives. Scheduled inputs stay
//! first, and each sender's messages stay as it sent them.

use alloc::{collections::BTreeMap, vec::Vec};

/// One message in a bag.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    /// `None` for a scheduled input.
    pub sender: Option<usize>,
    /// The same for all the copies of what was sent once.
    pub message: u64,
    pub port: usize,
}

/// The arrivals whose order is open, as far as the receiver can see it.
pub(super) fn contenders(bag: &[Arrival], takes_bag: bool) -> Vec<Arrival> {
    let mut latest = BTreeMap::new();
    let mut is_open = alloc::vec![false; bag.len()];
    for (at, arrival) in bag.iter().enumerate() {
        if let Some(before) = latest.insert(takes_bag.then_some(arrival.port), at) {
            let Arrival { sender, message, .. } = bag[before];
            let are_rivals = sender.zip(arrival.sender).is_some_and(|(one, other)| one != other);
            if are_rivals || message == arrival.message {
                (is_open[before], is_open[at]) = (true, true);
            }
        }
    }
    bag.iter().zip(is_open).filter_map(|(&arrival, is_open)| is_open.then_some(arrival)).collect()
}

/// Reorders the bag through `swap`. Senders, and the copies of a message, are sorted by the
/// numbers that `rank` gives them in turn.
pub(super) fn reorder(
    bag: &[Arrival],
    rank: &mut dyn FnMut() -> u64,
    swap: &mut dyn FnMut(usize, usize),
) {
    let mut sorted = BTreeMap::new();
    for of_sender in bag.chunk_by(|one, next| one.sender == next.sender) {
        let sender = of_sender[0].sender.map(|sender| (rank(), sender));
        for arrival in of_sender {
            let at = sorted.len();
            sorted.insert((sender, arrival.message, rank(), at), at);
        }
    }
    let mut places = alloc::vec![0; bag.len()];
    sorted.into_values().enumerate().for_each(|(place, at)| places[at] = place);
    for at in 0..places.len() {
        while places[at] != at {
            let place = places[at];
            swap(at, place);
            places.swap(at, place);
        }
    }
}
