//! Random networks, in which each job carries its route and times. None may be lost or doubled.

use devs_core::{Error, ErrorKind};

use super::*;

#[derive(Message, Clone, Copy, Debug)]
pub struct Call {
    pub station: usize,
    pub work: Duration,
    pub patience: Duration,
}

/// The calls that a job has yet to make, the next one first.
type Route = Vec<Call>;

pub struct Network {
    pub stations: Vec<StationParameters<Route>>,
    /// In order of creation.
    pub jobs: Vec<Job<Route>>,
}

/// What became of each job and when, and the error that ended the run, if any.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub fates: Vec<Option<(&'static str, Time)>>,
    pub error: Option<Error>,
}

impl Network {
    /// Stations with default parameters, and jobs whose times are multiples of `grain`.
    pub fn plain(rng: &mut Stream, jobs: u64, grain: Duration) -> Self {
        let (count, mut now) = (1 + rng.below(5), Time::ZERO);
        let (gap, has_feedback) = (rng.between(1.0, 4.0), rng.chance(0.5));
        let time = |rng: &mut Stream, mean: f64| {
            Duration::from_secs_f64(rng.exponential(mean)).round_to(grain, Rounding::HalfUp)
        };
        let job = |id| {
            let call = |station| Call { station, work: time(rng, 2.0), patience: time(rng, 6.0) };
            let mut route = Vec::from_iter((0..count).map(call));
            route.retain(|call| call.station == id as usize % count || rng.chance(0.6));
            if has_feedback && rng.chance(0.2) {
                route.push(Call { station: rng.below(count), ..route[0] });
            }
            now += time(rng, gap);
            let mut job = Job::new(route).with_id(id).with_class(rng.below(3));
            job.created = now;
            job
        };
        let station = StationParameters {
            service: by_job(|job: &Job<Route>, _| job.data[0].work).into(),
            blocking: Some(true),
            ..Default::default()
        };
        Self { jobs: (0..jobs).map(job).collect(), stations: vec![station; count] }
    }

    pub fn own_patience() -> PerJob<Route> {
        by_job(|job: &Job<Route>, _| job.data[0].patience).into()
    }

    /// Any mix of features that is allowed.
    fn wild(rng: &mut Stream, grain: Duration) -> Self {
        let mut network = Self::plain(rng, 60, grain);
        for station in &mut network.stations {
            station.capacity = rng.chance(0.7).then(|| 1 + rng.below(5));
            station.servers = (1 + rng.below(3)).into();
            if rng.chance(0.4) {
                let shifts = [rng.below(3), 1 + rng.below(3), rng.below(4)];
                station.servers = Schedule::every(Duration::from_secs(2 + rng.below(5)), shifts);
            }
            station.blocking = Some(rng.chance(0.8));
            station.sharing = rng.chance(0.15);
            if station.sharing {
                continue;
            }
            let orders =
                [Order::FirstIn, Order::Random, Order::LastIn, Order::Priority, Order::Smallest];
            let order = rng.below(orders.len());
            (station.order, station.preemptive) =
                (orders[order].clone(), order > 1 && rng.chance(0.5));
            let changes = [ShiftChange::Overtime, ShiftChange::NewTeam, ShiftChange::Preempt];
            station.shift_change = changes[rng.below(3)];
            // A long job that restarts at each shift would never end.
            if station.shift_change != ShiftChange::Preempt && rng.chance(0.5) {
                station.resumption = Resumption::Restart;
            } else if rng.chance(0.4) {
                station.uptime = Some(Distribution::empirical([1.0, 4.0, 9.0]));
                station.repair = Some(Distribution::empirical([0.0, 2.0]));
                station.fails_when_idle = rng.chance(0.5);
            }
            station.patience = rng.chance(0.3).then(Self::own_patience);
            station.balk_at = rng.chance(0.2).then(|| 2.into());
        }
        network
    }
}

fn next_call(mut job: Job<Route>) -> Job<Route> {
    job.data.remove(0);
    job
}

