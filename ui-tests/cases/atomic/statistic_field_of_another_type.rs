use devs_core::prelude::*;

#[derive(Clone)]
pub struct Secret;

#[derive(Model)]
pub struct Counter {
    #[statistic]
    secret: Secret,
    //~^ `Secret` cannot be reported as a statistic
}

fn main() {}
