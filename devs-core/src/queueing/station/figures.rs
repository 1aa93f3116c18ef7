//! What a station counts, and what it reports from that.

use core::iter::Sum;

use crate::{
    save::Save,
    statistics::{Collector, Statistic, Summary, Tally, statistic::join},
    time::{TimeBase, TimeIn},
};

/// A station's statistics for one class of job. Each is as the station's own of that name.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClassStatistics {
    /// The seconds that each served job spent in line.
    pub wait: Tally,
    /// The seconds that each served job was blocked.
    pub blocked: Tally,
    /// The seconds that each served job spent at the station.
    pub stay: Tally,
    /// The seconds that each job that reneged had waited.
    pub wait_reneged: Tally,
    /// Of the jobs served, the share that had to wait.
    pub share_delayed: f64,
    /// The mean number in line.
    pub mean_waiting: f64,
    /// The mean number at the station.
    pub mean_present: f64,
    /// The share of the servers' time on duty that they spent serving this class.
    pub utilisation: f64,
    /// The share of that time that this class blocked them.
    pub share_blocked: f64,
    /// The number that came.
    pub arrived: u64,
    /// The number that were served and have left.
    pub served: u64,
    /// The number that found the station full.
    pub dropped: u64,
    /// The number that would not join the line.
    pub balked: u64,
    /// The number that ran out of patience.
    pub reneged: u64,
    /// The number of services that were interrupted.
    pub interrupted: u64,
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> Statistic<B> for ClassStatistics {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        macro_rules! record {
            ($($field:ident)*) => {
                $(self.$field.record(&join(name, stringify!($field)), now, summary);)*
            };
        }
        record!(wait blocked stay wait_reneged share_delayed mean_waiting mean_present);
        record!(utilisation share_blocked arrived served dropped balked reneged interrupted);
    }
}

/// Seconds that jobs spent in each way. Summed over the jobs, each is the area under a count, so
/// no level need be kept for each class.
#[derive(Save, Clone, Copy, Debug, Default)]
pub(super) struct Spent {
    pub waiting: f64,
    pub serving: f64,
    pub blocked: f64,
    pub present: f64,
}

impl Spent {
    #[inline]
    pub fn add(&mut self, other: Self) {
        self.waiting += other.waiting;
        self.serving += other.serving;
        self.blocked += other.blocked;
        self.present += other.present;
    }

    pub fn subtract(&mut self, Self { waiting, serving, blocked, present }: Self) {
        self.add(Self {
            waiting: -waiting,
            serving: -serving,
            blocked: -blocked,
            present: -present,
        });
    }
}

/// What has been counted for one class.
#[derive(Save, Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    /// The waits and times blocked that were not zero. The many zeros are added when they are read.
    delays: Tally,
    blockages: Tally,
    pub stay: Tally,
    pub wait_reneged: Tally,
    pub arrived: u64,
    pub dropped: u64,
    pub balked: u64,
    pub interrupted: u64,
    /// By the jobs that have left, less what any job spent in the warm-up.
    pub spent: Spent,
}

impl Counts {
    #[inline]
    pub fn add_served(&mut self, spent: Spent) {
        if spent.waiting > 0.0 {
            self.delays.add(spent.waiting);
        }
        if spent.blocked > 0.0 {
            self.blockages.add(spent.blocked);
        }
        self.stay.add(spent.present);
        self.spent.add(spent);
    }

    #[inline]
    pub fn add_reneged(&mut self, waiting: f64) {
        self.wait_reneged.add(waiting);
        self.spent.add(Spent { waiting, present: waiting, ..Spent::default() });
    }

    pub fn wait(&self) -> Tally {
        self.delays.padded_with_zeros(self.stay.count())
    }

    pub fn blocked(&self) -> Tally {
        self.blockages.padded_with_zeros(self.stay.count())
    }

    pub fn share_delayed(&self) -> f64 {
        self.delays.count() as f64 / self.stay.count() as f64
    }

    /// For a run of so many `seconds`, in which the servers were `on_duty` for so many in all.
    pub fn figures(&self, seconds: f64, on_duty: f64) -> ClassStatistics {
        // Taking the warm-up away can leave a rounding error below zero.
        let share =
            |part: f64, whole: f64| if whole > 0.0 { part.max(0.0) / whole } else { f64::NAN };
        ClassStatistics {
            wait: self.wait(),
            blocked: self.blocked(),
            stay: self.stay,
            wait_reneged: self.wait_reneged,
            share_delayed: self.share_delayed(),
            mean_waiting: share(self.spent.waiting, seconds),
            mean_present: share(self.spent.present, seconds),
            utilisation: share(self.spent.serving, on_duty),
            share_blocked: share(self.spent.blocked, on_duty),
            arrived: self.arrived,
            served: self.stay.count(),
            dropped: self.dropped,
            balked: self.balked,
            reneged: self.wait_reneged.count(),
            interrupted: self.interrupted,
        }
    }
}

impl<'a> Sum<&'a Self> for Counts {
    fn sum<I: Iterator<Item = &'a Self>>(classes: I) -> Self {
        let mut total = Self::default();
        for class in classes {
            total.delays.merge(&class.delays);
            total.blockages.merge(&class.blockages);
            total.stay.merge(&class.stay);
            total.wait_reneged.merge(&class.wait_reneged);
            total.arrived += class.arrived;
            total.dropped += class.dropped;
            total.balked += class.balked;
            total.interrupted += class.interrupted;
            total.spent.add(class.spent);
        }
        total
    }
}

impl<B: TimeBase> Collector<B> for Counts {
    fn start(&mut self, _: TimeIn<B>) {}

    fn reset(&mut self, _: TimeIn<B>) {
        *self = Self::default();
    }
}
