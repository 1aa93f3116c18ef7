//! Cell spaces: against hand-written programs, on two threads, and their memory.
//!
//! This is a program of its own because its allocator counts.

use std::{env, process::ExitCode, time::Instant};

use benches::cells::{self, life};
use benches::harness::{self, Outcome, Spread};
use devs_ms_examples::life::soup;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const ROUNDS: usize = 5;
const SIDE: usize = 4096;
const GENERATIONS: u64 = 20;

/// The outcome, the seconds on the wall clock, and the peak bytes for each cell beyond its state.
fn large_life(soup: &[bool], threads: usize) -> (Outcome, f64, f64) {
    let soup = soup.to_vec();
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let mut run = life::build(soup, threads, GENERATIONS);
    let began = Instant::now();
    let outcome = run();
    let seconds = began.elapsed().as_secs_f64();
    let bytes = (HEAP.peak_usage() - before) as f64 / (SIDE * SIDE) as f64;
    (outcome, seconds, bytes - size_of::<bool>() as f64)
}

fn print_threads_and_memory() {
    let soup = soup(SIDE * SIDE, 0.3, 1);
    let rounds = [(); ROUNDS].map(|()| [1, 2].map(|threads| large_life(&soup, threads)));
    assert!(rounds.as_flattened().iter().all(|run| run.0 == rounds[0][0].0), "the runs disagree");
    let seconds = |threads: usize| Spread::of(rounds.map(|round| round[threads - 1].1)).median;
    let speed_up = Spread::of(rounds.map(|[one, two]| one.1 / two.1));
    let bytes = Spread::of(rounds.as_flattened().iter().map(|run| run.2)).high;
    let verdict = |is_met| if is_met { "met" } else { "**missed**" };
    println!(
        "\n| Life on {SIDE}x{SIDE}, {GENERATIONS} generations | Figure | Target |\n\
         |---|---|---|\n\
         | two threads against one | {:.2}× as fast ({:.2}–{:.2}): {:.2} s against {:.2} s | at least 1.6: {} |\n\
         | peak heap for each cell, beyond its state | {bytes:.1} bytes | at most 8: {} |\n\n\
         Wall-clock time. Medians and range of {ROUNDS} interleaved rounds.",
        speed_up.median,
        speed_up.low,
        speed_up.high,
        seconds(2),
        seconds(1),
        verdict(speed_up.median >= 1.6),
        verdict(bytes <= 8.0),
    );
}

fn main() -> ExitCode {
    let code = harness::main(cells::workloads());
    // Any argument but Cargo's own asks for a part of the comparison.
    if code == ExitCode::SUCCESS && env::args().skip(1).all(|argument| argument == "--bench") {
        print_threads_and_memory();
    }
    code
}
