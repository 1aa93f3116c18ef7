//! `coupled!`: a struct of components, and the code that routes messages between them.

mod analyze;
mod check;
mod conditions;
mod emit;
mod variables;

use devs_syntax::{Errors, coupled::parse};
use proc_macro2::TokenStream;
use quote::quote;

pub fn expand(input: TokenStream) -> TokenStream {
    if let Some(calls) = conditions::fork(&input) {
        return calls;
    }
    let mut errors = Errors::default();
    let mut items = TokenStream::new();
    for mut model in parse(input, &mut errors) {
        let warnings = check::model(&mut model, &mut errors);
        items.extend(emit::model(&analyze::Analysis::new(&model), &warnings));
    }
    quote!(#errors #items)
}
