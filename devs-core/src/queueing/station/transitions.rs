//! The order in which things happen at a station.
//!
//! Every transition first catches up with what is due at its time. So the station's own events go
//! before its inputs, whichever the formalism delivers first.

use super::{Station, StationOutbox};
use crate::{
    Message,
    queueing::{Job, Reply, plan::Checked, reply::News},
    save::Save,
    time::{TimeBase, TimeIn},
};

/// A message that waits for the next planned event. Handlers do not send it themselves, as the
/// loop check would then refuse every network with feedback.
#[derive(Save, Clone, Debug)]
pub(super) enum Outgoing<A, B: TimeBase> {
    Done(Job<A, B>),
    Dropped(Job<A, B>),
    Balked(Job<A, B>),
    Reneged(Job<A, B>),
    Reply(News),
}

impl<A: Message, B: TimeBase> Station<A, B> {
    /// Returns when the station is next due, as does `on_reply`.
    pub(super) fn on_job(&mut self, job: Job<A, B>, now: TimeIn<B>) -> Checked<TimeIn<B>> {
        self.catch_up(now)?;
        self.arrive(job, now)?;
        self.conclude(now)
    }

    pub(super) fn on_reply(&mut self, news: News, now: TimeIn<B>) -> Checked<TimeIn<B>> {
        self.catch_up(now)?;
        self.hear(news, now)?;
        self.conclude(now)
    }

    #[inline(always)]
    pub(super) fn catch_up(&mut self, now: TimeIn<B>) -> Checked {
        if self.due <= now { self.on_due(now) } else { Ok(()) }
    }

    /// Services end first, then the servers change, and then waiting jobs move.
    #[inline(never)]
    fn on_due(&mut self, now: TimeIn<B>) -> Checked {
        if self.neighbours.instant_ends <= now {
            self.close_instant()?;
        }
        while let Some(key) = match &mut self.shared {
            Some(shared) => shared.take_due(now),
            None => self.ends.pop_if(|time, _| time <= now),
        } {
            self.finish(key, now);
        }
        if self.staff.shift.ends <= now {
            self.change_shift(now)?;
        }
        if self.breakdowns.is_some() {
            self.break_and_mend(now)?;
        }
        self.settle(now)?;
        self.review(now)
    }

    /// Serves who can be served, lets in who can come in, and lets go who will wait no longer.
    #[inline(always)]
    pub(super) fn settle(&mut self, now: TimeIn<B>) -> Checked {
        while self.in_line > 0 || self.neighbours.has_entrants() {
            self.serve_line(now);
            let has_moved = (self.preemptive && self.preempt(now)?)
                || (self.neighbours.has_entrants() && self.open_door(now)?)
                || self.renege(now);
            if !has_moved {
                break;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn conclude(&mut self, now: TimeIn<B>) -> Checked<TimeIn<B>> {
        self.review(now)?;
        let has_news = !self.outgoing.is_empty() || self.length_to_report().is_some();
        Ok(if has_news { now } else { self.due })
    }

    /// Brings the watched variables and the next deadline up to date, and looks for a deadlock.
    #[inline(always)]
    fn review(&mut self, now: TimeIn<B>) -> Checked {
        let (busy, next_end) = match &self.shared {
            Some(shared) => (shared.busy(), shared.next_end),
            None => (self.ends.len(), self.ends.next()),
        };
        (self.busy, self.blocked) = (busy, self.neighbours.held());
        self.on_duty = self.staff.shift.value;
        let change = self.breakdowns.as_ref().map_or(TimeIn::INFINITY, |servers| servers.next());
        let own = next_end.min(self.next_renege()).min(self.staff.shift.ends).min(change);
        self.due = own.min(self.neighbours.plan(now));
        if self.neighbours.is_blocking_others() { self.look_for_deadlock() } else { Ok(()) }
    }

    #[inline]
    fn length_to_report(&self) -> Option<usize> {
        let length = || self.visits.len() + self.neighbours.at_door().len();
        self.reports_length.then(length).filter(|&length| self.reported_length != Some(length))
    }

    #[inline(always)]
    pub(super) fn send(&mut self, out: &mut impl StationOutbox<A, B>) {
        if let Some(length) = self.length_to_report() {
            self.reported_length = Some(length);
            out.length(length);
        }
        // There is seldom more than one, and popping that is much cheaper than draining it.
        if self.outgoing.len() > 1 {
            self.outgoing.reverse();
        }
        while let Some(message) = self.outgoing.pop() {
            match message {
                Outgoing::Done(job) => out.done(job),
                Outgoing::Dropped(job) => out.dropped(job),
                Outgoing::Balked(job) => out.balked(job),
                Outgoing::Reneged(job) => out.reneged(job),
                Outgoing::Reply(news) => out.taken(Reply(news)),
            }
        }
    }
}
