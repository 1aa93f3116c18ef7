//! The struct that holds a model's statistics.

use devs_syntax::{Variable, doc_of, name_of};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Generics, parse_quote};

use super::{Record, generated_at, ident_at, where_also};

/// Beside the fields marked `#[statistic]`, the one that holds the results of the methods.
pub const METHODS: &str = "__methods";

pub struct Statistics {
    pub items: TokenStream,
    pub ty: TokenStream,
    /// An expression of that type.
    pub value: TokenStream,
}

/// `values` has an expression for each statistic. A model that has none gets `()`.
pub fn statistics(
    model: &Ident,
    generics: &Generics,
    base: &TokenStream,
    statistics: &[&Variable],
    values: impl IntoIterator<Item = TokenStream>,
) -> Statistics {
    if statistics.is_empty() {
        return Statistics { items: quote!(), ty: quote!(()), value: quote!() };
    }
    let field = |statistic: &&Variable| {
        let mut name = statistic.name.clone();
        name.set_span(generated_at(name.span()));
        (name, doc_of(&statistic.attributes), statistic.ty.to_token_stream())
    };
    // Its name must not hide a type of the modeller's, and it cannot be named from outside anyway.
    let name = ident_at(&format!("StatisticsOf{}", name_of(model)), model.span());
    let record = Record { name, generics, fields: statistics.iter().map(field).collect() };
    let definition = record.definition(&parse_quote!(pub), "The statistics of a model.");
    let (ty, common) = (record.ty(), record.common_traits());
    let (generics, _, where_clause) = generics.split_for_impl();
    let records = statistics.iter().map(|Variable { name, ty, .. }| {
        let text = name_of(name);
        // The results of an atomic model's methods have their own names.
        let path =
            if name == METHODS { quote!(__name) } else { quote!(&__devs::join(__name, #text)) };
        quote! {
            <#ty as __devs::Statistic<#base>>::record(&self.#name, #path, __now, __summary);
        }
    });
    let (inner, own): (Vec<&Variable>, Vec<_>) =
        statistics.iter().partition(|it| it.name == METHODS);
    let (names, inner) = (own.iter().map(|it| name_of(&it.name)), inner.iter().map(|it| &it.ty));
    let if_named =
        where_also(record.generics, inner.clone().map(|ty| quote!(#ty: __devs::NamedStatistics)));
    let items = quote! {
        #definition
        #common

        #[automatically_derived]
        impl #generics __devs::NamedStatistics for #ty #if_named {
            const NAMES: &'static [&'static str] = &[#(#names),*];
            #(const INNER_NAMES: &'static [&'static str] = <#inner as __devs::NamedStatistics>::NAMES;)*
        }

        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #generics __devs::Statistic<#base> for #ty #where_clause {
            fn record(&self, __name: &str, __now: __devs::TimeIn<#base>, __summary: &mut __devs::Summary) {
                #(#records)*
            }
        }
    };
    Statistics { items, ty, value: record.literal(values) }
}
