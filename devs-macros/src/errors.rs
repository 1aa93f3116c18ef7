//! Gathering mistakes, so that independent ones are reported together.

use std::fmt::Display;

use devs_rules::Finding;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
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
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { start: span, end: span }
    }
}

#[derive(Default)]
pub struct Errors(Vec<TokenStream>);

impl Errors {
    pub fn add(&mut self, at: Location, message: impl Display) {
        let message = message.to_string();
        let name = quote_spanned!(at.start=> ::core::compile_error!);
        self.0.push(quote_spanned!(at.end=> #name { #message }));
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
        result.map_err(|error| self.0.push(error.into_compile_error())).ok()
    }

    /// The latest error again, to stand for a value that it left unknown. The compiler
    /// shows it only once, and says nothing about whatever depends on it.
    pub fn placeholder(&self) -> TokenStream {
        self.0.last().cloned().unwrap_or_default()
    }

    /// A [`placeholder`](Self::placeholder) for a type. By itself it would be read as `()`.
    pub fn unknown_type(&self) -> Type {
        let error = self.placeholder();
        Type::Verbatim(quote!(::devs_core::__private::Checked<(), { #error }>))
    }

    pub fn append(&mut self, later: Self) {
        self.0.extend(later.0);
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
        tokens.extend(self.0.iter().cloned());
    }
}

/// A syntax error with a hint.
pub fn hinted(span: Span, message: impl Display, hint: impl Display) -> syn::Error {
    syn::Error::new(span, format_args!("{message}\n= help: {hint}"))
}
