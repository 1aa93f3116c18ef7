//! Code that more than one macro emits.
//!
//! All but the public items stand in an anonymous constant, where `__devs` is the support module
//! of `devs-core`.

mod checks;
mod outline;
pub mod parameters;
pub mod ports;
mod record;
mod sample;
pub mod statistics;

pub use checks::{check_at, constant, mention, spanning};
pub use outline::{declaration, header_outline, optional, type_name, variable_outline};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
pub use record::{Record, unused_generics};
pub use sample::ask;
use syn::{Generics, WherePredicate};

use crate::syntax::{Header, name_of};

/// A span that errors show at `span`, but that resolves and lints as generated code.
pub fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub fn ident_at(name: &str, span: Span) -> Ident {
    Ident::new(name, generated_at(span))
}

pub fn hidden(items: impl ToTokens) -> TokenStream {
    quote! {
        const _: () = {
            use ::devs_core::__private::{self as __devs, probing::*};
            #items
        };
    }
}

/// The hash that stands for a port's name in types: 64-bit FNV-1a.
pub fn key_of(name: &Ident) -> u64 {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    name_of(name).bytes().fold(0xcbf2_9ce4_8422_2325, mix)
}

/// A bound that may be false without an error: the impl that has it then does not apply.
pub fn if_possible(ty: impl ToTokens, bound: impl ToTokens) -> TokenStream {
    quote!(for<'__any> #ty: #bound)
}

/// The `where` clause of `generics`, with further predicates.
pub fn where_also(generics: &Generics, more: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let own = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let predicates = own.map(WherePredicate::to_token_stream).chain(more);
    quote!(where #(#predicates,)*)
}

impl Header {
    /// The name of a generated type, as in `ServerInput`.
    pub fn companion(&self, suffix: &str) -> Ident {
        ident_at(&format!("{}{suffix}", self.text()), self.name.span())
    }

    /// A generated type with the model's generic arguments.
    pub fn companion_type(&self, suffix: &str) -> TokenStream {
        let (name, (_, arguments, _)) = (self.companion(suffix), self.generics.split_for_impl());
        quote!(#name #arguments)
    }

    pub fn own_type(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.name, self.generics.split_for_impl());
        quote!(#name #arguments)
    }
}
