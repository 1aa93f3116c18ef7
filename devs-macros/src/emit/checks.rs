//! Calls of the checks in `devs-core`, placed so that their errors stand on the modeller's tokens.

use devs_syntax::{Location, name_of};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::{generated_at, key_of};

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

/// A call of a compile-time check, whose error will underline `location`.
pub fn check_at(location: Location, check: &str, arguments: &TokenStream) -> TokenStream {
    let (start, end) = (generated_at(location.start), generated_at(location.end));
    let check = Ident::new(check, start);
    let function = quote_spanned!(start=> __devs::#check);
    quote_spanned!(end=> #function(#arguments))
}

/// Evaluates a check under `cargo check`.
pub fn constant(check: impl ToTokens) -> TokenStream {
    quote!(const _: () = { #check; };)
}

/// A `Mention` of the port of `owner`, whose `Option<PortLists>` is `ports`.
pub fn mention(ports: impl ToTokens, owner: &Ident, port: &Ident, indexed: bool) -> TokenStream {
    let (owner, key, port) = (name_of(owner), key_of(port), name_of(port));
    quote!(__devs::Mention { ports: #ports, owner: #owner, port: #port, key: #key, indexed: #indexed })
}
