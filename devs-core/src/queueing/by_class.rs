//! One value for each class of job.

use alloc::vec::Vec;
use core::ops::Index;

use super::plan::Checked;
use crate::{
    save::{Layout, Reader, Save, SaveError, Writer},
    statistics::{Collector, Statistic, Summary},
    time::{TimeBase, TimeIn},
};

/// A class is an index, so a stray large number must not size a table.
const MOST_CLASSES: usize = 10_000;

/// A statistic for each class of job, as in `doctors.class[URGENT].wait`.
///
/// A class that has not been seen has the statistic of no jobs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ByClass<T> {
    seen: Vec<T>,
    unseen: T,
}

impl<T> ByClass<T> {
    /// The classes in order, up to the highest that has been seen.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> {
        self.seen.iter()
    }

    pub(super) fn map<U>(&self, mut function: impl FnMut(&T) -> U) -> ByClass<U> {
        ByClass { unseen: function(&self.unseen), seen: self.seen.iter().map(function).collect() }
    }

    /// The entry of a class that [`entry`](Self::entry) has made.
    #[inline]
    pub(super) fn known(&mut self, class: usize) -> &mut T {
        &mut self.seen[class]
    }

    #[inline]
    pub(super) fn entry(&mut self, class: usize) -> Checked<&mut T>
    where
        T: Clone,
    {
        if class >= self.seen.len() {
            self.grow(class)?;
        }
        Ok(&mut self.seen[class])
    }

    #[cold]
    fn grow(&mut self, class: usize) -> Checked
    where
        T: Clone,
    {
        ensure!(
            class < MOST_CLASSES,
            "a class must be below {MOST_CLASSES}, but a job's is {class}"
        );
        self.seen.resize(class + 1, self.unseen.clone());
        Ok(())
    }
}

impl<T> Index<usize> for ByClass<T> {
    type Output = T;

    fn index(&self, class: usize) -> &T {
        self.seen.get(class).unwrap_or(&self.unseen)
    }
}

impl<B: TimeBase, T: Collector<B>> Collector<B> for ByClass<T> {
    fn start(&mut self, now: TimeIn<B>) {
        self.seen.start(now);
        self.unseen.start(now);
    }

    fn reset(&mut self, now: TimeIn<B>) {
        self.seen.reset(now);
        self.unseen.reset(now);
    }
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase, T: Statistic<B>> Statistic<B> for ByClass<T> {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        self.seen.record(name, now, summary);
    }
}

impl<T: Save> Save for ByClass<T> {
    fn save(&self, to: &mut Writer) {
        to.put(&self.seen);
        to.put(&self.unseen);
    }

    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
        Ok(Self { seen: from.get()?, unseen: from.get()? })
    }

    fn layout(layout: &mut Layout) {
        layout.of_parts("ByClass", &[T::layout]);
    }
}
