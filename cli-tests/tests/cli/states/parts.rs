//! Collectors, timers, cell spaces, pools and continuous models, on super-dense time.

use devs_core::{
    cells::{Cell, Grid, Rule, Space, moore},
    pool::{Id, Link, Pool, Sent},
    prelude::*,
    timers::Timers,
};
use devs_ode::Solver;

use super::{assert_carries_on, has_all};

/// Has a collector of each kind. It greets its links on one timer, and leaves on another.
#[derive(Model)]
#[input(greeting: f64)]
#[output(hello: f64)]
struct Guest {
    #[parameter(default = Distribution::exponential(5.0))]
    pause: Distribution,
    #[parameter(default = Duration::from_secs(40))]
    stay: Duration,
    is_leaving: Timers<bool>,
    #[statistic]
    heard: Count,
    #[statistic]
    sizes: Tally,
    #[statistic]
    fitted: Histogram,
    #[statistic]
    #[initial(Histogram::new(0.0, 1.0, 4))]
    fixed: Histogram,
    #[statistic]
    latest: Level,
    #[statistic]
    last_size: f64,
}

#[atomic(handlers)]
impl Guest {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.is_leaving.set(true, cx.now() + self.stay);
        self.is_leaving.set(false, cx.now() + self.pause.duration(cx.rng()));
        self.is_leaving.until_next(cx.now())
    }

    #[on(greeting)]
    fn greeted(&mut self, size: f64, cx: &mut Context) -> Duration {
        self.heard.increment();
        self.sizes.add(size);
        self.fitted.add(size);
        self.fixed.add(size);
        self.latest.set(cx.now(), size);
        self.last_size = size;
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl GuestOutbox, cx: &mut Context) -> Duration {
        if self.is_leaving.take_due(cx.now()) == Some(true) {
            cx.leave();
        } else {
            out.hello(cx.rng().uniform());
            self.is_leaving.set(false, cx.now() + self.pause.duration(cx.rng()));
        }
        self.is_leaving.until_next(cx.now())
    }
}

/// Each cell counts on after a random delay, of which there are more than get a queue each.
#[derive(Model, Default)]
#[output(lap: ())]
struct Counting<const IS_INERTIAL: bool>;

impl<const IS_INERTIAL: bool> Rule for Counting<IS_INERTIAL> {
    type State = u8;
    const NEIGHBOURS: &[[i32; 2]] = moore();
    const INERTIAL: bool = IS_INERTIAL;

    fn grid(&self) -> Grid<u8> {
        Grid::bounded([3, 4], 0).wrap(1)
    }

    fn initial(&self, _: [usize; 2], rng: &mut Stream) -> u8 {
        rng.below(5)
    }

    fn next(&self, cell: &mut Cell<Self>) -> Option<(u8, Duration)> {
        let (state, is_idle) = (*cell.state(), cell.planned() == cell.state());
        is_idle.then(|| ((state + 1) % 5, Duration::from_secs(1 + cell.rng().below(12))))
    }

    fn output(&self, at: [usize; 2], &state: &u8, out: &mut Vec<CountingOutput<IS_INERTIAL>>) {
        out.extend((at[0] == 0 && state == 0).then_some(CountingOutput::Lap(())));
    }
}

/// Drains, and is topped up by each input and whenever it runs low.
#[derive(Model, Clone)]
#[input(pour: ())]
struct Tank {
    #[parameter(default = Solver::automatic())]
    solver: Solver,
    #[watch]
    #[initial(8.0)]
    level: f64,
    #[statistic]
    refills: Count,
}

#[atomic(continuous)]
impl Tank {
    #[derivative(level)]
    fn drain(&self) -> f64 {
        -0.2 * self.level
    }

    #[when(self.level <= 1.0)]
    fn refill(&mut self) {
        self.level = 8.0;
        self.refills.increment();
    }

    #[on(pour)]
    fn pour(&mut self, (): ()) {
        self.level += 0.5;
    }

    #[time_average]
    fn mean_level(&self) -> f64 {
        self.level
    }
}

coupled! {
    #[super_dense]
    struct Fair {
        components {
            transport: Space<Counting<false>>,
            inertial: Space<Counting<true>>,
            guests: Pool<Guest>,
            tank: Tank,
            stiff: Tank { solver: Solver::implicit().rtol(1e-6) },
        }
        couplings {
            transport.lap -> guests.create via |()| GuestParameters::default();
            guests.created -> guests.link via |id: Id| Link::TwoWay(id, Id(id.0.saturating_sub(1)));
            guests.hello -> guests.greeting via Sent::along_links;
            inertial.lap -> tank.pour;
            inertial.lap -> stiff.pour;
        }
    }
}

#[test]
fn collectors_timers_cells_pools_and_flows_carry_on() {
    assert_carries_on::<Fair>("parts", |now| {
        has_all(now, &["guests.links.current", "guests.removed", "guests.members.heard"])
            && has_all(now, &["inertial.changes", "tank.refills", "stiff.refills"])
    });
}
