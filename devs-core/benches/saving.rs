//! The time and size of a snapshot, for a ring of each number of queues that is given.

use std::{env, time::Instant};

use devs_core::{
    blocks::{Job, Queue},
    prelude::*,
    save::Snapshot,
};

coupled! {
    struct Ring {
        parameters { size: usize = 1 }
        inputs { job[size]: Job }
        components { queues: Vec<Queue> = (0..size).map(|_| Queue::construct(Default::default(), rng)).collect() }
        couplings {
            self.job[i] -> queues[i].job;
            queues[i].done -> queues[(i + 1) % size].job;
        }
    }
}

fn ring(size: usize) -> Ring {
    Ring::construct(RingParameters { size }, &mut construction_stream(0, 0))
}

// Out of line, so that a profiler can count them.
#[inline(never)]
fn save(sim: &mut Simulation<Ring>) -> Vec<u8> {
    sim.save().unwrap().to_bytes()
}

#[inline(never)]
fn restore(model: Ring, bytes: &[u8]) -> Simulation<Ring> {
    Simulation::restore(model, &Snapshot::from_bytes(bytes).unwrap()).unwrap()
}

fn main() {
    let given: Vec<usize> = env::args().filter_map(|word| word.parse().ok()).collect();
    for size in if given.is_empty() { vec![10_000, 100_000, 1_000_000] } else { given } {
        let mut sim = Simulation::new(ring(size)).unwrap();
        for at in 0..size {
            sim.schedule(Time::ZERO, RingInput::Job(at, Job::default())).unwrap();
        }
        sim.run_until(Time::from_secs(1)).unwrap();
        let (model, began) = (ring(size), Instant::now());
        let (bytes, saved) = (save(&mut sim), began.elapsed());
        let (restored, both) = (restore(model, &bytes), began.elapsed());
        assert_eq!((restored.events(), restored.next_time()), (sim.events(), sim.next_time()));
        let each = |total: u128| total as f64 / size as f64;
        println!(
            "{size} queues, for each: {:.1} bytes, {:.0} ns to save, {:.0} ns to restore",
            each(bytes.len() as u128),
            each(saved.as_nanos()),
            each((both - saved).as_nanos()),
        );
    }
}
