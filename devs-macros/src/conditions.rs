//! `#[cfg]` and `#[cfg_attr]` within the input of a macro, which the compiler leaves to it.
//!
//! A macro cannot tell whether a condition holds. So it calls itself once for each answer, and
//! the compiler keeps the call that applies.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::{Meta, Token, parse::Parser, punctuated::Punctuated};

/// The two calls that settle the first condition in `input`, if it has any.
///
/// In the input that `call` is given, whatever is to be left out has `#[cfg(false)]`.
pub fn fork(
    input: &TokenStream,
    inside: Inside,
    call: impl Fn(TokenStream) -> TokenStream,
) -> Option<TokenStream> {
    let settled = |holds| {
        let mut answer = Answer { condition: None, holds, uses: 0 };
        let tokens = answer.apply(input.clone(), inside);
        Some((answer.condition?, tokens))
    };
    let ((condition, with), (_, without)) = (settled(true)?, settled(false)?);
    let (with, without) = (call(with), call(without));
    Some(quote!(#[cfg(#condition)] #with #[cfg(not(#condition))] #without))
}

/// Where tokens stand. Anything deeper is the modeller's code, whose conditions the compiler reads.
#[derive(Clone, Copy)]
pub enum Inside {
    /// An atomic model's struct, with its ports in attributes.
    Struct,
    /// An `#[atomic]` impl, and then its methods with their parameters.
    Impl,
    Methods,
    /// A call of `coupled!`, and then its parts.
    Coupled,
    Model,
    Components,
    List,
}

/// What is assumed of the first condition that is met.
struct Answer {
    condition: Option<TokenStream>,
    holds: bool,
    uses: usize,
}

impl Answer {
    fn apply(&mut self, tokens: TokenStream, inside: Inside) -> TokenStream {
        let (mut done, mut is_in_value) = (Vec::<TokenTree>::new(), false);
        for token in tokens {
            let TokenTree::Group(group) = &token else {
                if let TokenTree::Punct(mark) = &token {
                    is_in_value = mark.as_char() == '=' || (is_in_value && mark.as_char() != ',');
                }
                done.push(token);
                continue;
            };
            let before = done.last().map(ToString::to_string).unwrap_or_default();
            if before == "#"
                && let Some(attributes) = self.settle(group)
            {
                done.pop();
                done.extend(quote_spanned!(group.span()=> #(#[#attributes])*));
                continue;
            }
            let inner = match (group.delimiter(), inside, &*before) {
                (Delimiter::None, ..) => Some(inside),
                (Delimiter::Bracket | Delimiter::Parenthesis, Inside::Struct, _)
                | (Delimiter::Parenthesis, Inside::Methods, _) => Some(inside),
                (Delimiter::Brace, Inside::Impl, _) => Some(Inside::Methods),
                (Delimiter::Brace, Inside::Coupled, _) => Some(Inside::Model),
                (Delimiter::Brace, Inside::Model, "finalize") => None,
                (Delimiter::Brace, Inside::Model, "components") => Some(Inside::Components),
                (Delimiter::Brace, Inside::Model, _) => Some(Inside::List),
                (Delimiter::Brace, Inside::Components, _) if !is_in_value => Some(Inside::List),
                _ => None,
            };
            done.push(inner.and_then(|inner| self.apply_within(group, inner)).unwrap_or(token));
        }
        done.into_iter().collect()
    }

    /// `None` if nothing changes: a new group would lose the places of its brackets.
    fn apply_within(&mut self, group: &Group, inside: Inside) -> Option<TokenTree> {
        let uses = self.uses;
        let mut changed = Group::new(group.delimiter(), self.apply(group.stream(), inside));
        changed.set_span(group.span());
        (self.uses > uses).then(|| changed.into())
    }

    /// What takes the place of an attribute, if it has this condition.
    fn settle(&mut self, attribute: &Group) -> Option<Vec<TokenStream>> {
        let Meta::List(list) = syn::parse2(attribute.stream()).ok()? else { return None };
        let mut rest = list.tokens.into_iter();
        let condition: TokenStream = rest.by_ref().take_while(|it| it.to_string() != ",").collect();
        let (if_true, if_false) = match &*list.path.get_ident()?.to_string() {
            "cfg" if condition.to_string() != "false" => (Vec::new(), vec![quote!(cfg(false))]),
            "cfg_attr" => {
                let given =
                    Punctuated::<Meta, Token![,]>::parse_terminated.parse2(rest.collect()).ok()?;
                // A doc comment that depends on the build stays out of the description.
                given.iter().find(|it| !it.path().is_ident("doc"))?;
                (given.iter().map(|it| quote!(#it)).collect(), Vec::new())
            }
            _ => return None,
        };
        let text = condition.to_string();
        let is_settled = self.condition.get_or_insert(condition).to_string() == text;
        self.uses += usize::from(is_settled);
        is_settled.then_some(if self.holds { if_true } else { if_false })
    }
}
