//! Rewrites a coupled model without what only Rust code could say.
//!
//! A computed coupling becomes its links, and an array of unlike elements one component for each
//! stretch.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
};

use devs_core::description::{
    Component, Coupling, Endpoint, Index, Member, ModelDescription, Permit, Size,
};
use devs_files::error::{Error, Result, quote};
use devs_rules::Item;

use crate::structure::{catalog::starts, described, network::findings, problem::Site};

/// The most couplings and rule members that one model is rewritten to.
const MOST: usize = 1_000_000;

pub(super) struct Explicit<'a> {
    pub(super) model: Cow<'a, ModelDescription>,
    /// For each coupling, the position of the one that it comes from.
    pub(super) origins: Vec<usize>,
}

pub(super) fn explicit<'a>(
    source: &'a ModelDescription,
    notes: &mut Vec<String>,
) -> Result<Explicit<'a>> {
    let is_uneven = |component: &Component| !component.stretches.is_empty();
    if !source.couplings.iter().any(is_computed) && !source.components.iter().any(is_uneven) {
        let origins = (0..source.couplings.len()).collect();
        return Ok(Explicit { model: Cow::Borrowed(source), origins });
    }
    let mut note = |text: String| notes.push(format!("in {}, {text}", quote(&source.name)));
    let too_large =
        || Error::new(format!("{} has more links than the limit of {MOST}", quote(&source.name)));
    let mut model = source.clone();
    let splits = split_components(&mut model, &mut note);

    let mut origins = Vec::new();
    for (origin, mut coupling) in std::mem::take(&mut model.couplings).into_iter().enumerate() {
        for (from, to) in take_links(&mut coupling, &mut note) {
            let (senders, receivers) = (splits.ends(&from), splits.ends(&to));
            if origins.len() + senders.len() * receivers.len() > MOST {
                return Err(too_large());
            }
            for (from, to) in
                senders.iter().flat_map(|from| receivers.iter().map(move |to| (from, to)))
            {
                // Only whether two couplings share a function matters from here on.
                let via = coupling.via.as_ref().map(|_| origin.to_string());
                let permits = coupling.permits.clone();
                model.couplings.push(described!(Coupling {
                    from: from.clone(),
                    to: to.clone(),
                    via,
                    permits
                }));
                origins.push(origin);
            }
        }
    }
    model.select = splits.rules(&source.select).ok_or_else(too_large)?;
    mend(&mut model, &mut origins, &mut note);
    Ok(Explicit { model: Cow::Owned(model), origins })
}

pub(super) fn is_computed(coupling: &Coupling) -> bool {
    let Coupling { from, to, .. } = coupling;
    let indices = [&from.index, &from.lane, &to.index, &to.lane];
    coupling.clauses.is_some()
        || indices.iter().any(|index| matches!(index, Some(Index::Computed(_))))
}

fn take_links(coupling: &mut Coupling, note: &mut impl FnMut(String)) -> Vec<(Endpoint, Endpoint)> {
    if !is_computed(coupling) {
        return vec![(coupling.from.clone(), coupling.to.clone())];
    }
    let [from, to] = [&coupling.from, &coupling.to]
        .map(|end| quote(&format!("{}.{}", end.component.as_deref().unwrap_or("self"), end.port)));
    note(match &coupling.links {
        Some(links) => format!(
            "the computed coupling from {from} to {to} is written as its {} links",
            links.len()
        ),
        None => format!(
            "the computed coupling from {from} to {to} is left out: the file does not list its links"
        ),
    });
    coupling.links.take().unwrap_or_default()
}

/// The pieces of each component that was split: the first element, and the new component.
struct Splits(HashMap<String, Vec<(usize, Component)>>);

