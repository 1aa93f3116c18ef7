//! Names: their CamelCase form, clashes between them, and near misses.

use std::collections::HashMap;

use crate::{Direction, Finding, Item, Port};

/// The most names that one hint lists.
const LISTED: usize = 12;

/// The enum variant of a port: `job_done` gives `JobDone`. An identifier gives an identifier.
#[must_use]
pub fn camel_case(name: &str) -> String {
    let mut variant = String::new();
    for word in name.trim_start_matches("r#").split('_') {
        let mut letters = word.chars();
        variant.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        variant.extend(letters);
    }
    if variant == "Self" || !variant.starts_with(char::is_alphabetic) {
        variant.insert_str(0, "Port");
    }
    variant
}

/// The candidate that `name` is most likely a slip for, if any is close enough.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let length = name.chars().count();
    let tolerance = (length + 1).div_euclid(3).min(3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A hint for an unknown `name`: the nearest candidate, or else the list of the `plural`.
pub fn suggestion<'a>(
    name: &str,
    plural: &str,
    candidates: impl Iterator<Item = &'a str> + Clone,
) -> String {
    if let Some(near) = nearest(name, candidates.clone()) {
        return format!("did you mean `{near}`?");
    }
    let listed: Vec<_> = candidates.clone().take(LISTED).collect();
    let list = listed.join("`, `");
    match candidates.count() - listed.len() {
        _ if listed.is_empty() => format!("there are no {plural}"),
        0 => format!("the {plural} are: `{list}`"),
        more => format!("the {plural} are: `{list}` and {more} more"),
    }
}

/// Finds the ports of one direction that repeat an earlier name or its CamelCase variant.
#[must_use]
pub fn check_ports<L: Clone>(ports: &[Port<L>], direction: Direction) -> Vec<Finding<L>> {
    let mut variants = HashMap::new();
    let mut findings = Vec::new();
    for (number, Port { name, .. }) in ports.iter().enumerate() {
        let variant = camel_case(&name.text);
        let Some(&first) = variants.get(&variant) else {
            variants.insert(variant, name);
            continue;
        };
        let (earlier, later) = (&first.text, &name.text);
        let message = if earlier == later {
            format!("the {direction} port `{later}` is declared twice")
        } else {
            format!(
                "the {direction} ports `{earlier}` and `{later}` both give the name `{variant}`"
            )
        };
        let item = match direction {
            Direction::Input => Item::Input(number),
            Direction::Output => Item::Output(number),
        };
        findings.push(
            Finding::error(item, &name.location, message)
                .hint("rename or remove one of them")
                .related(&first.location),
        );
    }
    findings
}
