//! The constants that say whether a type has a collector inside, for a warning where none is reached.

use devs_syntax::{mentions, mentions_generics};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Field, Generics, Type, parse_quote};

use crate::emit::ask;

pub(super) struct Checks<'a> {
    /// The struct or enum that has the fields.
    owner: &'a Ident,
    generics: &'a Generics,
    constants: Vec<TokenStream>,
}

impl<'a> Checks<'a> {
    pub(super) fn new(owner: &'a Ident, generics: &'a Generics) -> Self {
        Self { owner, generics, constants: Vec::new() }
    }

    /// Names a constant: whether `ty`, in this field, has a collector that is not seen to by hand.
    pub(super) fn suspect(&mut self, field: &Field, member: &str, ty: &Type) -> Option<Ident> {
        if is_permitted(field) || matches!(ty, Type::TraitObject(_)) {
            return None;
        }
        let mut generics = if mentions_generics(ty, self.generics) {
            self.generics.clone()
        } else {
            Generics::default()
        };
        // A parameter that lacked the auto traits would hide a collector beside it.
        for parameter in generics.type_params_mut() {
            parameter.bounds.push(parse_quote!(::core::marker::Unpin));
            parameter.bounds.push(parse_quote!(::core::panic::UnwindSafe));
            parameter.bounds.push(parse_quote!(::core::panic::RefUnwindSafe));
        }
        let usual = auto_traits(&generics, &quote!(__devs::Inspect::<#ty>));
        generics.params.push(parse_quote!(__Value));
        let assumption = parse_quote!(__devs::Detector: __devs::Setting<Value = __Value>);
        generics.make_where_clause().predicates.push(assumption);
        let detected = auto_traits(&generics, &quote!(__devs::Inspect::<#ty, __Value>));

        let name = format_ident!("__SUSPECT_{}", self.constants.len());
        let place = format!("self.{member}");
        self.constants.push(quote! {
            const #name: bool =
                __devs::has_collector(#usual, #detected) && !__devs::warm_up_uses(__METHODS, #place);
        });
        Some(name)
    }

    pub(super) fn into_items(self) -> TokenStream {
        let Self { owner, generics, constants } = self;
        if constants.is_empty() {
            return TokenStream::new();
        }
        let (answer, (_, arguments, _)) =
            (quote!(&'static [__devs::HandlerOutline]), generics.split_for_impl());
        let question = quote!(__devs::Some(__devs::Inspect::<#owner #arguments>::METHODS));
        let methods = ask(generics, &answer, &question);
        quote!(const __METHODS: __devs::Option<#answer> = #methods; #(#constants)*)
    }
}

fn auto_traits(generics: &Generics, inspect: &TokenStream) -> TokenStream {
    let traits = quote!(#inspect::UNPIN | #inspect::UNWIND_SAFE | #inspect::REF_UNWIND_SAFE);
    ask(generics, &quote!(u8), &quote!(__devs::Some(#traits)))
}

fn is_permitted(field: &Field) -> bool {
    let permits = field.attrs.iter().filter(|attribute| attribute.path().is_ident("permit"));
    permits.flat_map(mentions).any(|name| name == "unreset")
}
