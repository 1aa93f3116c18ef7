//! The constants that say whether a type has a collector inside, for a warning where none is reached.

use devs_syntax::{mentions_generics, model::Permit};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Field, Generics, Type, TypeParam, parse_quote};

use crate::emit::{ask, ask_with, settles_collector};

/// A warning to give if no collector is reached in a value.
pub(super) struct Suspicion {
    /// Whether the value has one all the same, which is not seen to by hand.
    pub constant: Ident,
    /// The deprecated method that has the message.
    pub warning: &'static str,
}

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

    /// `None` if `ty`, in this field, can never be worth a warning.
    pub(super) fn suspect(&mut self, field: &Field, member: &str, ty: &Type) -> Option<Suspicion> {
        if Permit::Unreset.is_among(&field.attrs) || matches!(ty, Type::TraitObject(_)) {
            return None;
        }
        let place = format!("self.{member}");
        let is_parameter =
            |it: &&TypeParam| matches!(ty, Type::Path(ty) if ty.path.is_ident(&it.ident));
        let (warning, condition) = match self.generics.type_params().find(is_parameter) {
            Some(parameter) if settles_collector(parameter, self.generics) => return None,
            Some(parameter) => ("unbounded", self.stands_for_collector(&parameter.ident, &place)),
            None => ("unreset", self.has_collector(ty, &place)),
        };
        let constant = format_ident!("__SUSPECT_{}", self.constants.len());
        self.constants.push(quote!(const #constant: bool = #condition;));
        Some(Suspicion { constant, warning })
    }

    /// Whether the model takes a collector for `parameter`, where it does not take a number.
    fn stands_for_collector(&self, parameter: &Ident, place: &str) -> TokenStream {
        let (model, mut generics) = (self.owner_type(), self.generics.clone());
        generics.make_where_clause().predicates.push(parse_quote!(#model: __devs::Behavior));
        let (answer, question) = self.methods_question();
        let methods =
            |argument: TokenStream| ask_with(&generics, (parameter, &argument), &answer, &question);
        let collectors = [quote!(Count), quote!(Tally), quote!(Histogram), quote!(Level)];
        let collectors = collectors.map(|name| methods(quote!(__devs::#name)));
        let number = methods(quote!(u32));
        quote!(__devs::stands_for_collector(#number, &[#(#collectors),*], #place))
    }

    fn has_collector(&self, ty: &Type, place: &str) -> TokenStream {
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
        quote!(__devs::has_collector(#usual, #detected) && !__devs::warm_up_uses(__METHODS, #place))
    }

    fn owner_type(&self) -> TokenStream {
        let (owner, (_, arguments, _)) = (self.owner, self.generics.split_for_impl());
        quote!(#owner #arguments)
    }

    /// The type of the list of the owner's methods, and the question that gives it.
    fn methods_question(&self) -> (TokenStream, TokenStream) {
        let model = self.owner_type();
        let question = quote!(__devs::Some(__devs::Inspect::<#model>::METHODS));
        (quote!(&'static [__devs::HandlerOutline]), question)
    }

    pub(super) fn into_items(self) -> TokenStream {
        if self.constants.is_empty() {
            return TokenStream::new();
        }
        let (answer, question) = self.methods_question();
        let (methods, constants) = (ask(self.generics, &answer, &question), self.constants);
        quote!(const __METHODS: __devs::Option<#answer> = #methods; #(#constants)*)
    }
}

fn auto_traits(generics: &Generics, inspect: &TokenStream) -> TokenStream {
    let traits = quote!(#inspect::UNPIN | #inspect::UNWIND_SAFE | #inspect::REF_UNWIND_SAFE);
    ask(generics, &quote!(u8), &quote!(__devs::Some(#traits)))
}
