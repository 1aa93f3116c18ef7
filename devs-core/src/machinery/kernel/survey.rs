//! The statistics of inner components, by path.

use alloc::string::String;
use core::fmt::Write;

use super::Reading;
use crate::{
    Model,
    statistics::{Statistic, Summary},
    time::{TimeBase, TimeIn},
};

/// One walk over all components, which measures those that are wanted.
pub struct Survey<'a, B: TimeBase> {
    pub(crate) reading: &'a Reading<'a, B>,
    pub(crate) now: TimeIn<B>,
    pub(crate) is_wanted: &'a dyn Fn(&str) -> bool,
    pub(crate) path: String,
    pub(crate) summary: Summary,
}

impl<B: TimeBase> Survey<'_, B> {
    /// Takes in a component, or one element of it, and all that is inside.
    pub fn visit<M: Model<Base = B>>(
        &mut self,
        name: &str,
        element: Option<usize>,
        model: &M,
        state: &M::State,
        first: usize,
    ) {
        let outer = self.path.len();
        extend_path(&mut self.path, name, element);
        if (self.is_wanted)(&self.path) {
            let statistics = M::measure(model, state, first, self.reading);
            statistics.record(&self.path, self.now, &mut self.summary);
        }
        M::survey(model, state, first, self);
        self.path.truncate(outer);
    }
}

fn extend_path(path: &mut String, name: &str, element: Option<usize>) {
    path.extend([if path.is_empty() { "" } else { "." }, name]);
    if let Some(element) = element {
        _ = write!(path, "[{element}]");
    }
}
