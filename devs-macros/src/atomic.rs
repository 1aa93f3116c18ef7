//! `#[atomic]`: an atomic model's behaviour, read from the methods of one impl.

mod analyze;
mod check;
mod emit;

use devs_syntax::{
    Errors,
    atomic::{parse, unparsed},
};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::conditions::{self, Inside};

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let again = |item| quote!(#[::devs_core::atomic(#arguments)] #item);
    if let Some(calls) = conditions::fork(&item, Inside::Impl, again) {
        return calls;
    }
    let mut errors = Errors::default();
    let Some(mut behavior) = parse(arguments, item.clone(), &mut errors) else {
        let item = unparsed::unmarked(item);
        return quote!(#errors #item);
    };
    check::behavior(&mut behavior, &mut errors);
    // After a mistake, a method that seems to be lacking may only be misread.
    let warnings: Vec<_> = analyze::warnings(&behavior).filter(|_| errors.is_empty()).collect();
    let items = emit::behavior(&behavior, &analyze::facts(&behavior), &warnings);
    quote!(#errors #items)
}

/// `#[atomic]` takes its marks off the methods, so one that is left stands in another impl.
pub fn refuse_stray_mark(mark: &str, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    errors.hinted(
        Span::call_site().into(),
        format!("`#[{mark}]` stands outside an `#[atomic]` impl"),
        "put `#[atomic]` on this impl, or move the method to the one that has it",
    );
    quote!(#errors #item)
}
