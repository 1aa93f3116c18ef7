//! `#[derive(Collector)]`: a type restarts the collectors among its fields, and keeps the rest.

use devs_syntax::{Errors, fields_of, model::Permit};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Field, Generics, TypeParam, parse_quote};

use crate::emit::{
    collectors::{Restarts, Shape, restarts},
    hidden, settles_collector, where_also,
};

pub fn expand(input: TokenStream) -> TokenStream {
    let DeriveInput { ident: name, generics, data, .. } = match syn::parse2(input) {
        Ok(item) => item,
        Err(error) => return error.into_compile_error(),
    };
    if let Data::Union(data) = &data {
        let message = "a union cannot be a collector; use an enum";
        return syn::Error::new_spanned(data.union_token, message).into_compile_error();
    }
    let mut errors = Errors::default();
    // The type may be a model too, whose fields take either permit.
    Permit::check_fields(&data, &Permit::ON_FIELD, &mut errors);
    let fields = fields_of(&data);
    let bounds = generics.type_params().filter(|it| needs_bound(it, &generics, &fields));
    let bounds = bounds.map(|TypeParam { ident, .. }| quote!(#ident: __devs::Collector<__B>));
    let where_clause = where_also(&generics, bounds);
    let mut with_base = generics.clone();
    with_base.params.push(parse_quote!(__B: __devs::TimeBase));
    let ((parameters, ..), (_, arguments, _)) =
        (with_base.split_for_impl(), generics.split_for_impl());

    let Restarts { items, body } = restarts(&name, &generics, &data);
    hidden(quote! {
        #errors
        #items

        // One body serves both methods, so that a warning about a field is given once.
        trait __Restart<B: __devs::TimeBase> {
            fn restart(__this: &mut Self, __restart: __devs::Restart<B>);
        }

        impl #parameters __Restart<__B> for #name #arguments #where_clause {
            fn restart(__this: &mut Self, __restart: __devs::Restart<__B>) {
                #body
            }
        }

        #[automatically_derived]
        impl #parameters __devs::Collector<__B> for #name #arguments #where_clause {
            fn start(&mut self, __now: __devs::TimeIn<__B>) {
                __Restart::restart(self, __devs::Restart { now: __now, phase: __devs::Phase::Start });
            }

            fn reset(&mut self, __now: __devs::TimeIn<__B>) {
                __Restart::restart(self, __devs::Restart { now: __now, phase: __devs::Phase::WarmUp });
            }
        }
    })
}

/// Whether a parameter stands where a collector could, and its own bounds leave open if it is one.
fn needs_bound(parameter: &TypeParam, generics: &Generics, fields: &[&Field]) -> bool {
    let mut shapes = fields.iter().filter_map(|field| Shape::of(&field.ty, generics));
    !settles_collector(parameter, generics) && shapes.any(|shape| shape.reaches(&parameter.ident))
}
