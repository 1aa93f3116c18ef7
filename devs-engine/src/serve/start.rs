//! From the keys of a `start` request to a run.

use devs_core::observe::State;
use devs_files::error::{Result, unknown};

use super::{
    call::{Answer, Fault, Keys},
    session::Session,
};
use crate::{
    model::{
        Subject,
        clock::Ticks,
        listen::{Change, Crossing, Listener, Payload},
    },
    run,
    settings::{Choice, Given, Key, Origin, Plan, Request},
};

const SETTINGS: [(&str, Key); 4] = [
    ("seed", Key::Seed),
    ("replication", Key::OnlyReplication),
    ("warm_up", Key::WarmUp),
    ("livelock_limit", Key::LivelockLimit),
];

pub(super) fn start(
    subject: &Subject,
    plan: &dyn Fn(Request) -> Result<Plan>,
    mut keys: Keys,
) -> Answer<Session> {
    let is_stepwise = keys.take("stepwise").map_or(Some(false), |flag| flag.as_bool());
    let is_stepwise = is_stepwise.ok_or_else(|| Fault::request("`stepwise` is true or false"))?;
    let plan = plan(settings(keys)?)?;
    let instance = run::construct(&plan, plan.settings.runs().next().unwrap_or_default())?;
    let description = run::describe(&*instance)?;
    let listener = is_stepwise.then(|| Box::leak(Box::new(Deaf)) as &mut dyn Listener);
    let simulation = instance.start(listener, false)?;
    Ok(Session::new(subject, plan, description, simulation, is_stepwise))
}

fn settings(mut keys: Keys) -> Answer<Request> {
    let mut request = Request::default();
    request.settings.insert(Key::End, Given::new("inf", &Origin::Default));
    for (name, key) in SETTINGS {
        let given = keys.text(name).map(|text| Given::new(text, &Origin::Flag(name)));
        request.settings.extend(given.map(|given| (key, given)));
    }
    if let Some(parameters) = keys.take("parameters") {
        let origin = &Origin::Flag("parameters");
        for (name, text) in Keys::of(parameters, "`parameters`")?.texts() {
            request.choose(&name, Choice::Set(Given::new(text, origin)), origin)?;
        }
    }
    let known = SETTINGS.map(|(name, _)| name).into_iter().chain(["parameters", "stepwise"]);
    match keys.first_left() {
        Some(key) => Err(Fault::request(unknown("setting", key, known))),
        None => Ok(request),
    }
}

/// Its presence makes a round give all its outputs before any model takes its inputs.
struct Deaf;

impl Listener for Deaf {
    fn step(&mut self, _: Ticks, _: u64) {}

    fn message(&mut self, _: &Crossing, _: &dyn Payload) {}

    fn transition(&mut self, _: &Change, _: &dyn State) {}
}
