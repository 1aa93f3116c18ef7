//! Saving a run as it goes and at its end, and carrying on from there.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use devs_core::save::SaveError;
use devs_files::{
    error::{Error, Result, printable},
    tell,
};

use super::{Driver, Halt, Sampler, construct, interrupt};
use crate::{
    model::{
        RunId, Stop,
        clock::{NEVER, Ticks},
        erased::{Instance, Running},
        listen::Listener,
        panics,
    },
    settings::{Past, Plan, Reached},
};

/// The file that a run is saved to.
pub struct Saver {
    path: PathBuf,
    /// The run's settings, which go into the file as they are.
    header: String,
    may_replace: bool,
    every: Option<Duration>,
    last: Instant,
    /// The time at which the run was last saved, or why that failed.
    pub latest: Option<Result<Ticks>>,
}

impl Saver {
    pub fn new(path: PathBuf, header: String, may_replace: bool, every: Option<Duration>) -> Self {
        Self { path, header, may_replace, every, last: Instant::now(), latest: None }
    }

    fn write(&mut self, simulation: &mut dyn Running, reached: Reached) -> Result<Ticks> {
        let (mut snapshot, time) = (simulation.save().map_err(refusal)?, reached.time);
        snapshot.set_note(&(self.header.clone(), reached)).map_err(refusal)?;
        devs_files::write(&self.path, snapshot.to_bytes(), self.may_replace)?;
        self.may_replace = true;
        Ok(time)
    }
}

fn refusal(error: SaveError) -> Error {
    Error::new(format!("--save: {}", printable(&error.to_string())))
}

/// Refuses a past that does not fit the model. A model that fails is left for its run to report.
pub fn check_past(plan: &Plan) -> Result<()> {
    let id = RunId::default();
    let Ok(instance) = construct(plan, id) else { return Ok(()) };
    match panics::catch(|| begin(plan, id, instance, None, false).map(drop)) {
        Ok(Err(Halt::Refused(error))) => Err(error),
        _ => Ok(()),
    }
}

/// Starts a run, or restores it if the plan has a past.
pub(super) fn begin<'a>(
    plan: &Plan,
    id: RunId,
    instance: Box<dyn Instance>,
    listener: Option<&'a mut dyn Listener>,
    has_records: bool,
) -> Result<Box<dyn Running + 'a>, Halt> {
    let Some(Past { path, snapshot, reached, is_branch }) = &plan.past else {
        return Ok(instance.start(listener, has_records && plan.warm_up == 0)?);
    };
    let refused = |why: SaveError| Halt::Refused(Error::in_file(path, printable(&why.to_string())));
    let mut simulation = instance.restore(listener, snapshot).map_err(refused)?;
    if *is_branch {
        simulation.reseed(plan.settings.seed, id.replication).map_err(refused)?;
    }
    if has_records && (plan.warm_up == 0 || reached.is_warm) {
        simulation.start_recording();
    }
    Ok(simulation)
}

impl Driver<'_, '_, '_> {
    /// Takes up what a saved run had measured, and refuses a model that cannot be saved as asked.
    /// Returns how the run stands.
    pub(super) fn take_up(&mut self) -> Result<Stop> {
        if self.saver.is_some() {
            self.simulation.check_saving().map_err(refusal)?;
            // After a signal, a large model may need a while to end its instant and be written.
            interrupt::acknowledge();
        }
        let Some(Past { path, reached, .. }) = &self.plan.past else { return Ok(Stop::EndTime) };
        self.feed.skip_before(reached.time)?;
        self.is_warm = reached.is_warm;
        for batch in &reached.batches {
            let cut = serde_json::from_slice(batch.as_bytes());
            self.cuts.push(cut.map_err(|why| Error::in_file(path, why))?);
        }
        Ok(if reached.is_stopped { Stop::Requested } else { Stop::EndTime })
    }

    /// Saves the run if that is due, or a signal ends it. Its next event is at `next`.
    pub(super) fn save_between_slices(&mut self, next: Ticks, is_signalled: bool) {
        let Some(saver) = &self.saver else { return };
        if !is_signalled && saver.every.is_none_or(|every| saver.last.elapsed() < every) {
            return;
        }
        let had_failed = matches!(saver.latest, Some(Err(_)));
        if let Some(Err(error)) = self.save(Reached { time: next, ..Reached::default() })
            && !had_failed
            && !is_signalled
        {
            tell!("warning: {error}; the run goes on, and will try again");
        }
    }

    pub(super) fn save_at_end(&mut self, stop: Stop) {
        // Such a run ends after the events of its last time, and any other before them.
        let is_stopped = stop == Stop::Requested;
        let time = self.simulation.now() + Ticks::from(is_stopped || self.plan.end == NEVER);
        self.save(Reached { time, is_stopped, is_whole: true, ..Reached::default() });
    }

    fn save(&mut self, reached: Reached) -> Option<&Result<Ticks>> {
        let saver = self.saver.as_deref_mut()?;
        let saved = self.plan.inputs.checksum_before(reached.time).and_then(|inputs| {
            let batches = self.cuts.iter().map(serde_json::to_string);
            let reached = Reached {
                events: self.simulation.events(),
                inputs,
                is_warm: self.is_warm,
                batches: batches.collect::<Result<_, _>>().map_err(Error::new)?,
                samples: self.sampler.as_ref().map(Sampler::so_far).unwrap_or_default(),
                ..reached
            };
            saver.write(&mut *self.simulation, reached)
        });
        // From the end of the writing, so that a large model still gets time to run.
        saver.last = Instant::now();
        Some(saver.latest.insert(saved))
    }
}
