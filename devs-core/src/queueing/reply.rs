//! What a station tells the stations that feed it.

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use super::job::{Claim, Job, StationId};
use crate::{
    Message,
    save::{Save, Saving},
    time::TimeBase,
};

/// What goes from a station's `taken` to the `release` of a station before it.
///
/// A job converts into the reply that frees its server, so a way that never blocks is coupled
/// straight back: `router.to[1] -> station.release`.
#[derive(Save, Clone, Debug, PartialEq)]
pub struct Reply(pub(super) News);

#[derive(Save, Clone, Debug, PartialEq)]
pub(super) enum News {
    /// Sent once at the start. Whoever hears it is wired for blocking.
    Hello,
    /// The job has a place, so its server is free.
    Taken(Claim),
    /// The job waits at the door.
    Blocked(Claim),
    /// A job came back for which no server was held.
    Unclaimed,
    /// The sender cannot move. Its own jam comes first, and then those that it waits on.
    Jammed(Arc<[Jam]>),
}

/// A full station in which nothing can happen until one of its blocked jobs is taken.
#[derive(Message, Clone, Debug, PartialEq)]
pub(super) struct Jam {
    pub station: StationId,
    /// Higher in a later jam of the same station.
    pub version: u64,
    pub blocked: Vec<Claim>,
    pub at_door: Vec<Claim>,
}

impl<A, B: TimeBase> From<Job<A, B>> for Reply {
    #[inline]
    fn from(job: Job<A, B>) -> Self {
        Self(job.claim().map_or(News::Unclaimed, News::Taken))
    }
}

#[diagnostic::do_not_recommend]
impl Message for Reply {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            News::Hello => "hello",
            News::Taken(_) | News::Unclaimed => "taken",
            News::Blocked(_) => "blocked",
            News::Jammed(_) => "jammed",
        })
    }
}
