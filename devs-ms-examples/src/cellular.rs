//! Mobile calls on a ring of cells. Each call is a member of a pool.

use devs_core::{
    pool::{Id, New, Pool, Sent},
    prelude::*,
};

/// Call attempts, each in a cell chosen at random.
#[derive(Model)]
#[output(attempt: usize)]
pub struct Callers {
    #[parameter]
    cells: usize,
    #[parameter]
    gap: Duration,
}

#[atomic(handlers)]
impl Callers {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        cx.rng().exponential(self.gap)
    }

    fn planned(&mut self, out: &mut impl CallersOutbox, cx: &mut Context) -> Duration {
        out.attempt(cx.rng().below(self.cells));
        cx.rng().exponential(self.gap)
    }
}

/// One call, which wanders from cell to cell until it ends.
#[derive(Model)]
#[output(handover: (usize, usize), hang_up: usize)]
pub struct Call {
    #[parameter]
    #[watch]
    cell: usize,
    #[parameter]
    cells: usize,
    #[parameter]
    length: Duration,
    #[parameter]
    dwell: Duration,
    end: Time,
    #[statistic]
    handovers: Count,
}

#[atomic(handlers)]
impl Call {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.end = cx.now() + cx.rng().exponential(self.length);
        self.next_event(cx)
    }

    fn planned(&mut self, out: &mut impl CallOutbox, cx: &mut Context) -> Duration {
        if cx.now() == self.end {
            out.hang_up(self.cell);
            cx.leave();
            return Duration::INFINITY;
        }
        let step = if cx.rng().chance(0.5) { 1 } else { self.cells - 1 };
        let next = (self.cell + step) % self.cells;
        out.handover((self.cell, next));
        self.cell = next;
        self.handovers.increment();
        self.next_event(cx)
    }

    fn next_event(&self, cx: &mut Context) -> Duration {
        cx.rng().exponential(self.dwell).min(self.end - cx.now())
    }
}

/// The channels of all the cells. It admits a call to a cell with room, and drops one that moves to a
/// cell without.
#[derive(Model)]
#[input(attempt: usize, handover: Sent<(usize, usize)>, hang_up: usize)]
#[output(admit: usize, drop: Id)]
pub struct Network {
    #[parameter]
    cells: usize,
    #[parameter]
    channels: u32,
    #[initial(vec![channels; cells])]
    free: Vec<u32>,
    #[statistic]
    attempts: Count,
    #[statistic]
    blocked: Count,
    #[statistic]
    dropped: Count,
}

#[atomic(handlers)]
impl Network {
    #[on(attempt)]
    fn attempt(&mut self, cell: usize, out: &mut impl NetworkOutbox) -> Duration {
        self.attempts.increment();
        if self.seize(cell) {
            out.admit(cell);
        } else {
            self.blocked.increment();
        }
        Duration::INFINITY
    }

    #[on(handover)]
    fn handover(&mut self, call: Sent<(usize, usize)>, out: &mut impl NetworkOutbox) -> Duration {
        let (from, to) = call.message;
        self.free[from] += 1;
        if !self.seize(to) {
            self.dropped.increment();
            out.drop(call.by);
        }
        Duration::INFINITY
    }

    #[on(hang_up)]
    fn hang_up(&mut self, cell: usize) -> Duration {
        self.free[cell] += 1;
        Duration::INFINITY
    }

    fn seize(&mut self, cell: usize) -> bool {
        let has_room = self.free[cell] > 0;
        self.free[cell] -= u32::from(has_room);
        has_room
    }
}

coupled! {
    /// Calls that are blocked if their cell is full, and dropped if they move to one that is.
    pub struct Cellular {
        parameters {
            /// The number of cells in the ring.
            cells: usize = 7,
            /// The channels of each cell.
            channels: u32 = 10,
            /// The mean time between two attempts.
            gap: Duration = Duration::from_millis(2500),
            /// The mean length of a call.
            length: Duration = Duration::from_secs(120),
            /// The mean time until a call moves to a neighbouring cell.
            dwell: Duration = Duration::from_secs(60),
        }
        components {
            callers: Callers { cells, gap },
            network: Network { cells, channels },
            calls: Pool<Call>,
        }
        couplings {
            callers.attempt -> network.attempt;
            network.admit -> calls.create via |cell| New(CallParameters { cell, cells, length, dwell });
            network.drop -> calls.remove;
            calls.handover -> network.handover;
            calls.hang_up -> network.hang_up via Sent::message;
        }
        statistics {
            /// The share of the attempts that found their cell full.
            blocked: f64 = network.blocked.total() as f64 / network.attempts.total() as f64,
            /// The share of the attempts that were cut off at a handover.
            dropped: f64 = network.dropped.total() as f64 / network.attempts.total() as f64,
            /// The mean number of calls in progress.
            in_progress: f64 = calls.population.mean(cx.now()),
            /// The handovers that a call tries, on average.
            handovers: f64 = calls.members.total("handovers") / calls.created.total() as f64,
        }
    }
}
