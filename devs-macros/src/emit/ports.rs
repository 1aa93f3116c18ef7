//! `XInput` and `XOutput`: an enum with a variant for each port.

use devs_rules::{Direction, camel_case};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    check_at, ident_at, if_possible, key_of, optional, type_name, unused_generics, where_also,
};
use crate::{
    errors::Location,
    syntax::{Header, Port, mentions_generics, self_to_this, text_of},
};

/// The ports of one direction.
#[derive(Clone, Copy)]
pub struct PortEnum<'a> {
    pub header: &'a Header,
    pub direction: Direction,
}

impl Port {
    pub fn variant(&self) -> Ident {
        ident_at(&camel_case(&self.text()), self.name.span())
    }

    /// The variant around `payload`, with `__lane` before it for a port array.
    pub fn around(&self, payload: impl ToTokens) -> TokenStream {
        let (variant, lane) = (self.variant(), self.len.as_ref().map(|_| quote!(__lane,)));
        quote!(#variant(#lane #payload))
    }

    /// The number of lanes in `__this`.
    pub fn lanes(&self) -> TokenStream {
        self.len.as_ref().map_or_else(|| quote!(1), self_to_this)
    }

    pub fn extent(&self) -> TokenStream {
        match &self.len {
            None => quote!(__devs::Extent::One),
            Some(_) if self.varies => quote!(__devs::Extent::Varying),
            Some(len) => quote!(__devs::Extent::Fixed(#len)),
        }
    }
}

impl<'a> PortEnum<'a> {
    pub fn both(header: &'a Header) -> [Self; 2] {
        [Direction::Input, Direction::Output].map(|direction| Self { header, direction })
    }

    fn suffix(self) -> &'static str {
        match self.direction {
            Direction::Input => "Input",
            Direction::Output => "Output",
        }
    }

    pub fn name(self) -> Ident {
        self.header.companion(self.suffix())
    }

    pub fn ty(self) -> TokenStream {
        self.header.companion_type(self.suffix())
    }

    pub fn ports(self) -> &'a [Port] {
        self.header.ports(self.direction)
    }

    /// The alias through which hidden code names a concrete payload, checked once to be a message.
    fn alias(self, port: &Port) -> Option<Ident> {
        let name = format!("{}_{}", self.direction, port.text());
        (!mentions_generics(&port.payload, &self.header.generics))
            .then(|| ident_at(&name, port.name.span()))
    }

    pub fn payload(self, port: &Port) -> TokenStream {
        self.alias(port).map_or_else(|| port.payload.to_token_stream(), ToTokens::into_token_stream)
    }

    fn marker(self) -> Option<TokenStream> {
        let payloads = self.ports().iter().map(|port| &port.payload);
        unused_generics(&self.header.generics, quote!(#(#payloads,)*))
    }

    /// The match arm for the variant that only holds unused generics.
    pub fn unreachable_arm(self) -> Option<TokenStream> {
        let name = self.name();
        self.marker().map(|_| quote!(#name::__Generics(__never, _) => match __never {},))
    }

    pub fn definition(self) -> TokenStream {
        let Header { vis, generics, .. } = self.header;
        let (name, where_clause) = (self.name(), &generics.where_clause);
        let doc = format!("A message at an {} port of `{}`.", self.direction, self.header.text());
        let variants = self.ports().iter().map(|port| {
            let doc = if port.doc.is_empty() {
                format!("At `{}`.", port.text())
            } else {
                port.doc.clone()
            };
            let (variant, payload) = (port.variant(), &port.payload);
            let lane = port.len.as_ref().map(|_| quote!(usize,));
            quote!(#[doc = #doc] #variant(#lane #payload))
        });
        let marker = self
            .marker()
            .map(|marker| quote!(#[doc(hidden)] __Generics(::core::convert::Infallible, #marker)));
        quote! {
            #[doc = #doc]
            #[allow(dead_code)]
            #vis enum #name #generics #where_clause { #(#variants,)* #marker }
        }
    }

    pub fn impls(self) -> TokenStream {
        let checks = self.ports().iter().filter_map(|port| self.message_check(port));
        let each =
            self.ports().iter().enumerate().map(|(number, port)| self.port_impl(number, port));
        let (all, common) = (self.ports_impl(), self.common_traits());
        quote!(#(#checks)* #(#each)* #all #common)
    }

    fn message_check(self, port: &Port) -> Option<TokenStream> {
        let (alias, payload) = (self.alias(port)?, &port.payload);
        let (name, text) = (port.text(), text_of(payload));
        let arguments = quote!(__devs::Probe::<#payload>::IS_MESSAGE, #name, #text);
        let check = check_at(Location::of(payload), "require_message", &arguments);
        Some(quote!(type #alias = __devs::Checked<#payload, { #check }>;))
    }

    fn port_impl(self, number: usize, port: &Port) -> TokenStream {
        let (ty, (generics, _, where_clause)) = (self.ty(), self.header.generics.split_for_impl());
        let (key, payload, variant) =
            (key_of(&port.name), self.payload(port), port.around(quote!(__payload)));
        let lane = if port.len.is_some() { quote!(__lane) } else { quote!(0) };
        quote! {
            #[automatically_derived]
            #[diagnostic::do_not_recommend]
            impl #generics __devs::Port<__devs::Key<#key>> for #ty #where_clause {
                type Payload = #payload;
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
            quote!(__devs::PortOutline { name: #name, key: #key, doc: #doc, payload: #payload, size: #size })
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
                    <#payload as __devs::Message>::parse(__text).map(|__payload| Self::#variant)
                )
            }
        });
        let unreachable = self.unreachable_arm();
        quote! {
            #[automatically_derived]
            impl #generics __devs::Ports for #ty #where_clause {
                const PORTS: &'static [__devs::PortOutline] = &[#(#outlines),*];

                #[inline(always)]
                fn visit<__V: __devs::Visitor>(&self, __visitor: __V) -> __V::Output {
                    match *self { #(#visits,)* #unreachable }
                }

                fn read(
                    __port: usize,
                    __lane: usize,
                    __text: &str,
                ) -> __devs::Option<__devs::Result<Self, __devs::ParseError>> {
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
