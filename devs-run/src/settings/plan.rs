//! Checks what was asked for against the model, before anything runs.

use std::{collections::HashSet, sync::Arc};

use devs_core::{DEFAULT_SEED, ParameterError, description::Variable};
use devs_files::error::{Error, Result, quote, refusal, unknown};

use super::{Choice, Given, Grids, Key, Literal, Parameters, Request, Settings};
use crate::{
    inputs::Inputs,
    model::{
        Subject,
        clock::{Clock, Ticks},
        erased::ModelType,
    },
};

/// The most runs in one experiment: points times replications.
pub(crate) const MAX_RUNS: u64 = 1_000_000;

/// Checked settings, ready to be run.
pub(crate) struct Plan {
    pub(crate) settings: Settings,
    pub(crate) model: Arc<dyn ModelType>,
    pub(crate) defaults: Parameters,
    pub(crate) clock: Clock,
    pub(crate) end: Ticks,
    pub(crate) warm_up: Ticks,
    pub(crate) inputs: Inputs,
    pub(crate) grids: Option<Grids>,
}

impl Plan {
    pub(crate) fn new(subject: &Subject, request: &Request) -> Result<Self> {
        let given = |key| request.settings.get(&key);
        let text = |key| given(key).map(|given| given.text.clone());
        let clock = subject.model.clock();
        check_subject(subject, request)?;
        let only_replication = given(Key::OnlyReplication).map(whole_number).transpose()?;
        let replications = given(Key::Replications).map(replications).transpose()?;
        let mut settings = Settings {
            name: text(Key::Name),
            description: text(Key::Description),
            model: subject.name.clone(),
            tick: clock.tick.to_owned(),
            seed: given(Key::Seed).map_or(Ok(DEFAULT_SEED), whole_number)?,
            replications: replications.filter(|_| only_replication.is_none()),
            only_replication,
            livelock_limit: given(Key::LivelockLimit).map(whole_number).transpose()?,
            encoding: text(Key::Encoding),
            ..Settings::default()
        };
        let defaults = default_parameters(subject);
        choose_parameters(subject, request, &defaults, &mut settings)?;
        let (warm_up, end) = times(clock, request)?;
        settings.end = clock.show(end).to_string();
        settings.warm_up = clock.show(warm_up).to_string();
        let inputs = super::inputs::read(subject, request, &mut settings)?;
        inputs.note_those_past(end, clock)?;
        let grids = Grids::new(request, clock, end, settings.is_experiment())?;
        Ok(Self {
            settings,
            model: subject.model.clone(),
            defaults,
            clock,
            end,
            warm_up,
            inputs,
            grids,
        })
    }
}

pub(crate) fn default_parameters(subject: &Subject) -> Parameters {
    let defaults = subject.model.default_parameters().into_iter();
    defaults.map(|(name, text)| (name.to_owned(), Literal(text))).collect()
}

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
    if warm_up > 0 && warm_up >= end {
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

fn replications(given: &Given) -> Result<u64> {
    let count = whole_number(given).ok().filter(|count| (1..=MAX_RUNS).contains(count));
    count.ok_or_else(|| {
        let text = quote(&given.text);
        given.origin.error(format!("{text} is not a number from 1 to the limit of {MAX_RUNS}"))
    })
}

fn choose_parameters(
    subject: &Subject,
    request: &Request,
    defaults: &Parameters,
    settings: &mut Settings,
) -> Result<()> {
    let declared = &subject.top().parameters;
    let sizes = request.parameters.values().map(|choice| choice.values().len() as f64);
    let runs = sizes.product::<f64>() * settings.replications.unwrap_or(1) as f64;
    if runs > MAX_RUNS as f64 {
        return Err(Error::new(format!(
            "the sweep has {runs} runs, past the limit of {MAX_RUNS}; \
             give fewer values or replications"
        )));
    }
    for (name, choice) in &request.parameters {
        let values = choice.values();
        let Some(parameter) = declared.iter().find(|parameter| parameter.name == *name) else {
            if Key::named(name).is_some_and(Key::has_flag) {
                let flag = name.to_lowercase().replace('_', "-");
                let message =
                    format!("`{name}` is a setting and no parameter; give it with --{flag}");
                return Err(values[0].origin.error(message));
            }
            let known = declared.iter().map(|parameter| &*parameter.name);
            return Err(values[0].origin.error(unknown("parameter", name, known)));
        };
        let mut seen = HashSet::new();
        for value in values {
            if defaults.get(name).is_none_or(|default| default.0 != value.text) {
                check_value(subject, parameter, value)?;
            }
            if !seen.insert(&value.text) {
                let message = format!("the sweep of `{name}` has {} twice", quote(&value.text));
                return Err(value.origin.error(message));
            }
        }
        if let Choice::Swept(values) = choice {
            let values = values.iter().map(|value| Literal(value.text.clone()));
            settings.sweep.insert(name.clone(), values.collect());
        }
    }
    for Variable { name, type_name, value: default, .. } in declared {
        let value = match (request.parameters.get(name), default.as_ref().and(defaults.get(name))) {
            (Some(Choice::Swept(_)), _) => continue,
            (Some(Choice::Set(given)), _) => Literal(given.text.clone()),
            (None, Some(default)) => default.clone(),
            (None, None) => {
                return Err(Error::new(format!(
                    "the parameter `{name}` ({type_name}) has no default; \
                     give it with --set {name}=VALUE"
                )));
            }
        };
        settings.parameters.insert(name.clone(), value);
    }
    Ok(())
}

fn check_value(subject: &Subject, parameter: &Variable, value: &Given) -> Result<()> {
    let Variable { name, type_name, .. } = parameter;
    subject.model.check_parameter(name, &value.text).map_err(|error| {
        let cause = match error {
            ParameterError::Invalid(cause) => cause.to_string(),
            other => other.to_string(),
        };
        let what = format!("the parameter `{name}` ({type_name})");
        let accepts = |text: &str| subject.model.check_parameter(name, text).is_ok();
        let is_list = value.text.split(',').all(accepts);
        let is_range = ["..", ":"].into_iter().any(|mark| value.text.split(mark).all(accepts));
        let hint = format!("; to try several values, list each: --sweep {name}=A,B,C");
        let hint = if is_list || is_range { &hint } else { "" };
        value.origin.error(refusal(&what, &value.text, &cause) + hint)
    })
}
