//! The fields marked `#[statistic]`.
//!
//! Neither macro sees what the other marks. So the struct of these fields is generic over the
//! struct of the methods' results, and dereferences to it.

use devs_syntax::{Variable, model::Model, name_of};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse_quote;

use crate::emit::{
    HeaderCode,
    statistics::{METHODS, statistics},
};

pub(super) fn marked(model: &Model) -> impl Iterator<Item = &Variable> {
    model.fields.iter().filter(|field| field.is_statistic).map(|field| &field.variable)
}

/// The items that stand beside the `Interface` impl, and those within it.
pub(super) fn with_fields(model: &Model) -> (TokenStream, TokenStream) {
    let (header, base) = (&model.header, model.header.base());
    let bound = quote!(__S: __devs::Statistic<#base>);
    let members = |ty: &TokenStream, value: &TokenStream| {
        quote! {
            type WithFields<#bound> = #ty;

            fn with_fields<#bound>(__this: &Self, __methods: __S) -> #ty { #value }
        }
    };
    if marked(model).next().is_none() {
        return (quote!(), members(&quote!(__S), &quote!(__methods)));
    }
    let mut generics = header.generics.clone();
    generics.params.insert(generics.lifetimes().count(), parse_quote!(#bound));
    let methods = Variable {
        attributes: Vec::new(),
        name: format_ident!("{METHODS}"),
        ty: parse_quote!(__S),
        value: None,
    };
    let variables: Vec<_> = marked(model).chain([&methods]).collect();
    let values = marked(model)
        .map(|Variable { name, ty, .. }| quote!(<#ty as __devs::Clone>::clone(&__this.#name)))
        .chain([quote!(__methods)]);
    let statistics = statistics(&header.name, &generics, &base, &variables, values);
    let (items, ty, rest) = (&statistics.items, &statistics.ty, &methods.name);
    let (generics, _, where_clause) = generics.split_for_impl();
    let items = quote! {
        #items

        #[automatically_derived]
        impl #generics __devs::Deref for #ty #where_clause {
            type Target = __S;

            fn deref(&self) -> &__S { &self.#rest }
        }
    };
    (items, members(ty, &statistics.value))
}

pub(super) fn marks(model: &Model) -> TokenStream {
    let permits = model.permits.iter().map(|permit| permit.name());
    let statistics = marked(model).map(|variable| name_of(&variable.name));
    quote!(__devs::Marks { permits: &[#(#permits),*], statistics: &[#(#statistics),*] })
}
