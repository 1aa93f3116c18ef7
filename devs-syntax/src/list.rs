//! Items between commas or semicolons. A slip in one leaves the others readable.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{
    Attribute, Token, braced,
    buffer::Cursor,
    parse::{ParseStream, Parser, discouraged::Speculative},
};

use crate::{Errors, is_disabled};

/// What a list holds, for the error about a missing separator.
#[derive(Clone, Copy)]
pub struct ListOf {
    pub noun: &'static str,
    pub separator: char,
    pub hint: &'static str,
}

impl ListOf {
    pub const fn commas(noun: &'static str) -> Self {
        Self { noun, separator: ',', hint: "a comma stands between one and the next" }
    }

    /// Reads each item that can be read, and that is not switched off.
    pub fn parse<T>(
        self,
        tokens: TokenStream,
        item: impl Fn(ParseStream, &mut Errors) -> syn::Result<T>,
        errors: &mut Errors,
    ) -> Vec<T> {
        // An unexpected end is reported at the closing brace, so that stands on the last token.
        let end =
            tokens.clone().into_iter().last().map_or_else(Span::call_site, |last| last.span());
        let mut group = Group::new(Delimiter::Brace, tokens);
        group.set_span(end);
        let all = |input: ParseStream| {
            let content;
            braced!(content in input);
            Ok(self.items(&content, &item, errors))
        };
        let items = all.parse2(TokenTree::from(group).into());
        errors.keep(items).unwrap_or_default()
    }

    fn items<T>(
        self,
        input: ParseStream,
        item: impl Fn(ParseStream, &mut Errors) -> syn::Result<T>,
        errors: &mut Errors,
    ) -> Vec<T> {
        let mut items = Vec::new();
        // After a slip, what follows may be no item at all, so only a sound one counts.
        let mut is_lost = false;
        while !input.is_empty() {
            let (start, ahead, mut own) = (input.cursor(), input.fork(), Errors::default());
            let is_off = skip_switch(&ahead);
            let parsed = item(&ahead, &mut own);
            let parsed = own.keep(parsed).filter(|_| own.is_empty() || !is_lost);
            let is_sound = own.is_empty();
            if !is_lost {
                errors.append(own);
            }
            let Some(parsed) = parsed else {
                is_lost = skip_item(input) != Some(';');
                continue;
            };
            items.extend((!is_off).then_some(parsed));
            input.advance_to(&ahead);
            let end = input.cursor();
            is_lost = !input.is_empty() && !input.peek(Token![,]) && !input.peek(Token![;]);
            if !is_lost {
                skip_item(input);
            } else if is_sound {
                let Self { noun, separator, hint } = self;
                let message = format!("expected `{separator}` after this {noun}");
                errors.hinted(last_span(start, end).into(), message, hint);
            }
        }
        items
    }
}

/// Skips the attributes of an item if they switch it off, and says whether they do.
fn skip_switch(input: ParseStream) -> bool {
    let ahead = input.fork();
    let is_off = Attribute::parse_outer(&ahead).is_ok_and(|it| is_disabled(&it));
    if is_off {
        input.advance_to(&ahead);
    }
    is_off
}

/// Skips past the next separator, and returns it.
fn skip_item(input: ParseStream) -> Option<char> {
    loop {
        if let TokenTree::Punct(mark) = input.parse().ok()?
            && matches!(mark.as_char(), ',' | ';')
        {
            return Some(mark.as_char());
        }
    }
}

fn last_span(mut cursor: Cursor<'_>, end: Cursor<'_>) -> Span {
    let mut span = cursor.span();
    while cursor < end
        && let Some((token, next)) = cursor.token_tree()
    {
        (span, cursor) = (token.span(), next);
    }
    span
}
