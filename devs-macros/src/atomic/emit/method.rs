//! One of the modeller's methods, as generated code calls and describes it.

use devs_syntax::{
    Location, Variable,
    atomic::{Argument, Method, Role, signature::returned},
    doc_of, name_of, source_of,
};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::emit::{generated_at, ident_at, optional};

/// The code that stands for a method.
pub trait MethodCode {
    /// A call of the method, unless its signature was refused.
    fn call(&self) -> Option<TokenStream>;

    fn statistic(&self) -> Option<(Variable, TokenStream)>;

    fn outline(&self) -> Option<TokenStream>;
}

impl MethodCode for Method {
    fn call(&self) -> Option<TokenStream> {
        self.arguments.as_ref()?;
        let arguments = self.typed_arguments().map(|(argument, ty)| {
            let name = match argument {
                Argument::Context { .. } => "__cx",
                Argument::Outbox => "__out",
                Argument::Inbox => "__inbox",
                Argument::Lane => "__lane",
                Argument::Message => "__payload",
                Argument::Seconds => "__seconds",
            };
            ident_at(name, Location::of(ty).start)
        });
        let name = &self.item.sig.ident;
        Some(quote_spanned!(generated_at(name.span())=> Self::#name(__this, #(#arguments),*)))
    }

    fn statistic(&self) -> Option<(Variable, TokenStream)> {
        let (name, ty) = (self.item.sig.ident.clone(), returned(&self.item.sig)?.clone());
        Some((
            Variable { attributes: self.item.attrs.clone(), name, ty, value: None },
            self.call()?,
        ))
    }

    fn outline(&self) -> Option<TokenStream> {
        let role = match self.role {
            Role::Init | Role::InitialElapsed | Role::Initialize => quote!(Initialization),
            Role::TimeAdvance | Role::Derivative | Role::Average => quote!(TimeAdvance),
            Role::Output => quote!(Output),
            Role::Internal | Role::Planned | Role::Crossing => quote!(Planned),
            Role::External | Role::Unplanned | Role::Handler => quote!(Unplanned),
            Role::Confluent => quote!(Confluent),
            Role::Update => quote!(Update),
            Role::WarmUp => quote!(WarmUp),
            Role::Finalize => quote!(Finalization),
            Role::Statistic => return None,
        };
        let (name, port) =
            (name_of(&self.item.sig.ident), optional(self.port.as_ref().map(name_of)));
        let (doc, source) =
            (doc_of(&self.item.attrs), self.flow.source.clone() + &source_of(&self.item));
        Some(quote! {
            __devs::HandlerOutline { name: #name, role: __devs::Role::#role, port: #port, doc: #doc, source: #source }
        })
    }
}
