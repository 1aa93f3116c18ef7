//! `#[cfg]` and `#[cfg_attr]` inside a macro's input, which the compiler passes on unevaluated.
//!
//! A macro cannot evaluate a condition either. So it expands to two calls of itself, one under the
//! condition and one under its negation, each with that condition settled in the input. Only one
//! of them is expanded further.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::Meta;

/// Both calls for the first open condition in `input`, if it has one. What is to be left out gets
/// `#[cfg(false)]`. Braces within braces are the compiler's business, as they are code.
pub fn branch(
    input: &TokenStream,
    call: impl Fn(TokenStream) -> TokenStream,
) -> Option<TokenStream> {
    let mut settler = Settler { condition: None, holds: true, settled: 0 };
    let if_so = settler.stream(input.clone(), false);
    let condition = settler.condition.clone()?;
    settler.holds = false;
    let (if_so, if_not) = (call(if_so), call(settler.stream(input.clone(), false)));
    Some(quote!(#[cfg(#condition)] #if_so #[cfg(not(#condition))] #if_not))
}

struct Settler {
    /// The first one that it has met.
    condition: Option<TokenStream>,
    holds: bool,
    /// How many attributes it has replaced.
    settled: usize,
}

impl Settler {
    fn stream(&mut self, tokens: TokenStream, in_braces: bool) -> TokenStream {
        let mut kept: Vec<TokenTree> = Vec::new();
        for token in tokens {
            let TokenTree::Group(group) = token else {
                kept.push(token);
                continue;
            };
            if matches!(kept.last(), Some(TokenTree::Punct(mark)) if mark.as_char() == '#')
                && let Some(replacement) = self.attribute(&group)
            {
                self.settled += 1;
                kept.pop();
                kept.extend(replacement);
            } else {
                kept.push(self.group(group, in_braces).into());
            }
        }
        kept.into_iter().collect()
    }

    /// A group that does not change keeps the spans of its delimiters, and so its source text.
    fn group(&mut self, group: Group, in_braces: bool) -> Group {
        let (is_brace, before) = (group.delimiter() == Delimiter::Brace, self.settled);
        if is_brace && in_braces {
            return group;
        }
        let tokens = self.stream(group.stream(), in_braces || is_brace);
        if self.settled == before {
            return group;
        }
        let mut changed = Group::new(group.delimiter(), tokens);
        changed.set_span(group.span());
        changed
    }

    /// What an attribute becomes, if it tests the condition.
    fn attribute(&mut self, brackets: &Group) -> Option<TokenStream> {
        let Meta::List(list) = syn::parse2(brackets.stream()).ok()? else { return None };
        let is_cfg = list.path.is_ident("cfg");
        let mut arguments = split_at_commas(list.tokens).into_iter();
        let condition = arguments.next().filter(|_| is_cfg || list.path.is_ident("cfg_attr"))?;
        let text = condition.to_string();
        if (is_cfg && text == "false")
            || self.condition.get_or_insert(condition).to_string() != text
        {
            return None;
        }
        Some(match (is_cfg, self.holds) {
            (true, false) => quote!(#[cfg(false)]),
            (false, true) => quote!(#(#[#arguments])*),
            _ => TokenStream::new(),
        })
    }
}

fn split_at_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ',');
    let parts = tokens.split(is_comma).filter(|part| !part.is_empty());
    parts.map(|part| part.iter().cloned().collect()).collect()
}
