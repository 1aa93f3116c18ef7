use devs_core::{
    prelude::*,
    queueing::{Gate, Job, Router},
};

#[derive(Message, Clone)]
pub enum Topic {
    Billing,
    TechSupport,
}

#[derive(Message, Clone, Default)]
pub struct Call {
    topic: Option<Topic>,
    length: Option<Duration>,
}

coupled! {
    /// Sends back the class and data of each job, by one of two gates.
    pub struct Desk {
        parameters { ways: usize = 2 }
        inputs { call: Job<Call>, visit: Job }
        outputs { done: (usize, Call) }
        components { fork: Router<Call> { ways }, gates: [Gate<Call>; 2] }
        couplings {
            self.call -> fork.job;
            self.visit -> fork.job via |job| job.with_data(Call::default());
            fork.to[k] -> gates[k].job if k < 2;
            gates[*].done -> self.done via |job| (job.class, job.data);
        }
    }
}
