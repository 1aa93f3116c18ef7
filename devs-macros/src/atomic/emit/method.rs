//! One of the modeller's methods, as generated code calls and describes it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use crate::{
    atomic::{
        Argument, Method, Role, Style,
        signature::{parameter_types, returned},
    },
    emit::{generated_at, ident_at, optional},
    errors::Location,
    syntax::{Variable, doc_of, name_of, source_of, ungroup_type},
};

impl Method {
    pub(super) fn takes(&self, argument: Argument) -> bool {
        self.arguments.as_ref().is_some_and(|arguments| arguments.contains(&argument))
    }

    /// A method whose signature was refused may have been meant to take anything.
    pub(super) fn may_take(&self, argument: Argument) -> bool {
        self.arguments.is_none() || self.takes(argument)
    }

    pub(super) fn plans(&self, style: Style) -> bool {
        !matches!(self.role, Role::Statistic | Role::InitialElapsed)
            && self.role.result(style).is_some()
    }

    fn typed_arguments(&self) -> impl Iterator<Item = (Argument, &Type)> {
        self.arguments.iter().flatten().copied().zip(parameter_types(&self.item.sig))
    }

    /// The type that it gives an argument, if that is one type.
    pub(super) fn type_of(&self, wanted: Argument) -> Option<&Type> {
        let (_, ty) = self.typed_arguments().find(|&(argument, _)| argument == wanted)?;
        let is_generic = matches!(ungroup_type(ty), Type::ImplTrait(_))
            || self.item.sig.generics.type_params().next().is_some();
        (!is_generic).then_some(ty)
    }

    /// A call of the method, unless its signature was refused.
    pub(super) fn call(&self) -> Option<TokenStream> {
        self.arguments.as_ref()?;
        let arguments = self.typed_arguments().map(|(argument, ty)| {
            let name = match argument {
                Argument::Context { .. } => "__cx",
                Argument::Outbox => "__out",
                Argument::Inbox => "__inbox",
                Argument::Lane => "__lane",
                Argument::Message => "__payload",
            };
            ident_at(name, Location::of(ty).start)
        });
        let name = &self.item.sig.ident;
        Some(quote_spanned!(generated_at(name.span())=> Self::#name(__this, #(#arguments),*)))
    }

    pub(super) fn statistic(&self) -> Option<(Variable, TokenStream)> {
        let (name, ty) = (self.item.sig.ident.clone(), returned(&self.item.sig)?.clone());
        Some((
            Variable { attributes: self.item.attrs.clone(), name, ty, value: None },
            self.call()?,
        ))
    }

    pub(super) fn outline(&self) -> Option<TokenStream> {
        let role = match self.role {
            Role::Init | Role::InitialElapsed | Role::Initialize => quote!(Initialization),
            Role::TimeAdvance => quote!(TimeAdvance),
            Role::Output => quote!(Output),
            Role::Internal | Role::Planned => quote!(Planned),
            Role::External | Role::Unplanned | Role::Handler => quote!(Unplanned),
            Role::Confluent => quote!(Confluent),
            Role::Update => quote!(Update),
            Role::WarmUp => quote!(WarmUp),
            Role::Finalize => quote!(Finalization),
            Role::Statistic => return None,
        };
        let (name, port) =
            (name_of(&self.item.sig.ident), optional(self.port.as_ref().map(name_of)));
        let (doc, source) = (doc_of(&self.item.attrs), source_of(&self.item));
        Some(quote! {
            __devs::HandlerOutline { name: #name, role: __devs::Role::#role, port: #port, doc: #doc, source: #source }
        })
    }
}
