//! `#[derive(Model)]`: an atomic model's ports and fields.

mod defaults;
mod emit;

use devs_syntax::{
    Errors,
    model::{Permit, parse},
};
pub use emit::ports_constant;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::conditions::{self, Inside};

pub fn expand(input: TokenStream) -> TokenStream {
    let again = |item| quote!(::devs_core::__private::derive_model_again! { #item });
    if let Some(calls) = conditions::fork(&input, Inside::Struct, again) {
        return calls;
    }
    let mut errors = Errors::default();
    let items = errors.keep(syn::parse2(input)).map(|item: DeriveInput| {
        let data = item.data.clone();
        Permit::check_fields(&data, &Permit::ON_FIELD, &mut errors);
        let model = parse(item, &mut errors);
        let (items, warning) = (emit::model(&model, &data), defaults::check(&model));
        quote!(#items #warning)
    });
    quote!(#errors #items)
}
