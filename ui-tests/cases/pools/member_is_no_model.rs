use devs_core::{pool::*, prelude::*};
use ui_tests::*;

pub struct Job;

coupled! {
    pub struct Shop {
        components { generator: Generator, jobs: Pool<Job> }
        //~^ cannot be the member of a pool
        couplings {
            generator.job -> jobs.create via |_| ();
        }
    }
}

fn main() {
    simulate::<Shop>();
}
