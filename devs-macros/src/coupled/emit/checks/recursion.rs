//! Models that contain each other, which no one call of the macro can see.

use devs_syntax::{Location, name_of};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::{
    coupled::analyze::{Analysis, TypeKind},
    emit::{HeaderCode, check_at, ident_at},
};

impl Analysis<'_> {
    /// The impl that lets a search pass through this model to its components.
    pub(super) fn contents(&self) -> TokenStream {
        let header = &self.model.header;
        let (model, (generics, _, where_clause)) =
            (header.own_type(), header.generics.split_for_impl());
        let is_searched = |&number: &usize| {
            self.first_of_type[number] == number && self.type_kinds[number] == TypeKind::Concrete
        };
        let numbers = (0..self.model.components.len()).filter(is_searched);
        let (types, name) = (numbers.map(|at| &self.model.components[at].model), header.text());
        quote! {
            const __ORIGIN: __devs::Origin =
                __devs::Origin { module: ::core::module_path!(), line: ::core::line!(), name: #name };

            pub struct __Contents;

            impl __Contents {
                pub const fn search(self, __search: &mut __devs::SelfSearch) {
                    if __search.enter(__ORIGIN) {
                        #(__devs::Probe::<#types>::CONTENTS.search(__search);)*
                        __search.leave();
                    }
                }
            }

            #[automatically_derived]
            impl #generics __devs::Container for #model #where_clause {
                type Contents = __Contents;
                const CONTENTS: __Contents = __Contents;
            }
        }
    }

    /// An alias of a component's type that is erroneous if it leads back here, and how to name it.
    pub(super) fn recursion_check(&self, number: usize) -> (TokenStream, TokenStream) {
        let component = &self.model.components[number];
        let (model, name) = (&component.model, name_of(&component.name));
        if self.type_kinds[number] != TypeKind::Concrete {
            return (quote!(), model.to_token_stream());
        }
        let alias = ident_at(&format!("contents_of_{name}"), component.name.span());
        let check = check_at(Location::of(model), "require_no_way_back", &quote!(&__search, #name));
        let item = quote! {
            type #alias = __devs::Checked<#model, {
                let mut __search = __devs::SelfSearch::new(__ORIGIN);
                __devs::Probe::<#model>::CONTENTS.search(&mut __search);
                #check
            }>;
        };
        (item, alias.into_token_stream())
    }
}