fn split_components(model: &mut ModelDescription, note: &mut impl FnMut(String)) -> Splits {
    let mut taken: HashSet<_> = model.components.iter().map(|part| part.name.clone()).collect();
    let mut splits = HashMap::new();
    for mut component in std::mem::take(&mut model.components) {
        if component.stretches.is_empty() {
            model.components.push(component);
            continue;
        }
        let name = quote(&component.name);
        note(format!("the elements of {name} differ, so each run of like ones is a component"));
        let mut pieces = Vec::new();
        for (start, stretch) in
            starts(&component).into_iter().zip(std::mem::take(&mut component.stretches))
        {
            let mut name = format!("{}_{start}", component.name);
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            let size = if stretch.len == 1 { Size::One } else { Size::Array(stretch.len) };
            let (value, permits) = (component.value.clone(), component.permits.clone());
            pieces.push((
                start,
                described!(Component { name, model: stretch.model, size, value, permits }),
            ));
        }
        pieces[0].1.doc = component.doc;
        model.components.extend(pieces.iter().map(|(_, piece)| piece.clone()));
        splits.insert(component.name, pieces);
    }
    Splits(splits)
}

impl Splits {
    /// The pieces that hold one element or all of them, each with the element's index there.
    fn find(&self, name: &str, element: Option<usize>) -> Option<Vec<(&Component, Option<usize>)>> {
        let pieces = self.0.get(name)?;
        let Some(at) = element else {
            return Some(pieces.iter().map(|(_, piece)| (piece, None)).collect());
        };
        let (start, piece) = &pieces[pieces.partition_point(|&(start, _)| start <= at) - 1];
        Some(vec![(piece, (piece.size != Size::One).then_some(at - start))])
    }

    fn ends(&self, end: &Endpoint) -> Vec<Endpoint> {
        let element = if let Some(Index::At(at)) = end.index { Some(at) } else { None };
        let Some(pieces) = end.component.as_ref().and_then(|name| self.find(name, element)) else {
            return vec![end.clone()];
        };
        let ends = pieces.into_iter().map(|(piece, at)| {
            let mut end = end.clone();
            end.component = Some(piece.name.clone());
            end.index = (piece.size != Size::One).then(|| at.map_or(Index::All, Index::At));
            end
        });
        ends.collect()
    }

    /// A rule that names a split component becomes one rule for each piece.
    fn rules(&self, rules: &[Vec<Member>]) -> Option<Vec<Vec<Member>>> {
        let (mut all, mut members) = (Vec::new(), 0);
        for rule in rules {
            let choices = rule.iter().map(|member| {
                let Some(pieces) = self.find(&member.component, member.index) else {
                    return vec![member.clone()];
                };
                let member = |(piece, index): (&Component, _)| {
                    described!(Member { component: piece.name.clone(), index })
                };
                pieces.into_iter().map(member).collect()
            });
            let choices: Vec<Vec<_>> = choices.collect();
            let count = choices.iter().map(Vec::len).try_fold(1, usize::checked_mul)?;
            members =
                count.checked_mul(rule.len())?.checked_add(members).filter(|&sum| sum <= MOST)?;
            all.extend((0..count).map(|number| {
                let (mut stride, mut seen) = (count, HashSet::new());
                let picked = choices.iter().map(|choice| {
                    stride /= choice.len();
                    &choice[number / stride % choice.len()]
                });
                picked
                    .filter(|member| seen.insert((&member.component, member.index)))
                    .cloned()
                    .collect()
            }));
        }
        Some(all)
    }
}

/// Constant links meet rules that computed ones met only when the model was built.
fn mend(model: &mut ModelDescription, origins: &mut Vec<usize>, note: &mut impl FnMut(String)) {
    let blamed = |model: &ModelDescription| -> HashSet<_> {
        findings(model, Site::default(), &[]).into_iter().map(|finding| finding.item).collect()
    };
    for item in blamed(model) {
        match item {
            Item::Coupling(number) => {
                model.couplings[number].permits.push(Permit::RepeatedDelivery)
            }
            Item::Component(number) => model.components[number].permits.push(Permit::Unconnected),
            _ => {}
        }
    }
    let (refused, before) = (blamed(model), origins.len());
    remove(&mut model.couplings, |number| refused.contains(&Item::Coupling(number)));
    remove(origins, |number| refused.contains(&Item::Coupling(number)));
    remove(&mut model.select, |number| refused.contains(&Item::Rule(number)));
    if origins.len() < before {
        note(format!("{} links repeat others and are left out", before - origins.len()));
    }
}

fn remove<T>(items: &mut Vec<T>, is_refused: impl Fn(usize) -> bool) {
    let mut numbers = 0..;
    items.retain(|_| !numbers.next().is_some_and(&is_refused));
}
