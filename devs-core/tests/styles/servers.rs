//! One server in three styles, against Lindley's recursion for when each job leaves.

use std::collections::VecDeque;

use devs_core::prelude::*;

#[derive(Model, Default)]
#[input(job: Duration)]
#[output(done: ())]
pub struct Textbook {
    work: VecDeque<Duration>,
}

#[atomic]
impl Textbook {
    fn time_advance(&self) -> Duration {
        self.work.front().copied().unwrap_or(Duration::INFINITY)
    }

    fn output(&self, out: &mut impl TextbookOutbox) {
        out.done(());
    }

    fn internal(&mut self) {
        self.work.pop_front();
    }

    #[on(job)]
    fn arrive(&mut self, job: Duration, cx: &mut Context) {
        if let Some(first) = self.work.front_mut() {
            *first -= cx.elapsed();
        }
        self.work.push_back(job);
    }
}

#[derive(Model, Default)]
#[input(job: Duration)]
#[output(done: ())]
pub struct Handlers {
    waiting: VecDeque<Duration>,
}

#[atomic(handlers)]
impl Handlers {
    fn unplanned(&mut self, inbox: &HandlersInbox, cx: &mut Context) -> Duration {
        self.waiting.extend(&inbox.job);
        if cx.remaining().is_finite() { cx.remaining() } else { self.start() }
    }

    fn planned(&mut self, out: &mut impl HandlersOutbox) -> Duration {
        out.done(());
        self.start()
    }

    fn start(&mut self) -> Duration {
        self.waiting.pop_front().unwrap_or(Duration::INFINITY)
    }
}

#[derive(Model, Default)]
#[input(job: Duration)]
#[output(done: ())]
pub struct Update {
    ends: VecDeque<Time>,
}

#[atomic(update)]
impl Update {
    fn update(
        &mut self,
        inbox: &UpdateInbox,
        out: &mut impl UpdateOutbox,
        cx: &mut Context,
    ) -> DenseTime {
        for &job in &inbox.job {
            self.ends.push_back(self.ends.back().copied().unwrap_or(cx.now()) + job);
        }
        while self.ends.pop_front_if(|end| *end == cx.now()).is_some() {
            out.done(());
        }
        self.ends.front().map_or(DenseTime::INFINITY, |&end| end.into())
    }
}

/// Arrivals and lengths in few whole seconds, so that ties and empty jobs are common.
fn jobs(seed: u64) -> Vec<(Time, Duration)> {
    let (mut rng, mut now) = (Stream::new(seed, 0), Time::ZERO);
    let job = |_| {
        now += Duration::from_secs(rng.below(4));
        (now, Duration::from_secs(rng.below(3)))
    };
    (0..30).map(job).collect()
}

fn departures(jobs: &[(Time, Duration)]) -> Vec<Time> {
    let leave = |free: &mut Time, &(arrival, length): &(Time, Duration)| {
        *free = arrival.max(*free) + length;
        Some(*free)
    };
    jobs.iter().scan(Time::ZERO, leave).collect()
}

macro_rules! check {
    ($($name:ident: $(#[$formalism:ident])? $server:ident;)*) => {$(
        #[test]
        fn $name() {
            coupled! {
                $(#[$formalism])?
                pub struct Shop {
                    inputs { job: Duration }
                    outputs { done: () }
                    components { server: $server }
                    couplings {
                        self.job -> server.job;
                        server.done -> self.done;
                    }
                }
            }

            for jobs in (0..100).map(jobs) {
                let mut simulation = Simulation::new(Shop { server: $server::default() }).unwrap();
                for &(arrival, length) in &jobs {
                    simulation.schedule(arrival, ShopInput::Job(length)).unwrap();
                }
                let mut left = Vec::new();
                simulation.run_until_with(Time::INFINITY, |time, _| left.push(time)).unwrap();
                assert_eq!(left, departures(&jobs));
            }
        }
    )*};
}

check! {
    textbook_under_classic: Textbook;
    textbook_under_parallel: #[parallel] Textbook;
    textbook_on_super_dense_time: #[super_dense] Textbook;
    handlers_under_classic: Handlers;
    handlers_under_parallel: #[parallel] Handlers;
    handlers_on_super_dense_time: #[super_dense] Handlers;
    update_on_super_dense_time: #[super_dense] Update;
}
