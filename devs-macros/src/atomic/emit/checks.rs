//! The checks of an impl against the ports of its struct, which the compiler runs as constants.

use devs_syntax::{
    atomic::{Argument, Behavior, Method, Role, Style},
    name_of,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use crate::{
    atomic::analyze::{Condition, Doubt},
    emit::{ask, check_at, constant, ident_at, if_possible, key_of, mention, where_also},
    model::ports_constant,
    warning::Warning,
};

/// The alias of a handler's port, which is erroneous if there is no such port.
pub(super) fn key_name(port: &Ident) -> Ident {
    ident_at(&format!("on_{}", name_of(port)), port.span())
}

impl Emitter<'_> {
    fn is_generic(&self) -> bool {
        !self.behavior.generics.params.is_empty()
    }

    pub(super) fn checks(&self) -> TokenStream {
        let ports = self.ports();
        let keys = self.handlers().map(|(method, port)| {
            let mention =
                mention(quote!(__PORTS), &self.behavior.name, port, method.takes(Argument::Lane));
            let (alias, check) =
                (key_name(port), check_at(port.span().into(), "handled_port", &mention));
            quote!(type #alias = __devs::Key<{ #check }>;)
        });
        let checks = self.port_checks(&quote!(__PORTS)).map(constant);
        let model = &self.behavior.model;
        let question = quote!(__devs::Probe::<#model>::MARKS);
        let marks = ask(&self.behavior.generics, &quote!(__devs::Marks), &question);
        let statistics = self.statistics().map(|method| {
            let (name, text) = (&method.item.sig.ident, name_of(&method.item.sig.ident));
            constant(check_at(name.span().into(), "require_new_statistic", &quote!(__MARKS, #text)))
        });
        let derived = self.derive_check();
        quote! {
            #derived
            const __PORTS: __devs::Option<__devs::PortLists> = #ports;
            const __MARKS: __devs::Option<__devs::Marks> = #marks;
            #(#statistics)*
            #(#keys)*
            #(#checks)*
        }
    }

    /// One error if the struct lacks `#[derive(Model)]`, and a stand-in for what that would give.
    fn derive_check(&self) -> TokenStream {
        let Behavior { model, name, generics, .. } = self.behavior;
        let question = quote!(__devs::Some(__devs::Probe::<#model>::MARKS.is_none()));
        let (answer, text) = (ask(generics, &quote!(bool), &question), name_of(name));
        let check = check_at(name.span().into(), "require_derive", &quote!(__UNDERIVED, #text));
        let only_then =
            if_possible(quote!(__devs::Gate<__UNDERIVED>), quote!(__devs::IsOpen<__Local>));
        let (where_clause, (generics, _, _)) =
            (where_also(generics, [only_then]), generics.split_for_impl());
        quote! {
            const __UNDERIVED: bool = ::core::matches!(#answer, __devs::Some(true));

            // An editor that cannot evaluate the constant would see two impls of `Interface`.
            #[allow(unexpected_cfgs, dead_code)]
            const _: () = {
                struct __Local;
                type derive_check = __devs::Gate<{ #check }>;

                #[cfg(not(rust_analyzer))]
                #[automatically_derived]
                impl #generics __devs::Underived for #model #where_clause {
                    type Error = derive_check;
                }
            };
        }
    }

    pub(super) fn warning(&self, warning: &Doubt) -> TokenStream {
        let Doubt { permit, span, message, hint, condition } = warning;
        let permit = permit.name();
        let hint = format!("{hint}; if it is meant so, mark the struct `#[permit({permit})]`");
        let condition = match condition {
            Condition::Always => quote!(true),
            Condition::NoInputs => {
                quote!(::core::matches!(
                    __PORTS,
                    __devs::Some(__devs::PortLists { inputs: [], .. })
                ))
            }
            Condition::Holds(condition) => quote!((#condition)),
        };
        let condition = quote!(__devs::lacks_permit(__MARKS, #permit) && #condition);
        Warning::new(permit, *span, message, hint).when(&condition)
    }

    /// A constant expression for the model's ports, if any can name them.
    fn ports(&self) -> TokenStream {
        let (model, beside) = (&self.behavior.model, ports_constant(&self.behavior.name));
        let question = quote!(__devs::Probe::<#model>::DERIVED_PORTS);
        if !self.is_generic() {
            return question;
        }
        let sampled = ask(&self.behavior.generics, &quote!(__devs::PortLists), &question);
        // The glob finds the list beside a generic struct of this module, which hides the `None`.
        quote! {{
            #[allow(dead_code)]
            const #beside: __devs::Option<__devs::PortLists> = __devs::None;
            match #sampled {
                __devs::None => { use self::*; #beside }
                __ports => __ports,
            }
        }}
    }

    /// Where no free constant sees a generic model's ports, these run when its code is generated.
    pub(super) fn late_checks(&self) -> Option<TokenStream> {
        let interface = quote!(<Self as __devs::Interface>);
        let ports =
            quote!(__devs::Some(__devs::PortLists::new::<#interface::Input, #interface::Output>()));
        let checks = self.port_checks(&ports);
        self.is_generic().then(|| quote!(const { if __PORTS.is_none() { #(#checks;)* } };))
    }

    fn port_checks(&self, ports: &TokenStream) -> impl Iterator<Item = TokenStream> + use<> {
        let is_unsure = self.behavior.is_mixed
            || (self.behavior.style == Style::Update && self.bag_method().is_none());
        let checks = [self.handler_check(ports), self.sender_check(ports)];
        checks.into_iter().flatten().filter(move |_| !is_unsure)
    }

    /// That each input has a handler.
    fn handler_check(&self, ports: &TokenStream) -> Option<TokenStream> {
        if self.bag_method().is_some_and(|method| method.may_take(Argument::Inbox)) {
            return None;
        }
        let keys = self.behavior.all(Role::Handler).map(|method| method.port.as_ref().map(key_of));
        let mut keys: Vec<_> = keys.collect::<Option<_>>()?;
        keys.sort_unstable();
        keys.dedup();
        let (model, style) = (name_of(&self.behavior.name), self.style_path());
        let arguments = quote!(#ports, #model, &[#(#keys),*], #style);
        Some(check_at(self.behavior.name.span().into(), "require_handlers", &arguments))
    }

    /// That something sends on the outputs.
    fn sender_check(&self, ports: &TokenStream) -> Option<TokenStream> {
        let may_send =
            |method: &Method| method.role != Role::TimeAdvance && method.may_take(Argument::Outbox);
        if self.behavior.methods.iter().any(may_send) {
            return None;
        }
        let sender = match self.behavior.style {
            Style::Textbook => Role::Output,
            Style::Handlers => Role::Planned,
            Style::Update => Role::Update,
            Style::Continuous => Role::Planned,
        };
        let model = name_of(&self.behavior.name);
        let fix = sender.example(self.behavior.style, sender.name(), &model);
        Some(check_at(
            self.behavior.name.span().into(),
            "require_no_outputs",
            &quote!(#ports, #model, #fix),
        ))
    }
}
