//! Parameters, constants, components and statistics.

use proc_macro2::TokenTree;
use syn::{
    Attribute, Expr, FieldValue, GenericArgument, PathArguments, Token, Type, Visibility, braced,
    parse::{Parse, ParseStream},
    token,
};

use crate::{
    Errors, Location, Variable,
    coupled::{Component, Construction, Size, Value},
    is_disabled, parse_name, text_of, ungroup_type,
};

/// `name: Type = value`, with its attributes and visibility. The value may be absent.
fn declaration(
    input: ParseStream,
    noun: &str,
    errors: &mut Errors,
) -> syn::Result<(Visibility, Variable)> {
    let (attributes, vis) = (input.call(Attribute::parse_outer)?, input.parse()?);
    let name = parse_name(input, &format!("the name of a {noun}"))?;
    let ty = if input.parse::<Option<Token![:]>>()?.is_some() {
        input.parse()?
    } else {
        let message = format!("the {noun} `{name}` needs a type");
        errors.hinted(name.span().into(), message, format!("write `{name}: Type`"));
        errors.unknown_type()
    };
    let value = input.parse::<Option<Token![=]>>()?.map(|_| input.parse()).transpose()?;
    Ok((vis, Variable { attributes, name, ty, value }))
}

/// A declaration that must have a value.
fn definition(
    input: ParseStream,
    noun: &str,
    errors: &mut Errors,
) -> syn::Result<(Visibility, Variable)> {
    let (vis, mut variable) = declaration(input, noun, errors)?;
    if variable.value.is_none() {
        if !matches!(variable.ty, Type::Verbatim(_)) {
            let message = format!("the {noun} `{}` needs a value", variable.name);
            errors.hinted(variable.name.span().into(), message, "add `= <expression>`");
        }
        variable.value = Some(Expr::Verbatim(errors.placeholder()));
    }
    Ok((vis, variable))
}

pub(super) fn parameter(input: ParseStream, errors: &mut Errors) -> syn::Result<Value> {
    let (vis, variable) = declaration(input, "parameter", errors)?;
    Ok(Value { vis, variable, is_parameter: true })
}

pub(super) fn constant(input: ParseStream, errors: &mut Errors) -> syn::Result<Value> {
    let (vis, variable) = definition(input, "constant", errors)?;
    Ok(Value { vis, variable, is_parameter: false })
}

pub(super) fn statistic(input: ParseStream, errors: &mut Errors) -> syn::Result<Variable> {
    Ok(definition(input, "statistic", errors)?.1)
}

pub(super) fn component(input: ParseStream, errors: &mut Errors) -> syn::Result<Component> {
    let (vis, Variable { mut attributes, name, mut ty, mut value }) =
        declaration(input, "component", errors)?;
    if input.peek(token::Paren) {
        let call = format!("{}{}", text_of(&ty), text_of(input.parse::<TokenTree>()?));
        let message = format!("the component `{name}` needs its type before its value");
        errors.hinted(Location::of(&ty), message, format!("write `{name}: Type = {call}`"));
        (ty, value) = (errors.unknown_type(), Some(Expr::Verbatim(errors.placeholder())));
    }
    let permits = super::permits(&mut attributes, &["unconnected", "unfed"], errors);
    let (model, size) = elements(&ty);
    let construction = match value {
        Some(value) => Construction::Expression(Box::new(value)),
        None if input.peek(token::Brace) => {
            let content;
            let brace = braced!(content in input);
            if matches!(size, Size::Vec) {
                errors.hinted(
                    brace.span.join().into(),
                    format!("`{name}` is a `Vec`, so parameters alone do not say how long it is"),
                    "construct it with `= (0..n).map(|_| ..).collect()`",
                );
            }
            let settings = content.parse_terminated(FieldValue::parse, Token![,])?;
            Construction::Parameters(
                settings.into_iter().filter(|it| !is_disabled(&it.attrs)).collect(),
            )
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
