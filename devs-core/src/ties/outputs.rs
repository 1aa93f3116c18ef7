//! The outputs of one run, and how another's differ.
//!
//! Outputs at one time have no order: any tie between two senders would change it.

use alloc::{
    collections::BTreeMap,
    format,
    string::{String, ToString},
    vec::Vec,
};

use super::{
    MovedOutput, Order,
    rounding::{Likeness, Tolerance},
};
use crate::{machinery::outline::PortOutline, message::Seconds};

/// Once the outputs take this many bytes, those of later times are only counted.
const MEMORY: usize = 256 << 20;
/// What one output takes beside its text, roughly.
const OVERHEAD: usize = 80;
/// Among so many outputs at one time, each is tried against all the others.
const MATCHED_IN_FULL: usize = 64;

/// A port and its lane.
type Address = (usize, Option<usize>);

pub(super) struct Outputs {
    ports: &'static [PortOutline],
    sent: BTreeMap<Address, Sent>,
    bytes: usize,
    /// The first time whose outputs are not all kept.
    pub cut: Option<u128>,
}

/// What left through one port.
#[derive(Default)]
struct Sent {
    count: u64,
    /// In the order of time.
    kept: Vec<(u128, String)>,
}

impl Outputs {
    pub fn new(ports: &'static [PortOutline]) -> Self {
        Self { ports, sent: BTreeMap::new(), bytes: 0, cut: None }
    }

    pub fn push(
        &mut self,
        now: u128,
        port: usize,
        lane: Option<usize>,
        write: &dyn Fn(&mut String),
    ) {
        let sent = self.sent.entry((port, lane)).or_default();
        sent.count += 1;
        if self.bytes >= MEMORY {
            self.cut.get_or_insert(now);
            return;
        }
        let mut text = String::new();
        write(&mut text);
        self.bytes += OVERHEAD + text.len();
        sent.kept.push((now, text));
    }

    pub fn count(&self) -> u64 {
        self.sent.values().map(|sent| sent.count).sum()
    }

    /// The ports on which `other` differs, and those on which it does by rounding alone.
    pub fn compare(
        &self,
        other: &Self,
        order: Order,
        time: fn(u128) -> Seconds,
    ) -> (Vec<MovedOutput>, Vec<String>) {
        let tolerance = Tolerance::new(time(1).as_f64());
        let cut = self.cut.unwrap_or(u128::MAX).min(other.cut.unwrap_or(u128::MAX));
        let (mut moved, mut rounded, nothing) = (Vec::new(), Vec::new(), Sent::default());
        let new = other.sent.keys().filter(|address| !self.sent.contains_key(address));
        for address @ &(port, lane) in self.sent.keys().chain(new) {
            let name = self.ports[port].name;
            let port = lane.map_or_else(|| name.to_string(), |lane| format!("{name}[{lane}]"));
            let sent = [self, other].map(|run| run.sent.get(address).unwrap_or(&nothing));
            let (mut rest, mut likeness) = (sent.map(|sent| &sent.kept[..]), Likeness::Same);
            let (mut times, mut first) = (0, None);
            while let Some(now) = rest.iter().filter_map(|rest| Some(rest.first()?.0)).min()
                && now < cut
            {
                let texts = rest.each_mut().map(|rest| take_at(now, rest));
                let at_now = compare_sets(&texts, tolerance);
                likeness = likeness.max(at_now);
                if at_now == Likeness::Different {
                    times += 1;
                    first.get_or_insert((now, texts));
                }
            }
            let [declared_count, other_count] = sent.map(|sent| sent.count);
            if first.is_some() || declared_count != other_count {
                let (now, texts) = first.unwrap_or((cut, Default::default()));
                let [declared, other] = texts.map(|it| it.into_iter().map(String::from).collect());
                let (time, orders) = (time(now), 1);
                moved.push(MovedOutput {
                    port,
                    declared_count,
                    other_count,
                    times,
                    time,
                    declared,
                    other,
                    order,
                    orders,
                });
            } else if likeness == Likeness::Rounded {
                rounded.push(port);
            }
        }
        (moved, rounded)
    }
}

/// Takes the outputs of `now` off the front of `rest`, and sorts them.
fn take_at<'a>(now: u128, rest: &mut &'a [(u128, String)]) -> Vec<&'a str> {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|(time, _)| *time == now).count());
    let mut texts = Vec::from_iter(taken.iter().map(|(_, text)| text.as_str()));
    texts.sort_unstable();
    texts
}

fn compare_sets([ones, others]: &[Vec<&str>; 2], tolerance: Tolerance) -> Likeness {
    if ones.len() != others.len() {
        return Likeness::Different;
    }
    // Rounding can move a text in the sorted list, so its match may lie further on.
    let (mut others, mut likeness) = (others.clone(), Likeness::Same);
    for (at, one) in ones.iter().enumerate() {
        let near = others[at..].iter().take(MATCHED_IN_FULL);
        let mut near = near.map(|other| tolerance.texts(one, other)).enumerate();
        let Some((skipped, found)) = near.find(|&(_, it)| it != Likeness::Different) else {
            return Likeness::Different;
        };
        others[at..=at + skipped].rotate_right(1);
        likeness = likeness.max(found);
    }
    likeness
}
