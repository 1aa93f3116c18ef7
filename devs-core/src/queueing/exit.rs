//! Where jobs end.

use core::marker::PhantomData;

use super::{ByClass, Job};
use crate::prelude::*;

/// Discards jobs, and measures how long they were in the system.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(job: Job<A, B>)]
pub struct Exit<A: Message = (), B: TimeBase = Nanos> {
    stay: Histogram,
    stay_by_class: ByClass<Tally>,
    #[initial(PhantomData)]
    jobs: PhantomData<fn(A, B)>,
}

#[atomic]
impl<A: Message, B: TimeBase> Exit<A, B> {
    #[on(job)]
    fn measure(&mut self, job: Job<A, B>, cx: &mut Context<B>) {
        let stay = cx.now() - job.created.min(cx.now());
        self.stay.add(stay);
        match self.stay_by_class.entry(job.class) {
            Ok(tally) => tally.add(stay),
            Err(fault) => cx.end_with(fault),
        }
    }

    /// The number of jobs received.
    #[statistic]
    pub fn received(&self) -> u64 {
        self.stay.count()
    }

    /// The seconds since each job was created.
    #[statistic]
    pub fn stay(&self) -> Histogram {
        self.stay.clone()
    }

    /// The same for each class.
    #[statistic]
    pub fn stay_by_class(&self) -> ByClass<Tally> {
        self.stay_by_class.clone()
    }
}
