//! Models with a component in Python.

use devs_core::{
    pool::{Id, Pool, To},
    prelude::*,
};
use devs_run::Program;

/// The `Job` of the examples of xdevs.
#[derive(Message, Clone)]
pub struct Job {
    name: String,
    time: f64,
}

#[devs_python::stub("xdevs.examples.gpt.models:Processor", unit = "1min")]
#[input(i_in: Job)]
#[output(o_out: Job)]
pub struct Processor {
    #[parameter(default = "cpu".to_owned())]
    name: String,
    #[parameter(default = Duration::from_secs(90))]
    proc_t: Duration,
}

coupled! {
    /// Every processor that is there gets every job.
    pub struct Farm {
        inputs { hire: Duration, dismiss: Id, job: Job }
        outputs { done: Id }
        components { cpus: Pool<Processor> }
        couplings {
            self.hire -> cpus.create via |proc_t| ProcessorParameters { proc_t, ..Default::default() };
            self.dismiss -> cpus.remove;
            self.job -> cpus.i_in via To::All;
            cpus.o_out -> self.done via |sent| sent.by;
        }
    }
}

/// Whichever model of `guests.py` is named, on a coarse tick.
#[devs_python::stub("../python/tests/guests.py:make")]
#[time_base(Millis)]
#[input(job: u32)]
#[output(done[2]: u32)]
pub struct Worker {
    #[parameter]
    kind: String,
    #[parameter]
    delay: f64,
    #[statistic]
    taken: u32,
}

/// The top model of a conformance case.
#[devs_python::stub("../python/tests/cases.py:whole")]
#[input(i0: u64, i1: u64, i2: u64)]
#[output(o0: u64, o1: u64, o2: u64)]
pub struct Whole {
    #[parameter]
    case: String,
}

macro_rules! hosts {
    ($(#[$formalism:ident])? $name:ident $frame:ident) => {
        coupled! {
            $(#[$formalism])?
            pub struct $frame {
                parameters { case: String }
                inputs { i0: u64, i1: u64, i2: u64 }
                outputs { o0: u64, o1: u64, o2: u64 }
                components { whole: Whole { case: case.clone() } }
                couplings {
                    self.i0 -> whole.i0;
                    self.i1 -> whole.i1;
                    self.i2 -> whole.i2;
                    whole.o0 -> self.o0;
                    whole.o1 -> self.o1;
                    whole.o2 -> self.o2;
                }
            }
        }

        coupled! {
            $(#[$formalism])?
            #[time_base(Millis)]
            pub struct $name {
                parameters { kind: String = "xdevs".to_owned(), delay: f64 = 1.0 }
                inputs { job: u32 }
                outputs { done: u32 }
                components { worker: Worker { kind: kind.clone(), delay } }
                couplings {
                    self.job -> worker.job;
                    worker.done[*] -> self.done;
                }
                statistics { taken: u32 = worker.taken }
            }
        }
    };
}

hosts!(ClassicShop ClassicFrame);
hosts!(#[parallel] ParallelShop ParallelFrame);

pub fn programs() -> Vec<Program> {
    vec![
        Program::new::<Processor>(),
        Program::new::<Farm>(),
        Program::new::<ClassicShop>(),
        Program::new::<ParallelShop>(),
        Program::new::<ClassicFrame>(),
        Program::new::<ParallelFrame>(),
    ]
}
