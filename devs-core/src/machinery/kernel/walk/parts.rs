//! What a snapshot records of a model's type, and how two such records differ.

use alloc::{format, string::String, vec::Vec};

use crate::machinery::{
    base::shorten,
    outline::{Extent, Outline, PortOutline},
};

/// What each part is called, as in "the field `jobs`", and what it is.
pub(crate) type Parts = Vec<(String, String)>;

/// How much of a text a message shows.
const EXCERPT: usize = 70;

/// The ports, components, couplings and select rules.
pub(super) fn of_structure(outline: &Outline) -> Parts {
    let port = |direction: &str, port: &PortOutline| {
        (format!("the {direction} `{}`", port.name), port.payload.text())
    };
    let mut parts: Parts = outline.inputs.iter().map(|it| port("input", it)).collect();
    parts.extend(outline.outputs.iter().map(|it| port("output", it)));
    parts.extend(outline.components.iter().map(|component| {
        let name = shorten(((component.outline)().name)());
        let many = if component.size == Extent::One { name } else { format!("[{name}]") };
        let value = component.value.map(|value| format!(" {value}")).unwrap_or_default();
        (format!("the component `{}`", component.name), many + &value)
    }));
    parts.extend(outline.couplings.iter().map(|coupling| {
        let via = coupling.via.map(|via| format!(" via {via}"));
        let rest = String::from(coupling.clauses.unwrap_or_default()) + &via.unwrap_or_default();
        (format!("the coupling `{}`", coupling.text), rest)
    }));
    parts.extend(outline.select.iter().map(|rule| {
        let members = rule.iter().map(|&(component, element)| {
            let index = element.map(|element| format!("[{element}]")).unwrap_or_default();
            format!("{}{index}", outline.components[component].name)
        });
        (format!("the select rule `[{}]`", Vec::from_iter(members).join(", ")), String::new())
    }));
    parts
}

/// A call by which a model's methods could tell a shared value from a copy of it.
pub(super) fn identity_test_in(outline: &Outline) -> Option<String> {
    let tests = ["ptr_eq", "as_ptr", "strong_count", "get_mut", "try_unwrap", "into_inner"];
    let mut calls = ["Rc", "Arc"].iter().flat_map(|it| tests.map(|test| format!("{it}::{test}")));
    calls.find(|call| outline.handlers.iter().any(|handler| handler.source.contains(call)))
}

/// Formatting the source makes no other model of it.
fn is_same(one: &str, other: &str) -> bool {
    let letters = |text| str::chars(text).filter(|&it| !it.is_whitespace() && it != ',');
    letters(one).eq(letters(other))
}

/// The first difference, in words.
pub(super) fn difference(saved: &Parts, found: &Parts) -> Option<String> {
    let is_same_part = |at: usize| {
        let both = saved.get(at).zip(found.get(at));
        both.is_some_and(|(old, new)| is_same(&old.0, &new.0) && is_same(&old.1, &new.1))
    };
    let at = (0..saved.len().max(found.len())).find(|&at| !is_same_part(at))?;
    let lacks = |parts: &Parts, name: &str| !parts[at..].iter().any(|part| is_same(&part.0, name));
    Some(match (saved.get(at), found.get(at)) {
        (Some((name, old)), Some((new_name, new))) if is_same(name, new_name) => {
            let common = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count();
            let skipped = if common < EXCERPT * 2 / 3 { 0 } else { common - EXCERPT / 2 };
            format!("{name} was `{}` and is now `{}`", excerpt(old, skipped), excerpt(new, skipped))
        }
        (Some((name, _)), _) if lacks(found, name) => format!("{name} is gone"),
        (_, Some((name, _))) if lacks(saved, name) => format!("{name} is new"),
        (old, new) => format!("{} has moved", old.or(new)?.0),
    })
}

fn excerpt(text: &str, skipped: usize) -> String {
    let mut rest = text.chars().skip(skipped);
    let middle: String = rest.by_ref().take(EXCERPT).collect();
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{middle}{}", dots(skipped > 0), dots(rest.next().is_some()))
}
