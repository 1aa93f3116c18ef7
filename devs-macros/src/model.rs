//! `#[derive(Model)]`: an atomic model's ports and fields.

mod emit;

use devs_syntax::{Errors, model::parse};
pub use emit::ports_constant;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let items = errors.keep(syn::parse2(input)).map(|item: DeriveInput| {
        let data = item.data.clone();
        emit::model(&parse(item, &mut errors), &data)
    });
    quote!(#errors #items)
}
