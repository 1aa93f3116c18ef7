//! Reads watched variables between the steps of a run, which so needs no observer.

use devs_core::inspect::Parts;
use devs_files::error::{Error, Result};
use indexmap::IndexMap;

use super::gauges::Gauges;
use crate::{
    model::{clock::Ticks, erased::Running},
    results::{Named, Samples},
    settings::{MAX_SAMPLES, Past, Plan},
};

pub(super) struct Sampler {
    every: Ticks,
    /// The next sampling time.
    next: Ticks,
    gauges: Gauges,
    series: Vec<Samples>,
}

impl Sampler {
    pub(super) fn new(plan: &Plan, parts: Parts) -> Result<Option<Self>> {
        let Some(every) = plan.every else { return Ok(None) };
        let Some(Past { path, reached, .. }) = &plan.past else {
            let gauges = Gauges::new(parts, &plan.settings.study.sample, plan.clock);
            let series = vec![Samples::default(); gauges.len()];
            return Ok(Some(Self { every, next: 0, series, gauges }));
        };
        let (next, taken) = &reached.samples;
        let names: Vec<_> = taken.iter().map(|(name, _)| &**name).collect();
        let gauges = Gauges::named(parts, &plan.settings.study.sample, &names, plan.clock);
        if gauges.len() != names.len() {
            return Err(Error::in_file(path, "a variable that was sampled is watched no more"));
        }
        let series = taken.iter().map(|(_, values)| Samples(values.clone())).collect();
        Ok(Some(Self { every, next: *next, series, gauges }))
    }

    /// What a saved run keeps.
    pub(super) fn so_far(&self) -> (Ticks, Vec<(String, Vec<f64>)>) {
        let series = self.series.iter().map(|samples| samples.0.clone());
        (self.next, self.gauges.names().zip(series).collect())
    }

    /// The run must pause before this time, which is just after the events of the next sample.
    pub(super) fn next_pause(&self) -> Ticks {
        self.next.saturating_add(1)
    }

    /// Takes the samples before `limit`, all of whose events have happened.
    pub(super) fn take_before(&mut self, limit: Ticks, simulation: &dyn Running) -> Result<()> {
        if self.next >= limit {
            return Ok(());
        }
        let (count, parts) = ((limit - self.next).div_ceil(self.every), simulation.parts());
        let first = self.next;
        self.next = self.next.saturating_add(count.saturating_mul(self.every));
        if (self.next / self.every).saturating_mul(self.series.len() as Ticks)
            > MAX_SAMPLES as Ticks
        {
            return Err(Error::new(format!(
                "--sample: the run is past the limit of {MAX_SAMPLES} sampled values; \
                 name fewer variables, or give a longer --every"
            )));
        }
        let may_differ = count > 1 && self.gauges.flow(parts);
        let (readings, copies) = if may_differ { (count, 1) } else { (1, count as usize) };
        for reading in 0..readings {
            self.gauges.read(parts, first + reading * self.every, |gauge, value| {
                let Samples(values) = &mut self.series[gauge];
                values.resize(values.len() + copies, value);
            });
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Named<Samples> {
        self.series.iter_mut().for_each(|samples| samples.0.shrink_to_fit());
        self.gauges.names().zip(self.series).collect::<IndexMap<_, _, _>>().into()
    }
}
