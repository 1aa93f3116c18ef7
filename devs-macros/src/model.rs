//! `#[derive(Model)]`: an atomic model's ports and fields.

mod emit;

use devs_syntax::{Errors, model::parse};
pub use emit::ports_constant;
use proc_macro2::TokenStream;
use quote::quote;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let model = errors.keep(syn::parse2(input)).map(|item| parse(item, &mut errors));
    let items = model.as_ref().map(emit::model);
    quote!(#errors #items)
}