under_each_formalism! {
    model {
        pub struct Net {
            parameters { designs: Vec<StationParameters<Route>> }
            constants { count: usize = designs.len() }
            inputs { job: Job<Route> }
            outputs {
                done: Job<Route>,
                dropped: Job<Route>,
                balked: Job<Route>,
                reneged: Job<Route>,
            }
            components {
                stations: Vec<Station<Route>> =
                    designs.iter().map(|design| Station::construct(design.clone(), rng)).collect(),
                router: Router<Route> {
                    ways: count + 1,
                    route: by_job(move |job: &Job<Route>, _| {
                        job.data.first().map_or(count, |call| call.station)
                    }),
                },
            }
            couplings {
                self.job -> router.job;
                router.to[k] -> stations[k].job if k < count;
                router.to[count] -> stations[*].release;
                router.to[count] -> self.done;
                stations[*].done -> router.job via next_call;
                stations[i].taken -> stations[j].release for j in 0..count if j != i;
                stations[*].dropped -> self.dropped;
                stations[*].balked -> self.balked;
                stations[*].reneged -> self.reneged;
            }
            statistics {
                /// Jobs that came to a station, less those that it says have left.
                inside: u64 = stations
                    .iter()
                    .map(|one| one.arrived - one.served - one.dropped - one.balked - one.reneged)
                    .sum(),
                /// How far the stations are from Little's law, in seconds.
                imbalance: f64 = stations.iter().map(|one| {
                    let waited = one.wait.total() + one.wait_reneged.total();
                    (one.mean_waiting * cx.now().as_secs_f64() - waited).abs()
                }).sum(),
            }
        }
    }
    tests {
        pub fn run(network: &Network) -> Outcome {
            let parameters = NetParameters { designs: network.stations.clone() };
            let net = Net::construct(parameters, &mut Stream::new(0, 0));
            let mut sim = Simulation::new(net).unwrap();
            for job in &network.jobs {
                sim.schedule(job.created, NetInput::Job(job.clone())).unwrap();
            }
            let mut fates = vec![None; network.jobs.len()];
            let end = network.jobs.last().unwrap().created + Duration::from_secs(1500);
            let result = sim.run_until_with(end, |time, output| {
                let (fate, job) = match output {
                    NetOutput::Done(job) => ("done", job),
                    NetOutput::Dropped(job) => ("dropped", job),
                    NetOutput::Balked(job) => ("balked", job),
                    NetOutput::Reneged(job) => ("reneged", job),
                };
                assert_eq!(fates[job.id as usize].replace((fate, time)), None, "job {}", job.id);
            });
            if result.is_ok() {
                let statistics = sim.statistics().unwrap();
                assert!(statistics.inside == 0 && statistics.imbalance < 1e-6, "{statistics:?}");
            }
            Outcome { fates, error: result.err() }
        }

        /// A deadlock that went unreported would leave jobs with no fate.
        #[test]
        fn each_job_leaves_once_unless_a_deadlock_is_reported() {
            let mut deadlocks = 0;
            for seed in 0..200 {
                // Whole seconds make ties of every kind.
                let network = Network::wild(&mut Stream::new(seed, 0), Duration::from_secs(1));
                match run(&network) {
                    Outcome { fates, error: None } => assert!(!fates.contains(&None), "{seed}"),
                    Outcome { error: Some(error), .. } => {
                        assert_eq!(error.kind(), ErrorKind::Deadlock, "{seed}: {error}");
                        deadlocks += 1;
                    }
                }
            }
            assert!((10..100).contains(&deadlocks), "{deadlocks}");
        }
    }
}

pub use classic::run;

#[test]
fn the_formalisms_agree_where_jobs_do_not_tie() {
    for seed in 0..60 {
        let network = Network::wild(&mut Stream::new(seed, 1), Duration::from_nanos(1));
        let [classic, parallel, super_dense] = [run, parallel::run, super_dense::run]
            .map(|run| run(&network))
            .map(|Outcome { fates, error }| (fates, error.map(|error| error.time())));
        assert!(classic == parallel && parallel == super_dense, "{seed}");
    }
}
