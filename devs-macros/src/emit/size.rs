//! The warning for a model that its arrays make too large for the stack.

use devs_syntax::{Header, name_of};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::warning::Warning;

/// A debug build holds about eight copies of a model while it constructs one, and a program's main
/// thread commonly has a stack of 8 MiB.
const MOST_BYTES: usize = 1 << 20;

/// `suspect` is the name to point at. No constant can measure a generic model, so that gets its
/// warning from the concrete model above it.
pub fn size_warning(header: &Header, suspect: &Ident) -> Option<TokenStream> {
    let model = &header.name;
    let warning = Warning::of_derive(
        "too_large",
        suspect.span(),
        format!("`{}` is larger than 1 MiB, and may overflow the stack", name_of(model)),
        "use a `Vec` in place of each long array, so that its elements live on the heap, or mark \
         the struct `#[permit(too_large)]`",
    );
    let is_large = quote!(::core::mem::size_of::<#model>() > #MOST_BYTES);
    (!header.is_generic()).then(|| warning.when(&is_large))
}
