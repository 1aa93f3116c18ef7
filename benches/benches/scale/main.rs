//! Construction time and memory per atomic model, at 100,000 and 1,000,000 of them.
//!
//! This is a program of its own because its allocator counts, which would slow the comparison.

use benches::harness::{Spread, timed};
use benches::pipeline::generated::{Classic, ClassicInput, Parallel, ParallelInput, stages};
use devs_core::prelude::*;
use devs_core::time::Nanos;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const ROUNDS: usize = 5;

/// One round's figures, each per atomic model, in the order of the table's columns.
fn measure<M: Model<Base = Nanos>>(size: usize, make: fn(usize) -> M, job: M::Input) -> [f64; 6] {
    let empty = HEAP.current_usage();
    let model = make(size);
    let with_model = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let (sim, build_seconds) = timed(|| Simulation::new(model));
    let mut sim = sim.expect("the pipeline is sound");
    let (built, peak) = (HEAP.current_usage(), HEAP.peak_usage());

    sim.schedule(Time::ZERO, job).expect("the run has not started");
    let (stop, run_seconds) = timed(|| sim.run_until(Time::INFINITY));
    stop.expect("the run succeeds");
    assert_eq!(sim.events(), size as u64, "the job passes every stage once");

    let kernel = |bytes: usize| (bytes - with_model) as f64;
    [
        build_seconds * 1e9,
        run_seconds * 1e9,
        (with_model - empty) as f64,
        kernel(built),
        kernel(HEAP.current_usage()),
        kernel(peak),
    ]
    .map(|total| total / size as f64)
}

fn rows<M: Model<Base = Nanos>>(name: &str, make: fn(usize) -> M, job: M::Input) {
    for size in [100_000, 1_000_000] {
        let rounds = [(); ROUNDS].map(|()| measure(size, make, job.clone()));
        let medians: [_; 6] = std::array::from_fn(|column| {
            format!("{:.1}", Spread::of(rounds.map(|round| round[column])).median)
        });
        println!("| {name} | {size} | {} |", medians.join(" | "));
    }
}

fn main() {
    println!(
        "| Pipeline | Stages | `build` (ns) | Event (ns) | Model (B) | Kernel, built (B) \
         | Kernel, after the run (B) | Kernel, peak in `build` (B) |\n\
         |---|--:|--:|--:|--:|--:|--:|--:|"
    );
    rows("Classic", |size| Classic { stages: stages(size) }, ClassicInput::Job(0));
    rows("Parallel", |size| Parallel { stages: stages(size) }, ParallelInput::Job(0));
    println!(
        "\nPer atomic model: thread processor time and heap bytes. Medians of {ROUNDS} rounds."
    );
}
