//! Code that more than one macro emits.
//!
//! All but the public items stand in an anonymous constant, where `__devs` is the support module
//! of `devs-core`.

mod checks;
pub mod collectors;
mod header;
mod outline;
pub mod parameters;
pub mod ports;
mod record;
mod sample;
pub mod setting;
mod size;
pub mod statistics;

pub use checks::{check_at, constant, mention, spanning};
use devs_syntax::name_of;
pub use header::HeaderCode;
pub use outline::{declaration, header_outline, optional, type_name, variable_outline};
use proc_macro2::{Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
pub use record::{Record, unused_generics};
pub use sample::{ask, ask_with, settles_collector};
pub use size::size_warning;
use syn::{Generics, WherePredicate};

/// A span that errors show at `span`, but that resolves and lints as generated code.
pub fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub fn ident_at(name: &str, span: Span) -> Ident {
    Ident::new(name, generated_at(span))
}

/// Replaces `self` by `__this`, which is how generated functions take the model.
pub fn self_to_this(tokens: impl ToTokens) -> TokenStream {
    let mut tokens = tokens.into_token_stream().into_iter().peekable();
    let mut replaced = TokenStream::new();
    while let Some(token) = tokens.next() {
        let starts_path = matches!(
            tokens.peek(),
            Some(TokenTree::Punct(mark)) if mark.as_char() == ':' && mark.spacing() == Spacing::Joint
        );
        replaced.extend([match token {
            TokenTree::Ident(name) if name == "self" && !starts_path => {
                Ident::new("__this", generated_at(name.span())).into()
            }
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), self_to_this(group.stream()));
                inner.set_span(group.span());
                inner.into()
            }
            other => other,
        }]);
    }
    replaced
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
