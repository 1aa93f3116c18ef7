//! Checks what was asked for against the model, before anything runs.

use std::sync::Arc;

use devs_core::{DEFAULT_SEED, ties::Order};
use devs_files::error::{Error, Result, quote};

use super::{
    Given, Grids, Key, Parameters, Past, Request, Settings, StudyFiles, default_parameters,
    parameters::Chooser, study,
};
use crate::{
    inputs::Inputs,
    model::{
        Subject,
        clock::{Clock, NEVER, Ticks},
        erased::ModelType,
    },
};

/// The most runs in one experiment: points times replications.
pub const MAX_RUNS: u64 = 1_000_000;

/// Checked settings, ready to be run.
pub struct Plan {
    pub settings: Settings,
    pub model: Arc<dyn ModelType>,
    pub defaults: Parameters,
    pub clock: Clock,
    pub end: Ticks,
    pub warm_up: Ticks,
    pub inputs: Inputs,
    /// In place of declaration order.
    pub tie_order: Option<Order>,
    pub grids: Option<Grids>,
    /// The time between samples.
    pub every: Option<Ticks>,
    pub files: StudyFiles,
    /// What the runs carry on from. Whoever has read it puts it here.
    pub past: Option<Past>,
}

impl Plan {
    #[inline]
    pub fn new(subject: &Subject, request: &Request) -> Result<Self> {
        let given = |key| request.settings.get(&key);
        let text = |key| given(key).map(|given| given.text.clone());
        let clock = subject.model.clock();
        check_subject(subject, request)?;
        let only_replication = given(Key::OnlyReplication).map(whole_number).transpose()?;
        let replications =
            given(Key::Replications).map(|given| count(given, 1, MAX_RUNS)).transpose()?;
        let order = |given: &Given| given.text.parse().map_err(|why| given.origin.error(why));
        let tie_order: Option<Order> = given(Key::TieOrder).map(order).transpose()?;
        let mut settings = Settings {
            name: text(Key::Name),
            description: text(Key::Description),
            model: subject.name.clone(),
            tick: clock.tick.to_owned(),
            seed: given(Key::Seed).map_or(Ok(DEFAULT_SEED), whole_number)?,
            replications: replications.filter(|_| only_replication.is_none()),
            only_replication,
            livelock_limit: given(Key::LivelockLimit).map(whole_number).transpose()?,
            tie_order: tie_order.map(|order| order.to_string()),
            encoding: text(Key::Encoding),
            ..Settings::default()
        };
        let defaults = default_parameters(subject);
        Chooser { subject, request, defaults: &defaults }.fill(&mut settings)?;
        let (warm_up, end) = times(clock, request)?;
        settings.end = clock.show(end).to_string();
        settings.warm_up = clock.show(warm_up).to_string();
        let inputs = super::inputs::read(subject, request, &mut settings)?;
        inputs.note_those_past(end, clock)?;
        study::fill(&mut settings, request, clock, (warm_up, end))?;
        let every = settings.study.every.as_ref().and_then(|every| clock.parse(every).ok());
        let grids = Grids::new(request, clock, end, settings.is_experiment())?;
        Ok(Self {
            settings,
            model: subject.model.clone(),
            defaults,
            clock,
            end,
            warm_up,
            inputs,
            tie_order,
            grids,
            every,
            files: StudyFiles::new(request),
            past: None,
        })
    }

    /// Where batch `number` of `count` ends. They are as equal as whole ticks can make them.
    pub fn end_of_batch(&self, number: u64, count: u64) -> Ticks {
        let (length, number, count) =
            (self.end - self.warm_up, Ticks::from(number), Ticks::from(count));
        self.warm_up + length / count * number + length % count * number / count
    }
}

#[inline]
fn check_subject(subject: &Subject, request: &Request) -> Result<()> {
    let own =
        [(Key::Model, "model", &*subject.name), (Key::Tick, "tick", subject.model.clock().tick)];
    for (key, what, own) in own {
        if let Some(given) = request.settings.get(&key).filter(|given| given.text.trim() != own) {
            let message = format!("this is for the {what} {}, not `{own}`", quote(&given.text));
            return Err(given.origin.error(message));
        }
    }
    Ok(())
}

/// The end of the warm-up and of the run.
#[inline]
fn times(clock: Clock, request: &Request) -> Result<(Ticks, Ticks)> {
    let time = |given: &Given| clock.parse(&given.text).map_err(|why| given.origin.error(why));
    let end = time(request.settings.get(&Key::End).ok_or_else(|| {
        Error::new(
            "the run needs an end time, such as `--end 1h`; \
             `--end inf` runs until nothing is left to happen",
        )
    })?)?;
    let Some(given) = request.settings.get(&Key::WarmUp) else { return Ok((0, end)) };
    let warm_up = time(given)?;
    let is_for_branches = request.is_saved && warm_up == end && end != NEVER;
    if warm_up > 0 && warm_up >= end && !is_for_branches {
        return Err(given.origin.error(format!(
            "a warm-up of {} leaves nothing of a run that ends at {}; \
             give a shorter --warm-up or a later --end",
            clock.show(warm_up),
            clock.show(end)
        )));
    }
    Ok((warm_up, end))
}

fn whole_number(given: &Given) -> Result<u64> {
    given.text.trim().parse().map_err(|_| {
        let text = quote(&given.text);
        given.origin.error(format!("{text} is not a whole number from 0 to {}", u64::MAX))
    })
}

pub(super) fn count(given: &Given, least: u64, most: u64) -> Result<u64> {
    let count = whole_number(given).ok().filter(|count| (least..=most).contains(count));
    count.ok_or_else(|| {
        let text = quote(&given.text);
        given.origin.error(format!("{text} is not a number from {least} to the limit of {most}"))
    })
}
