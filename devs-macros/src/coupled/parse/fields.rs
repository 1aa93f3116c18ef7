//! Parameters, constants, components and statistics.

use syn::{
    Attribute, FieldValue, GenericArgument, PathArguments, Token, Type, Visibility, braced,
    parse::{Parse, ParseStream},
    token,
};

use crate::{
    coupled::ast::{Component, Construction, Size, Value},
    errors::{Errors, hinted},
    syntax::{Variable, parse_name, ungroup_type},
};

/// `name: Type`, with its attributes and visibility.
fn declaration(input: ParseStream, noun: &str) -> syn::Result<(Visibility, Variable)> {
    let (attributes, vis) = (input.call(Attribute::parse_outer)?, input.parse()?);
    let name = parse_name(input, &format!("the name of a {noun}"))?;
    if input.parse::<Option<Token![:]>>()?.is_none() {
        return Err(hinted(
            name.span(),
            format!("the {noun} `{name}` needs a type"),
            format!("write `{name}: Type`"),
        ));
    }
    Ok((vis, Variable { attributes, name, ty: input.parse()?, value: None }))
}

fn with_value(
    input: ParseStream,
    noun: &str,
    required: bool,
) -> syn::Result<(Visibility, Variable)> {
    let (vis, mut variable) = declaration(input, noun)?;
    if input.parse::<Option<Token![=]>>()?.is_some() {
        variable.value = Some(input.parse()?);
    } else if required {
        let name = &variable.name;
        return Err(hinted(
            name.span(),
            format!("the {noun} `{name}` needs a value"),
            "add `= <expression>`",
        ));
    }
    Ok((vis, variable))
}

pub(super) fn value(input: ParseStream, is_parameter: bool) -> syn::Result<Value> {
    let (vis, variable) =
        with_value(input, if is_parameter { "parameter" } else { "constant" }, !is_parameter)?;
    Ok(Value { vis, variable, is_parameter })
}

pub(super) fn statistic(input: ParseStream) -> syn::Result<Variable> {
    Ok(with_value(input, "statistic", true)?.1)
}

pub(super) fn component(input: ParseStream, errors: &mut Errors) -> syn::Result<Component> {
    let (vis, Variable { mut attributes, name, ty, value }) =
        with_value(input, "component", false)?;
    let permits = super::permits(&mut attributes, &["unconnected"], errors);
    let (model, size) = elements(&ty);
    let construction = match value {
        Some(value) => Construction::Expression(Box::new(value)),
        None if input.peek(token::Brace) => {
            let content;
            let brace = braced!(content in input);
            if matches!(size, Size::Vec) {
                errors.keep::<()>(Err(hinted(
                    brace.span.join(),
                    format!("`{name}` is a `Vec`, so parameters alone do not say how long it is"),
                    "construct it with `= (0..n).map(|_| ..).collect()`",
                )));
            }
            let settings = content.parse_terminated(FieldValue::parse, Token![,])?;
            Construction::Parameters(settings.into_iter().collect())
        }
        None => Construction::Parameters(Vec::new()),
    };
    Ok(Component { attributes, permits, vis, name, model: model.clone(), ty, size, construction })
}

/// The type of the models in a field of type `ty`, and how many there are.
fn elements(ty: &Type) -> (&Type, Size) {
    match ungroup_type(ty) {
        Type::Array(array) => (&array.elem, Size::Array(Box::new(array.len.clone()))),
        Type::Path(path) => {
            match path.path.segments.last().map(|last| (&last.ident, &last.arguments)) {
                Some((name, PathArguments::AngleBracketed(arguments))) if name == "Vec" => {
                    match arguments.args.first() {
                        Some(GenericArgument::Type(model)) => (model, Size::Vec),
                        _ => (ty, Size::One),
                    }
                }
                _ => (ty, Size::One),
            }
        }
        _ => (ty, Size::One),
    }
}
