//! An impl that is half written. The compiler reports the slip, and the rest still expands.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::{Block, ImplItem, ImplItemFn, Item, ItemImpl, Stmt};

/// Parses an item, with each method body that cannot be parsed hidden in a macro call.
pub fn parse_leniently(item: TokenStream) -> Option<Item> {
    let hide = |body: Group| match syn::parse2::<Block>(quote!(#body)) {
        Ok(_) => quote!(#body),
        Err(_) => quote!({
            __unparsed! { #body }
        }),
    };
    let hidden = || map_members(item.clone(), |members| map_braces(members, hide));
    syn::parse2(item.clone()).or_else(|_| syn::parse2(hidden())).ok()
}

/// The impl with those bodies as they were written.
pub fn restore(mut item: ItemImpl) -> ItemImpl {
    for member in &mut item.items {
        if let ImplItem::Fn(ImplItemFn { attrs, vis, sig, block, .. }) = member
            && let [Stmt::Macro(call)] = &block.stmts[..]
            && call.mac.path.is_ident("__unparsed")
        {
            let body = &call.mac.tokens;
            *member = ImplItem::Verbatim(quote!(#(#attrs)* #vis #sig #body));
        }
    }
    item
}

/// An impl that cannot be parsed at all, without the marks that would each give an error.
pub fn unmarked(item: TokenStream) -> TokenStream {
    map_members(item, |members| {
        let mut kept: Vec<TokenTree> = Vec::new();
        for token in members {
            if let (Some(TokenTree::Punct(hash)), TokenTree::Group(group)) = (kept.last(), &token)
                && hash.as_char() == '#'
                && let Some(TokenTree::Ident(name)) = group.stream().into_iter().next()
                && ["on", "statistic", "derivative", "when", "time_average"]
                    .iter()
                    .any(|it| name == it)
            {
                kept.pop();
            } else {
                kept.push(token);
            }
        }
        kept.into_iter().collect()
    })
}

fn map_members(item: TokenStream, map: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
    map_braces(item, |members| {
        let mut mapped = Group::new(Delimiter::Brace, map(members.stream()));
        mapped.set_span(members.span());
        quote!(#mapped)
    })
}

/// Replaces each outermost pair of braces.
fn map_braces(tokens: TokenStream, map: impl Fn(Group) -> TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => map(group),
        other => other.into(),
    };
    tokens.into_iter().flat_map(replace).collect()
}
