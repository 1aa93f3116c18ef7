//! Blocking after service.
//!
//! A finished job is sent on at once, with a claim on its server. The claim travels inside the job,
//! so a router needs to know nothing of it. The next station answers in the same instant: it has
//! taken the job, or keeps it at its door and will answer again when there is room. A claim that
//! nobody answers means that a coupling is missing, and ends the run.

use alloc::{collections::VecDeque, format};

use super::{Outgoing, Station, visit::Entrant};
use crate::{
    Message,
    queueing::{
        job::{Claim, StationId},
        plan::{Checked, one_tick},
        reply::News,
        slab::Key,
    },
    time::{TimeBase, TimeIn},
};

#[derive(Clone, Debug)]
pub(super) struct Blocking<A, B: TimeBase> {
    pub id: StationId,
    /// Whether a station has said hello on `release`.
    is_wired: bool,
    /// Whether it has let a job go for want of such a hello.
    has_assumed_loss: bool,
    /// Its own finished jobs, by rising serial number.
    held: VecDeque<Held>,
    claims_made: u64,
    pub unanswered: usize,
    /// Other stations' finished jobs, in the order in which they were blocked.
    door: VecDeque<(Claim, Entrant<A, B>)>,
    /// Jobs with no claim that found it full, while a release could still make room in this instant.
    undecided: VecDeque<Entrant<A, B>>,
    /// The next tick, if there are claims unanswered or jobs undecided.
    pub instant_ends: TimeIn<B>,
}

#[derive(Clone, Debug)]
struct Held {
    serial: u64,
    key: Key,
    is_answered: bool,
}

impl<A, B: TimeBase> Default for Blocking<A, B> {
    fn default() -> Self {
        Self {
            id: StationId::MIN,
            is_wired: false,
            has_assumed_loss: false,
            held: VecDeque::new(),
            claims_made: 0,
            unanswered: 0,
            door: VecDeque::new(),
            undecided: VecDeque::new(),
            instant_ends: TimeIn::INFINITY,
        }
    }
}

impl<A, B: TimeBase> Blocking<A, B> {
    pub fn start(&mut self, slot: usize) {
        self.id = StationId::MIN.saturating_add(slot);
    }

    #[inline]
    pub fn held(&self) -> usize {
        self.held.len()
    }

    pub fn claims(&self) -> impl Iterator<Item = Claim> {
        self.held.iter().map(|held| Claim { station: self.id, serial: held.serial })
    }

    #[inline]
    pub fn at_door(&self) -> impl ExactSizeIterator<Item = Claim> {
        self.door.iter().map(|(claim, _)| *claim)
    }

    #[inline]
    pub fn is_blocking_others(&self) -> bool {
        !self.door.is_empty()
    }

    #[inline]
    pub fn has_entrants(&self) -> bool {
        !self.door.is_empty() || !self.undecided.is_empty()
    }

    /// Makes a claim for a finished job, if the station blocks.
    #[inline]
    pub fn hold(&mut self, blocking: Option<bool>, key: Key) -> Option<Claim> {
        if !blocking.unwrap_or(self.is_wired) {
            self.has_assumed_loss = blocking.is_none();
            return None;
        }
        self.claims_made += 1;
        self.unanswered += 1;
        self.held.push_back(Held { serial: self.claims_made, key, is_answered: false });
        Some(Claim { station: self.id, serial: self.claims_made })
    }

    /// Notes an answer. Returns the place in `held` of its job, unless it is for another station.
    #[inline]
    fn note_answer(&mut self, claim: Claim) -> Option<usize> {
        let serial = Some(claim.serial).filter(|_| claim.station == self.id)?;
        let at = self.held.binary_search_by_key(&serial, |held| held.serial).ok()?;
        self.unanswered -= usize::from(!core::mem::replace(&mut self.held[at].is_answered, true));
        Some(at)
    }

