//! Warnings. The use of a deprecated item is the only kind that a macro can cause.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::generated_at;

/// A warning on the token `at`. The compiler shows `name`, which is that of its permit.
pub fn warning(at: Span, name: &str, note: &str) -> TokenStream {
    // The compiler reports no deprecation in tokens that come from a derive.
    let name = Ident::new(name, at);
    let usage = quote_spanned!(at=> #name!(););
    quote!(const _: () = { #[deprecated(note = #note)] macro_rules! #name { () => {} } #usage };)
}

/// A [`warning`] that is given only if the constant expression `condition` holds.
pub fn warning_if(condition: &TokenStream, at: Span, name: &str, note: &str) -> TokenStream {
    let (defined, used) = (Ident::new(name, Span::call_site()), Ident::new(name, generated_at(at)));
    quote! {
        #[allow(dead_code)]
        const _: () = {
            struct warning<const RAISED: bool>;
            impl warning<true> {
                #[deprecated(note = #note)]
                const fn #defined() {}
            }
            impl warning<false> {
                const fn #defined() {}
            }
            warning::<{ #condition }>::#used();
        };
    }
}
