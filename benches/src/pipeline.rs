//! One job passes through a long `Vec` of stages, so every round is as sparse as a round can be.
//!
//! The result is the number that the job has when it leaves, to which each stage adds one.

pub mod generated;

use crate::harness::{Contestant, Outcome, Run, Workload};
use devs_core::prelude::*;
use devs_core::time::Nanos;
use generated::stages;
use generated::{Classic, ClassicInput, ClassicOutput, Parallel, ParallelInput, ParallelOutput};

/// Parallel against Classic DEVS, on a pipeline of so many stages.
pub fn workload(length: usize) -> Workload {
    let parallel = move || {
        let model = Parallel { stages: stages(length) };
        build(model, ParallelInput::Job(0), |ParallelOutput::Done(job)| job)
    };
    let classic = move || {
        let model = Classic { stages: stages(length) };
        build(model, ClassicInput::Job(0), |ClassicOutput::Done(job)| job)
    };
    Workload {
        name: "parallel-pipeline".into(),
        events: Some(length as u64),
        result: Some(length as f64),
        contestants: vec![Contestant::generated(parallel), Contestant::classic(classic)],
        ..Workload::default()
    }
}

fn build<M>(model: M, job: M::Input, number: fn(M::Output) -> u32) -> Run
where
    M: Model<Base = Nanos> + 'static,
{
    let mut sim = Simulation::new(model).expect("the pipeline is sound");
    sim.schedule(Time::ZERO, job).expect("the run has not started");
    Box::new(move || {
        let mut result = 0.0;
        sim.run_until_with(Time::INFINITY, |_, job| result += f64::from(number(job)))
            .expect("the run succeeds");
        Outcome { events: sim.events(), result }
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_job_passes_every_stage_once() {
        super::workload(1_000).verify().unwrap();
    }
}
