//! A port's declaration: `job: u32` or `lane[4]: u32`.

use devs_rules::{Name, Size};
use syn::{
    Attribute, Expr, ExprLit, Ident, Lit, Token, Type, bracketed,
    ext::IdentExt,
    parse::{Parse, ParseStream},
    token,
};

use super::{doc_of, ungroup};
use crate::errors::{Location, hinted};

pub struct Port {
    pub doc: String,
    pub name: Ident,
    /// The length of a port array.
    pub len: Option<Expr>,
    /// Whether that length depends on the instance.
    pub varies: bool,
    pub payload: Type,
}

impl Parse for Port {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let doc = doc_of(&input.call(Attribute::parse_outer)?);
        let name = parse_name(input, "the name of a port")?;
        let mut len = None;
        if input.peek(token::Bracket) {
            let content;
            bracketed!(content in input);
            len = Some(content.parse()?);
        }
        if input.parse::<Option<Token![:]>>()?.is_none() {
            let message = format!("the port `{}` needs the type of its messages", name_of(&name));
            let hint = format!("write `{name}: u32`, or `{name}: ()` for a bare signal");
            return Err(hinted(name.span(), message, hint));
        }
        Ok(Self { doc, name, len, varies: false, payload: input.parse()? })
    }
}

impl Port {
    pub fn text(&self) -> String {
        name_of(&self.name)
    }

    pub fn for_rules(&self) -> devs_rules::Port<Location> {
        let size = self.len.as_ref().map_or(Size::One, |len| Size::Array(literal_index(len)));
        devs_rules::Port { name: Name::new(self.text(), self.name.span().into()), size }
    }
}

/// The value of an expression that is a plain integer.
pub fn literal_index(expression: &Expr) -> Option<usize> {
    match ungroup(expression) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        _ => None,
    }
}

/// Parses a name. A keyword such as `in` stands for its raw form.
pub fn parse_name(input: ParseStream, expected: &str) -> syn::Result<Ident> {
    if input.peek(Ident) {
        return input.parse();
    }
    let name = Ident::parse_any(input)
        .map_err(|error| syn::Error::new(error.span(), format!("expected {expected}")))?;
    match name.to_string().as_str() {
        text @ ("self" | "Self" | "super" | "crate" | "_") => {
            Err(syn::Error::new(name.span(), format!("`{text}` cannot be {expected}")))
        }
        text => Ok(Ident::new_raw(text, name.span())),
    }
}

/// A name without any `r#`.
pub fn name_of(name: &Ident) -> String {
    name.unraw().to_string()
}
