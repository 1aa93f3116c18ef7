//! What the kernel allocates, and how much stack it needs.

use std::thread;

use allocation_counter::measure;
use devs_core::prelude::*;

use crate::support::*;

macro_rules! mill {
    ($(#[$formalism:meta])? $name:ident $($select:tt)*) => {
        coupled! {
            $(#[$formalism])?
            struct $name {
                inputs { job: u32 }
                outputs { done: u32 }
                components { clocks: [Metronome; 2], relay: Relay, stages: Vec<Stage> }
                couplings {
                    self.job -> relay.job;
                    clocks[*].tick -> relay.job;
                    relay.done -> stages[*].job;
                    stages[i].done -> stages[i + 1].job if i % 2 == 0 && i + 1 < stages.len();
                    stages[*].done -> self.done;
                }
                $($select)*
            }
        }

        impl $name {
            fn new(len: usize) -> Self {
                let clocks = [metronome(4), metronome(6)];
                Self { clocks, relay: Relay::default(), stages: vec![stage(1); len] }
            }
        }
    };
}

mill!(ClassicMill select { [stages, clocks]; [clocks[1], clocks[0]]; });
mill!(
    #[parallel]
    ParallelMill
);
mill!(
    #[super_dense]
    DenseMill
);

/// The mills repeat every twelve seconds.
#[track_caller]
fn assert_no_allocation_once_warm<M: Model<Base = Nanos>>(model: M, input: fn(u32) -> M::Input) {
    let mut sim = Simulation::new(model).unwrap();
    let mut outputs = 0;
    let mut run = |periods: std::ops::Range<u64>| {
        for period in periods {
            sim.schedule(at(12 * period), input(0)).unwrap();
            sim.step().unwrap();
            sim.run_until_with(at(12 * period + 12), |_, _| outputs += 1).unwrap();
        }
    };
    run(0..3);
    assert_eq!(measure(|| run(3..20)).count_total, 0);
    assert!(outputs > 100);
}

#[test]
fn a_warm_run_allocates_nothing() {
    for len in [3, 100, 300] {
        assert_no_allocation_once_warm(ClassicMill::new(len), ClassicMillInput::Job);
        assert_no_allocation_once_warm(ParallelMill::new(len), ParallelMillInput::Job);
        assert_no_allocation_once_warm(DenseMill::new(len), DenseMillInput::Job);
    }
}

/// The bytes that a simulation holds beyond its model, after every stage has been due at once.
fn kernel_bytes(len: usize) -> usize {
    let model = Pipeline { stages: vec![Stage { delay: secs(1), held: Some(0) }; len] };
    let mut kept = None;
    let usage = measure(|| {
        let sim = kept.insert(Simulation::new(model).unwrap());
        sim.step().unwrap();
    });
    usage.bytes_current.try_into().unwrap()
}

#[test]
fn the_kernel_adds_at_most_32_bytes_per_atomic_model() {
    // Just past a power of two is the worst case for a tree.
    for len in [10_000, 16_385] {
        let bytes = kernel_bytes(len);
        assert!(bytes <= 32 * len, "{bytes} bytes for {len} atomic models");
    }
}

#[test]
fn the_memory_that_build_needs_grows_linearly() {
    let peak = |len| {
        let model = pipeline(len);
        measure(|| drop(Simulation::new(model).unwrap())).bytes_max
    };
    let (small, large) = (peak(4_000), peak(32_000));
    assert!(large <= 10 * small, "{small} bytes, and {large} for eight times the size");
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

/// With no delay, so that this is also the largest instant that must not be taken for a livelock.
#[test]
fn a_million_stages_run_on_a_small_stack() {
    on_a_small_stack(|| {
        let mut sim = Simulation::new(Pipeline { stages: vec![stage(0); 1_000_000] }).unwrap();
        sim.schedule(at(1), PipelineInput::Job(0)).unwrap();
        let mut done = Vec::new();
        sim.run_until_with(at(2), |time, PipelineOutput::Done(job)| done.push((time, job)))
            .unwrap();
        assert_eq!(done, [(at(1), 1_000_000)]);
    });
}

#[derive(Model, Clone, Copy)]
#[input(job: u32)]
struct Speck;

#[atomic]
impl Speck {
    #[on(job)]
    fn sample(&mut self, _job: u32, cx: &mut Context) {
        assert_eq!(cx.elapsed(), secs(1));
    }
}

#[test]
fn the_kernels_state_for_a_long_array_stays_off_the_stack() {
    coupled! {
        #[parallel]
        struct Dust {
            inputs { job: u32 }
            components { specks: [Speck; 200_000] }
            couplings { self.job -> specks[*].job; }
        }
    }
    on_a_small_stack(|| {
        let mut sim = Simulation::new(Dust { specks: [Speck; 200_000] }).unwrap();
        sim.schedule(at(1), DustInput::Job(0)).unwrap();
        assert_eq!(sim.step().unwrap(), Some(at(1)));
    });
}
