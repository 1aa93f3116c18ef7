//! Runs that are saved and restored again and again, at random moments, end as unbroken ones do.

use devs_core::{
    PortValue, blocks,
    cells::{Cell, Grid, Rule, Space, moore},
    prelude::*,
    queueing::*,
    save::Saving,
};

use super::{constructed, saved};

const END: Time = Time::from_secs(60);

/// All that a finished run shows.
fn outcome<M: Model>(mut sim: Simulation<M>, outputs: Vec<String>) -> (u64, Vec<String>, String) {
    sim.finish().unwrap();
    (sim.events(), outputs, format!("{:?}", sim.inner_summary(&|_| true).unwrap()))
}

/// Pauses at random times and after single steps, which may lie within an instant. Each run has a
/// warm-up, and `input`s that wait from the start.
fn check<M: Model<Base = Nanos> + Construct>(seeds: u64, input: fn(u8) -> M::Input) {
    for seed in 0..seeds {
        let run = |is_broken: bool| {
            let (mut rng, mut outputs) = (Stream::new(seed, 1), Vec::new());
            let mut sim = Simulation::builder(constructed::<M>()).seed(seed).build().unwrap();
            for _ in 0..20 {
                sim.schedule(Time::from_secs(rng.below(60)), input(rng.below(64))).unwrap();
            }
            let mut keep = |time, output: M::Output| {
                outputs.push(format!("{time} {}", std::fmt::from_fn(|f| output.show(f))));
            };
            for pause in 0..40 {
                if is_broken {
                    sim = Simulation::restore(constructed(), &saved(&mut sim)).unwrap();
                }
                if pause == 10 {
                    sim.end_warm_up().unwrap();
                }
                let later = sim.now() + Duration::from_millis(500 * rng.below(4));
                sim.run_until_with(later, &mut keep).unwrap();
                for _ in 0..rng.below(5) {
                    sim.step_with(&mut keep).unwrap();
                }
            }
            sim.run_until_with(END, &mut keep).unwrap();
            outcome(sim, outputs)
        };
        let unbroken = run(false);
        assert!(unbroken.1.len() > 10, "seed {seed} hardly ran");
        assert_eq!(run(true), unbroken, "seed {seed}");
    }
}

/// Answers from its handler, and has a plan of its own meanwhile.
#[derive(Model, Default)]
#[input(job: blocks::Job)]
#[output(job: blocks::Job)]
struct Echo {
    #[statistic]
    beats: Count,
}

#[atomic(handlers)]
impl Echo {
    #[on(job)]
    fn take(&mut self, job: blocks::Job, out: &mut impl EchoOutbox, cx: &mut Context) -> Duration {
        out.job(job);
        cx.remaining().min(Duration::from_secs(1))
    }

    fn planned(&mut self) -> Duration {
        self.beats.increment();
        Duration::INFINITY
    }
}

const SECOND: Duration = Duration::from_secs(1);

