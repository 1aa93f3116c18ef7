//! Gets results out of the peers, whose simulators keep their models to themselves.

use crate::harness::Outcome;
use std::cell::Cell;

thread_local! {
    static TOTAL: Cell<Outcome> = Cell::default();
}

/// Adds one model's share of the outcome. A model calls this once, when the run stops.
pub fn report(events: u64, result: f64) {
    TOTAL.set([TOTAL.get(), Outcome { events, result }].into_iter().sum());
}

/// Returns the sum of what the models report during `run`.
pub fn gather(run: impl FnOnce()) -> Outcome {
    TOTAL.take();
    run();
    TOTAL.take()
}

/// The two accessors that xdevs asks of every atomic model with a `component` field.
#[macro_export]
macro_rules! xdevs_component {
    () => {
        fn get_component(&self) -> &Component {
            &self.component
        }

        fn get_component_mut(&mut self) -> &mut Component {
            &mut self.component
        }
    };
}
