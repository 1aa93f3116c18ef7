//! The mistakes that one level shows by itself. Each item at fault is left out of the model.

mod clones;
mod defaults;
mod names;

use std::collections::{HashMap, HashSet};

use devs_rules::{Item, Severity};
use devs_syntax::{
    Errors, Location,
    coupled::{Construction, Coupled, Endpoint, Formalism, Size},
    find_variable, name_of, text_of, ungroup_type,
};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Ident, Type};

use crate::warning::Warning;

/// Returns the warnings.
pub fn model(model: &mut Coupled, errors: &mut Errors) -> Vec<Warning> {
    check_own_names(model, errors);
    refuse_select_in_parallel(model, errors);
    refuse_varying_arrays(model, errors);
    let (faults, warnings): (Vec<_>, Vec<_>) = devs_rules::check(&model.for_rules())
        .into_iter()
        // The header has reported the ports that clash.
        .filter(|finding| !matches!(finding.item, Item::Input(_) | Item::Output(_)))
        .partition(|finding| finding.severity == Severity::Error);
    if !model.may_lack_names {
        faults.iter().for_each(|fault| errors.finding(fault));
    }
    let mut faulty: HashSet<_> = faults.iter().map(|fault| fault.item).collect();
    refuse_self_containment(model, &mut faulty, errors);
    refuse_state_in_couplings(model, &mut faulty, errors);
    leave_out(model, &faulty);
    if model.may_lack_names || model.may_lack_couplings {
        return Vec::new();
    }
    model.may_lack_couplings = !faulty.is_empty();
    let unconnected = warnings.into_iter().map(|it| {
        Warning::new("unconnected", it.location.start, it.message, it.hint.unwrap_or_default())
    });
    let clones = model.components.iter().filter_map(clones::warning);
    unconnected
        .chain(names::warnings(model))
        .chain(defaults::warning(model))
        .chain(clones)
        .collect()
}

/// Even an empty block is refused, which `devs-rules` cannot see.
fn refuse_select_in_parallel(model: &mut Coupled, errors: &mut Errors) {
    if let Some(block) = model.select_block.filter(|_| model.formalism != Formalism::Classic) {
        errors.hinted(
            block.into(),
            "a parallel model has no `select`: tied components all fire together",
            "remove the block, or make the model Classic",
        );
        model.select.clear();
    }
}

/// Parameters, constants and components are all fields of one struct.
fn check_own_names(model: &mut Coupled, errors: &mut Errors) {
    let mut claim =
        |taken: &mut HashMap<String, &'static str>, name: &Ident, noun: &'static str| {
            let text = name_of(name);
            let Some(other) = taken.insert(text.clone(), noun) else { return true };
            let message = if other == noun {
                format!("the {noun} `{text}` is declared twice")
            } else {
                format!("`{text}` is the name of both a {noun} and a {other}")
            };
            errors.hinted(name.span().into(), message, "rename or remove one of them");
            false
        };
    let mut fields =
        model.components.iter().map(|part| (name_of(&part.name), "component")).collect();
    model.values.retain(|value| claim(&mut fields, &value.variable.name, value.noun()));
    let mut statistics = HashMap::new();
    model.statistics.retain(|statistic| claim(&mut statistics, &statistic.name, "statistic"));
}

/// An array whose length is a parameter is read as the `Vec` that it must be.
fn refuse_varying_arrays(model: &mut Coupled, errors: &mut Errors) {
    let values = model.value_names();
    for component in &mut model.components {
        let Size::Array(len) = &component.size else { continue };
        let Some(value) = values.iter().find_map(|value| find_variable(len, value)) else {
            continue;
        };
        let (name, element) = (&component.name, &component.model);
        errors.hinted(
            value.span().into(),
            format!("the length of the array `{name}` must be known at compile time, but `{value}` is not"),
            format!("write `{name}: Vec<{}> = (0..{}).map(|_| ..).collect()`", text_of(element), text_of(len)),
        );
        (component.ty, component.size) = (errors.unknown_type(), Size::Vec);
        component.construction =
            Construction::Expression(Box::new(Expr::Verbatim(errors.placeholder())));
    }
}

