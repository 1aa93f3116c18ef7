//! Warnings. A macro can cause only one kind: that something deprecated is used.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// As tokens it is an item that always warns.
pub struct Warning {
    /// The compiler shows it as the name of what is deprecated.
    name: Ident,
    note: String,
}

impl Warning {
    pub fn new(name: &str, at: Span, message: impl AsRef<str>, hint: impl AsRef<str>) -> Self {
        let name = Ident::new(name, Span::call_site().located_at(at));
        Self { name, note: format!("{}\n= help: {}", message.as_ref(), hint.as_ref()) }
    }

    /// For a derive, in whose own tokens the compiler reports no deprecation.
    pub fn of_derive(
        name: &str,
        at: Span,
        message: impl AsRef<str>,
        hint: impl AsRef<str>,
    ) -> Self {
        Self { name: Ident::new(name, at), ..Self::new(name, at, message, hint) }
    }

    /// A struct that warns wherever its field `warning` is read, and the name of that struct.
    pub fn carrier(&self) -> (TokenStream, &Ident) {
        let Self { name, note } = self;
        let item = quote! {
            #[allow(dead_code, non_camel_case_types)]
            pub struct #name { #[deprecated(note = #note)] pub warning: () }
        };
        (item, name)
    }

    /// An item that warns if the constant expression `condition` is true.
    pub fn when(&self, condition: &TokenStream) -> TokenStream {
        let (item, name) = self.carrier();
        let carrier = Ident::new("__carrier", name.span());
        let read = quote_spanned!(name.span()=> #carrier.warning);
        quote! {
            const _: () = {
                #item
                #[allow(dead_code)]
                fn __warn(#carrier: __devs::WarnIf<{ #condition }, #name>) { #read }
            };
        }
    }
}

impl ToTokens for Warning {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { name, note } = self;
        let usage = quote_spanned!(name.span()=> #name!(););
        tokens.extend(quote! {
            const _: () = { #[deprecated(note = #note)] macro_rules! #name { () => {} } #usage };
        });
    }
}
