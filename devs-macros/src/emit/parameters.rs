//! `XParameters`, and the `Construct` impl around a model's own expression.

use devs_syntax::{Header, Variable, doc_of, find_mention, name_of};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{HeaderCode, Record, generated_at, if_possible, setting::default_value, where_also};

fn record<'a>(header: &'a Header, parameters: &[&Variable]) -> Record<'a> {
    let field = |parameter: &&Variable| {
        let mut name = parameter.name.clone();
        name.set_span(generated_at(name.span()));
        (name, doc_of(&parameter.attributes), parameter.ty.to_token_stream())
    };
    let fields = parameters.iter().map(field).collect();
    Record { name: header.companion("Parameters"), generics: &header.generics, fields }
}

pub fn definition(header: &Header, parameters: &[&Variable]) -> Option<TokenStream> {
    let doc = format!("The parameters of `{}`.", header.text());
    (!parameters.is_empty()).then(|| record(header, parameters).definition(&header.vis, &doc))
}

/// The parameters that have no default of their own start from their type's.
fn default_bounds(parameters: &[&Variable]) -> Vec<TokenStream> {
    let undefaulted = parameters.iter().filter(|parameter| parameter.value.is_none());
    undefaulted.map(|parameter| if_possible(&parameter.ty, quote!(__devs::Default))).collect()
}

pub fn impls(header: &Header, parameters: &[&Variable]) -> Option<TokenStream> {
    if parameters.is_empty() {
        return None;
    }
    let record = record(header, parameters);
    let (ty, (generics, _, _)) = (record.ty(), header.generics.split_for_impl());
    let where_clause = where_also(&header.generics, default_bounds(parameters));
    let defaults = record.literal(parameters.iter().map(|parameter| match &parameter.value {
        Some(value) => default_value(&parameter.ty, value),
        None => quote!(__devs::Default::default()),
    }));
    let names: Vec<_> = parameters.iter().map(|parameter| &parameter.name).collect();
    let texts: Vec<_> = names.iter().map(|name| name_of(name)).collect();
    let defaulted = parameters.iter().map(|parameter| parameter.value.is_some());
    let common = record.common_traits();
    Some(quote! {
        #common

        #[automatically_derived]
        impl #generics __devs::Default for #ty #where_clause {
            fn default() -> Self { #defaults }
        }

        #[automatically_derived]
        impl #generics __devs::Parameters for #ty #where_clause {
            const NAMES: __devs::Option<__devs::ParameterNames> = __devs::Some(&[#((#texts, #defaulted)),*]);

            fn set(&mut self, __name: &str, __text: &str) -> __devs::Result<(), __devs::ParameterError> {
                match __name {
                    #(#texts => {
                        let __parsed = (&&&__devs::Probe::of(&self.#names)).parse_value(__text);
                        __devs::assign(&mut self.#names, __parsed)
                    })*
                    _ => __devs::Err(__devs::ParameterError::Unknown),
                }
            }

            fn values(&self) -> __devs::Vec<(&'static str, __devs::String)> {
                __devs::Vec::from([#((
                    #texts,
                    __devs::shown(|__f| (&&&__devs::Probe::of(&self.#names)).show_value(&self.#names, __f)),
                )),*])
            }
        }
    })
}

/// `body` sees each parameter as a local, and the stream as `__rng`.
pub fn construct(
    header: &Header,
    parameters: &[&Variable],
    bounds: Vec<TokenStream>,
    body: &TokenStream,
) -> TokenStream {
    let (model, (generics, _, _)) = (header.own_type(), header.generics.split_for_impl());
    let ty = if parameters.is_empty() { quote!(()) } else { header.companion_type("Parameters") };
    let where_clause =
        where_also(&header.generics, default_bounds(parameters).into_iter().chain(bounds));
    let names = parameters.iter().map(|parameter| &parameter.name);
    quote! {
        #[automatically_derived]
        #[allow(private_bounds)]
        impl #generics __devs::Construct for #model #where_clause {
            type Parameters = #ty;

            fn construct(__parameters: #ty, __rng: &mut __devs::Stream) -> Self {
                #(let #names = __parameters.#names;)*
                #body
            }
        }
    }
}

/// Binds `rng` to the stream of the field `owner`, if `code` uses it.
pub fn bind_rng(owner: &Ident, code: impl ToTokens) -> Option<TokenStream> {
    let (rng, owner) = (find_mention(code, "rng")?, name_of(owner));
    Some(quote!(#[allow(unused_variables)] let #rng = &mut __rng.claim(#owner);))
}
