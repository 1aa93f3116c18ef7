//! The outputs of one run, and how another's differ.
//!
//! Outputs at one time have no order: any tie between two senders would change it.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

use super::{
    MovedOutput, Order,
    rounding::{Likeness, Tolerance},
};
use crate::{machinery::outline::PortOutline, message::AnyTime};

/// Once the outputs take this many bytes, those of later times are only counted.
const MEMORY: usize = 256 << 20;
/// What one output takes beside its text, roughly.
const OVERHEAD: usize = 80;
/// Among so many outputs at one time, each is tried against all the others.
const MATCHED_IN_FULL: usize = 64;

pub(super) struct Outputs {
    ports: &'static [PortOutline],
    /// By port, and then by lane.
    sent: Vec<Vec<Sent>>,
    bytes: usize,
    /// The first time whose outputs are not all kept.
    pub cut: Option<u128>,
}

/// What left through one port.
#[derive(Default, PartialEq)]
struct Sent {
    count: u64,
    /// In the order of time.
    kept: Vec<(u128, String)>,
}

impl Outputs {
    #[inline]
    pub fn new(ports: &'static [PortOutline]) -> Self {
        Self { ports, sent: ports.iter().map(|_| Vec::new()).collect(), bytes: 0, cut: None }
    }

    pub fn push(
        &mut self,
        now: u128,
        port: usize,
        lane: Option<usize>,
        write: &dyn Fn(&mut String),
    ) {
        let (lanes, lane) = (&mut self.sent[port], lane.unwrap_or(0));
        while lanes.len() <= lane {
            lanes.push(Sent::default());
        }
        let sent = &mut lanes[lane];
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

    #[inline]
    pub fn count(&self) -> u64 {
        self.sent.iter().flatten().map(|sent| sent.count).sum()
    }

    /// The ports with a message, or a part of one, that has no text to compare.
    #[inline]
    pub fn opaque_ports(&self) -> Vec<String> {
        let is_opaque = |sent: &Sent| sent.kept.iter().any(|(_, text)| text.contains("<opaque>"));
        let ports = self.ports.iter().zip(&self.sent);
        let ports = ports.filter(|(_, lanes)| lanes.iter().any(is_opaque));
        ports.map(|(port, _)| port.name.to_string()).collect()
    }

    /// The ports on which `other` differs, and those on which it does by rounding alone.
    #[inline]
    pub fn compare(
        &self,
        other: &Self,
        order: Order,
        time: fn(u128) -> AnyTime,
    ) -> (Vec<MovedOutput>, Vec<String>) {
        let tolerance = Tolerance::new(time(1).as_secs_f64());
        let cut = self.cut.unwrap_or(u128::MAX).min(other.cut.unwrap_or(u128::MAX));
        let (mut moved, mut rounded, nothing) = (Vec::new(), Vec::new(), Sent::default());
        let lanes = |port: usize| 0..self.sent[port].len().max(other.sent[port].len());
        for (port, lane) in
            (0..self.ports.len()).flat_map(|port| lanes(port).map(move |it| (port, it)))
        {
            let sent = [self, other].map(|run| run.sent[port].get(lane).unwrap_or(&nothing));
            if sent[0] == sent[1] {
                continue;
            }
            let tolerance = tolerance.of_messages((self.ports[port].form)(port));
            let port = &self.ports[port];
            let port = if port.is_array() {
                format!("{}[{lane}]", port.name)
            } else {
                port.name.to_string()
            };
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
#[inline]
fn take_at<'a>(now: u128, rest: &mut &'a [(u128, String)]) -> Vec<&'a str> {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|(time, _)| *time == now).count());
    let mut texts = Vec::from_iter(taken.iter().map(|(_, text)| text.as_str()));
    texts.sort_unstable();
    texts
}

#[inline]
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
