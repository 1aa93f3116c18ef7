//! A model's own type, its companions and its time base.

use devs_syntax::{Header, Location, text_of};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{check_at, constant, declaration, ident_at};

/// The code that stands for a model.
pub trait HeaderCode {
    /// The name of a generated type, as in `ServerInput`.
    fn companion(&self, suffix: &str) -> Ident;

    /// A generated type with the model's generic arguments.
    fn companion_type(&self, suffix: &str) -> TokenStream;

    fn own_type(&self) -> TokenStream;

    /// The time base. That of a concrete model is erroneous if it is none.
    fn base(&self) -> TokenStream;

    /// A concrete model checks its own time base and resolution.
    fn time_checks(&self) -> Option<TokenStream>;
}

impl HeaderCode for Header {
    fn companion(&self, suffix: &str) -> Ident {
        ident_at(&format!("{}{suffix}", self.text()), self.name.span())
    }

    fn companion_type(&self, suffix: &str) -> TokenStream {
        let (name, (_, arguments, _)) = (self.companion(suffix), self.generics.split_for_impl());
        quote!(#name #arguments)
    }

    fn own_type(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.name, self.generics.split_for_impl());
        quote!(#name #arguments)
    }

    fn base(&self) -> TokenStream {
        match &self.time_base {
            None => quote!(__devs::Nanos),
            Some(base) if self.is_generic() => base.to_token_stream(),
            Some(_) => quote!(time_base),
        }
    }

    fn time_checks(&self) -> Option<TokenStream> {
        let base = self.time_base.as_ref().map(|base| {
            let text = text_of(base);
            let arguments = quote!(__devs::Probe::<#base>::IS_TIME_BASE, #text);
            let check = check_at(Location::of(base), "require_time_base", &arguments);
            quote!(type time_base = __devs::Checked<#base, { #check }>;)
        });
        let resolution = self.resolution.as_ref().map(|resolution| {
            let declaration = declaration(self);
            let at = Location::of(resolution);
            constant(check_at(at, "require_resolution", &quote!(&#declaration)))
        });
        (!self.is_generic()).then(|| quote!(#base #resolution))
    }
}
