//! How many servers are on duty, and how many of them hold a job.

use crate::{
    queueing::schedule::Step,
    save::Save,
    statistics::{Collector, Level},
    time::{TimeBase, TimeIn},
};

#[derive(Save, Clone, Debug, Default)]
pub(super) struct Servers<B: TimeBase> {
    pub shift: Step<usize, B>,
    /// Counts the times that a whole new team has come.
    pub team: u64,
    /// The servers of this team that hold a job. Above the shift's number, some are in overtime.
    pub occupied: usize,
    /// The servers of earlier teams that still hold one.
    leaving: usize,
    scheduled: Level<B>,
    in_overtime: Level<B>,
}

impl<B: TimeBase> Servers<B> {
    #[inline]
    pub fn has_free(&self) -> bool {
        self.occupied < self.shift.value
    }

    pub fn begin_shift(&mut self, shift: Step<usize, B>, is_new_team: bool, now: TimeIn<B>) {
        self.shift = shift;
        if is_new_team {
            self.team += 1;
            self.leaving += core::mem::take(&mut self.occupied);
        }
        self.scheduled.set(now, shift.value);
        self.note_overtime(now);
    }

    /// A server of this team is rid of its job.
    #[inline]
    pub fn vacate(&mut self, team: u64, now: TimeIn<B>) {
        *if team == self.team { &mut self.occupied } else { &mut self.leaving } -= 1;
        if self.in_overtime.current() > 0.0 {
            self.note_overtime(now);
        }
    }

    fn note_overtime(&mut self, now: TimeIn<B>) {
        self.in_overtime.set(now, self.leaving + self.occupied.saturating_sub(self.shift.value));
    }

    pub fn overtime(&self, now: TimeIn<B>) -> f64 {
        self.in_overtime.integral(now)
    }

    pub fn time_on_duty(&self, now: TimeIn<B>) -> f64 {
        self.scheduled.integral(now) + self.overtime(now)
    }
}

impl<B: TimeBase> Collector<B> for Servers<B> {
    fn start(&mut self, now: TimeIn<B>) {
        self.reset(now);
    }

    fn reset(&mut self, now: TimeIn<B>) {
        self.scheduled.reset(now);
        self.in_overtime.reset(now);
    }
}
