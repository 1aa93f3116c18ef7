//! An array of components that is filled with clones of one model, which was made from `rng`.

use devs_syntax::{
    Location,
    coupled::{Component, Construction},
    find_mention, name_of, ungroup,
};
use proc_macro2::TokenStream;
use syn::{Expr, Token, parse::ParseStream};

use crate::warning::Warning;

pub(super) fn warning(component: &Component) -> Option<Warning> {
    let Construction::Expression(value) = &component.construction else { return None };
    find_mention(repeated_element(value)?, "rng")?;
    let message = format!(
        "every element of `{}` is a clone of one model, so all start with the same random values",
        name_of(&component.name)
    );
    let hint = "make each in turn, as in `(0..n).map(|_| Type::construct(parameters, rng)).collect()`; \
                if clones are meant, give the model a name with `let` first";
    Some(Warning::new("cloned_draws", Location::of(value).start, message, hint))
}

/// The `element` of `vec![element; n]` or `[element; n]`.
fn repeated_element(value: &Expr) -> Option<Expr> {
    let before_semicolon = |input: ParseStream| {
        let element = input.parse()?;
        input.parse::<Token![;]>()?;
        input.parse::<TokenStream>().map(|_| element)
    };
    match ungroup(value) {
        Expr::Repeat(array) => Some((*array.expr).clone()),
        Expr::Macro(call) if call.mac.path.segments.last()?.ident == "vec" => {
            call.mac.parse_body_with(before_semicolon).ok()
        }
        _ => None,
    }
}
