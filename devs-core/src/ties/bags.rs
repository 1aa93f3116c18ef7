//! Parallel DEVS: which orders of a bag another declaration order could give.
//!
//! Senders change places, and so do the ports at which one message arrives. Scheduled inputs stay
//! first, and each sender's messages stay as it sent them.

use alloc::{vec, vec::Vec};

/// One message in a bag.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    /// `None` for a scheduled input.
    pub sender: Option<usize>,
    /// The same for all the copies of what was sent once.
    pub message: u64,
    pub port: usize,
}

/// What has reached one atomic model in this round.
#[derive(Default)]
pub(super) struct Bag {
    arrivals: Vec<Arrival>,
}

impl Bag {
    pub fn push(&mut self, arrival: Arrival) {
        self.arrivals.push(arrival);
    }

    /// The arrivals whose order is open, as far as the receiver can see it.
    pub fn contenders(&self, takes_bag: bool) -> Vec<Arrival> {
        // For each port, or for all together: the latest arrival, and whether it is listed.
        let (mut latest, mut contenders) = (Vec::<Option<(Arrival, bool)>>::new(), Vec::new());
        for &arrival in &self.arrivals {
            let port = if takes_bag { arrival.port } else { 0 };
            latest.resize(latest.len().max(port + 1), None);
            let rival = latest[port].filter(|(before, _)| before.may_follow(arrival));
            if let Some((before, is_listed)) = rival {
                if !is_listed {
                    contenders.push(before);
                }
                contenders.push(arrival);
            }
            latest[port] = Some((arrival, rival.is_some()));
        }
        contenders
    }

    /// Reorders the real bag through `swap`. `permute` is given the senders, and then the copies of
    /// each message.
    pub fn reorder(
        &self,
        permute: &mut dyn FnMut(&mut [usize]),
        swap: &mut dyn FnMut(usize, usize),
    ) {
        let bag = &self.arrivals[..];
        let mut starts = Vec::new();
        for at in 0..bag.len() {
            if at == 0 || bag[at].sender != bag[at - 1].sender {
                starts.push(at);
            }
        }
        permute(&mut starts[usize::from(bag[0].sender.is_none())..]);
        let (mut places, mut place) = (vec![0; bag.len()], 0);
        for start in starts {
            let mut at = start;
            while at < bag.len() && bag[at].sender == bag[start].sender {
                let first_copy = at;
                while at < bag.len() && bag[at].message == bag[first_copy].message {
                    places[at] = place;
                    (at, place) = (at + 1, place + 1);
                }
                permute(&mut places[first_copy..at]);
            }
        }
        for at in 0..places.len() {
            while places[at] != at {
                let place = places[at];
                swap(at, place);
                places.swap(at, place);
            }
        }
    }
}

impl Arrival {
    /// Whether another declaration order could put it after `next`.
    fn may_follow(self, next: Self) -> bool {
        self.message == next.message || (self.sender.is_some() && self.sender != next.sender)
    }
}
