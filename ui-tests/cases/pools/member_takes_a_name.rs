use devs_core::{pool::*, prelude::*};
use ui_tests::*;

#[derive(Model, Default)]
#[input(#[optional] remove: u32)]
pub struct Job;

#[atomic]
impl Job {
    #[on(remove)]
    fn remove(&mut self, _: u32) {}
}

coupled! {
    pub struct Shop {
        components { generator: Generator, jobs: Pool<Job> }
        //~^ cannot pass on the port `remove` of `Job`
        couplings {
            generator.job -> jobs.create via |_| ();
        }
    }
}

fn main() {
    simulate::<Shop>();
}
