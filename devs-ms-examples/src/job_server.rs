//! The server with a queue from section 2.3 of Nutaro's paper on a new modelling interface, in the
//! textbook style and in the update style.
//!
//! A job is the super-dense time that it needs. When one ends, the server says how many are left.

use std::collections::VecDeque;

use devs_core::prelude::*;

use crate::comparer::Comparer;

/// The textbook form, which the paper's Tables 1 and 2 follow.
#[derive(Model, Default)]
#[input(job: DenseDuration)]
#[output(left: usize)]
pub struct TextbookServer {
    /// The time that each job still needs.
    #[watch]
    pub queue: VecDeque<DenseDuration>,
    /// The `e` of the tables: how long the last state had lasted when it ended. Before the run, how
    /// long the first one has lasted already.
    #[watch]
    pub elapsed: DenseDuration,
}

#[atomic]
impl TextbookServer {
    fn initial_elapsed(&self) -> Duration {
        self.elapsed.real()
    }

    pub fn time_advance(&self) -> DenseDuration {
        self.queue.front().copied().unwrap_or(DenseDuration::INFINITY)
    }

    fn output(&self, out: &mut impl TextbookServerOutbox) {
        out.left(self.queue.len() - 1);
    }

    fn internal(&mut self, cx: &mut Context) {
        self.elapsed = cx.dense_elapsed();
        self.queue.pop_front();
    }

    fn external(&mut self, inbox: &TextbookServerInbox, cx: &mut Context) {
        self.elapsed = cx.dense_elapsed();
        if let Some(front) = self.queue.front_mut() {
            *front -= self.elapsed;
        }
        self.queue.extend(&inbox.job);
    }

    fn confluent(&mut self, inbox: &TextbookServerInbox, cx: &mut Context) {
        self.internal(cx);
        self.queue.extend(&inbox.job);
    }
}

/// The update form: one method finishes a job, reports it and takes new ones.
#[derive(Model, Default)]
#[input(job: DenseDuration)]
#[output(left: usize)]
pub struct UpdateServer {
    /// When each job will end, which is known on arrival since none can overtake.
    #[watch]
    ends: VecDeque<DenseTime>,
}

#[atomic(update)]
impl UpdateServer {
    fn update(
        &mut self,
        inbox: &UpdateServerInbox,
        out: &mut impl UpdateServerOutbox,
        cx: &mut Context,
    ) -> DenseTime {
        let now = cx.instant();
        if self.ends.pop_front_if(|end| *end == now).is_some() {
            out.left(self.ends.len());
        }
        for &job in &inbox.job {
            let start = self.ends.back().copied().unwrap_or(now);
            // Time must advance, so even a job of no length takes one instant.
            self.ends.push_back(start + job.max(DenseDuration::STEP));
        }
        self.ends.front().copied().unwrap_or(DenseTime::INFINITY)
    }
}

/// Sends the two jobs of Table 1, at (1, 0) and (1, 10), and then one of random length each second.
#[derive(Model, Default)]
#[output(job: DenseDuration)]
pub struct Client {}

const SECOND: Duration = Duration::from_secs(1);
const FIRST: DenseTime = DenseTime::new(Time::from_secs(1), 0);
const NEXT: DenseTime = DenseTime::new(Time::from_secs(1), 10);

#[atomic(update)]
impl Client {
    fn initialize(&mut self) -> DenseTime {
        FIRST
    }

    fn update(&mut self, out: &mut impl ClientOutbox, cx: &mut Context) -> DenseTime {
        let now = cx.instant();
        out.job(match now {
            _ if now == FIRST => DenseDuration::STEP,
            _ if now == NEXT => SECOND.into(),
            _ => Duration::from_secs_f64(cx.rng().exponential(0.8)).into(),
        });
        if now == FIRST { NEXT } else { now + SECOND }
    }
}

coupled! {
    /// Gives the same jobs to a textbook and an update-style server, on super-dense time.
    #[super_dense]
    pub struct JobServers {
        outputs { textbook: usize, update: usize }
        components {
            client: Client,
            textbook: TextbookServer,
            update: UpdateServer,
            comparer: Comparer<usize>,
        }
        couplings {
            client.job -> textbook.job;
            client.job -> update.job;
            textbook.left -> self.textbook;
            textbook.left -> comparer.left;
            update.left -> self.update;
            update.left -> comparer.right;
        }
        statistics {
            /// Outputs that both servers sent, at the same real time.
            same: u64 = comparer.same,
            /// Outputs on which they differed.
            different: u64 = comparer.different,
        }
    }
}
