//! Cuts one long run into batches, and notices the statistics that go on across the cuts.

use serde::{Deserialize, Serialize};

use super::Driver;
use crate::{
    model::Failure,
    results::{Batches, Statistics},
};

/// The end of a batch that is not the last.
#[derive(Serialize, Deserialize)]
pub(super) struct Cut {
    statistics: Statistics,
    /// The statistics that the reset left as they were, sorted by name.
    unchanged: Vec<String>,
}

impl Driver<'_, '_, '_> {
    /// Ends a batch, and resets the collectors for the next.
    pub(super) fn cut(&mut self) -> Result<(), Failure> {
        let statistics = self.statistics(&self.simulation.summary()?)?;
        self.simulation.end_warm_up()?;
        // A statistic may fail on empty collectors, as when it divides by a count. That is no fault.
        let after = self.simulation.summary().and_then(|own| self.statistics(&own));
        let after = after.unwrap_or_default();
        let unchanged = statistics.iter().filter(|&(name, value)| after.get(name) == Some(value));
        let mut unchanged: Vec<_> = unchanged.map(|(name, _)| name.clone()).collect();
        unchanged.sort_unstable();
        self.cuts.push(Cut { statistics, unchanged });
        Ok(())
    }
}

/// The batches that ended at `cuts`, and the `last` if that is whole.
pub(super) fn join(cuts: Vec<Cut>, last: Option<Statistics>) -> Batches {
    let is_carried_over = |name: &&String| {
        let numbers = || cuts.iter().filter_map(|cut| cut.statistics.get(name)?.as_f64());
        let mut all = numbers().chain(last.as_ref().and_then(|last| last.get(name)?.as_f64()));
        let first = all.next();
        // A count that was zero at each cut had nothing to reset, and a constant does no harm.
        cuts.iter().all(|cut| cut.unchanged.binary_search(name).is_ok())
            && numbers().any(|number| number != 0.0)
            && all.any(|number| Some(number) != first)
    };
    let candidates = cuts.first().into_iter().flat_map(|first| &first.unchanged);
    let not_reset = candidates.filter(is_carried_over).cloned().collect();
    let statistics = cuts.into_iter().map(|cut| cut.statistics).chain(last).collect();
    Batches { statistics, not_reset }
}
