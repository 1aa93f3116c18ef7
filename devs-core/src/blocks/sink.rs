//! Where jobs end.

use core::marker::PhantomData;

use super::Job;
use crate::prelude::*;

/// Counts jobs and discards them.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(job: T)]
pub struct Sink<T: Message = Job, B: TimeBase = Nanos> {
    #[watch]
    received: Count,
    jobs: PhantomData<fn(T, B)>,
}

impl<T: Message, B: TimeBase> Default for Sink<T, B> {
    fn default() -> Self {
        Self { received: Count::new(), jobs: PhantomData }
    }
}

#[atomic]
impl<T: Message, B: TimeBase> Sink<T, B> {
    #[on(job)]
    fn count(&mut self, _job: T) {
        self.received.increment();
    }

    /// The number of jobs received.
    #[statistic]
    pub fn received(&self) -> u64 {
        self.received.total()
    }
}
