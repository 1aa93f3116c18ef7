//! How many events the whole run had, over time and by component.

use std::collections::{BTreeMap, HashMap};

use devs_core::{
    description::{Paths, Place},
    observe::Transition,
};
use serde::Serialize;

use crate::model::{
    clock::{Clock, Ticks},
    listen::Change,
};

const MOST_BUCKETS: u128 = 240;
const MOST_LISTED: usize = 12;

/// Planned, unplanned and confluent events.
type Counts = [u64; 3];

pub(super) struct Activity {
    atomics: Vec<Counts>,
    /// The models in pools are counted only by their path with any id, which keeps memory bounded.
    pooled: Vec<Busy>,
    /// For each of those that is alive, its place in `pooled`.
    groups: HashMap<usize, usize>,
    /// From time zero. They widen as the run goes on.
    buckets: Vec<Counts>,
    width: Ticks,
    /// Where the last bucket ends.
    end: Ticks,
}

#[derive(Serialize)]
pub(super) struct Summary {
    totals: Counts,
    atomics: usize,
    /// The width of a bucket, exactly and in seconds.
    bucket: String,
    bucket_seconds: f64,
    buckets: Vec<Counts>,
    busiest: Vec<Busy>,
    /// With the elements of each array taken together.
    busiest_groups: Vec<Busy>,
}

#[derive(Default, Serialize)]
struct Busy {
    path: String,
    members: usize,
    counts: Counts,
}

/// The number by which the page's script knows a kind of event.
pub(super) fn kind_number(kind: Transition) -> usize {
    match kind {
        Transition::Internal => 0,
        Transition::External => 1,
        Transition::Confluent => 2,
        _ => 3,
    }
}

impl Activity {
    pub fn new(atomics: usize) -> Self {
        let (pooled, groups, buckets) = Default::default();
        Self { atomics: vec![[0; 3]; atomics], pooled, groups, buckets, width: 1, end: 0 }
    }

    /// Takes in an atomic model of a pool's new member.
    pub fn join(&mut self, atomic: usize, path: &str) {
        let path = any_element(path);
        let group = self.pooled.iter().position(|group| group.path == path).unwrap_or_else(|| {
            self.pooled.push(Busy { path, ..Busy::default() });
            self.pooled.len() - 1
        });
        self.pooled[group].members += 1;
        self.groups.insert(atomic, group);
    }

    pub fn leave(&mut self, atomic: usize) {
        self.groups.remove(&atomic);
    }

    /// Counts a transition that is not an initial one.
    pub fn count(&mut self, change: &Change) {
        if change.time >= self.end {
            self.extend_to(change.time);
        }
        let (kind, last) = (kind_number(change.kind), self.buckets.len() - 1);
        if let Some(counts) = self.atomics.get_mut(change.atomic) {
            counts[kind] += 1;
        } else if let Some(&group) = self.groups.get(&change.atomic) {
            self.pooled[group].counts[kind] += 1;
        }
        self.buckets[last][kind] += 1;
    }

    fn extend_to(&mut self, time: Ticks) {
        while time / self.width >= MOST_BUCKETS {
            // Widths of 1, 2, 10, 20 and so on keep the steps of a clocked model evenly spread.
            let factor = if Ticks::pow(10, self.width.ilog10()) == self.width { 2 } else { 5 };
            self.buckets = self.buckets.chunks(factor).map(sum).collect();
            self.width *= factor as Ticks;
        }
        let buckets = time / self.width + 1;
        self.buckets.resize(buckets as usize, [0; 3]);
        self.end = buckets.saturating_mul(self.width);
    }

    pub fn summary(&self, paths: &Paths, clock: Clock) -> Summary {
        let path = |atomic| paths.locate(Place::atomic(atomic)).map(|it| it.path);
        let mut groups: BTreeMap<_, (usize, Counts)> = BTreeMap::new();
        for (atomic, counts) in self.atomics.iter().enumerate() {
            let group = groups.entry(any_element(&path(atomic).unwrap_or_default())).or_default();
            *group = (group.0 + 1, sum(&[group.1, *counts]));
        }
        for Busy { path, members, counts } in &self.pooled {
            groups.insert(path.clone(), (*members, *counts));
        }
        let alone = busiest(self.atomics.iter().copied().enumerate()).map(|(atomic, counts)| {
            Busy { path: path(atomic).unwrap_or_default(), members: 1, counts }
        });
        let groups = groups.into_iter().map(|(path, (members, counts))| ((path, members), counts));
        Summary {
            totals: sum(&self.buckets),
            atomics: self.atomics.len() + self.pooled.iter().map(|it| it.members).sum::<usize>(),
            bucket: clock.show(self.width).to_string(),
            bucket_seconds: clock.seconds(self.width),
            buckets: self.buckets.clone(),
            busiest: alone.collect(),
            busiest_groups: busiest(groups)
                .map(|((path, members), counts)| Busy { path, members, counts })
                .collect(),
        }
    }
}

fn sum(all: &[Counts]) -> Counts {
    [0, 1, 2].map(|kind| all.iter().map(|counts| counts[kind]).sum())
}

fn busiest<T>(all: impl Iterator<Item = (T, Counts)>) -> impl Iterator<Item = (T, Counts)> {
    let total = |counts: &Counts| counts.iter().sum::<u64>();
    let mut listed = Vec::new();
    for (item, counts) in all.filter(|(_, counts)| *counts != [0; 3]) {
        let place = listed.partition_point(|(_, other)| total(other) >= total(&counts));
        listed.insert(place, (item, counts));
        listed.truncate(MOST_LISTED);
    }
    listed.into_iter()
}

/// Turns `clients[3].queue` into `clients[*].queue`.
fn any_element(path: &str) -> String {
    let parts = path.split('[').map(|part| part.split_once(']').map_or(part, |(_, rest)| rest));
    parts.collect::<Vec<_>>().join("[*]")
}
