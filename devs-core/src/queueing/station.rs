//! A line in front of servers.
//!
//! This file has the ports, the parameters and the statistics. `transitions` gives the order of
//! events, and the other modules each have one stage of a visit or one part of the state.

mod admission;
mod blocking;
mod breakdowns;
mod deadlines;
mod deadlock;
mod figures;
mod interruption;
mod log;
mod servers;
mod service;
mod sharing;
mod start;
mod transitions;
mod visit;
mod waiting;

use alloc::{boxed::Box, vec::Vec};

use self::{
    blocking::Blocking,
    breakdowns::Breakdowns,
    deadlines::Deadlines,
    deadlock::Jams,
    figures::{Counts, Spent},
    log::Log,
    servers::Servers,
    sharing::Sharing,
    transitions::Outgoing,
    visit::Visit,
};
pub use self::{
    figures::ClassStatistics,
    interruption::{Resumption, ShiftChange},
};
use super::{ByClass, Job, Order, PerJob, Reply, Schedule, line::Line, plan::until, slab::Slab};
use crate::prelude::*;

/// A number of servers at which nothing ever waits. As text it is `inf`.
pub const UNLIMITED: usize = usize::MAX;

/// Serves jobs, several at a time.
///
/// A job that finds it full is dropped. To block instead, couple its `taken` to the `release` of
/// the station that sends the jobs: that one then keeps each finished job on its server until
/// there is room.
///
/// Times are in seconds. A visit is counted when it ends.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(
    job: Job<A, B>,
    /// From `taken` of each station that its jobs go to. Coupling it turns blocking on.
    #[optional]
    release: Reply,
)]
#[output(
    /// A job whose service has ended.
    done: Job<A, B>,
    /// A job that found the station full.
    dropped: Job<A, B>,
    /// A job that would not join the line.
    balked: Job<A, B>,
    /// A job that ran out of patience.
    reneged: Job<A, B>,
    /// For the `release` of each station that this one may block.
    taken: Reply,
    /// The number of jobs here and blocked at the door, if `reports_length` is set.
    length: usize,
)]
pub struct Station<A: Message = (), B: TimeBase = Nanos> {
    /// How long a job takes.
    #[parameter(default = Distribution::exponential(1.0))]
    service: PerJob<A, B>,
    /// How many servers are on duty.
    #[parameter(default = 1)]
    servers: Schedule<usize, B>,
    /// How many jobs it holds in all, served and blocked ones included; by default, any number.
    #[parameter(default = None)]
    capacity: Option<usize>,
    /// Which waiting job is next.
    #[parameter(default = Order::FirstIn)]
    order: Order<A, B>,
    /// Whether a job takes the server of one that ranks after it.
    #[parameter(default = false)]
    preemptive: bool,
    /// How a job goes on after a pre-emption, a change of shift or a breakdown.
    #[parameter(default = Resumption::Resume)]
    resumption: Resumption,
    /// What busy servers do at each step of `servers`.
    #[parameter(default = ShiftChange::Overtime)]
    shift_change: ShiftChange,
    /// How long a job waits for its service to begin; by default, for ever.
    #[parameter(default = None)]
    patience: Option<PerJob<A, B>>,
    /// A job that finds no free server leaves if at least so many are waiting.
    #[parameter(default = None)]
    balk_at: Option<PerJob<A, B>>,
    /// The chance that it leaves if 0, 1, 2, .. are waiting. The last holds for longer lines too.
    #[parameter(default = None)]
    balk_chances: Option<Vec<f64>>,
    /// How long each server lasts between a repair and its next breakdown; by default, for ever.
    #[parameter(default = None)]
    uptime: Option<Distribution>,
    /// How long a repair takes.
    #[parameter(default = None)]
    repair: Option<Distribution>,
    /// Whether `uptime` passes all the time. Otherwise it passes only while the server works.
    #[parameter(default = true)]
    fails_when_idle: bool,
    /// Processor sharing: all jobs are served at once, and none faster than by one server.
    #[parameter(default = false)]
    sharing: bool,
    /// Whether a finished job keeps its server until `release`; by default, if that is coupled.
    #[parameter(default = None)]
    blocking: Option<bool>,
    /// Whether to send `length`, which `Route::Shortest` needs.
    #[parameter(default = false)]
    reports_length: bool,

    /// The number of jobs in line.
    #[watch]
    waiting: Level<B>,
    /// The number of servers at work.
    #[watch]
    busy: usize,
    /// The number of finished jobs that wait for room at the next station.
    #[watch]
    blocked: usize,
    /// The number of servers that the schedule gives.
    #[watch]
    on_duty: usize,

    visits: Slab<Visit<A, B>>,
    line: Line,
    /// The jobs in `line`, which may also hold keys of jobs that gave up.
    in_line: usize,
    /// When each job in service is done, unless they share the servers.
    ends: Deadlines<B>,
    shared: Option<Box<Sharing<B>>>,
    /// When each waiting job gives up.
    limits: Deadlines<B>,
    staff: Servers<B>,
    breakdowns: Option<Box<Breakdowns<B>>>,
    neighbours: Blocking<A, B>,
    jams: Jams,
    /// The earliest of all its deadlines.
    due: TimeIn<B>,
    outgoing: Vec<Outgoing<A, B>>,
    reported_length: Option<usize>,
    streams: Streams,

    since: TimeIn<B>,
    counts: ByClass<Counts>,
    down: Level<B>,
    failures: Count,
    #[permit(unsaved)]
    log: Log<B>,
}

streams!(service, patience, balking, order, redraw);

