//! Blocking after service.
//!
//! A finished job is sent on at once, with a claim on its server. The claim travels inside the job,
//! so a router needs to know nothing of it. The next station answers in the same instant: it has
//! taken the job, or keeps it at its door and will answer again when there is room. A claim that
//! nobody answers means that a coupling is missing, and ends the run. So does a job at a door
//! whose server has been freed, which would otherwise wait in a place that does not exist.

use alloc::collections::VecDeque;
use core::mem::replace;

use super::{Outgoing, Station, log::Outcome, visit::Entrant};
use crate::{
    Message,
    queueing::{
        job::{Claim, Job, StationId},
        plan::{Checked, fault, one_tick},
        reply::News,
        slab::Key,
    },
    save::Save,
    time::{TimeBase, TimeIn},
};

#[derive(Save, Clone, Debug)]
pub(super) struct Blocking<A, B: TimeBase> {
    pub id: StationId,
    /// Whether a station has said hello on `release`.
    is_wired: bool,
    /// Whether it has let a job go for want of such a hello.
    has_assumed_loss: bool,
    /// Whether its next job must ask for a hello. In a pool it may have been born after the
    /// stations behind it said theirs, and must not take their silence for a missing coupling.
    must_introduce: bool,
    /// Its own finished jobs, by rising serial number.
    held: VecDeque<Held>,
    claims_made: u64,
    pub unanswered: usize,
    /// Other stations' finished jobs, in the order in which they were blocked.
    door: VecDeque<(Claim, Entrant<A, B>)>,
    /// Jobs with no claim, whose fate a release in this instant could still change.
    undecided: VecDeque<Entrant<A, B>>,
    /// The next tick, if there are claims unanswered or jobs undecided.
    pub instant_ends: TimeIn<B>,
}

#[derive(Save, Clone, Copy, Debug)]
struct Held {
    claim: Claim,
    key: Key,
    is_answered: bool,
}

