//! A job arrives: it is kept out, balks, begins or joins the line.

use super::{
    Outgoing, Station,
    log::Outcome,
    visit::{Entrant, Stage, Visit},
};
use crate::{
    Message,
    queueing::{Job, plan::Checked, reply::News},
    time::{DurationIn, TimeBase, TimeIn},
};

impl<A: Message, B: TimeBase> Station<A, B> {
    #[inline(always)]
    pub(super) fn arrive(&mut self, mut job: Job<A, B>, now: TimeIn<B>) -> Checked {
        let mut claim = job.enter(now);
        if claim.take_if(|claim| claim.is_introduction()).is_some() {
            core::hint::cold_path();
            self.outgoing.push(Outgoing::Reply(News::Hello));
        }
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
            self.keep_out(entrant, claim, now)?;
        } else if claim.is_none() && self.is_unsure_of_line() {
            self.neighbours.put_off(entrant);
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
        let limit = now.saturating_add(patience);
        let key = self.visits.add(|| Visit::new(job, work, rank, limit, now));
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
            self.limit_wait(limit, key);
        }
        Ok(())
    }

    #[inline]
    fn has_balking(&self) -> bool {
        self.balk_at.is_some() || self.balk_chances.is_some()
    }

    /// Whether a job might balk at a line that an answer is about to shorten.
    #[inline]
    pub(super) fn is_unsure_of_line(&self) -> bool {
        self.neighbours.unanswered > 0 && self.has_balking()
    }

    #[inline(always)]
    fn balks(&mut self, job: &Job<A, B>) -> Checked<bool> {
        if !self.has_balking() || self.free_server().is_some() {
            return Ok(false);
        }
        let rng = &mut self.streams.balking;
        let limit = self.balk_at.as_ref().map(|limit| limit.number("balk_at", job, rng));
        let chances = self.balk_chances.as_deref().unwrap_or(&[0.0]);
        let by_chance = rng.chance(chances[self.in_line.min(chances.len() - 1)]);
        Ok(limit.transpose()?.is_some_and(|limit| self.in_line as f64 >= limit) || by_chance)
    }
}
