//! Finding the collectors among a model's fields: `(&probe).restart(..)`.

use core::marker::PhantomData;

use super::Probe;
use crate::{
    machinery::base::Phase,
    statistics::Collector,
    time::{TimeBase, TimeIn},
};

pub struct FieldProbe<T, B>(pub Probe<T>, pub PhantomData<B>);

pub trait WhenCollector<T: Collector<B>, B: TimeBase> {
    fn restart(&self, field: &mut T, now: TimeIn<B>, phase: Phase) {
        if phase == Phase::Start { field.start(now) } else { field.reset(now) }
    }
}

impl<T: Collector<B>, B: TimeBase> WhenCollector<T, B> for &FieldProbe<T, B> {}

pub trait WhenNotCollector<T, B: TimeBase> {
    fn restart(&self, _: &mut T, _: TimeIn<B>, _: Phase) {}
}

impl<T, B: TimeBase> WhenNotCollector<T, B> for FieldProbe<T, B> {}
