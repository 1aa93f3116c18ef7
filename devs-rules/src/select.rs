//! The rules on select rules.

use std::collections::{HashMap, HashSet};

use crate::{Finding, Index, Item, Member, Network, Rule, Subscript, check_index, scope::Scope};

type Key<'a> = (&'a str, Option<usize>);

fn key<L>(member: &Member<L>) -> Key<'_> {
    (&member.component.text, member.index)
}

pub(crate) fn check<L: Clone>(
    network: &Network<L>,
    scope: &Scope<L>,
    findings: &mut Vec<Finding<L>>,
) {
    if let (false, Some(first)) = (network.classic, network.select.first()) {
        let message = "a parallel model has no `select`: tied components all fire together";
        findings.push(
            Finding::error(Item::Select, &first.location, message.to_owned())
                .hint("remove the select rules, or make the model Classic"),
        );
        return;
    }

    let mut uses: HashMap<Key, usize> = HashMap::new();
    for member in network.select.iter().flat_map(|rule| &rule.members) {
        *uses.entry(key(member)).or_default() += 1;
    }
    // Each sound rule is filed under its rarest member, so that a later one meets few of them.
    let mut sound: HashMap<Key, Vec<&Rule<L>>> = HashMap::new();
    for (number, rule) in network.select.iter().enumerate() {
        let item = Item::Rule(number);
        let checked =
            check_members(rule, scope, item).and_then(|()| check_applies(rule, &sound, item));
        if let Err(finding) = checked {
            findings.push(finding);
        } else if let Some(rarest) = rule.members.iter().map(key).min_by_key(|key| uses[key]) {
            sound.entry(rarest).or_default().push(rule);
        }
    }
}

fn check_members<L: Clone>(rule: &Rule<L>, scope: &Scope<L>, item: Item) -> Result<(), Finding<L>> {
    if rule.members.is_empty() {
        let message = "this select rule names no component".to_owned();
        return Err(Finding::error(item, &rule.location, message)
            .hint("list the tied components, the winner first"));
    }
    let mut seen = HashMap::new();
    for member in &rule.members {
        let name = &member.component;
        if let (Some(size), Some(at)) = (scope.component(name, item)?, member.index) {
            let subscript = Subscript { index: Index::At(at), location: name.location.clone() };
            check_index(name, size, Some(&subscript), item)?;
        }
        if let Some(earlier) = seen.insert(key(member), &name.location) {
            let message = format!("`{member}` is named twice in the select rule `{rule}`");
            return Err(Finding::error(item, &name.location, message)
                .hint("name each component once, the winner first")
                .related(earlier));
        }
    }
    Ok(())
}

fn check_applies<L: Clone>(
    rule: &Rule<L>,
    sound: &HashMap<Key, Vec<&Rule<L>>>,
    item: Item,
) -> Result<(), Finding<L>> {
    // When `xs[1]` is due, so is `xs`.
    let implied = || rule.members.iter().map(key).flat_map(|key| [key, (key.0, None)]);
    let due: HashSet<Key> = implied().collect();
    let mut visited = HashSet::new();
    let earlier = implied()
        .filter(|&key| visited.insert(key))
        .filter_map(|key| sound.get(&key))
        .flatten()
        .find(|earlier| earlier.members.iter().all(|member| due.contains(&key(member))));
    earlier.map_or(Ok(()), |earlier| {
        let message = format!(
            "the select rule `{rule}` can never apply: it holds all the members of the earlier rule `{earlier}`"
        );
        Err(Finding::error(item, &rule.location, message)
            .hint("the first rule whose members are all due wins: move this one up, or remove it")
            .related(&earlier.location))
    })
}
