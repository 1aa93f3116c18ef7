//! Births and deaths in a pool against plain events, and the memory of a pool that grows and shrinks.
//!
//! Given `plain`, `member` or `life`, a size and a count, it does only that work, so that its
//! instructions can be counted.
//! This is a program of its own because its allocator counts.

use std::{env, hint::black_box};

use benches::harness::Spread;
use cpu_time::ThreadTime;
use devs_core::{
    pool::{Pool, PoolInput, To},
    prelude::*,
};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const ROUNDS: usize = 5;
const COUNT: u64 = 3_000_000;
const LIFE: Duration = Duration::from_secs(1);

/// Lives for an exponential time, and then asks for a successor. A cull takes all but one in a thousand.
#[derive(Model, Default)]
#[input(#[optional] cull: ())]
#[output(heir: ())]
struct Mortal;

#[atomic(handlers)]
impl Mortal {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        cx.rng().exponential(LIFE)
    }

    fn planned(&mut self, out: &mut impl MortalOutbox, cx: &mut Context) -> Duration {
        out.heir(());
        cx.leave();
        Duration::INFINITY
    }

    #[on(cull)]
    fn cull(&mut self, (): (), cx: &mut Context) -> Duration {
        if !cx.id().0.is_multiple_of(1000) {
            cx.leave();
        }
        cx.remaining()
    }
}

/// Has an event wherever a [`Mortal`] would be replaced.
#[derive(Model, Default, Clone)]
struct Immortal;

#[atomic(handlers)]
impl Immortal {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        cx.rng().exponential(LIFE)
    }

    fn planned(&mut self, cx: &mut Context) -> Duration {
        cx.rng().exponential(LIFE)
    }
}

coupled! {
    struct Changing {
        components { members: Pool<Mortal> }
        couplings { members.heir -> members.create via |_| (); }
    }
}

coupled! {
    struct Lasting {
        components { members: Pool<Immortal> }
    }
}

coupled! {
    struct Fixed {
        components {
            #[permit(unconnected)]
            members: Vec<Immortal>,
        }
    }
}

fn pool_of<M: devs_core::pool::Member<Parameters = ()>>(size: usize) -> Pool<M> {
    std::iter::repeat_n((), size).collect()
}

/// The seconds of processor time for each of about `count` lives or events.
fn time_each<M: Model<Base = Nanos>>(model: M, size: usize, count: u64) -> f64 {
    let mut sim = Simulation::new(model).expect("the model is sound");
    let began = ThreadTime::now();
    sim.run_until(Time::from_secs_f64(count as f64 / size as f64)).expect("the run succeeds");
    black_box(&sim);
    began.elapsed().as_secs_f64() / count as f64
}

fn run(work: &str, size: usize, count: u64) -> f64 {
    match work {
        "plain" => time_each(Fixed { members: vec![Immortal; size] }, size, count),
        "member" => time_each(Lasting { members: pool_of(size) }, size, count),
        _ => time_each(Changing { members: pool_of(size) }, size, count),
    }
}

fn print_memory() {
    const SIZE: usize = 1_000_000;
    let before = HEAP.current_usage();
    let mut sim = Simulation::new(pool_of::<Mortal>(SIZE)).expect("the model is sound");
    let bytes_each = |sim: &mut Simulation<Pool<Mortal>>, nanos| {
        sim.run_until(Time::from_nanos(nanos)).expect("the run succeeds");
        (sim.model().len(), (HEAP.current_usage() - before) / sim.model().len())
    };
    let (many, full) = bytes_each(&mut sim, 1);
    sim.schedule(sim.now(), PoolInput::Send(To::All(MortalInput::Cull(())))).expect("it is now");
    let (few, shrunk) = bytes_each(&mut sim, 2);
    println!(
        "\nHeap for each member: {full} bytes with {many}, and {shrunk} after all but {few} have left."
    );
}

fn main() {
    let arguments: Vec<_> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [work, size, count] = &arguments[..] {
        run(work, size.parse().expect("a size"), count.parse().expect("a count"));
        return;
    }
    println!(
        "| Members | A plain event | An event in a pool | An event, a death and a birth |\n|---|---|---|---|"
    );
    for size in [1_000, 1_000_000] {
        let rounds =
            [(); ROUNDS].map(|()| ["plain", "member", "life"].map(|work| run(work, size, COUNT)));
        let [member, life] =
            [1, 2].map(|at| Spread::of(rounds.map(|round| round[at] / round[0])).median);
        let plain = Spread::of(rounds.map(|round| round[0] * 1e9)).median;
        println!("| {size} | {plain:.0} ns | {member:.1}× | {life:.1}× |");
    }
    print_memory();
}
