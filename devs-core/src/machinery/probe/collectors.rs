//! Finding the collectors among a model's fields: `(&probe).tend(..)`.

use core::marker::PhantomData;

use super::Probe;
use crate::{
    machinery::base::Phase,
    statistics::Collector,
    time::{TimeBase, TimeIn},
};

pub struct FieldProbe<T, B>(pub Probe<T>, pub PhantomData<B>);

pub trait TendCollector<T: Collector<B>, B: TimeBase> {
    fn tend(&self, field: &mut T, now: TimeIn<B>, phase: Phase) {
        if phase == Phase::Start { field.start(now) } else { field.reset(now) }
    }
}

impl<T: Collector<B>, B: TimeBase> TendCollector<T, B> for &FieldProbe<T, B> {}

pub trait TendNothing<T, B: TimeBase> {
    fn tend(&self, _: &mut T, _: TimeIn<B>, _: Phase) {}
}

impl<T, B: TimeBase> TendNothing<T, B> for FieldProbe<T, B> {}
