//! The traits of `XInput` and `XOutput`, and the check that each payload is a message.

use devs_rules::Direction;
use devs_syntax::{Location, Port, mentions_generics, text_of};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{PortCode, PortEnum, UNFED_HINT};
use crate::{
    emit::{ask, check_at, generated_at, if_possible, key_of, optional, type_name, where_also},
    warning::Warning,
};

impl PortEnum<'_> {
    pub fn impls(self) -> TokenStream {
        let checks = self.ports().iter().map(|port| self.message_check(port));
        let each =
            self.ports().iter().enumerate().map(|(number, port)| self.port_impl(number, port));
        let (all, common) = (self.ports_impl(), self.common_traits());
        let save = (!self.ports().is_empty()).then(|| self.save_impl());
        quote!(#(#checks)* #(#each)* #all #common #save)
    }

    /// A model may keep messages in a field, as in `Vec<XOutput>`.
    fn save_impl(self) -> TokenStream {
        let (ty, (generics, _, where_clause)) = (self.ty(), self.header.generics.split_for_impl());
        let saving = quote!(__devs::port_saving::<Self>());
        let methods = crate::save::methods(
            &quote!(#saving.save(self, __to)),
            &quote!(#saving.load(__from)),
            &quote!((#saving.layout)(__layout)),
        );
        quote! {
            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #generics ::devs_core::save::Save for #ty #where_clause { #methods }
        }
    }

    fn message_check(self, port: &Port) -> TokenStream {
        let (alias, payload, generics) = (self.alias(port), &port.payload, &self.header.generics);
        let (name, text) = (port.text(), text_of(payload));
        let looks_shared = ["Mutex", "RwLock", "Cell<", "Atomic", "*mut", "*const"]
            .iter()
            .any(|word| text.contains(word));
        let is_generic = mentions_generics(payload, generics);
        let question = quote! {
            __devs::Some(__devs::Payload {
                is_message: __devs::Probe::<#payload>::IS_MESSAGE,
                is_clone: __devs::Probe::<#payload>::IS_CLONE,
                looks_shared: #looks_shared,
                is_generic: #is_generic,
            })
        };
        let facts = ask(generics, &quote!(__devs::Payload), &question);
        let check =
            check_at(Location::of(payload), "require_message", &quote!(#facts, #name, #text));
        if is_generic {
            quote!(type #alias<__T> = __devs::Checked<__T, { #check }>;)
        } else {
            quote!(type #alias<> = __devs::Checked<#payload, { #check }>;)
        }
    }

    /// The type that warns in a coupled model that leaves this port unfed: its item and its name.
    fn unfed_warning(self, port: &Port) -> (TokenStream, TokenStream) {
        if self.direction == Direction::Output || port.is_optional {
            return (quote!(), quote!(__devs::NoWarning));
        }
        let (name, model) = (port.text(), self.header.text());
        let message = format!("nothing feeds the input `{name}` of this `{model}`");
        let warning = Warning::new(&format!("unfed_{name}"), port.name.span(), message, UNFED_HINT);
        let (item, name) = warning.carrier();
        (item, quote!(#name))
    }

    fn port_impl(self, number: usize, port: &Port) -> TokenStream {
        let (ty, (generics, _, where_clause)) = (self.ty(), self.header.generics.split_for_impl());
        let (key, payload, variant) =
            (key_of(&port.name), self.payload(port), port.around(quote!(__payload)));
        let lane = if port.len.is_some() { quote!(__lane) } else { quote!(0) };
        // A private payload in a public model is an error of this item.
        let item = quote_spanned!(generated_at(Location::of(&port.payload).start)=> type Payload = #payload;);
        let (carrier, unfed) = self.unfed_warning(port);
        quote! {
            #carrier

            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #generics __devs::Port<__devs::Key<#key>> for #ty #where_clause {
                #item
                type Unfed = #unfed;
                const NUMBER: usize = #number;

                #[inline(always)]
                fn wrap(__lane: usize, __payload: #payload) -> Self {
                    Self::#variant
                }

                #[inline(always)]
                fn open(__value: Self) -> __devs::Result<(usize, #payload), Self> {
                    match __value {
                        Self::#variant => __devs::Ok((#lane, __payload)),
                        __other => __devs::Err(__other),
                    }
                }
            }
        }
    }

    fn ports_impl(self) -> TokenStream {
        let (ty, (generics, _, where_clause)) = (self.ty(), self.header.generics.split_for_impl());
        let outlines = self.ports().iter().map(|port| {
            let (name, key, doc, size) = (port.text(), key_of(&port.name), &port.doc, port.extent());
            let payload = type_name(&port.payload, &self.header.generics);
            quote!(__devs::PortOutline { name: #name, key: #key, doc: #doc, payload: #payload, size: #size, form: <Self as __devs::Ports>::form })
        });
        let visits = self.ports().iter().enumerate().map(|(number, port)| {
            let (variant, payload) = (port.around(quote!(ref __payload)), self.payload(port));
            let lane = optional(port.len.as_ref().map(|_| quote!(__lane)));
            quote!(Self::#variant => __visitor.visit::<#payload>(#number, #lane, __payload))
        });
        let reads = self.ports().iter().enumerate().map(|(number, port)| {
            let (variant, payload) = (port.around(quote!(__payload)), self.payload(port));
            quote! {
                #number => __devs::Some(
                    __maker.make::<#payload>().map(|__payload| Self::#variant)
                )
            }
        });
        let forms = self.ports().iter().enumerate().map(|(number, port)| {
            let payload = self.payload(port);
            quote!(#number => <#payload as __devs::Message>::__form())
        });
        let (names, unreachable) = (self.names(), self.unreachable_arm());
        quote! {
            #[automatically_derived]
            impl #generics __devs::Ports for #ty #where_clause {
                const PORTS: &'static [__devs::PortOutline] = &[#(#outlines),*];
                const NAMES: &'static [__devs::PortName] = #names;

                #[inline(always)]
                fn visit<__V: __devs::Visitor>(&self, __visitor: __V) -> __V::Output {
                    match *self { #(#visits,)* #unreachable }
                }

                #[inline]
                fn form(__port: usize) -> __devs::Form {
                    match __port { #(#forms,)* _ => <() as __devs::Message>::__form() }
                }

                fn make<__K: __devs::Maker>(
                    __port: usize,
                    __lane: usize,
                    __maker: __K,
                ) -> __devs::Option<__devs::Result<Self, __K::Error>> {
                    match __port { #(#reads,)* _ => __devs::None }
                }
            }
        }
    }

    /// `Clone` and `Debug`, and `PartialEq` if every payload has it.
    fn common_traits(self) -> TokenStream {
        let (ty, (generics, _, where_clause)) = (self.ty(), self.header.generics.split_for_impl());
        let clones = self.ports().iter().map(|port| {
            let payload = self.payload(port);
            let cloned = port.around(quote!(<#payload as __devs::Clone>::clone(__payload)));
            let variant = port.around(quote!(ref __payload));
            quote!(Self::#variant => Self::#cloned)
        });
        let comparisons = self.ports().iter().map(|port| {
            let (variant, payload) = (port.variant(), self.payload(port));
            let equal = quote!(<#payload as __devs::PartialEq>::eq(__a, __b));
            if port.len.is_some() {
                quote!((Self::#variant(__i, __a), Self::#variant(__j, __b)) => __i == __j && #equal)
            } else {
                quote!((Self::#variant(__a), Self::#variant(__b)) => #equal)
            }
        });
        let bounds =
            self.ports().iter().map(|port| if_possible(&port.payload, quote!(__devs::PartialEq)));
        let if_comparable = where_also(&self.header.generics, bounds);
        let names = self.ports().iter().map(|port| port.variant().to_string());
        let unreachable = self.unreachable_arm();
        quote! {
            #[automatically_derived]
            impl #generics __devs::Clone for #ty #where_clause {
                #[inline]
                fn clone(&self) -> Self {
                    match *self { #(#clones,)* #unreachable }
                }
            }

            #[automatically_derived]
            impl #generics __devs::fmt::Debug for #ty #where_clause {
                fn fmt(&self, __f: &mut __devs::fmt::Formatter<'_>) -> __devs::fmt::Result {
                    __devs::debug(self, &[#(#names),*], __f)
                }
            }

            #[automatically_derived]
            impl #generics __devs::PartialEq for #ty #if_comparable {
                fn eq(&self, __other: &Self) -> bool {
                    match (self, __other) { #(#comparisons,)* _ => false }
                }
            }
        }
    }
}
