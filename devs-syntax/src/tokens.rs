//! Which names an expression or a type uses. Tokens are scanned, so macro calls are seen into.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    Expr, ExprLit, GenericParam, Generics, Lit, Type,
    parse::{ParseStream, Parser},
};

use crate::{name_of, parse_name, text_of};

/// The identifiers that could be variables: not those after `.` or `::`.
pub fn mentions(tokens: impl ToTokens) -> Vec<Ident> {
    scan(tokens.into_token_stream(), &|arguments| mentions(arguments))
}

/// Each name that code may read. A macro can make a variable of any word that it is given, and of
/// one between the braces of a string.
pub fn possible_reads(tokens: impl ToTokens) -> Vec<Ident> {
    scan(tokens.into_token_stream(), &|arguments| words(arguments))
}

/// Every identifier, wherever it stands, and each word between the braces of a string.
pub fn words(tokens: impl ToTokens) -> Vec<Ident> {
    let words = |token| match token {
        TokenTree::Group(group) => words(group.stream()),
        TokenTree::Ident(name) => vec![name],
        TokenTree::Literal(literal) => format_captures(literal),
        TokenTree::Punct(_) => Vec::new(),
    };
    tokens.into_token_stream().into_iter().flat_map(words).collect()
}

/// The variables in `tokens`, with those that `in_macro` finds in the arguments of each macro.
fn scan(tokens: TokenStream, in_macro: &dyn Fn(TokenStream) -> Vec<Ident>) -> Vec<Ident> {
    let (mut found, mut marks) = (Vec::new(), String::new());
    for token in tokens {
        match token {
            TokenTree::Punct(mark) => {
                marks.push(mark.as_char());
                continue;
            }
            TokenTree::Group(group) if marks == "!" => found.extend(in_macro(group.stream())),
            TokenTree::Group(group) => found.extend(scan(group.stream(), in_macro)),
            TokenTree::Ident(name) => {
                let is_field = marks.ends_with('.') && !marks.ends_with("..");
                found.extend((!is_field && !marks.ends_with("::")).then_some(name));
            }
            TokenTree::Literal(_) => {}
        }
        marks.clear();
    }
    found
}

/// The words between the braces of a string, such as `x` and `width` in `"{x:>0width$}"`.
/// They resolve where the string does.
pub fn format_captures(literal: Literal) -> Vec<Ident> {
    let Lit::Str(string) = Lit::new(literal) else { return Vec::new() };
    let text = string.value().replace("{{", "");
    let holes = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let words = holes.flat_map(|hole| hole.split(|it: char| !it.is_alphanumeric() && it != '_'));
    let name = |word: &str| {
        let word = word.trim_start_matches(char::is_numeric);
        let mut name = (|input: ParseStream| parse_name(input, "a name")).parse_str(word).ok()?;
        name.set_span(string.span());
        Some(name)
    };
    words.filter_map(name).collect()
}

/// The first possible use of `name`. A binding of that very token is visible to it under any hygiene.
pub fn find_mention(tokens: impl ToTokens, name: &str) -> Option<Ident> {
    possible_reads(tokens).into_iter().find(|mention| name_of(mention) == name)
}

/// The first use of `name`, unless it may be a module, a function or a macro there.
pub fn find_variable(tokens: impl ToTokens, name: &str) -> Option<Ident> {
    let text = text_of(&tokens);
    let is_item = ["::", "(", "!"].iter().any(|after| text.contains(&format!("{name}{after}")));
    mentions(tokens).into_iter().find(|mention| !is_item && name_of(mention) == name)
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
