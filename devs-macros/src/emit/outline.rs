//! The constants that describe a model.

use devs_syntax::{Header, Variable, doc_of, find_mention, mentions_generics, name_of, text_of};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, Type};

use super::HeaderCode;

pub fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__devs::None), |value| quote!(__devs::Some(#value)))
}

pub fn type_name(ty: &Type, generics: &Generics) -> TokenStream {
    if mentions_generics(ty, generics) {
        quote!(__devs::TypeName::Instance(__devs::type_name::<#ty>))
    } else {
        let text = text_of(ty);
        quote!(__devs::TypeName::Written(#text))
    }
}

fn resolution(header: &Header) -> TokenStream {
    optional(header.resolution.as_ref().map(|base| quote!(<#base as __devs::TimeBase>::TICK)))
}

pub fn declaration(header: &Header) -> TokenStream {
    let (name, base, resolution) = (header.text(), header.base(), resolution(header));
    let generic = header.is_generic();
    let varies = header.inputs.iter().chain(&header.outputs).any(|port| port.varies);
    quote! {
        __devs::Declaration {
            name: #name,
            base: <#base as __devs::TimeBase>::NAME,
            tick: <#base as __devs::TimeBase>::TICK,
            resolution: #resolution,
            generic: #generic,
            varies: #varies,
        }
    }
}

/// The last fields of an `Outline`, for an impl on the model.
pub fn header_outline(header: &Header) -> TokenStream {
    let (doc, resolution) = (&header.doc, resolution(header));
    let (input, output) = (header.companion_type("Input"), header.companion_type("Output"));
    quote! {
        name: __devs::type_name::<Self>,
        doc: #doc,
        resolution: #resolution,
        inputs: <#input as __devs::Ports>::PORTS,
        outputs: <#output as __devs::Ports>::PORTS,
        ..__devs::Outline::EMPTY
    }
}

/// `visible` holds the names that the variable's value may read.
pub fn variable_outline(
    variable: &Variable,
    generics: &Generics,
    visible: &[String],
    watched: bool,
) -> TokenStream {
    let (name, doc) = (name_of(&variable.name), doc_of(&variable.attributes));
    let type_name = type_name(&variable.ty, generics);
    let value = optional(variable.value.as_ref().map(text_of));
    let reads = visible.iter().filter(|name| find_mention(&variable.value, name).is_some());
    quote! {
        __devs::VariableOutline {
            name: #name,
            doc: #doc,
            type_name: #type_name,
            value: #value,
            reads: &[#(#reads),*],
            watched: #watched,
        }
    }
}