#[atomic(handlers)]
impl<A: Message, B: TimeBase> Station<A, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        let now = cx.now();
        until(self.start(cx).and_then(|()| self.conclude(now)), cx)
    }

    #[on(job)]
    fn take(&mut self, job: Job<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        until(self.recording(cx, |this, now| this.on_job(job, now)), cx)
    }

    #[on(release)]
    fn release(&mut self, reply: Reply, cx: &mut Context<B>) -> DurationIn<B> {
        until(self.recording(cx, |this, now| this.on_reply(reply.0, now)), cx)
    }

    fn planned(
        &mut self,
        out: &mut impl StationOutbox<A, B>,
        cx: &mut Context<B>,
    ) -> DurationIn<B> {
        let outcome = self.recording(cx, Self::catch_up);
        self.send(out);
        until(outcome.map(|()| self.due), cx)
    }

    fn warm_up(&mut self, cx: &mut Context<B>) {
        self.since = cx.now();
        for (class, spent) in self.unfinished(cx.now()) {
            self.counts.known(class).spent.subtract(spent);
        }
    }

    /// The time that each served job spent in line.
    #[statistic]
    pub fn wait(&self) -> Tally {
        self.total().wait()
    }

    /// The time that each served job was blocked, zeros included.
    #[statistic]
    pub fn blocked(&self) -> Tally {
        self.total().blocked()
    }

    /// The time that each served job spent here.
    #[statistic]
    pub fn stay(&self) -> Tally {
        self.total().stay
    }

    /// The time that each job that reneged had waited.
    #[statistic]
    pub fn wait_reneged(&self) -> Tally {
        self.total().wait_reneged
    }

    /// Of the jobs served, the share that had to wait.
    #[statistic]
    pub fn share_delayed(&self) -> f64 {
        self.total().share_delayed()
    }

    /// The mean number of jobs in line, over time.
    #[statistic]
    pub fn mean_waiting(&self, cx: &Context<B>) -> f64 {
        self.waiting.mean(cx.now())
    }

    /// The most jobs that were in line.
    #[statistic]
    pub fn max_waiting(&self) -> u64 {
        self.waiting.max() as u64
    }

    /// The mean number of jobs here, over time.
    #[statistic]
    pub fn mean_present(&self, cx: &Context<B>) -> f64 {
        self.overall(cx.now()).mean_present
    }

    /// The share of the servers' time on duty, overtime included, that they spent serving.
    #[statistic]
    pub fn utilisation(&self, cx: &Context<B>) -> f64 {
        self.overall(cx.now()).utilisation
    }

    /// The share of that time that they were blocked.
    #[statistic]
    pub fn share_blocked(&self, cx: &Context<B>) -> f64 {
        self.overall(cx.now()).share_blocked
    }

    /// The share of that time that they were broken.
    #[statistic]
    pub fn share_down(&self, cx: &Context<B>) -> f64 {
        self.down.integral(cx.now()) / self.staff.time_on_duty(cx.now())
    }

    /// The time that servers stayed beyond their shifts, in all.
    #[statistic]
    pub fn overtime(&self, cx: &Context<B>) -> f64 {
        self.staff.overtime(cx.now())
    }

    /// The number of jobs that came, whatever became of them.
    #[statistic]
    pub fn arrived(&self) -> u64 {
        self.total().arrived
    }

    /// The number of jobs that were served and have left.
    #[statistic]
    pub fn served(&self) -> u64 {
        self.total().stay.count()
    }

    /// The number of jobs that found the station full.
    #[statistic]
    pub fn dropped(&self) -> u64 {
        self.total().dropped
    }

    /// The number of jobs that would not join the line.
    #[statistic]
    pub fn balked(&self) -> u64 {
        self.total().balked
    }

    /// The number of jobs that ran out of patience.
    #[statistic]
    pub fn reneged(&self) -> u64 {
        self.total().wait_reneged.count()
    }

    /// The number of services that were interrupted, for any cause.
    #[statistic]
    pub fn interrupted(&self) -> u64 {
        self.total().interrupted
    }

    /// The number of breakdowns.
    #[statistic]
    pub fn failures(&self) -> u64 {
        self.failures.total()
    }

    /// The statistics of each class, as in `doctors.class[0].wait`.
    #[statistic]
    pub fn class(&self, cx: &Context<B>) -> ByClass<ClassStatistics> {
        self.counts_until(cx.now()).map(|counts| self.figures(counts, cx.now()))
    }
}

impl<A: Message, B: TimeBase> Station<A, B> {
    fn total(&self) -> Counts {
        self.counts.iter().sum()
    }

    fn overall(&self, now: TimeIn<B>) -> ClassStatistics {
        self.figures(&self.counts_until(now).iter().sum(), now)
    }

    fn figures(&self, counts: &Counts, now: TimeIn<B>) -> ClassStatistics {
        counts.figures((now - self.since).as_secs_f64(), self.staff.time_on_duty(now))
    }

    /// The counts, with the time spent by the jobs that are still here.
    fn counts_until(&self, now: TimeIn<B>) -> ByClass<Counts> {
        let mut counts = self.counts.clone();
        for (class, spent) in self.unfinished(now) {
            counts.known(class).spent.add(spent);
        }
        counts
    }

    /// The class of each job that is here, and the time that it has spent so far.
    fn unfinished(&self, now: TimeIn<B>) -> Vec<(usize, Spent)> {
        let spent = |visit: &Visit<A, B>| (visit.class, visit.spent(now, self.sharing));
        let mut all: Vec<_> = self.visits.iter().map(spent).collect();
        for (key, left) in self.shared.iter().flat_map(|shared| shared.work_left(now)) {
            all.push((self.visits[key].class, Spent { serving: -left, ..Spent::default() }));
        }
        all
    }
}
