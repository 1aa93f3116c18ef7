//! A generated struct with public fields that has all of its model's generics.

use devs_syntax::{mentions, name_of};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Visibility};

use super::{if_possible, where_also};

pub struct Record<'a> {
    pub name: Ident,
    pub generics: &'a Generics,
    /// Each field's name, doc comment and type.
    pub fields: Vec<(Ident, String, TokenStream)>,
}

/// A marker type for the generic parameters that `used` leaves out, if there are any.
pub fn unused_generics(generics: &Generics, used: impl ToTokens) -> Option<TokenStream> {
    let used = mentions(used);
    let unused: Vec<_> = (generics.params.iter())
        .filter_map(|parameter| match parameter {
            GenericParam::Lifetime(parameter) if !used.contains(&parameter.lifetime.ident) => {
                let lifetime = &parameter.lifetime;
                Some(quote!(&#lifetime ()))
            }
            GenericParam::Type(parameter) if !used.contains(&parameter.ident) => {
                let name = &parameter.ident;
                Some(quote!(*const #name))
            }
            _ => None,
        })
        .collect();
    (!unused.is_empty()).then(|| quote!(::core::marker::PhantomData<fn() -> (#(#unused,)*)>))
}

impl Record<'_> {
    fn marker(&self) -> Option<TokenStream> {
        let types = self.fields.iter().map(|(_, _, ty)| ty);
        unused_generics(self.generics, quote!(#(#types,)*))
    }

    pub fn ty(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.name, self.generics.split_for_impl());
        quote!(#name #arguments)
    }

    pub fn definition(&self, vis: &Visibility, doc: &str) -> TokenStream {
        let Self { name, generics, .. } = self;
        let where_clause = &generics.where_clause;
        // With brackets of our own, each error about an unknown type is the same, and shown once.
        let generics = if generics.params.is_empty() { quote!(<>) } else { quote!(#generics) };
        let fields = self.fields.iter().map(|(name, doc, ty)| {
            let doc = if doc.is_empty() { format!("`{}`.", name_of(name)) } else { doc.clone() };
            quote!(#[doc = #doc] pub #name: #ty)
        });
        let marker = self.marker().map(|marker| quote!(#[doc(hidden)] pub __generics: #marker));
        quote! {
            #[doc = #doc]
            #[allow(dead_code, private_interfaces)]
            #vis struct #name #generics #where_clause { #(#fields,)* #marker }
        }
    }

    /// A struct expression with these values.
    pub fn literal(&self, values: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let (name, values) = (&self.name, values.into_iter());
        let names = self.fields.iter().map(|(name, _, _)| name);
        let marker = self.marker().map(|_| quote!(__generics: __devs::PhantomData));
        quote!(#name { #(#names: #values,)* #marker })
    }

    /// `Clone`, `Debug` and `PartialEq`, each if all the fields have it.
    pub fn common_traits(&self) -> TokenStream {
        let (ty, (generics, _, _)) = (self.ty(), self.generics.split_for_impl());
        let implement = |name: TokenStream, body: TokenStream| {
            let bounds = self.fields.iter().map(|(_, _, ty)| if_possible(ty, &name));
            let where_clause = where_also(self.generics, bounds);
            quote!(#[automatically_derived] impl #generics #name for #ty #where_clause { #body })
        };
        let names: Vec<_> = self.fields.iter().map(|(name, _, _)| name).collect();
        let (text, texts) = (name_of(&self.name), names.iter().map(|name| name_of(name)));
        let cloned =
            self.literal(names.iter().map(|name| quote!(__devs::Clone::clone(&self.#name))));
        // `==` on a `Box<dyn Trait>` would move it, so `eq` is called by name.
        let impls = [
            implement(quote!(__devs::Clone), quote!(fn clone(&self) -> Self { #cloned })),
            implement(
                quote!(__devs::fmt::Debug),
                quote! {
                    fn fmt(&self, __f: &mut __devs::fmt::Formatter<'_>) -> __devs::fmt::Result {
                        __f.debug_struct(#text) #(.field(#texts, &self.#names))* .finish()
                    }
                },
            ),
            implement(
                quote!(__devs::PartialEq),
                quote!(fn eq(&self, __other: &Self) -> bool { true #(&& __devs::PartialEq::eq(&self.#names, &__other.#names))* }),
            ),
        ];
        quote!(#(#impls)*)
    }
}
