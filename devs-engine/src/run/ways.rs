//! Warns of a router whose `ways` do not match its couplings.
//!
//! The number is a parameter, so the compiler cannot see the mistake, and the run would only lose
//! jobs or leave a station idle.

use std::collections::BTreeSet;

use devs_core::description::{Component, Description, Endpoint, Index, ModelDescription};
use devs_files::tell;
use indexmap::IndexSet;

use super::{construct, describe};
use crate::{
    model::{RunId, Subject},
    settings::Plan,
};

/// Of a sweep, it tries the first point and the last.
#[inline]
pub fn warn_of_wrong_ways(subject: &Subject, plan: &Plan) {
    if !subject.description.models.iter().any(|model| ways(model).is_some()) {
        return;
    }
    let first = plan.settings.runs().next().unwrap_or_default();
    let mut warnings = IndexSet::new();
    for point in BTreeSet::from([0, plan.settings.points() - 1]) {
        // The run itself will report a model that cannot be made.
        let instance = construct(plan, RunId { point, ..first });
        let Ok(description) = instance.and_then(|instance| describe(&*instance)) else { continue };
        for level in &description.models {
            let faults = level.components.iter().filter_map(|it| fault(&description, level, it));
            warnings.extend(faults);
        }
    }
    warnings.iter().for_each(|warning| tell!("warning: {warning}"));
}

/// `None` unless the model is a router.
#[inline]
fn ways(model: &ModelDescription) -> Option<usize> {
    let to = model.outputs.iter().find(|port| port.name == "to")?;
    to.len.filter(|_| model.parameters.iter().any(|parameter| parameter.name == "ways"))
}

#[inline]
fn fault(all: &Description, level: &ModelDescription, router: &Component) -> Option<String> {
    // The elements of an array may each have their own number of ways, and are then not judged.
    let ways = ways(all.model(&router.model)?).filter(|_| router.stretches.is_empty())?;
    let (name, model) = (&router.name, level.name.split('#').next()?);
    let start = format!("the router `{name}` in `{model}` has `ways: {ways}`");
    let is_way = |from: &Endpoint| from.component.as_ref() == Some(name) && from.port == "to";
    let leaving = links(level, |from, _| is_way(from))?;
    let lanes = leaving.iter().map(|(from, _)| &from.lane);
    if let Some(way) = first_missing(lanes, ways).filter(|_| router.size.count() > 0) {
        return Some(format!(
            "{start}, but nothing is coupled to `to[{way}]`, so the jobs that go that way are \
             lost; lower `ways`, or couple it to an exit"
        ));
    }
    // As in `router.to[k] -> tills[k].job`.
    let mut fans = level.couplings.iter().filter(|coupling| {
        is_way(&coupling.from) && matches!(coupling.to.index, Some(Index::Computed(_)))
    });
    fans.find_map(|fan| {
        let Endpoint { component, port, .. } = &fan.to;
        let array = level.components.iter().find(|it| Some(&it.name) == component.as_ref())?;
        let arriving = links(level, |_, to| to.component == *component && to.port == *port)?;
        let len = Some(array.size.count()).filter(|&len| len > ways)?;
        let element = first_missing(arriving.iter().map(|(_, to)| &to.index), len)?;
        Some(format!(
            "{start}, so nothing reaches `{}[{element}].{port}`; give it one way for each element",
            array.name
        ))
    })
}

/// The links of the chosen couplings. `None` if one of them has too many to list.
#[inline]
fn links(
    level: &ModelDescription,
    is_chosen: impl Fn(&Endpoint, &Endpoint) -> bool,
) -> Option<Vec<(&Endpoint, &Endpoint)>> {
    let is_computed = |end: &Endpoint| {
        [&end.index, &end.lane].iter().any(|at| matches!(at, Some(Index::Computed(_))))
    };
    let mut links = Vec::new();
    for coupling in level.couplings.iter().filter(|it| is_chosen(&it.from, &it.to)) {
        match &coupling.links {
            Some(listed) => links.extend(listed.iter().map(|(from, to)| (from, to))),
            None if is_computed(&coupling.from) || is_computed(&coupling.to) => return None,
            None => links.push((&coupling.from, &coupling.to)),
        }
    }
    Some(links)
}

/// The first number below `len` that none of these indices stands for.
#[inline]
fn first_missing<'a>(
    indices: impl Iterator<Item = &'a Option<Index>>,
    len: usize,
) -> Option<usize> {
    let number =
        |index: &Option<Index>| if let Some(Index::At(at)) = index { Some(*at) } else { None };
    // `[*]` stands for them all.
    let named: BTreeSet<usize> = indices.map(number).collect::<Option<_>>()?;
    (0..len).find(|at| !named.contains(at))
}
