// Written by `devs convert`.
//
// - behaviour is not translated: each place for it is marked TODO

use devs_core::prelude::*;

/// Passes jobs on at once, alternately to the left and to the right.
#[derive(Model, Default)]
#[input(job: u32)]
#[output(left: u32, right: u32)]
pub struct Switch {
    /// A queue, because several jobs can arrive before the first has left.
    #[watch]
    pub waiting: std::collections::VecDeque<u32>,
    #[watch]
    pub go_right: bool,
}

#[atomic(instantaneous)]
impl Switch {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn output(&self, _out: &mut impl SwitchOutbox) {
        // TODO: send the outputs.
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(job)]
    fn on_job(&mut self, _message: u32, _cx: &mut Context) {
        // TODO: change the state on this input.
    }
}

/// Works on one job at a time, in order of arrival.
#[derive(Model)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Processor {
    /// How long a job takes.
    #[parameter(default = Duration::from_secs(3))]
    pub service: Duration,
    /// The job in hand, then those that wait.
    #[watch]
    pub jobs: std::collections::VecDeque<u32>,
    /// The work left on the job in hand, as of the last transition.
    #[initial(service)]
    pub left: Duration,
    pub completed: devs_core::statistics::Count,
}

#[atomic]
impl Processor {
    fn time_advance(&self) -> Duration {
        // TODO: return the time until the next internal transition.
        Duration::INFINITY
    }

    fn output(&self, _out: &mut impl ProcessorOutbox) {
        // TODO: send the outputs.
    }

    fn internal(&mut self) {
        // TODO: change the state after the output.
    }

    #[on(job)]
    fn on_job(&mut self, _message: u32, _cx: &mut Context) {
        // TODO: change the state on this input.
    }

    /// The jobs finished.
    #[statistic]
    fn completed(&self) -> u64 {
        // TODO: compute this statistic.
        Default::default()
    }

    /// The jobs not yet finished.
    #[statistic]
    fn backlog(&self) -> usize {
        // TODO: compute this statistic.
        Default::default()
    }
}

coupled! {
    /// A switch that shares jobs between two processors.
    pub struct NetSwitch {
        parameters {
            /// How long a job takes.
            service: Duration = Duration::from_secs(3),
        }
        inputs {
            /// A job's number.
            job: u32,
        }
        outputs {
            /// The number of a finished job.
            done: u32,
        }
        components {
            pub switch: Switch,
            pub p1: Processor { service },
            pub p2: Processor { service },
        }
        couplings {
            self.job -> switch.job;
            switch.left -> p1.job;
            switch.right -> p2.job;
            p1.done -> self.done;
            p2.done -> self.done;
        }
        statistics {
            // TODO: compute this statistic, which was p1.completed + p2.completed
            /// The jobs finished.
            completed: u64 = Default::default(),
            // TODO: compute this statistic, which was p1.backlog + p2.backlog
            /// The jobs not yet finished.
            backlog: usize = Default::default(),
        }
    }
}
