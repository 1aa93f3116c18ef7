//! Making a coupled model from its parameters.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Expr, FieldValue};

use super::names::part;
use crate::{
    coupled::{
        analyze::{Plan, Sight},
        ast::{Component, Construction, Size},
    },
    emit::{check_at, ident_at, if_possible, parameters},
    errors::Location,
    syntax::{Variable, find_mention, name_of, text_of},
};

impl Plan<'_> {
    /// The `Construct` impl, unless a `Vec` has no expression to give its length.
    pub(super) fn construct(&self) -> Option<TokenStream> {
        let (mut aliases, mut bounds, mut steps) = (TokenStream::new(), Vec::new(), Vec::new());
        for constant in self.model.values.iter().filter(|value| !value.is_parameter) {
            let Variable { name, ty, value, .. } = &constant.variable;
            let rng = parameters::bind_rng(name, value);
            steps.push(quote!(#rng let #name: #ty = #value;));
        }
        for (number, component, model) in self.components() {
            let (part, Component { name, ty, .. }) = (part(number), component);
            steps.push(match &component.construction {
                Construction::Expression(value) => {
                    let rng = parameters::bind_rng(name, value);
                    quote!(#rng let #part: #ty = #value;)
                }
                Construction::Parameters(settings) => {
                    // With the bound, the compiler would no longer see the fields of the parameters.
                    bounds.extend(
                        settings.is_empty().then(|| if_possible(&model, quote!(__devs::Construct))),
                    );
                    let model =
                        self.with_parameters(number, settings, &mut aliases).unwrap_or(model);
                    let value = from_parameters(component, &model, settings)?;
                    quote!(let #part: #ty = #value;)
                }
            });
        }
        let values = self.model.values.iter().map(|value| &value.variable.name);
        let names = self.model.components.iter().map(|component| &component.name);
        let parts = (0..self.model.components.len()).map(part);
        let body = quote!(#(#steps)* Self { #(#values,)* #(#names: #parts,)* });
        let construct =
            parameters::construct(&self.model.header, &self.model.parameters(), bounds, &body);
        Some(quote!(#aliases #construct))
    }

    /// An alias for the type of a component that is given parameters, which is erroneous if it has none.
    fn with_parameters(
        &self,
        number: usize,
        settings: &[FieldValue],
        aliases: &mut TokenStream,
    ) -> Option<TokenStream> {
        let first = &settings.first().filter(|_| self.sights[number] == Sight::Concrete)?.member;
        let (model, written) =
            (self.type_of(number), text_of(&self.model.components[number].model));
        let name = text_of(first);
        let arguments = quote!(__devs::Probe::<#model>::LACKS_PARAMETERS, #written, #name);
        let check = check_at(Location::of(first), "require_parameters", &arguments);
        let alias = ident_at(
            &format!("parameters_of_{}", name_of(&self.model.components[number].name)),
            Span::call_site(),
        );
        aliases.extend(quote!(type #alias = __devs::Checked<#model, { #check }>;));
        Some(quote!(#alias))
    }
}

fn from_parameters(
    component: &Component,
    model: &TokenStream,
    settings: &[FieldValue],
) -> Option<TokenStream> {
    let assignments = settings.iter().map(|FieldValue { member, expr, .. }| {
        // The coupled model keeps its own parameters, so one that is passed on is cloned.
        let value = match expr {
            Expr::Path(_) => quote!(__devs::Clone::clone(&#expr)),
            _ => quote!(#expr),
        };
        let rng = find_mention(expr, "rng").map(|rng| quote!(let #rng = &mut __stream;));
        let parameters = ident_at("__parameters", syn::spanned::Spanned::span(member));
        quote!({ #rng #parameters.#member = #value; })
    });
    let one = quote! {
        let mut __parameters: <#model as __devs::Construct>::Parameters = __devs::Default::default();
        #(#assignments)*
        <#model as __devs::Construct>::construct(__parameters, &mut __stream)
    };
    let name = name_of(&component.name);
    match component.size {
        Size::One => Some(quote!({ let mut __stream = __rng.fork(#name); #one })),
        Size::Array(_) => Some(quote! {
            __devs::array::from_fn(|__element| { let mut __stream = __rng.fork(#name).fork_index(__element); #one })
        }),
        Size::Vec => None,
    }
}
