//! A workshop with one repairman, after the example of that name in SimPy's manual.
//!
//! The machines are written by hand, and the repairman is a station.

use devs_core::{prelude::*, queueing::*, save::Save, timers::Timers};

const REPAIR: usize = 0;
const OTHER_JOB: usize = 1;

#[derive(Save, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    PartDone,
    Failure,
}

/// Makes parts without pause, until it fails.
#[derive(Model, Clone)]
#[input(repaired: Job)]
#[output(broken: Job)]
pub struct Machine {
    /// How long one part takes.
    #[parameter(default = Distribution::positive_normal(600.0, 120.0))]
    part: Distribution,
    /// How long it works before it fails.
    #[parameter(default = Distribution::exponential(Duration::from_mins(300)))]
    uptime: Distribution,
    timers: Timers<Event>,
    /// What was left of the part when the machine last stopped.
    left: Duration,
    /// Parts made.
    #[statistic]
    parts: Count,
}

#[atomic(handlers)]
impl Machine {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.left = self.part.duration(cx.rng());
        self.resume(cx)
    }

    #[on(repaired)]
    fn restart(&mut self, _: Job, cx: &mut Context) -> Duration {
        self.resume(cx)
    }

    fn planned(&mut self, out: &mut impl MachineOutbox, cx: &mut Context) -> Duration {
        let now = cx.now();
        if self.timers.take_due(now) == Some(Event::PartDone) {
            self.parts.increment();
            self.timers.set(Event::PartDone, now + self.part.duration(cx.rng()));
        } else if let Some(done) = self.timers.cancel(&Event::PartDone) {
            self.left = done - now;
            out.broken(Job::new(()).with_class(REPAIR));
        }
        self.timers.until_next(now)
    }

    fn resume(&mut self, cx: &mut Context) -> Duration {
        let now = cx.now();
        self.timers.set(Event::PartDone, now + self.left);
        self.timers.set(Event::Failure, now.saturating_add(self.uptime.duration(cx.rng())));
        self.timers.until_next(now)
    }
}

coupled! {
    /// The repairman does other jobs back to back, which a broken machine pre-empts.
    pub struct MachineShop {
        parameters {
            /// The number of machines.
            count: usize = 10,
            /// How long a repair takes.
            repair: Duration = Duration::from_mins(30),
        }
        components {
            machines: Vec<Machine> =
                (0..count).map(|_| Machine::construct(Default::default(), rng)).collect(),
            first_job: Arrivals { times: vec![Time::ZERO], class: OTHER_JOB },
            repairman: Station {
                service: [repair, Duration::from_mins(30)],
                order: Order::Priority,
                preemptive: true,
            },
            // A repair is numbered after its machine. The last way is for the other jobs.
            back: Router {
                ways: count + 1,
                route: by_job(move |job: &Job, _| match job.class {
                    REPAIR => job.id as usize,
                    _ => count,
                }),
            },
        }
        couplings {
            machines[i].broken -> repairman.job via |job| job.with_id(i as u64);
            first_job.job -> repairman.job;
            repairman.done -> back.job;
            back.to[k] -> machines[k].repaired if k < count;
            back.to[count] -> repairman.job;
        }
        statistics {
            /// Parts made by each machine, on average.
            parts: f64 =
                machines.iter().map(|one| one.parts.total() as f64).sum::<f64>() / count as f64,
            /// Interruptions of an other job.
            preemptions: u64 = repairman.interrupted,
            /// Other jobs finished.
            other_jobs: u64 = repairman.class[OTHER_JOB].served,
        }
    }
}
