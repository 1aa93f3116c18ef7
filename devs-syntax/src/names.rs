//! The names of ports, components and parameters, which may be keywords.

use syn::{Ident, ext::IdentExt, parse::ParseStream};

/// Parses a name. A keyword such as `in` stands for its raw form.
pub fn parse_name(input: ParseStream, expected: &str) -> syn::Result<Ident> {
    if input.peek(Ident) {
        return input.parse();
    }
    let name = Ident::parse_any(input)
        .map_err(|error| syn::Error::new(error.span(), format!("expected {expected}")))?;
    match name.to_string().as_str() {
        text @ ("self" | "Self" | "super" | "crate" | "$crate" | "_") => {
            Err(syn::Error::new(name.span(), format!("`{text}` cannot be {expected}")))
        }
        text => Ok(Ident::new_raw(text, name.span())),
    }
}

/// A name without any `r#`.
pub fn name_of(name: &Ident) -> String {
    name.unraw().to_string()
}
