//! The switch network of Zeigler's textbook, as Touraille's thesis uses it. Start here: it is
//! two small atomic models and one coupled model.
//!
//! ```text
//!                     ┌─ left ──► p1 ─┐
//! job ──► switch ─────┤               ├──► done
//!                     └─ right ─► p2 ─┘
//! ```
//!
//! Nothing happens until a job comes in from outside, from an input file or from
//! [`Simulation::schedule`].

use devs_core::prelude::*;
use std::collections::VecDeque;

/// Passes jobs on at once, alternately to the left and to the right.
#[derive(Model, Default)]
#[input(job: u32)]
#[output(left: u32, right: u32)]
pub struct Switch {
    /// A queue, because several jobs can arrive before the first has left.
    #[watch]
    waiting: VecDeque<u32>,
    #[watch]
    go_right: bool,
}

#[atomic(instantaneous)]
impl Switch {
    // How long the model stays as it is, unless an input comes first.
    fn time_advance(&self) -> Duration {
        if self.waiting.is_empty() { Duration::INFINITY } else { Duration::ZERO }
    }

    // When that time is up, the model first sends...
    fn output(&self, out: &mut impl SwitchOutbox) {
        if self.go_right {
            out.right(self.waiting[0]);
        } else {
            out.left(self.waiting[0]);
        }
    }

    // ...and then changes its state.
    fn internal(&mut self) {
        self.waiting.pop_front();
        self.go_right = !self.go_right;
    }

    // Each input port has a handler.
    #[on(job)]
    fn accept(&mut self, job: u32) {
        self.waiting.push_back(job);
    }
}

/// Works on one job at a time, in order of arrival.
#[derive(Model)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Processor {
    /// How long a job takes.
    #[parameter(default = Duration::from_secs(3))]
    service: Duration,
    /// The job in hand, then those that wait.
    #[watch]
    jobs: VecDeque<u32>,
    /// The work left on the job in hand, as of the last transition.
    #[initial(service)]
    left: Duration,
    completed: Count,
}

#[atomic]
impl Processor {
    fn time_advance(&self) -> Duration {
        if self.jobs.is_empty() { Duration::INFINITY } else { self.left }
    }

    fn output(&self, out: &mut impl ProcessorOutbox) {
        out.done(self.jobs[0]);
    }

    fn internal(&mut self) {
        self.jobs.pop_front();
        self.left = self.service;
        self.completed.increment();
    }

    #[on(job)]
    fn accept(&mut self, job: u32, cx: &mut Context) {
        // The time advance is asked for again after every transition, so an arrival must take
        // off the work that has been done meanwhile.
        if !self.jobs.is_empty() {
            self.left -= cx.elapsed();
        }
        self.jobs.push_back(job);
    }

    /// The jobs finished.
    #[statistic]
    fn completed(&self) -> u64 {
        self.completed.total()
    }

    /// The jobs not yet finished.
    #[statistic]
    fn backlog(&self) -> usize {
        self.jobs.len()
    }
}

coupled! {
    /// A switch that shares jobs between two processors.
    pub struct NetSwitch {
        parameters {
            /// How long a job takes.
            service: Duration = Duration::from_secs(3),
        }
        inputs {
            /// A job's number.
            job: u32,
        }
        outputs {
            /// The number of a finished job.
            done: u32,
        }
        components {
            switch: Switch,
            p1: Processor { service },
            p2: Processor { service },
        }
        couplings {
            self.job -> switch.job;
            switch.left -> p1.job;
            switch.right -> p2.job;
            p1.done -> self.done;
            p2.done -> self.done;
        }
        statistics {
            /// The jobs finished.
            completed: u64 = p1.completed + p2.completed,
            /// The jobs not yet finished.
            backlog: usize = p1.backlog + p2.backlog,
        }
    }
}
