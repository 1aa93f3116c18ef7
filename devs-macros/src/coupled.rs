//! `coupled!`: a struct of components, and the code that routes messages between them.

mod analyze;
mod ast;
mod check;
mod emit;
mod level;
mod parse;

use proc_macro2::TokenStream;
use quote::quote;

use crate::errors::Errors;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut items = TokenStream::new();
    for mut model in parse::models(input, &mut errors) {
        let warnings = check::model(&mut model, &mut errors);
        items.extend(emit::model(&analyze::Plan::new(&model), &warnings));
    }
    quote!(#errors #items)
}
