//! Indices in range, no element coupled to itself, and one delivery at a time.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};
use core::cell::Cell;

use super::Fault;
use crate::{
    description::{Kind, Permit},
    machinery::{
        base::catch_panic,
        coupled::BAD_INDEX,
        outline::{ALL, CouplingOutline, Link, Reflect, Spot, Subscript},
        reflect::{CoupledRef, CouplingEnd},
    },
};

pub(super) fn check_tree(model: &dyn Reflect) -> Result<(), Fault> {
    let level = CoupledRef(model);
    check_level(level).map_err(|message| Fault { path: String::new(), message })?;
    for component in 0..model.outline().components.len() {
        let members = model.members(component);
        for element in 0..members.count() {
            let member = members.member(element);
            if member.shape().height > 0 {
                check_tree(member).map_err(|fault| {
                    let dot = if fault.path.is_empty() { "" } else { "." };
                    let path = format!("{}{dot}{}", level.name(component, element), fault.path);
                    Fault { path, ..fault }
                })?;
            }
            if member.shape().height == 0 || !member.shape().varies {
                break;
            }
        }
    }
    Ok(())
}

fn check_level(level: CoupledRef<'_>) -> Result<(), String> {
    let outline = level.0.outline();
    for coupling in 0..outline.couplings.len() {
        check_coupling(level, coupling)?;
    }
    for &(component, element) in outline.select.iter().copied().flatten() {
        let len = level.0.members(component).count();
        if let Some(element) = element.filter(|&element| element >= len) {
            let problem = out_of_range(outline.components[component].name, element, len);
            return Err(format!("in a select rule, {problem}"));
        }
    }
    if outline.kind == Kind::Classic && !outline.permits.contains(&Permit::RepeatedDelivery) {
        check_single_delivery(level)?;
    }
    Ok(())
}

fn check_coupling(level: CoupledRef<'_>, coupling: usize) -> Result<(), String> {
    let outline = &level.0.outline().couplings[coupling];
    let (source, target) = (level.source(coupling), level.target(coupling));
    let is_pool = |at: usize| (level.0.outline().components[at].outline)().member.is_some();
    let within_one = outline.from.component == outline.to.component
        && !(outline.from.element == Subscript::Absent
            && outline.from.component.is_some_and(is_pool));
    let (mut sources, mut targets) = (BTreeSet::new(), BTreeSet::new());
    let mut problem = None;
    let mut check = |Link { from, to }| {
        if problem.is_some() {
            return;
        }
        let feeds_itself = || {
            let element = from.element.min(to.element);
            let meet = from.element == to.element || from.element.max(to.element) == ALL;
            (within_one && meet && source.count() > 0).then(|| {
                format!(
                    "`{}` is coupled to itself",
                    source.owner(if element == ALL { 0 } else { element })
                )
            })
        };
        problem = check_spot(level, source, from, &mut sources)
            .or_else(|| {
                let problem = check_spot(level, target, to, &mut targets)?;
                Some(format!("{problem} (sent from `{}`)", source.name(from)))
            })
            .or_else(feeds_itself);
    };
    let trying = Cell::default();
    if let Err(panic) = catch_panic(|| level.follow_links(coupling, &trying, &mut check)) {
        let (from, message) = (source.name(trying.get()), panic.message());
        problem.get_or_insert(format!("its indices cannot be computed for `{from}`: {message}"));
    }
    problem.map_or(Ok(()), |problem| Err(format!("in the coupling `{}`, {problem}", outline.text)))
}

/// `checked` holds the spots with every element that were checked before.
fn check_spot(
    level: CoupledRef<'_>,
    end: CouplingEnd<'_>,
    spot: Spot,
    checked: &mut BTreeSet<Spot>,
) -> Option<String> {
    if let Some(component) = end.outline.component
        && spot.element != ALL
        && spot.element >= end.count()
    {
        let name = level.0.outline().components[component].name;
        return Some(out_of_range(name, spot.element, end.count()));
    }
    let has_lane = end.outline.lane != Subscript::Absent && spot.lane != ALL;
    if !has_lane || (spot.element == ALL && !checked.insert(spot)) {
        return None;
    }
    let element = end.elements(spot).find(|&element| spot.lane >= end.lanes(element))?;
    let name = format!("{}.{}", end.owner(element), end.port().name);
    Some(out_of_range(&name, spot.lane, end.lanes(element)))
}

fn out_of_range(name: &str, index: usize, len: usize) -> String {
    if index >= BAD_INDEX {
        format!("an index into `{name}` is out of range: it is below zero, or far too large")
    } else {
        format!("`{name}[{index}]` is out of range: the length of `{name}` is {len}")
    }
}

/// Classic DEVS has no bags, so one output may reach each component only once.
fn check_single_delivery(level: CoupledRef<'_>) -> Result<(), String> {
    let couplings = level.0.outline().couplings;
    let mut routes: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (number, CouplingOutline { from, to, permits, .. }) in couplings.iter().enumerate() {
        if to.component.is_some() && !permits.contains(&Permit::RepeatedDelivery) {
            routes.entry((from.component, from.port, to.component)).or_default().push(number);
        }
    }
    // The macro has checked the routes that it can read, and most couplings give one link each.
    let fans_out =
        |&number: &usize| couplings[number].has_loop || couplings[number].to.lane == Subscript::All;
    let needs_check = |route: &&Vec<usize>| {
        route.iter().any(fans_out)
            || (route.len() > 1 && route.iter().any(|&number| couplings[number].is_computed()))
    };
    routes.values().filter(needs_check).try_for_each(|route| check_route(level, route))
}

/// Checks the couplings from one port to one component.
fn check_route(level: CoupledRef<'_>, route: &[usize]) -> Result<(), String> {
    let mut deliveries = Vec::new();
    for &coupling in route {
        let (source, target) = (level.source(coupling), level.target(coupling));
        level.links(coupling, &mut |Link { from, to }| {
            let wide = || target.elements(to).find(|&element| target.lanes(element) > 1);
            let again = if to.lane == ALL { wide() } else { None };
            for from in source.expand(from).filter(|_| target.count() > 0) {
                deliveries.push((from, to.element, coupling));
                deliveries.extend(again.map(|element| (from, element, coupling)));
            }
        });
    }
    deliveries.sort_unstable();
    let repeats = |pair: &&[(Spot, usize, usize)]| {
        pair[0].0 == pair[1].0 && (pair[0].1 == pair[1].1 || pair[1].1 == ALL)
    };
    let Some(&[(from, element, first), (_, _, second)]) = deliveries.windows(2).find(repeats)
    else {
        return Ok(());
    };
    let text = |coupling: usize| level.0.outline().couplings[coupling].text;
    let by = if first == second {
        format!("`{}`", text(first))
    } else {
        format!("`{}` and `{}`", text(first), text(second))
    };
    Err(format!(
        "`{}` reaches `{}` twice, by {by}, but Classic DEVS delivers one message at a time; \
         put `#[permit(repeated_delivery)]` on the coupling, or make the model `#[parallel]`",
        level.source(first).name(from),
        level.target(first).owner(if element == ALL { 0 } else { element }),
    ))
}
