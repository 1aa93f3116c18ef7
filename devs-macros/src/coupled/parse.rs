//! The struct and its blocks. A slip in one item leaves the others readable.

mod couplings;
mod fields;

use devs_rules::suggestion;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::{
    Attribute, Generics, Ident, Token,
    ext::IdentExt,
    parse::{Parse, ParseStream, Parser},
    punctuated::Punctuated,
};

use super::ast::{Coupled, Formalism, Permits};
use crate::{
    errors::{Errors, Location, hinted},
    syntax::{Header, Port, take_attributes},
};

const BLOCKS: [&str; 9] = [
    "parameters",
    "constants",
    "inputs",
    "outputs",
    "components",
    "couplings",
    "select",
    "statistics",
    "finalize",
];

pub fn models(input: TokenStream, errors: &mut Errors) -> Vec<Coupled> {
    let mut models = Vec::new();
    let all = |input: ParseStream| {
        while models.is_empty() || !input.is_empty() {
            models.push(model(input, errors)?);
        }
        Ok(())
    };
    let parsed = all.parse2(input);
    errors.keep(parsed);
    models
}

fn model(input: ParseStream, errors: &mut Errors) -> syn::Result<Coupled> {
    let mut attributes = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
    input.parse::<Token![struct]>().map_err(|error| {
        hinted(
            error.span(),
            "`coupled!` holds a struct",
            "as in `pub struct Shop { components { .. } }`",
        )
    })?;
    let (name, mut generics): (Ident, Generics) = (input.parse()?, input.parse()?);
    generics.where_clause = input.parse()?;
    let body = braces(input, "the body of the model")?;

    let mut model = Coupled {
        header: Header::new(&mut attributes, vis, name, generics, errors),
        formalism: formalism(&mut attributes, errors),
        permits: permits(
            &mut attributes,
            &["zero_delay_loop", "repeated_delivery", "unconnected"],
            errors,
        ),
        attributes,
        values: Vec::new(),
        components: Vec::new(),
        couplings: Vec::new(),
        select: Vec::new(),
        statistics: Vec::new(),
        finalize: None,
        is_partial: false,
    };
    let before = errors.count();
    let parsed = (|input: ParseStream| blocks(input, &mut model, errors)).parse2(body.stream());
    errors.keep(parsed);
    model.is_partial = errors.count() > before;
    model.values.sort_by_key(|value| !value.is_parameter);
    let values = model.value_names();
    model.header.mark_varying_ports(&values);
    model.couplings.iter_mut().for_each(|coupling| couplings::find_binders(coupling, &values));
    Ok(model)
}

fn braces(input: ParseStream, expected: &str) -> syn::Result<Group> {
    let span = input.span();
    match input.parse() {
        Ok(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => Ok(group),
        _ => Err(syn::Error::new(span, format!("expected `{{` and {expected}"))),
    }
}

fn blocks(input: ParseStream, model: &mut Coupled, errors: &mut Errors) -> syn::Result<()> {
    while !input.is_empty() {
        input.call(Attribute::parse_outer)?;
        let list = || suggestion("", "blocks", BLOCKS.into_iter());
        let name = Ident::parse_any(input)
            .map_err(|error| hinted(error.span(), "expected a block", list()))?;
        let mut text = name.to_string();
        if !BLOCKS.contains(&&*text) {
            let message = format!("`coupled!` has no block `{text}`");
            let error =
                hinted(name.span(), message, suggestion(&text, "blocks", BLOCKS.into_iter()));
            let Some(meant) = devs_rules::nearest(&text, BLOCKS) else { return Err(error) };
            errors.keep::<()>(Err(error));
            text = meant.to_owned();
        }
        block(&text, braces(input, &format!("the {text}"))?, model, errors);
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(())
}

fn block(name: &str, body: Group, model: &mut Coupled, errors: &mut Errors) {
    let tokens = body.stream();
    match name {
        "parameters" | "constants" => {
            let value =
                |input: ParseStream, _: &mut Errors| fields::value(input, name == "parameters");
            model.values.extend(list(tokens, value, errors));
        }
        "inputs" => model.header.inputs.extend(list(tokens, |input, _| Port::parse(input), errors)),
        "outputs" => {
            model.header.outputs.extend(list(tokens, |input, _| Port::parse(input), errors))
        }
        "components" => model.components.extend(list(tokens, fields::component, errors)),
        "couplings" => model.couplings.extend(lines(tokens, couplings::coupling, errors)),
        "select" => model.select.extend(lines(tokens, |input, _| couplings::rule(input), errors)),
        "statistics" => {
            model.statistics.extend(list(tokens, |input, _| fields::statistic(input), errors))
        }
        _ if model.finalize.is_some() => {
            errors.add(body.span().into(), "a model has one `finalize` block")
        }
        _ => model.finalize = errors.keep(syn::parse2(TokenTree::from(body).into())),
    }
}

/// Items between commas or semicolons, up to the first that cannot be read.
fn list<T>(
    tokens: TokenStream,
    item: impl Fn(ParseStream, &mut Errors) -> syn::Result<T>,
    errors: &mut Errors,
) -> Vec<T> {
    let mut items = Vec::new();
    let all = |input: ParseStream| {
        while !input.is_empty() {
            items.push(item(input, errors)?);
            if input.parse::<Option<Token![;]>>()?.is_none() && !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    };
    let parsed = all.parse2(tokens);
    errors.keep(parsed);
    items
}

/// A [`list`] that goes on after the next semicolon when an item cannot be read.
fn lines<T>(
    tokens: TokenStream,
    item: impl Fn(ParseStream, &mut Errors) -> syn::Result<T>,
    errors: &mut Errors,
) -> Vec<T> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let lines = tokens
        .split_inclusive(|token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ';'));
    lines.flat_map(|line| list(line.iter().cloned().collect(), &item, errors)).collect()
}

fn formalism(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Formalism {
    let parallel = take_attributes(attributes, "parallel");
    let dense = take_attributes(attributes, "super_dense");
    for attribute in parallel.iter().chain(&dense) {
        errors.keep(attribute.meta.require_path_only());
    }
    match (parallel.is_empty(), dense.is_empty()) {
        (_, false) => Formalism::SuperDense,
        (false, true) => Formalism::Parallel,
        (true, true) => Formalism::Classic,
    }
}

/// Takes each `#[permit(..)]` out of `attributes`. Only the checks in `known` can be lifted here.
fn permits(attributes: &mut Vec<Attribute>, known: &[&str], errors: &mut Errors) -> Permits {
    let mut permits = Permits::default();
    for attribute in take_attributes(attributes, "permit") {
        let words = attribute.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated);
        for word in errors.keep(words).into_iter().flatten() {
            let text = word.to_string();
            if !known.contains(&&*text) {
                let hint =
                    suggestion(&text, "checks that can be lifted here", known.iter().copied());
                errors.hinted(
                    Location::of(&word),
                    format!("`{text}` cannot be permitted here"),
                    hint,
                );
            }
            match devs_rules::nearest(&text, known.iter().copied()) {
                Some("unconnected") => permits.unconnected = true,
                Some("zero_delay_loop") => permits.zero_delay_loop = true,
                Some("repeated_delivery") => permits.repeated_delivery = true,
                _ => {}
            }
        }
    }
    permits
}