impl<A, B: TimeBase> Default for Blocking<A, B> {
    fn default() -> Self {
        Self {
            id: StationId::MIN,
            is_wired: false,
            has_assumed_loss: false,
            must_introduce: false,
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
    pub fn start(&mut self, slot: usize, must_introduce: bool) {
        self.id = StationId::MIN.saturating_add(slot.try_into().unwrap_or(u32::MAX));
        self.must_introduce = must_introduce;
    }

    /// Has a job that holds no server ask for a hello, if that is still to be done.
    #[inline]
    pub fn introduce_with(&mut self, job: &mut Job<A, B>, now: TimeIn<B>) {
        if self.must_introduce {
            self.must_introduce = false;
            job.attach(Claim::introduction(self.id), now);
        }
    }

    #[inline]
    pub fn held(&self) -> usize {
        self.held.len()
    }

    pub fn claims(&self) -> impl Iterator<Item = Claim> {
        self.held.iter().map(|held| held.claim)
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

    pub fn put_off(&mut self, entrant: Entrant<A, B>) {
        self.undecided.push_back(entrant);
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
        let serial = self.claims_made;
        let lead = self.held.front().map_or(0, |oldest| serial - oldest.claim.serial);
        let claim = Claim { station: self.id, serial, lead: lead.try_into().unwrap_or(u32::MAX) };
        self.held.push_back(Held { claim, key, is_answered: false });
        Some(claim)
    }

    /// Notes an answer, unless it is for another station. Returns the visit that is over, if its
    /// job is taken.
    #[inline(always)]
    fn note_answer(&mut self, claim: Claim, is_taken: bool) -> Option<Key> {
        let serial = Some(claim.serial).filter(|_| claim.station == self.id)?;
        // Nearly always, the job that has just left is taken at once.
        let held = match self.held.pop_back_if(|held| is_taken && held.claim.serial == serial) {
            Some(held) => held,
            None => self.find_held(serial, is_taken)?,
        };
        self.unanswered -= usize::from(!held.is_answered);
        is_taken.then_some(held.key)
    }

    /// Returns the entry as it was, and removes it or marks it as answered.
    fn find_held(&mut self, serial: u64, is_taken: bool) -> Option<Held> {
        let at = self.held.binary_search_by_key(&serial, |held| held.claim.serial).ok()?;
        let answered = Held { is_answered: true, ..self.held[at] };
        if is_taken { self.held.remove(at) } else { Some(replace(&mut self.held[at], answered)) }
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
                let earlier = self.neighbours.at_door().find(|at| at.station == claim.station);
                ensure!(
                    !earlier.is_some_and(|earlier| claim.outlives(earlier)),
                    "a job is blocked at this station's door, but the station that sent it has \
                     freed its server; to block, let nothing but this station's `taken` release \
                     that job; to drop it instead, put a `Gate` before this station"
                );
                self.neighbours.door.push_back((claim, entrant));
                self.answer(claim, false, now);
            }
            None if self.neighbours.held() > 0 => self.neighbours.put_off(entrant),
            None => self.turn_away(entrant),
        }
        Ok(())
    }

    fn turn_away(&mut self, entrant: Entrant<A, B>) {
        self.counts.known(entrant.job.class).dropped += 1;
        self.log.add(|| entrant.row(Outcome::Dropped));
        self.outgoing.push(Outgoing::Dropped(entrant.job));
    }

    #[inline]
    pub(super) fn is_own(&self, claim: Claim) -> bool {
        claim.station == self.neighbours.id
    }

    /// Answers a claim. No coupling can bring an answer back to this station, so it notes its own
    /// here. The server then goes to the next in line, as it would without blocking.
    #[inline(always)]
    pub(super) fn answer(&mut self, claim: Claim, is_taken: bool, now: TimeIn<B>) {
        if self.is_own(claim) {
            core::hint::cold_path();
            self.note(claim, is_taken, now);
            self.serve_line(now);
        } else {
            let news = if is_taken { News::Taken(claim) } else { News::Blocked(claim) };
            self.outgoing.push(Outgoing::Reply(news));
        }
    }

    #[inline]
    pub(super) fn hear(&mut self, news: News, now: TimeIn<B>) -> Checked {
        match news {
            News::Taken(claim) => self.note(claim, true, now),
            News::Blocked(claim) => self.note(claim, false, now),
            News::Jammed(jams) => self.learn_of_jams(&jams),
            News::Hello => {
                ensure!(
                    !self.neighbours.has_assumed_loss,
                    "a job was done before this station learnt that it can be blocked, as happens at \
                     the very start, or if it or the next station is born later in a pool; give it `blocking: true`"
                );
                self.neighbours.is_wired = true;
            }
            News::Unclaimed => {
                ensure!(
                    !self.neighbours.has_assumed_loss,
                    "jobs come back to `release`, but no station's `taken` is coupled to it, so \
                     nothing can block this one; couple it, or give this station `blocking: false`"
                );
            }
        }
        self.settle(now)
    }

    #[inline]
    fn note(&mut self, claim: Claim, is_taken: bool, now: TimeIn<B>) {
        if let Some(key) = self.neighbours.note_answer(claim, is_taken) {
            self.leave(key, now);
        }
    }

    /// Deals with one job that waits outside, if it can. Returns whether it did.
    pub(super) fn open_door(&mut self, now: TimeIn<B>) -> Checked<bool> {
        let (is_full, is_unsure) = (self.is_full(), self.is_unsure_of_line());
        let neighbours = &mut self.neighbours;
        if !is_full && let Some((claim, entrant)) = neighbours.door.pop_front() {
            self.answer(claim, true, now);
            self.admit(entrant, now)?;
        } else if is_unsure || (is_full && neighbours.held() > 0) {
            return Ok(false);
        } else if let Some(entrant) = neighbours.undecided.pop_front() {
            if is_full {
                self.turn_away(entrant);
            } else {
                self.join_or_balk(entrant, now)?;
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    #[cold]
    pub(super) fn close_instant(&mut self) -> Checked {
        if let Some(held) = self.neighbours.held.iter().find(|held| !held.is_answered) {
            return Err(fault(format_args!(
                "a job left by `done` at {} and keeps its server, but nothing has answered on \
                 `release`; couple to `release` the `taken` of the station that got the job, or, \
                 where a way leads to no station, that way itself; blocking passes through \
                 routers, but through no other block",
                self.visits[held.key].since
            )));
        }
        while let Some(entrant) = self.neighbours.undecided.pop_front() {
            self.turn_away(entrant);
        }
        Ok(())
    }
}