    /// When it next needs an event. No formalism tells a model that an instant is over, so it
    /// looks again one tick later.
    #[inline]
    pub fn plan(&mut self, now: TimeIn<B>) -> TimeIn<B> {
        let is_open = self.unanswered > 0 || !self.undecided.is_empty();
        self.instant_ends = if is_open { now.saturating_add(one_tick()) } else { TimeIn::INFINITY };
        self.instant_ends
    }
}

impl<A: Message, B: TimeBase> Station<A, B> {
    /// Deals with a job that finds the station full.
    pub(super) fn keep_out(
        &mut self,
        entrant: Entrant<A, B>,
        claim: Option<Claim>,
        now: TimeIn<B>,
    ) -> Checked {
        match claim {
            Some(claim) => {
                self.neighbours.door.push_back((claim, entrant));
                if self.answer(claim, News::Blocked, now) {
                    return self.settle(now);
                }
            }
            None if self.neighbours.held() > 0 => self.neighbours.undecided.push_back(entrant),
            None => self.turn_away(entrant),
        }
        Ok(())
    }

    fn turn_away(&mut self, Entrant { job, .. }: Entrant<A, B>) {
        self.counts.known(job.class).dropped += 1;
        self.outgoing.push(Outgoing::Dropped(job));
    }

    /// Answers a claim. Returns whether it was this station's own, which no coupling can bring back.
    #[inline]
    pub(super) fn answer(&mut self, claim: Claim, news: fn(Claim) -> News, now: TimeIn<B>) -> bool {
        let is_own = claim.station == self.neighbours.id;
        if is_own {
            self.note(&news(claim), now);
        } else {
            self.outgoing.push(Outgoing::Reply(news(claim)));
        }
        is_own
    }

    #[inline]
    pub(super) fn hear(&mut self, news: News, now: TimeIn<B>) -> Checked {
        let has_assumed_loss = self.neighbours.has_assumed_loss;
        match news {
            News::Hello => {
                ensure!(
                    !has_assumed_loss,
                    "a job was done at the very start, before this station learnt that it can be \
                     blocked; give it `blocking: true`"
                );
                self.neighbours.is_wired = true;
            }
            News::Unclaimed => {
                ensure!(
                    !has_assumed_loss,
                    "jobs come back to `release`, but no station's `taken` is coupled to it, so \
                     nothing can block this one; couple it, or give this station `blocking: false`"
                );
            }
            News::Jammed(jams) => self.learn_of_jams(&jams),
            News::Taken(_) | News::Blocked(_) => self.note(&news, now),
        }
        Ok(())
    }

    #[inline]
    fn note(&mut self, news: &News, now: TimeIn<B>) {
        if let News::Taken(claim) | News::Blocked(claim) = *news
            && let Some(at) = self.neighbours.note_answer(claim)
            && matches!(news, News::Taken(_))
            && let Some(held) = self.neighbours.held.remove(at)
        {
            self.leave(held.key, now);
        }
    }

    /// Deals with one job that waits outside, if it can. Returns whether it did.
    pub(super) fn open_door(&mut self, now: TimeIn<B>) -> Checked<bool> {
        let (is_full, neighbours) = (self.is_full(), &mut self.neighbours);
        if !is_full && let Some((claim, entrant)) = neighbours.door.pop_front() {
            self.admit(entrant, now)?;
            self.answer(claim, News::Taken, now);
        } else if is_full && neighbours.held() > 0 {
            return Ok(false);
        } else if let Some(entrant) = neighbours.undecided.pop_front() {
            if is_full {
                self.turn_away(entrant);
            } else if self.balks(&entrant.job)? {
                self.balk(entrant.job);
            } else {
                self.admit(entrant, now)?;
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    #[cold]
    pub(super) fn close_instant(&mut self) -> Checked {
        if let Some(held) = self.neighbours.held.iter().find(|held| !held.is_answered) {
            return Err(format!(
                "a job left by `done` at {} and keeps its server, but nothing has answered on \
                 `release`; couple to `release` the `taken` of the station that got the job, or, \
                 where a way leads to no station, that way itself",
                self.visits[held.key].since
            ));
        }
        while let Some(entrant) = self.neighbours.undecided.pop_front() {
            self.turn_away(entrant);
        }
        Ok(())
    }
}
