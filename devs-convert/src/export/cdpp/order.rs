//! CD++ breaks ties by the order of components alone, so the select rules must become an order.

use std::collections::{BTreeSet, HashMap, HashSet};

/// A part and one element of it. A single model is element 0.
pub(super) type Child = (usize, usize);
type Member = (usize, Option<usize>);

/// The most steps that are spent on comparing an order with the rules.
const BUDGET: usize = 5_000_000;

/// How well an order stands for the rules.
#[derive(Debug, PartialEq)]
pub(super) enum Fit {
    Exact,
    /// When these children are due, the rules pick the first and the order another.
    Differs(Vec<Child>),
    Unknown,
}

/// The order in which these children would fire if all were due. If any order of components
/// breaks every tie as the rules do, it is this one.
pub(super) fn firing_order(rules: &[Vec<Member>], mut due: BTreeSet<Child>) -> Vec<Child> {
    let mut order = Vec::new();
    for rule in rules {
        let first = |due: &BTreeSet<Child>, &(part, element): &Member| {
            due.range((part, element.unwrap_or(0))..=(part, element.unwrap_or(usize::MAX)))
                .next()
                .copied()
        };
        while rule.iter().all(|member| first(&due, member).is_some()) {
            let Some(winner) = rule.first().and_then(|member| first(&due, member)) else { break };
            due.remove(&winner);
            order.push(winner);
        }
    }
    order.extend(due);
    order
}

/// Any tie that the order gets wrong holds a small one that it gets wrong: two children, or the
/// members of one rule and one more child. So only those are tried.
pub(super) fn compare(rules: &[Vec<Member>], order: &[Child]) -> Fit {
    let members: HashSet<Member> = rules.iter().flatten().copied().collect();
    let ranks: HashMap<_, _> = order.iter().copied().zip(0..).collect();
    let lasts: HashMap<_, _> = order.iter().copied().collect();
    // The elements of an array that lie between those named behave alike.
    let is_edge = |&&(part, at): &&Child| {
        let mut near = at.saturating_sub(1)..=at + 1;
        at == 0
            || !ranks.contains_key(&(part, at + 1))
            || near.any(|at| members.contains(&(part, Some(at))))
    };
    let children: Vec<_> = order.iter().filter(is_edge).copied().collect();
    let child = |&(part, element): &Member| Some((part, element.or(lasts.get(&part).copied())?));
    let winners: HashSet<_> = rules.iter().filter_map(|rule| Some(rule.first()?.0)).collect();
    let singles =
        children.iter().filter(|child| winners.contains(&child.0)).map(|&child| vec![child]);
    let cores: Vec<Vec<_>> =
        rules.iter().filter_map(|rule| rule.iter().map(child).collect()).chain(singles).collect();

    let cost = rules.iter().map(Vec::len).sum::<usize>().max(1);
    let ties =
        cores.iter().flat_map(|core| children.iter().map(move |other| core.iter().chain([other])));
    for (tie, number) in ties.zip(1..) {
        if number * cost > BUDGET {
            return Fit::Unknown;
        }
        let fired = firing_order(rules, tie.copied().collect());
        if fired.iter().min_by_key(|child| ranks[child]) != fired.first() {
            return Fit::Differs(fired);
        }
    }
    // One element stood for each array, which is not enough if the rules tell its elements apart.
    let is_mixed =
        members.iter().any(|&(part, element)| element.is_some() && members.contains(&(part, None)));
    if is_mixed { Fit::Unknown } else { Fit::Exact }
}

#[cfg(test)]
mod tests {
    use devs_core::random::Stream;

    use super::*;

    /// The definition: the first rule whose members are all due, or else the first declared.
    fn select(rules: &[Vec<Member>], due: &[Child]) -> Child {
        let find = |&(part, element): &Member| {
            due.iter().find(|child| child.0 == part && element.is_none_or(|at| at == child.1))
        };
        let rule = rules.iter().find(|rule| rule.iter().all(|member| find(member).is_some()));
        *rule.map_or(&due[0], |rule| find(&rule[0]).unwrap())
    }

    #[test]
    fn the_verdict_agrees_with_trying_every_tie() {
        let all = [(0, 0), (1, 0), (1, 1), (1, 2), (1, 3), (2, 0), (3, 0)];
        let (mut rng, mut seen) = (Stream::new(9, 0), [0, 0]);
        for _ in 0..600 {
            let mut member = |_| {
                let part = rng.below(4_usize);
                (part, (part == 1 && rng.chance(0.5)).then(|| rng.below(4_usize)))
            };
            let rules: Vec<Vec<_>> =
                [2, 1, 3].map(|len| (0..len).map(&mut member).collect()).into();
            let rules = &rules[rng.below(3_usize)..];
            let order = firing_order(rules, all.into());
            let is_exact = (1..1 << all.len()).all(|mask: u32| {
                let due: Vec<_> =
                    (0..all.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| all[bit]).collect();
                order.iter().find(|child| due.contains(child)) == Some(&select(rules, &due))
            });
            let fit = compare(rules, &order);
            if fit != Fit::Unknown {
                assert_eq!(fit == Fit::Exact, is_exact, "{rules:?}");
                seen[usize::from(is_exact)] += 1;
            }
        }
        assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
    }
}
