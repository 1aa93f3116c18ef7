//! Which names an expression or a type uses. Tokens are scanned, so macro calls are seen into.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, ExprLit, GenericParam, Generics, Lit, Type};

use crate::{name_of, text_of};

/// The identifiers that could be variables: not those after `.` or `::`.
pub fn mentions(tokens: impl ToTokens) -> Vec<Ident> {
    fn collect(tokens: TokenStream, found: &mut Vec<Ident>) {
        let mut marks = String::new();
        for token in tokens {
            match token {
                TokenTree::Punct(mark) => {
                    marks.push(mark.as_char());
                    continue;
                }
                TokenTree::Group(group) => collect(group.stream(), found),
                TokenTree::Ident(name) => {
                    let is_field = marks.ends_with('.') && !marks.ends_with("..");
                    found.extend((!is_field && !marks.ends_with("::")).then_some(name));
                }
                TokenTree::Literal(_) => {}
            }
            marks.clear();
        }
    }
    let mut found = Vec::new();
    collect(tokens.into_token_stream(), &mut found);
    found
}

/// The first use of `name`. A binding of that very token is visible to it under any hygiene.
pub fn find_mention(tokens: impl ToTokens, name: &str) -> Option<Ident> {
    mentions(tokens).into_iter().find(|mention| name_of(mention) == name)
}

/// The first use of `name`, unless it may be a module, a function or a macro there.
pub fn find_variable(tokens: impl ToTokens, name: &str) -> Option<Ident> {
    let text = text_of(&tokens);
    let is_item = ["::", "(", "!"].iter().any(|after| text.contains(&format!("{name}{after}")));
    find_mention(tokens, name).filter(|_| !is_item)
}

pub fn mentions_generics(tokens: impl ToTokens, generics: &Generics) -> bool {
    let is_parameter = |name: &Ident| {
        generics.params.iter().any(|parameter| match parameter {
            GenericParam::Lifetime(parameter) => parameter.lifetime.ident == *name,
            GenericParam::Type(parameter) => parameter.ident == *name,
            GenericParam::Const(parameter) => parameter.ident == *name,
        })
    };
    mentions(tokens).iter().any(|name| name == "Self" || is_parameter(name))
}

/// The value of an expression that is a plain integer.
pub fn literal_index(expression: &Expr) -> Option<usize> {
    match ungroup(expression) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        _ => None,
    }
}

/// Looks through the invisible group that `macro_rules!` puts around an `$expr`.
pub fn ungroup(expression: &Expr) -> &Expr {
    match expression {
        Expr::Group(group) => ungroup(&group.expr),
        Expr::Paren(paren) => ungroup(&paren.expr),
        other => other,
    }
}

pub fn ungroup_type(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungroup_type(&group.elem),
        Type::Paren(paren) => ungroup_type(&paren.elem),
        other => other,
    }
}
