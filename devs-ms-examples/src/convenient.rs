//! The two equivalent models of Table 4 in Goldstein et al.'s DesignDEVS paper.
//!
//! At each step both compute a costly `y` once, and send `y`, the last input `x` and the count `n`,
//! in that order. The handler style says just that. Strict Classic DEVS, where an event sends one
//! message and the output function changes nothing, needs four events and must set aside any input
//! that comes between them.

use devs_core::prelude::*;
use devs_core::{
    blocks::{Job, Source},
    save::Save,
};

use crate::comparer::Comparer;

/// Stands for a costly computation, which the paper leaves open.
fn call_me_once_per_count(n: i64, x: i64, y: i64) -> i64 {
    n + (x + y) / 2
}

/// Computes and sends in one handler.
#[derive(Model)]
#[input(a: i64)]
#[output(b: i64, c: i64, d: i64)]
pub struct Convenient {
    #[parameter(default = Duration::from_secs(1))]
    time_step: Duration,
    n: i64,
    #[initial(50)]
    x: i64,
    #[initial(10)]
    #[watch]
    y: i64,
}

#[atomic(handlers)]
impl Convenient {
    fn initialize(&mut self) -> Duration {
        self.time_step
    }

    #[on(a)]
    fn store(&mut self, x: i64, cx: &mut Context) -> Duration {
        self.x = x;
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl ConvenientOutbox) -> Duration {
        self.y = call_me_once_per_count(self.n, self.x, self.y);
        out.b(self.y);
        out.c(self.x);
        out.d(self.n);
        self.n += 1;
        self.time_step
    }
}

#[derive(Save, Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    #[default]
    Compute,
    SendY,
    SendX,
    SendN,
}

/// Does the same in four phases.
#[derive(Model)]
#[input(a: i64)]
#[output(b: i64, c: i64, d: i64)]
pub struct Conventional {
    #[parameter(default = Duration::from_secs(1))]
    time_step: Duration,
    #[initial(time_step)]
    delay: Duration,
    #[watch]
    phase: Phase,
    deferred_x: Option<i64>,
    n: i64,
    #[initial(50)]
    x: i64,
    #[initial(10)]
    #[watch]
    y: i64,
}

#[atomic]
impl Conventional {
    fn time_advance(&self) -> Duration {
        self.delay
    }

    #[on(a)]
    fn store(&mut self, x: i64, cx: &mut Context) {
        if self.phase == Phase::Compute {
            self.x = x;
        } else {
            self.deferred_x = Some(x);
        }
        self.delay -= cx.elapsed();
    }

    fn output(&self, out: &mut impl ConventionalOutbox) {
        match self.phase {
            Phase::Compute => {}
            Phase::SendY => out.b(self.y),
            Phase::SendX => out.c(self.x),
            Phase::SendN => out.d(self.n),
        }
    }

    fn internal(&mut self) {
        (self.phase, self.delay) = match self.phase {
            Phase::Compute => {
                self.y = call_me_once_per_count(self.n, self.x, self.y);
                (Phase::SendY, Duration::ZERO)
            }
            Phase::SendY => (Phase::SendX, Duration::ZERO),
            Phase::SendX => (Phase::SendN, Duration::ZERO),
            Phase::SendN => {
                self.n += 1;
                self.x = self.deferred_x.take().unwrap_or(self.x);
                (Phase::Compute, self.time_step)
            }
        };
    }
}

fn input(job: Job) -> i64 {
    (job.id * 37 % 100) as i64
}

coupled! {
    /// Gives the same random inputs to a handler-style model and its textbook twin.
    pub struct Twins {
        outputs { b: i64, c: i64, d: i64 }
        components {
            source: Source { interval: Distribution::exponential(2.0) },
            convenient: Convenient,
            conventional: Conventional,
            comparer: Comparer<(char, i64)>,
        }
        couplings {
            source.job -> convenient.a via input;
            source.job -> conventional.a via input;
            convenient.b -> self.b;
            convenient.c -> self.c;
            convenient.d -> self.d;
            convenient.b -> comparer.left via |y| ('b', y);
            convenient.c -> comparer.left via |x| ('c', x);
            convenient.d -> comparer.left via |n| ('d', n);
            conventional.b -> comparer.right via |y| ('b', y);
            conventional.c -> comparer.right via |x| ('c', x);
            conventional.d -> comparer.right via |n| ('d', n);
        }
        statistics {
            /// Outputs that both models sent.
            same: u64 = comparer.same,
            /// Outputs on which they differed.
            different: u64 = comparer.different,
        }
    }
}
