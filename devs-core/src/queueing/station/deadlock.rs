//! Finding a deadlock of blocked stations.
//!
//! A jammed station tells those at its door, and they pass it on if they are jammed too. A set of
//! jams is a deadlock if each of its blocked jobs waits at a door within the set.
//!
//! An old jam does no harm. A job is listed at a door only before it is taken, and the first of the
//! set to be taken would need room that only an earlier one could have made.

use alloc::{
    boxed::Box,
    collections::{BTreeMap, BTreeSet},
    vec::Vec,
};

use super::{Outgoing, ShiftChange, Station};
use crate::{
    Message,
    context::Failure,
    queueing::{
        job::StationId,
        plan::Checked,
        reply::{Jam, News},
    },
    save::Save,
    time::TimeBase,
};

/// The jams that a jammed station knows of, its own among them.
#[derive(Save, Clone, Debug, Default)]
pub(super) struct Jams {
    known: BTreeMap<StationId, Jam>,
    versions: u64,
    has_news: bool,
}

impl Jams {
    fn learn(&mut self, jam: &Jam) {
        if self.known.get(&jam.station).is_none_or(|known| known.version < jam.version) {
            self.known.insert(jam.station, jam.clone());
            self.has_news = true;
        }
    }

    /// The slots of the stations that `first` waits on, directly or not, if all of them are jammed.
    fn deadlock(&self, first: StationId) -> Option<Box<[usize]>> {
        let (mut doors, mut members) = (BTreeMap::new(), BTreeSet::new());
        for jam in self.known.values() {
            doors.extend(jam.at_door.iter().map(|at| (at, jam)));
        }
        members.insert(first);
        let mut unvisited = Vec::from([&self.known[&first]]);
        while let Some(jam) = unvisited.pop() {
            for claim in &jam.blocked {
                let next = *doors.get(claim)?;
                if members.insert(next.station) {
                    unvisited.push(next);
                }
            }
        }
        Some(members.iter().map(|member| member.get() as usize - 1).collect())
    }
}

impl<A: Message, B: TimeBase> Station<A, B> {
    /// Whether jobs wait at its door, and it will make no room until a blocked job is taken.
    #[inline]
    fn is_jammed(&self) -> bool {
        let held = self.neighbours.held();
        let is_stalled = || {
            let shift = self.staff.shift;
            let servers_to_come = match self.shift_change {
                _ if !shift.ends.is_finite() => shift.value,
                ShiftChange::NewTeam => usize::MAX,
                _ => self.servers.most(),
            };
            self.limits.len() == 0 && self.staff.occupied >= servers_to_come
        };
        held > 0
            && self.neighbours.is_blocking_others()
            && held + self.in_line == self.visits.len()
            && (self.in_line == 0 || is_stalled())
    }

    pub(super) fn learn_of_jams(&mut self, jams: &[Jam]) {
        let id = self.neighbours.id;
        if self.is_jammed() && jams[0].at_door.iter().any(|claim| claim.station == id) {
            jams.iter().filter(|jam| jam.station != id).for_each(|jam| self.jams.learn(jam));
        }
    }

    pub(super) fn look_for_deadlock(&mut self) -> Checked {
        if !self.is_jammed() {
            if !self.jams.known.is_empty() {
                self.jams.known.clear();
            }
            return Ok(());
        }
        let (neighbours, jams) = (&self.neighbours, &mut self.jams);
        let station = neighbours.id;
        let is_current = |jam: &Jam| {
            neighbours.claims().eq(jam.blocked.iter().copied())
                && neighbours.at_door().eq(jam.at_door.iter().copied())
        };
        if !jams.known.get(&station).is_some_and(is_current) {
            let (blocked, at_door) =
                (neighbours.claims().collect(), neighbours.at_door().collect());
            jams.versions += 1;
            jams.learn(&Jam { station, version: jams.versions, blocked, at_door });
        }
        if !core::mem::take(&mut jams.has_news) {
            return Ok(());
        }
        if let Some(slots) = jams.deadlock(station) {
            return Err(Box::new(Failure::Deadlock(slots)));
        }
        let others = jams.known.values().filter(|jam| jam.station != station);
        let all = [&jams.known[&station]].into_iter().chain(others).cloned();
        self.outgoing.push(Outgoing::Reply(News::Jammed(all.collect())));
        Ok(())
    }
}
