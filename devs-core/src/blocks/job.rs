//! What a source sends.

use crate::Message;
use crate::time::{Nanos, TimeBase, TimeIn};

/// A numbered piece of work. It converts into its number on a coupling to a `u64` port.
#[derive(Message, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Job<B: TimeBase = Nanos> {
    /// Its place among the jobs of its source, from 0.
    pub id: u64,
    /// When the source sent it.
    pub created: TimeIn<B>,
}

impl<B: TimeBase> From<Job<B>> for u64 {
    fn from(job: Job<B>) -> Self {
        job.id
    }
}
