//! Two pipelines whose length is set at run time, one under each formalism.

use devs_core::prelude::*;

/// Holds a job for a second. It draws nothing, so it has no generator.
#[derive(Model, Clone, Default)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Stage {
    job: Option<u32>,
}

#[atomic]
impl Stage {
    fn time_advance(&self) -> Duration {
        if self.job.is_some() { Duration::from_secs(1) } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl StageOutbox) {
        if let Some(job) = self.job {
            out.done(job + 1);
        }
    }

    fn internal(&mut self) {
        self.job = None;
    }

    #[on(job)]
    fn take(&mut self, job: u32) {
        self.job = Some(job);
    }
}

/// So many idle stages.
pub fn stages(count: usize) -> Vec<Stage> {
    vec![Stage::default(); count]
}

coupled! {
    pub struct Classic {
        inputs { job: u32 }
        outputs { done: u32 }
        components { pub stages: Vec<Stage> }
        couplings {
            self.job -> stages[0].job;
            stages[i].done -> stages[i + 1].job if i + 1 < stages.len();
            stages[i].done -> self.done if i + 1 == stages.len();
        }
    }
}

coupled! {
    #[parallel]
    pub struct Parallel {
        inputs { job: u32 }
        outputs { done: u32 }
        components { pub stages: Vec<Stage> }
        couplings {
            self.job -> stages[0].job;
            stages[i].done -> stages[i + 1].job if i + 1 < stages.len();
            stages[i].done -> self.done if i + 1 == stages.len();
        }
    }
}
