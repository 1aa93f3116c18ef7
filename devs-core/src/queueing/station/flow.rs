//! How jobs move through a station.
//!
//! Every transition first catches up with what is due at its time. So the station's own events go
//! before its inputs, whichever the formalism delivers first.

use super::{
    Station, StationOutbox,
    log::Outcome,
    visit::{Entrant, Stage, Visit},
};
use crate::{
    Message,
    queueing::{
        Job, Reply,
        plan::Checked,
        reply::News,
        slab::{Key, Slab},
    },
    time::{DurationIn, TimeBase, TimeIn},
};

/// A message that waits for the next planned event. Handlers do not send it themselves, as the
/// loop check would then refuse every network with feedback.
#[derive(Clone, Debug)]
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

    #[inline(always)]
    pub(super) fn conclude(&mut self, now: TimeIn<B>) -> Checked<TimeIn<B>> {
        self.review(now)?;
        let has_news = !self.outgoing.is_empty() || self.length_to_report().is_some();
        Ok(if has_news { now } else { self.due })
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

    #[inline(always)]
    fn arrive(&mut self, mut job: Job<A, B>, now: TimeIn<B>) -> Checked {
        let claim = job.enter(now);
        self.counts.entry(job.class)?.arrived += 1;
        // A router has counted this job, and must be corrected even if the job does not stay.
        self.reported_length = None;
        let work = self.service.duration("service", &job, &mut self.streams.service)?;
        let patience = match &self.patience {
            Some(patience) => patience.duration("patience", &job, &mut self.streams.patience)?,
            None => DurationIn::INFINITY,
        };
        let entrant = Entrant { job, came: now, work, patience };
        if self.is_full() {
            self.keep_out(entrant, claim, now);
        } else {
            if let Some(claim) = claim {
                self.answer(claim, true, now);
            }
            self.join_or_balk(entrant, now)?;
        }
        let may_move_others = self.preemptive || claim.is_some_and(|claim| self.is_own(claim));
        if may_move_others || patience.is_zero() { self.settle(now) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.capacity == Some(self.visits.len())
    }

    #[inline(always)]
    fn balks(&mut self, job: &Job<A, B>) -> Checked<bool> {
        if (self.balk_at.is_none() && self.balk_chances.is_none()) || self.free_server().is_some() {
            return Ok(false);
        }
        let rng = &mut self.streams.balking;
        let limit = self.balk_at.as_ref().map(|limit| limit.number("balk_at", job, rng));
        let chances = self.balk_chances.as_deref().unwrap_or(&[0.0]);
        let by_chance = rng.chance(chances[self.in_line.min(chances.len() - 1)]);
        Ok(limit.transpose()?.is_some_and(|limit| self.in_line as f64 >= limit) || by_chance)
    }

    #[inline(always)]
    pub(super) fn join_or_balk(&mut self, entrant: Entrant<A, B>, now: TimeIn<B>) -> Checked {
        if !self.balks(&entrant.job)? {
            return self.admit(entrant, now);
        }
        self.counts.known(entrant.job.class).balked += 1;
        self.log.add(|| entrant.row(Outcome::Balked));
        self.outgoing.push(Outgoing::Balked(entrant.job));
        Ok(())
    }

    /// Gives the job a server, or else a place in line.
    #[inline(always)]
    pub(super) fn admit(&mut self, entrant: Entrant<A, B>, now: TimeIn<B>) -> Checked {
        let Entrant { job, work, patience, .. } = entrant;
        let rank =
            self.order.rank(&job, self.visits.next_number(), work, &mut self.streams.order)?;
        let key = self.visits.add(|| Visit::new(job, work, rank, now));
        if let Some(shared) = &mut self.shared {
            ensure!(
                work.is_finite(),
                "`service` gave an infinite time, which `sharing` cannot take"
            );
            self.visits[key].stage = Stage::InService;
            shared.add(key, work, now);
        } else if let Some(server) = self.free_server() {
            self.begin(key, server, now);
        } else {
            self.line.join(rank, key);
            self.set_in_line(self.in_line + 1, now);
            let limit = now.saturating_add(patience);
            if limit.is_finite() {
                self.limits.add(limit, key);
            }
        }
        Ok(())
    }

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
    fn begin(&mut self, key: Key, server: usize, now: TimeIn<B>) {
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
    pub(super) fn serve_line(&mut self, now: TimeIn<B>) {
        while self.in_line > 0
            && let Some(server) = self.free_server()
        {
            self.call_next(server, now);
        }
    }

    fn call_next(&mut self, server: usize, now: TimeIn<B>) {
        let key = self.next_in_line();
        self.line.pop();
        self.begin(key, server, now);
        self.shorten_line(now);
    }

    #[inline]
    pub(super) fn next_in_line(&mut self) -> Key {
        loop {
            let key = self.line.next(&mut self.streams.order).expect("a job is in line");
            if self.visits.get(key).is_some() {
                return key;
            }
            self.line.pop();
        }
    }

    #[inline]
    pub(super) fn set_in_line(&mut self, count: usize, now: TimeIn<B>) {
        self.in_line = count;
        self.waiting.set(now, count);
    }

    /// One job has left the line. The keys that such jobs leave behind are swept out once they
    /// outnumber the rest, which costs a constant time for each.
    #[inline]
    fn shorten_line(&mut self, now: TimeIn<B>) {
        self.set_in_line(self.in_line - 1, now);
        if self.in_line == 0 {
            self.line.clear();
            self.limits.clear();
            return;
        }
        let (visits, most) = (&self.visits, 2 * self.in_line + 8);
        if self.line.len() > most {
            self.line.retain(|key| visits.get(key).is_some());
        }
        if self.limits.len() > most {
            self.limits.retain(|key| may_renege(visits, key));
        }
        while self.limits.pop_if(|_, key| !may_renege(visits, key)).is_some() {}
    }

    /// When the next job gives up. None does while a server may yet come free in this instant.
    #[inline]
    fn next_renege(&self) -> TimeIn<B> {
        if self.neighbours.unanswered > 0 { TimeIn::INFINITY } else { self.limits.next() }
    }

    #[inline(always)]
    fn renege(&mut self, now: TimeIn<B>) -> bool {
        if self.next_renege() > now || self.ends.next() <= now {
            return false;
        }
        let key = self.limits.pop_if(|_, _| true).expect("a limit is due");
        let visit = self.visits.remove(key);
        self.counts.known(visit.class).add_reneged((now - visit.since).as_secs_f64());
        self.log.add(|| visit.row(Outcome::Reneged, now));
        if let Some(job) = visit.job {
            self.outgoing.push(Outgoing::Reneged(job));
        }
        self.shorten_line(now);
        true
    }

    #[inline(always)]
    fn finish(&mut self, key: Key, now: TimeIn<B>) {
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
            None => self.leave(key, now),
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

#[inline]
fn may_renege<A, B: TimeBase>(visits: &Slab<Visit<A, B>>, key: Key) -> bool {
    visits.get(key).is_some_and(|visit| visit.stage == Stage::Waiting)
}
