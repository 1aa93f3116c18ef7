//! `coupled!`: a struct of components, and the code that routes messages between them.

mod analyze;
mod check;
mod emit;
mod variables;

use devs_syntax::{Errors, coupled::parse};
use proc_macro2::TokenStream;
use quote::quote;

use crate::conditions::{self, Inside};

pub fn expand(input: TokenStream) -> TokenStream {
    let again = |input| quote!(::devs_core::coupled! { #input });
    if let Some(calls) = conditions::fork(&input, Inside::Coupled, again) {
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
