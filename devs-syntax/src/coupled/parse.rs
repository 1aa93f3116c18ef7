//! The struct and its blocks. A slip in one item leaves the others readable.

mod attributes;
mod couplings;
mod fields;

use devs_rules::{Direction, nearest, suggestion};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::{
    Attribute, Generics, Ident, Token,
    ext::IdentExt,
    parse::{ParseStream, Parser},
};

use self::attributes::{PERMITS, adopt_near_misses, formalism, permits};
use super::Coupled;
use crate::{Errors, Header, ListOf, hinted, is_disabled};

/// The names of the blocks, in their usual order.
pub const BLOCKS: [&str; 9] = [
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

/// Reads each struct in one call of the macro.
pub fn parse(input: TokenStream, errors: &mut Errors) -> Vec<Coupled> {
    let mut models = Vec::new();
    let all = |input: ParseStream| {
        loop {
            let model = model(input, errors)?;
            models.extend((!is_disabled(&model.attributes)).then_some(model));
            if input.is_empty() {
                return Ok(());
            }
        }
    };
    let parsed = all.parse2(input);
    errors.keep(parsed);
    models
}

fn model(input: ParseStream, errors: &mut Errors) -> syn::Result<Coupled> {
    let mut attributes = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
    input.parse::<Token![struct]>().map_err(|error| {
        let hint = "as in `pub struct Shop { components { .. } }`";
        hinted(error.span(), "`coupled!` holds a struct", hint)
    })?;
    let (name, mut generics): (Ident, Generics) = (input.parse()?, input.parse()?);
    generics.where_clause = input.parse()?;
    let body = braces(input, "the body of the model")?;

    adopt_near_misses(&mut attributes, errors);
    let mut model = Coupled {
        header: Header::new(&mut attributes, vis, name, generics, errors),
        formalism: formalism(&mut attributes, errors),
        permits: permits(&mut attributes, &PERMITS, errors),
        attributes,
        values: Vec::new(),
        components: Vec::new(),
        couplings: Vec::new(),
        select: Vec::new(),
        select_block: None,
        statistics: Vec::new(),
        finalize: None,
        may_lack_names: false,
        may_lack_couplings: false,
    };
    let parsed = (|input: ParseStream| blocks(input, &mut model, errors)).parse2(body.stream());
    if errors.keep(parsed).is_none() {
        model.may_lack_names = true;
        model.header.doubt_ports(errors);
    }
    model.values.sort_by_key(|value| !value.is_parameter);
    let values = model.value_names();
    model.header.settle_ports(&values, errors);
    for (number, coupling) in model.couplings.iter_mut().enumerate() {
        coupling.number = number;
        couplings::find_binders(coupling, &values);
    }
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
    let listing = |name: &str| suggestion(name, "blocks", BLOCKS.into_iter());
    while !input.is_empty() {
        let is_off = is_disabled(&input.call(Attribute::parse_outer)?);
        input.parse::<syn::Visibility>()?;
        let name = Ident::parse_any(input)
            .map_err(|error| hinted(error.span(), "expected a block", listing("")))?;
        let text = name.to_string();
        let meant = nearest(&text, BLOCKS);
        if meant != Some(&text) {
            if input.peek(Token![:]) {
                let hint =
                    "models go in `components { .. }`, and plain data in `parameters { .. }`";
                return Err(hinted(
                    name.span(),
                    format!("`{text}` stands outside any block"),
                    hint,
                ));
            }
            let message = format!("`coupled!` has no block `{text}`");
            errors.hinted(name.span().into(), message, listing(&text));
        }
        let body = match braces(input, &format!("the {text}")) {
            Err(_) if meant != Some(&text) => continue,
            body => body?,
        };
        match meant {
            _ if is_off => {}
            Some(meant) => block(meant, &name, body, model, errors),
            None => {
                model.may_lack_names = true;
                model.header.doubt_ports(errors);
            }
        }
        if input.parse::<Option<Token![,]>>()?.is_none() {
            input.parse::<Option<Token![;]>>()?;
        }
    }
    Ok(())
}

fn block(kind: &str, name: &Ident, body: Group, model: &mut Coupled, errors: &mut Errors) {
    let (tokens, before) = (body.stream(), errors.count());
    match kind {
        "parameters" => {
            model.values.extend(ListOf::commas("parameter").parse(
                tokens,
                fields::parameter,
                errors,
            ));
        }
        "constants" => {
            model.values.extend(ListOf::commas("constant").parse(tokens, fields::constant, errors));
        }
        "inputs" => model.header.read_ports(Direction::Input, tokens, errors),
        "outputs" => model.header.read_ports(Direction::Output, tokens, errors),
        "components" => {
            let list = ListOf::commas("component");
            model.components.extend(list.parse(tokens, fields::component, errors));
        }
        "couplings" => {
            model.couplings.extend(couplings::COUPLINGS.parse(tokens, couplings::coupling, errors));
        }
        "select" => {
            model.select_block.get_or_insert(name.span());
            model.select.extend(couplings::RULES.parse(tokens, couplings::rule, errors));
        }
        "statistics" => {
            let list = ListOf::commas("statistic");
            model.statistics.extend(list.parse(tokens, fields::statistic, errors));
        }
        _ if model.finalize.is_some() => {
            errors.hinted(name.span().into(), "a model has one `finalize` block", "join the two");
        }
        _ => model.finalize = errors.keep(syn::parse2(TokenTree::from(body).into())),
    }
    if errors.count() > before {
        model.may_lack_names |= matches!(kind, "inputs" | "outputs" | "components");
        model.may_lack_couplings |= kind == "couplings";
    }
}