fn refuse_self_containment(model: &Coupled, faulty: &mut HashSet<Item>, errors: &mut Errors) {
    let own = &model.header.name;
    for (number, component) in model.components.iter().enumerate() {
        if let Type::Path(ty) = ungroup_type(&component.model)
            && ty.qself.is_none()
            && ty.path.segments.len() == 1
            && (ty.path.segments[0].ident == *own || ty.path.is_ident("Self"))
        {
            errors.hinted(
                Location::of(&component.model),
                format!("`{own}` contains itself, as the component `{}`", component.name),
                "the levels of a model are fixed at compile time: give each its own type, or make the inner one a type parameter",
            );
            faulty.insert(Item::Component(number));
        }
    }
}

/// Routes are fixed when the model is built, so a coupling's code sees nothing that can change.
fn refuse_state_in_couplings(model: &Coupled, faulty: &mut HashSet<Item>, errors: &mut Errors) {
    fn find(tokens: TokenStream, components: &HashSet<String>) -> Option<Ident> {
        let tokens: Vec<_> = tokens.into_iter().collect();
        tokens.iter().enumerate().find_map(|(at, token)| {
            let text = |at: usize| tokens.get(at).map(ToString::to_string).unwrap_or_default();
            let is_field = text(at.wrapping_sub(1)) == "." && text(at.wrapping_sub(2)) != ".";
            let looks_inside = text(at + 1).starts_with('[')
                || (text(at + 1) == "." && !matches!(&*text(at + 2), "len" | "is_empty" | "."));
            match token {
                TokenTree::Group(group) => find(group.stream(), components),
                TokenTree::Ident(name) if name == "self" && text(at + 1) != ":" => {
                    Some(name.clone())
                }
                TokenTree::Ident(name)
                    if !is_field && looks_inside && components.contains(&name_of(name)) =>
                {
                    Some(name.clone())
                }
                _ => None,
            }
        })
    }
    let components: HashSet<_> = model.components.iter().map(|part| name_of(&part.name)).collect();
    for (number, coupling) in model.couplings.iter().enumerate() {
        // A `via` closure's own parameter may have a component's name.
        let (indices, clauses) = (coupling.subscripts(), &coupling.clauses);
        let found = find(quote!(#(#indices;)* #(#clauses;)*), &components);
        if let Some(name) = found.or_else(|| find(coupling.via.to_token_stream(), &HashSet::new()))
        {
            errors.hinted(
                name.span().into(),
                format!("a coupling cannot look inside `{name}`"),
                "it sees its indices, each array's `len()`, and the parameters and constants by name; \
                 to route by state, send through a port array",
            );
            faulty.insert(Item::Coupling(number));
        }
    }
}

fn leave_out(model: &mut Coupled, faulty: &HashSet<Item>) {
    let sound = |item: fn(usize) -> Item| (0..).map(move |at| !faulty.contains(&item(at)));
    let mut is_sound = sound(Item::Component);
    let dropped = model.components.extract_if(.., |_| is_sound.next() == Some(false));
    let dropped: HashSet<_> = dropped.map(|component| name_of(&component.name)).collect();

    // Whatever names a component that was declared twice may have meant either, so it goes too.
    let is_lost = |name: &Ident| dropped.contains(&name_of(name));
    let is_cut = |end: &Endpoint| end.component.as_ref().is_some_and(is_lost);
    let mut is_sound = sound(Item::Coupling);
    model
        .couplings
        .retain(|it| is_sound.next() == Some(true) && !is_cut(&it.from) && !is_cut(&it.to));
    let mut is_sound = sound(Item::Rule);
    model.select.retain(|rule| {
        is_sound.next() == Some(true) && !rule.members.iter().any(|(name, _)| is_lost(name))
    });
}
