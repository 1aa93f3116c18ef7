//! The three things that can take a server from its job: a job that ranks before it, the end of a
//! shift, and a breakdown.

use super::{
    Station,
    visit::{Stage, Visit},
};
use crate::{
    Message,
    queueing::{plan::Checked, slab::Key},
    time::{TimeBase, TimeIn},
};

/// How an interrupted job goes on. It waits before the jobs of its rank that came after it, and
/// does not renege.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resumption {
    /// With the time that it had left.
    Resume,
    /// From the beginning, with the same time.
    Restart,
    /// From the beginning, with a new draw.
    Redraw,
}

/// What busy servers do at each step of a station's schedule.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShiftChange {
    /// They finish their jobs. No job begins until fewer are busy than the schedule gives.
    Overtime,
    /// They finish their jobs beside a whole new team, which begins at once.
    NewTeam,
    /// Those that are too many stop: first on the job that ranks last, then on the latest begun.
    Preempt,
}

impl<A: Message, B: TimeBase> Station<A, B> {
    /// Frees a server for the next job in line, if one in service ranks after it.
    pub(super) fn preempt(&mut self, now: TimeIn<B>) -> Checked<bool> {
        let (team, on_duty) = (self.staff.team, self.staff.shift.value);
        // A server in overtime would go home and not take the next job, and an answer that is yet
        // to come in this instant may free one anyway.
        if self.in_line == 0 || self.staff.occupied > on_duty || self.neighbours.unanswered > 0 {
            return Ok(false);
        }
        let next = self.next_in_line();
        let rank = self.visits[next].rank;
        let gives_way =
            |visit: &Visit<A, B>| visit.rank > rank && visit.team == team && visit.server < on_duty;
        let Some(key) = self.last_in_service(gives_way) else { return Ok(false) };
        self.interrupt(key, now).map(|()| true)
    }

    #[cold]
    pub(super) fn change_shift(&mut self, now: TimeIn<B>) -> Checked {
        let shift = self.servers.after(self.staff.shift);
        let is_new_team = self.shift_change == ShiftChange::NewTeam;
        self.staff.begin_shift(shift, is_new_team, now);
        if let Some(shared) = &mut self.shared {
            shared.set_servers(shift.value, now);
        }
        if let Some(breakdowns) = self.breakdowns.as_mut().filter(|_| is_new_team) {
            (0..breakdowns.len()).for_each(|server| breakdowns.vacate(server, now));
        }
        if self.shift_change == ShiftChange::Preempt {
            while let Some(key) = self.last_in_service(|visit| match self.breakdowns {
                Some(_) => visit.server >= shift.value,
                None => self.ends.len() > shift.value,
            }) {
                self.interrupt(key, now)?;
            }
        }
        Ok(())
    }

    pub(super) fn break_and_mend(&mut self, now: TimeIn<B>) -> Checked {
        let mut stopped = alloc::vec::Vec::new();
        if let Some(breakdowns) = &mut self.breakdowns {
            for server in 0..breakdowns.len() {
                if breakdowns.change(server, now) {
                    self.failures.increment();
                    stopped.extend(breakdowns.job_of(server));
                }
            }
            self.down.set(now, breakdowns.down(self.staff.shift.value));
        }
        stopped.retain(|&key| self.visits[key].stage == Stage::InService);
        stopped.into_iter().try_for_each(|key| self.interrupt(key, now))
    }

    /// Of the jobs in service that pass the test, the one that should give way first.
    fn last_in_service(&self, test: impl Fn(&Visit<A, B>) -> bool) -> Option<Key> {
        let keys = self.ends.keys().filter(|&key| test(&self.visits[key]));
        keys.max_by_key(|&key| (self.visits[key].rank, self.visits[key].since, key))
    }

    fn interrupt(&mut self, key: Key, now: TimeIn<B>) -> Checked {
        self.ends.retain(|other| other != key);
        self.vacate(key, now);
        let visit = &mut self.visits[key];
        let served = visit.enter(Stage::Interrupted, now);
        self.line.rejoin(visit.rank, key);
        self.set_in_line(self.in_line + 1, now);
        let visit = &mut self.visits[key];
        // A job that began in this very instant has lost nothing, and in another order of the
        // instant's events would not have begun.
        if served.is_zero() {
            if visit.served.is_zero() {
                visit.stage = Stage::Waiting;
                let limit = visit.limit;
                self.limit_wait(limit, key);
            }
            return Ok(());
        }
        visit.served += served;
        self.counts.known(visit.class).interrupted += 1;
        if let (Resumption::Redraw, Some(job)) = (self.resumption, &visit.job) {
            visit.work = self.service.duration("service", job, &mut self.streams.redraw)?;
        }
        let resumes = self.resumption == Resumption::Resume;
        visit.left = if resumes { visit.left - served } else { visit.work };
        Ok(())
    }
}
