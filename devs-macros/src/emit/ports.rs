//! `XInput` and `XOutput`: an enum with a variant for each port.

mod impls;

use devs_rules::Direction;
use devs_syntax::{Header, Port, mentions_generics};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{HeaderCode, ident_at, key_of, self_to_this, unused_generics};

pub const UNFED_HINT: &str =
    "couple it, mark the input `#[optional]`, or mark the component `#[permit(unfed)]`";

/// The ports of one direction.
#[derive(Clone, Copy)]
pub struct PortEnum<'a> {
    pub header: &'a Header,
    pub direction: Direction,
}

/// The code that stands for a port.
pub trait PortCode {
    fn variant(&self) -> Ident;

    /// The variant around `payload`, with `__lane` before it for a port array.
    fn around(&self, payload: impl ToTokens) -> TokenStream;

    /// The number of lanes in `__this`.
    fn lanes(&self) -> TokenStream;

    fn extent(&self) -> TokenStream;
}

impl PortCode for Port {
    fn variant(&self) -> Ident {
        ident_at(&self.variant, self.name.span())
    }

    fn around(&self, payload: impl ToTokens) -> TokenStream {
        let (variant, lane) = (self.variant(), self.len.as_ref().map(|_| quote!(__lane,)));
        quote!(#variant(#lane #payload))
    }

    fn lanes(&self) -> TokenStream {
        self.len.as_ref().map_or_else(|| quote!(1), self_to_this)
    }

    fn extent(&self) -> TokenStream {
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

    fn alias(self, port: &Port) -> Ident {
        ident_at(&format!("{}_{}", self.direction, port.text()), port.name.span())
    }

    /// How hidden code names a payload: through an alias that is erroneous if it is no message.
    fn payload(self, port: &Port) -> TokenStream {
        let (alias, payload) = (self.alias(port), &port.payload);
        if mentions_generics(payload, &self.header.generics) {
            quote!(#alias<#payload>)
        } else {
            quote!(#alias)
        }
    }

    /// A constant expression for its `PortName`s.
    pub fn names(self) -> TokenStream {
        let mut ports: Vec<_> = self.ports().iter().enumerate().collect();
        ports.sort_by_cached_key(|(_, port)| key_of(&port.name));
        let names = ports.into_iter().map(|(number, port)| {
            let (name, key, is_array) = (port.text(), key_of(&port.name), port.len.is_some());
            let is_optional = port.is_optional;
            quote!(__devs::PortName { name: #name, key: #key, number: #number, is_array: #is_array, is_optional: #is_optional })
        });
        self.header.ports_in_doubt.clone().unwrap_or_else(|| quote!(&[#(#names),*]))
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
            #[allow(dead_code, private_interfaces)]
            #vis enum #name #generics #where_clause { #(#variants,)* #marker }
        }
    }
}
