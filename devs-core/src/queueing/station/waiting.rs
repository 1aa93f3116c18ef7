//! A job leaves the line: for a server, or for want of patience.

use super::{
    Outgoing, Station,
    log::Outcome,
    visit::{Stage, Visit},
};
use crate::{
    Message,
    queueing::slab::{Key, Slab},
    time::{TimeBase, TimeIn},
};

impl<A: Message, B: TimeBase> Station<A, B> {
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

    #[inline(always)]
    pub(super) fn limit_wait(&mut self, limit: TimeIn<B>, key: Key) {
        if limit.is_finite() {
            self.limits.add(limit, key);
        }
    }

    /// When the next job gives up. None does while a server may yet come free in this instant.
    #[inline]
    pub(super) fn next_renege(&self) -> TimeIn<B> {
        if self.neighbours.unanswered > 0 { TimeIn::INFINITY } else { self.limits.next() }
    }

    #[inline(always)]
    pub(super) fn renege(&mut self, now: TimeIn<B>) -> bool {
        if self.next_renege() > now || self.ends.next() <= now {
            return false;
        }
        let key = self.limits.pop_if(|_, _| true).expect("a limit is due");
        let visit = self.visits.remove(key);
        let waited = visit.waited + (now - visit.since);
        self.counts.known(visit.class).add_reneged(waited.as_secs_f64());
        self.log.add(|| visit.row(Outcome::Reneged, now));
        if let Some(job) = visit.job {
            self.outgoing.push(Outgoing::Reneged(job));
        }
        self.shorten_line(now);
        true
    }
}

#[inline]
fn may_renege<A, B: TimeBase>(visits: &Slab<Visit<A, B>>, key: Key) -> bool {
    visits.get(key).is_some_and(|visit| visit.stage == Stage::Waiting)
}