macro_rules! every_block {
    ($($test:ident: $(#[$formalism:meta])? $name:ident, $input:ident;)*) => {$(
        coupled! {
            $(#[$formalism])?
            pub struct $name {
                inputs { rush: Job }
                outputs { left: blocks::Job }
                components {
                    door: Arrivals { rate: Schedule::every(SECOND * 7, [1.0, 3.0]), mix: vec![1.0, 2.0] },
                    gate: Gate { open: Schedule::every(SECOND * 2, [true, true, false]) },
                    fork: Router { ways: 2, route: Route::Random },
                    mill: Station {
                        service: by_job(|job: &Job, rng| rng.exponential(0.3 + job.class as f64 * 0.2)),
                        servers: Schedule::every(SECOND * 5, [1, 2]),
                        order: Order::Priority,
                        preemptive: true,
                        patience: Distribution::exponential(4.0),
                        uptime: Distribution::exponential(6.0),
                        repair: SECOND,
                    },
                    oven: Station { service: SECOND, capacity: 1 },
                    tools: Resource { units: 2 },
                    bench: Station { sharing: true },
                    packer: Batch { size: 3, timeout: SECOND * 2 },
                    opener: Split,
                    store: Stock { initial: 3.0 },
                    exit: Exit,
                    source: blocks::Source,
                    queue: blocks::Queue { servers: 2 },
                    router: blocks::Router,
                    delay: blocks::Delay,
                    echo: Echo,
                    watch: blocks::Transducer,
                }
                couplings {
                    self.rush -> store.draw;
                    door.job -> gate.job;
                    gate.done -> fork.job;
                    fork.to[0] -> mill.job;
                    mill.done -> oven.job;
                    oven.taken -> mill.release;
                    oven.done -> exit.job;
                    oven.done -> self.left;
                    fork.to[1] -> tools.seize[0];
                    tools.seized[0] -> bench.job;
                    bench.done -> tools.release[0];
                    tools.released[0] -> packer.job;
                    packer.lot -> opener.lot;
                    opener.job -> store.fill;
                    store.drawn -> self.left;
                    source.job -> queue.job;
                    source.job -> watch.arrived;
                    queue.done -> router.job;
                    router.to[0] -> delay.job;
                    router.to[1] -> echo.job;
                    delay.done -> echo.job;
                    echo.job -> watch.done;
                    echo.job -> self.left;
                }
            }
        }

        #[test]
        fn $test() {
            check::<$name>(6, |_| $input::Rush(Job::new(())));
        }
    )*};
}

every_block! {
    every_block_under_classic_devs: Works, WorksInput;
    every_block_on_super_dense_time: #[super_dense] DenseWorks, DenseWorksInput;
}

/// Cells that draw, remember, take inputs, send, and wait for many different delays.
#[derive(Model, Default)]
#[input(poke: u8)]
#[output(note: (usize, u8))]
pub struct Restless<const IS_INERTIAL: bool> {}

impl<const IS_INERTIAL: bool> Rule<2, u32> for Restless<IS_INERTIAL> {
    type State = u8;
    const NEIGHBOURS: &[[i32; 2]] = moore();
    const INERTIAL: bool = IS_INERTIAL;
    const MEMORY_SAVING: Saving<u32> = Saving::OF_SAVE;

    fn grid(&self) -> Grid<u8> {
        Grid::bounded([4, 5], 1).wrap(1)
    }

    fn initial(&self, _: [usize; 2], rng: &mut Stream) -> u8 {
        rng.below(3)
    }

    fn next(&self, cell: &mut Cell<Self, 2, u32>) -> Option<(u8, Duration)> {
        *cell.memory() += 1 + cell.inputs().len() as u32;
        let state = (cell.count(|&state| state == 1) as u32 + *cell.memory()) % 3;
        if cell.position() == [0, 0] {
            cell.send(RestlessOutput::Note((99, state as u8)));
        }
        let is_active = cell.rng().chance(0.2) || !cell.inputs().is_empty();
        is_active.then(|| (state as u8, Duration::from_millis(250 * (1 + cell.rng().below(12)))))
    }

    fn receivers(&self, &RestlessInput::Poke(at): &Self::Input, cells: &mut Vec<[usize; 2]>) {
        cells.push([usize::from(at % 4), usize::from(at % 5)]);
    }

    fn output(&self, [row, column]: [usize; 2], &state: &u8, out: &mut Vec<Self::Output>) {
        out.push(RestlessOutput::Note((row * 5 + column, state)));
    }
}

coupled! {
    #[parallel]
    struct Spaces {
        inputs { poke: u8 }
        outputs { note: (usize, u8) }
        components { slow: Space<Restless<true>, 2, u32>, queued: Space<Restless<false>, 2, u32> }
        couplings {
            self.poke -> slow.poke;
            self.poke -> queued.poke;
            slow.note -> self.note;
            queued.note -> self.note;
        }
    }
}

#[test]
fn cell_spaces_under_parallel_devs() {
    check::<Spaces>(10, SpacesInput::Poke);
}

#[test]
fn a_cell_space_under_classic_devs() {
    check::<Space<Restless<false>, 2, u32>>(10, RestlessInput::Poke);
}

#[derive(Model, Default)]
struct Quitter {}

#[atomic]
impl Quitter {
    fn init(&mut self, cx: &mut Context) {
        cx.stop();
    }

    fn time_advance(&self) -> Duration {
        SECOND
    }

    fn internal(&mut self) {}
}

#[test]
fn a_request_to_stop_is_served_once() {
    let mut sim = Simulation::builder(Quitter {}).start(Time::from_secs(5)).build().unwrap();
    for (stop, now) in [(Stop::Requested, Time::from_secs(5)), (Stop::EndTime, END)] {
        sim = Simulation::restore(Quitter {}, &saved(&mut sim)).unwrap();
        assert_eq!((sim.run_until(END).unwrap(), sim.now()), (stop, now));
    }
    assert_eq!(sim.events(), 54);
}
