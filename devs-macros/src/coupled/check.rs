//! The mistakes that one level shows by itself. Each item at fault is left out of the model.

use std::collections::{HashMap, HashSet};

use devs_rules::{Finding, Item, Level, Name, Severity};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Ident, Type};

use super::ast::{Coupled, Coupling, Endpoint, Formalism, Index, Permits, Size, Subscript};
use crate::{
    errors::{Errors, Location},
    syntax::{Port, literal_index, name_of, text_of, ungroup_type},
};

/// Returns the warnings.
pub fn model(model: &mut Coupled, errors: &mut Errors) -> Vec<Finding<Location>> {
    check_own_names(model, errors);
    let (faults, warnings): (Vec<_>, Vec<_>) = devs_rules::check(&level(model))
        .into_iter()
        .partition(|finding| finding.severity == Severity::Error);
    if !model.is_partial {
        faults.iter().for_each(|fault| errors.finding(fault));
    }
    let mut faulty: HashSet<_> = faults.iter().map(|fault| fault.item).collect();
    refuse_self_containment(model, &mut faulty, errors);
    refuse_state_in_couplings(model, &mut faulty, errors);
    leave_out(model, &faulty);
    if model.is_partial { Vec::new() } else { warnings }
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
    model.values.retain(|value| {
        claim(
            &mut fields,
            &value.variable.name,
            if value.is_parameter { "parameter" } else { "constant" },
        )
    });
    let mut statistics = HashMap::new();
    model.statistics.retain(|statistic| claim(&mut statistics, &statistic.name, "statistic"));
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
    /// Keeps the sound items, and returns the names of the rest.
    fn sift<T>(
        items: &mut Vec<T>,
        is_faulty: impl Fn(usize) -> bool,
        name: impl Fn(&T) -> &Ident,
    ) -> Vec<String> {
        let mut numbers = 0..;
        let dropped = items.extract_if(.., |_| numbers.next().is_some_and(&is_faulty));
        dropped.map(|item| name_of(name(&item))).collect()
    }
    let has = |item| faulty.contains(&item);
    let inputs = sift(&mut model.header.inputs, |at| has(Item::Input(at)), |port| &port.name);
    let outputs = sift(&mut model.header.outputs, |at| has(Item::Output(at)), |port| &port.name);
    let components = sift(&mut model.components, |at| has(Item::Component(at)), |part| &part.name);

    // Whatever names a clashing item may have meant either, so it goes too.
    let is_lost = |end: &Endpoint, ports: &[String]| match &end.component {
        Some(component) => components.contains(&name_of(component)),
        None => ports.contains(&name_of(&end.port)),
    };
    let mut numbers = 0..;
    model.couplings.retain(|coupling| {
        !numbers.next().is_some_and(|at| has(Item::Coupling(at)))
            && !is_lost(&coupling.from, &inputs)
            && !is_lost(&coupling.to, &outputs)
    });
    let mut numbers = 0..;
    model.select.retain(|rule| {
        !numbers.next().is_some_and(|at| has(Item::Rule(at)) || has(Item::Select))
            && !rule.members.iter().any(|(name, _)| components.contains(&name_of(name)))
    });
}

/// The model as `devs-rules` sees it.
pub fn level(model: &Coupled) -> Level<Location> {
    let components = model.components.iter().map(|component| devs_rules::Component {
        name: name(&component.name),
        size: match &component.size {
            Size::One => devs_rules::Size::One,
            Size::Array(len) => devs_rules::Size::Array(literal_index(len)),
            Size::Vec => devs_rules::Size::Vec,
        },
        permits: permits(component.permits),
    });
    let select = model.select.iter().map(|rule| devs_rules::Rule {
        members: (rule.members.iter())
            .map(|(component, index)| devs_rules::Member {
                component: name(component),
                index: *index,
            })
            .collect(),
        location: rule.location,
    });
    Level {
        classic: model.formalism == Formalism::Classic,
        permits: permits(model.permits),
        inputs: model.header.inputs.iter().map(Port::for_rules).collect(),
        outputs: model.header.outputs.iter().map(Port::for_rules).collect(),
        components: components.collect(),
        couplings: model.couplings.iter().map(coupling).collect(),
        select: select.collect(),
    }
}

pub fn coupling(coupling: &Coupling) -> devs_rules::Coupling<Location> {
    devs_rules::Coupling {
        from: endpoint(&coupling.from),
        to: endpoint(&coupling.to),
        clauses: coupling.clauses_text(),
        via: coupling.via.as_ref().map(text_of),
        permits: permits(coupling.permits),
        location: coupling.location,
    }
}

fn endpoint(end: &Endpoint) -> devs_rules::Endpoint<Location> {
    let subscript = |Subscript { index, location }: &Subscript| devs_rules::Subscript {
        index: match index {
            Index::All => devs_rules::Index::All,
            Index::At(index) => devs_rules::Index::At(*index),
            computed => devs_rules::Index::Computed(text_of(computed)),
        },
        location: *location,
    };
    devs_rules::Endpoint {
        component: end.component.as_ref().map(name),
        index: end.element.as_ref().map(subscript),
        port: name(&end.port),
        port_index: end.lane.as_ref().map(subscript),
    }
}

fn name(name: &Ident) -> Name<Location> {
    Name::new(name_of(name), name.span().into())
}

fn permits(Permits { unconnected, repeated_delivery, .. }: Permits) -> devs_rules::Permits {
    devs_rules::Permits { unconnected, repeated_delivery }
}
