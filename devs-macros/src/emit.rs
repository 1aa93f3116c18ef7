//! Code that more than one macro emits.
//!
//! All but the public items stand in an anonymous constant, where `__devs` is the support module
//! of `devs-core`.

mod outline;
pub mod parameters;
pub mod ports;
mod record;
pub mod statistics;

pub use outline::{declaration, header_outline, optional, type_name, variable_outline};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
pub use record::{Record, unused_generics};
use syn::{Generics, WherePredicate};

use crate::{
    errors::Location,
    syntax::{Header, name_of},
};

/// A span that errors show at `span`, but that resolves and lints as generated code.
pub fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub fn ident_at(name: &str, span: Span) -> Ident {
    Ident::new(name, generated_at(span))
}

/// Makes an error about `tokens` underline all of `location`.
pub fn spanning(location: Location, tokens: TokenStream) -> TokenStream {
    let relocate = |(number, mut token): (usize, TokenTree)| {
        let target = if number == 0 { location.start } else { location.end };
        let span = token.span().located_at(target);
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), spanning(target.into(), group.stream())).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().enumerate().map(relocate).collect()
}

/// A call of one of `devs-core`'s compile-time checks, whose error will underline `location`.
pub fn check_at(location: Location, check: &str, arguments: &TokenStream) -> TokenStream {
    let (start, end) = (generated_at(location.start), generated_at(location.end));
    let check = Ident::new(check, start);
    let function = quote_spanned!(start=> __devs::#check);
    quote_spanned!(end=> #function(#arguments))
}

/// Evaluates a check under `cargo check`. The error shows `name`, so it is in the modeller's words.
pub fn constant(name: &str, check: impl ToTokens) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    quote!(#[allow(dead_code)] const #name: () = { #check; };)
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

    pub fn base(&self) -> TokenStream {
        self.time_base.as_ref().map_or_else(|| quote!(__devs::Nanos), ToTokens::to_token_stream)
    }

    /// A concrete model checks its own resolution.
    pub fn resolution_check(&self) -> Option<TokenStream> {
        let resolution = self.resolution.as_ref().filter(|_| !self.is_generic())?;
        let declaration = declaration(self);
        let check =
            check_at(Location::of(resolution), "require_resolution", &quote!(&#declaration));
        Some(constant("time_resolution", check))
    }
}
