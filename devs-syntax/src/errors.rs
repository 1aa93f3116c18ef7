//! Gathering mistakes, so that independent ones are reported together.

use std::{fmt::Display, ops::Range};

use devs_rules::Finding;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};
use syn::Type;

/// The first and the last token of something that the modeller wrote.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub start: Span,
    pub end: Span,
}

impl Location {
    pub fn of(tokens: impl ToTokens) -> Self {
        let mut spans = tokens.into_token_stream().into_iter().map(|token| token.span());
        let start = spans.next().unwrap_or_else(Span::call_site);
        Self { start, end: spans.last().unwrap_or(start) }
    }

    /// Its bytes in the text that was parsed. Inside a macro there is no such text.
    pub fn byte_range(self) -> Range<usize> {
        self.start.byte_range().start..self.end.byte_range().end
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { start: span, end: span }
    }
}

/// One mistake. As tokens it is a call of `compile_error!`.
pub struct Error {
    pub location: Location,
    pub message: String,
}

impl ToTokens for Error {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { location, message } = self;
        let name = quote_spanned!(location.start=> ::core::compile_error!);
        tokens.extend(quote_spanned!(location.end=> #name { #message }));
    }
}

#[derive(Default)]
pub struct Errors(Vec<Error>);

impl Errors {
    pub fn add(&mut self, at: Location, message: impl Display) {
        self.0.push(Error { location: at, message: message.to_string() });
    }

    pub fn hinted(&mut self, at: Location, message: impl Display, hint: impl Display) {
        self.add(at, format_args!("{message}\n= help: {hint}"));
    }

    pub fn finding(&mut self, finding: &Finding<Location>) {
        match &finding.hint {
            Some(hint) => self.hinted(finding.location, &finding.message, hint),
            None => self.add(finding.location, &finding.message),
        }
    }

    /// Keeps the error of a result, and gives its value if it has one.
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        let keep_each = |errors: syn::Error| {
            errors.into_iter().for_each(|it| self.add(Location::of(it.to_compile_error()), it));
        };
        result.map_err(keep_each).ok()
    }

    /// The latest error again, to stand for a value that it left unknown. The compiler
    /// shows it only once, and says nothing about whatever depends on it.
    pub fn placeholder(&self) -> TokenStream {
        self.0.last().to_token_stream()
    }

    /// A [`placeholder`](Self::placeholder) for a type. By itself it would be read as `()`.
    pub fn unknown_type(&self) -> Type {
        let error = self.placeholder();
        Type::Verbatim(quote!(::devs_core::__private::Checked<(), { #error }>))
    }

    pub fn append(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Error> {
        self.0.iter()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append_all(&self.0);
    }
}

/// A syntax error with a hint.
pub fn hinted(span: Span, message: impl Display, hint: impl Display) -> syn::Error {
    syn::Error::new(span, format_args!("{message}\n= help: {hint}"))
}
