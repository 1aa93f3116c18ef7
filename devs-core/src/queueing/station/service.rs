//! A job takes a server, is finished, and gives the server up.

use super::{
    Outgoing, Station,
    log::Outcome,
    visit::{Stage, Visit},
};
use crate::{
    Message,
    queueing::slab::Key,
    time::{TimeBase, TimeIn},
};

impl<A: Message, B: TimeBase> Station<A, B> {
    /// Only servers that can break down have numbers. Any other is server 0.
    #[inline]
    pub(super) fn free_server(&self) -> Option<usize> {
        match &self.breakdowns {
            _ if !self.staff.has_free() => None,
            Some(breakdowns) => breakdowns.first_free(self.staff.shift.value),
            None => Some(0),
        }
    }

    #[inline(always)]
    pub(super) fn begin(&mut self, key: Key, server: usize, now: TimeIn<B>) {
        let visit = &mut self.visits[key];
        let waited = visit.enter(Stage::InService, now);
        visit.waited += waited;
        (visit.team, visit.server) = (self.staff.team, server);
        self.staff.occupied += 1;
        self.ends.add(now.saturating_add(visit.left), key);
        if let Some(breakdowns) = &mut self.breakdowns {
            breakdowns.begin_work(server, key, now);
        }
    }

    #[inline(always)]
    pub(super) fn finish(&mut self, key: Key, now: TimeIn<B>) {
        let visit = &mut self.visits[key];
        let served = visit.enter(Stage::Blocked, now);
        visit.served += served;
        let mut job = visit.job.take().expect("a job is sent on once");
        if let Some(breakdowns) = self.breakdowns.as_mut().filter(|_| visit.team == self.staff.team)
        {
            breakdowns.end_work(visit.server, now);
        }
        match self.neighbours.hold(self.blocking, key) {
            Some(claim) => job.attach(claim, now),
            None => {
                self.neighbours.introduce_with(&mut job, now);
                self.leave(key, now);
            }
        }
        self.outgoing.push(Outgoing::Done(job));
    }

    /// A served job gives up its server and its place.
    #[inline]
    pub(super) fn leave(&mut self, key: Key, now: TimeIn<B>) {
        if !self.sharing {
            self.vacate(key, now);
        }
        let visit = &self.visits[key];
        self.counts.known(visit.class).add_served(visit.spent(now, self.sharing));
        self.log.add(|| visit.row(Outcome::Served, now));
        self.visits.remove(key);
    }

    #[inline(always)]
    pub(super) fn vacate(&mut self, key: Key, now: TimeIn<B>) {
        let Visit { team, server, .. } = self.visits[key];
        self.staff.vacate(team, now);
        if let Some(breakdowns) = self.breakdowns.as_mut().filter(|_| team == self.staff.team) {
            breakdowns.vacate(server, now);
        }
    }
}
