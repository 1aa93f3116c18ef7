//! Servers that break down and are repaired, each on its own.
//!
//! Only here do servers differ from each other. A shift of `n` has the first `n`.

use alloc::vec::Vec;

use crate::{
    queueing::slab::Key,
    random::{Distribution, Stream},
    save::Save,
    time::{DurationIn, TimeBase, TimeIn},
};

#[derive(Save, Clone, Debug)]
pub(super) struct Breakdowns<B: TimeBase> {
    uptime: Distribution,
    repair: Distribution,
    fails_when_idle: bool,
    machines: Vec<Machine<B>>,
}

#[derive(Save, Clone, Debug)]
struct Machine<B: TimeBase> {
    is_up: bool,
    /// When it fails or is repaired; never, while it rests and so does not wear.
    changes: TimeIn<B>,
    /// The uptime that it has left while it rests.
    life: DurationIn<B>,
    /// The job that it serves, or is blocked by.
    job: Option<Key>,
    uptimes: Stream,
    repairs: Stream,
}

impl<B: TimeBase> Breakdowns<B> {
    pub fn new(
        [uptime, repair]: [&Distribution; 2],
        fails_when_idle: bool,
        servers: usize,
        rng: &Stream,
        now: TimeIn<B>,
    ) -> Self {
        let machine = |server| Machine {
            is_up: true,
            changes: TimeIn::INFINITY,
            life: DurationIn::ZERO,
            job: None,
            uptimes: rng.fork("uptime").fork_index(server),
            repairs: rng.fork("repair").fork_index(server),
        };
        let (uptime, repair) = (uptime.clone(), repair.clone());
        let machines = (0..servers).map(machine).collect();
        let mut this = Self { uptime, repair, fails_when_idle, machines };
        (0..servers).for_each(|server| this.renew(server, now));
        this
    }

    pub fn len(&self) -> usize {
        self.machines.len()
    }

    pub fn next(&self) -> TimeIn<B> {
        self.machines.iter().map(|machine| machine.changes).min().unwrap_or(TimeIn::INFINITY)
    }

    pub fn first_free(&self, on_duty: usize) -> Option<usize> {
        self.machines[..on_duty].iter().position(|machine| machine.is_up && machine.job.is_none())
    }

    pub fn down(&self, on_duty: usize) -> usize {
        self.machines[..on_duty].iter().filter(|machine| !machine.is_up).count()
    }

    pub fn job_of(&self, server: usize) -> Option<Key> {
        self.machines[server].job
    }

    pub fn begin_work(&mut self, server: usize, key: Key, now: TimeIn<B>) {
        let machine = &mut self.machines[server];
        machine.job = Some(key);
        if !self.fails_when_idle {
            machine.changes = now.saturating_add(machine.life);
        }
    }

    pub fn end_work(&mut self, server: usize, now: TimeIn<B>) {
        let machine = &mut self.machines[server];
        if !self.fails_when_idle && machine.is_up && machine.changes.is_finite() {
            machine.life = core::mem::replace(&mut machine.changes, TimeIn::INFINITY) - now;
        }
    }

    pub fn vacate(&mut self, server: usize, now: TimeIn<B>) {
        self.end_work(server, now);
        self.machines[server].job = None;
    }

    /// Breaks or mends the server if that is due. Returns whether it broke.
    pub fn change(&mut self, server: usize, now: TimeIn<B>) -> bool {
        let machine = &mut self.machines[server];
        if machine.changes > now {
            return false;
        }
        if !machine.is_up {
            self.renew(server, now);
            return false;
        }
        machine.is_up = false;
        machine.changes = now.saturating_add(self.repair.duration(&mut machine.repairs));
        true
    }

    fn renew(&mut self, server: usize, now: TimeIn<B>) {
        let machine = &mut self.machines[server];
        machine.is_up = true;
        machine.life = self.uptime.duration(&mut machine.uptimes);
        let until_failure = if self.fails_when_idle { machine.life } else { DurationIn::INFINITY };
        machine.changes = now.saturating_add(until_failure);
    }
}
