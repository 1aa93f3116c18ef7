//! The macros of devs-core.

mod message;

use proc_macro::TokenStream;

/// Makes a struct or an enum a message, provided that each of its fields is one.
#[proc_macro_derive(Message)]
pub fn derive_message(input: TokenStream) -> TokenStream {
    message::expand(input.into()).into()
}
