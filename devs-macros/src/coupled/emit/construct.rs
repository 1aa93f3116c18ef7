//! Making a coupled model from its parameters.

use std::collections::HashSet;

use devs_syntax::{
    Location, Variable,
    coupled::{Component, Construction, Size},
    find_mention, name_of, text_of,
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Expr, FieldValue};

use super::names::part;
use crate::{
    coupled::analyze::{Analysis, TypeKind},
    emit::{check_at, generated_at, ident_at, if_possible, parameters, setting::converted},
};

impl Analysis<'_> {
    /// The `Construct` impl, unless a `Vec` has no expression to give its length.
    pub(super) fn construct(&self) -> Option<TokenStream> {
        let (mut checks, mut bounds, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        let mut defaulted = HashSet::new();
        for constant in self.model.values.iter().filter(|value| !value.is_parameter) {
            let Variable { name, ty, value, .. } = &constant.variable;
            let rng = parameters::bind_rng(name, value);
            steps.push(quote!(#rng let #name: #ty = #value;));
        }
        for (number, component, mut model) in self.components() {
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
                    let is_concrete = self.type_kinds[number] == TypeKind::Concrete;
                    if is_concrete && !settings.is_empty() {
                        checks.push(settings_check(component, &model, settings));
                        model = settled_alias(component).into_token_stream();
                    } else if is_concrete && defaulted.insert(self.first_of_type[number]) {
                        let (check, bound) = self.defaults_check(number, component);
                        checks.push(check);
                        bounds.push(bound);
                    }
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
        Some(quote!(#(#checks)* #construct))
    }

    /// A component without settings may be meant for a struct literal, so a parameter that it lacks
    /// is an error only where the model is constructed. Returns a trait, and the bound that uses it.
    fn defaults_check(&self, number: usize, component: &Component) -> (TokenStream, TokenStream) {
        let (name, model) = (name_of(&component.name), self.type_of(number));
        let message = format!(
            "`{}` cannot be constructed: its component `{name}` has a parameter with no value",
            self.model.header.text()
        );
        let note = format!(
            "set it, as in `{name}: Type {{{{ parameter: value }}}}`, or give it a default"
        );
        let given = format_ident!("AllParametersGiven{number}");
        let check = quote! {
            #[diagnostic::on_unimplemented(message = #message, label = "constructed here", note = #note)]
            pub trait #given {}
            #[diagnostic::do_not_recommend]
            impl #given for __devs::Flag<true> {}
        };
        let flag = quote!(__devs::Flag<{ __devs::Probe::<#model>::RECIPE.needs_nothing() }>);
        (check, if_possible(flag, given))
    }
}

/// The alias of a component's type, which is erroneous if its settings do not suit it.
fn settled_alias(component: &Component) -> Ident {
    ident_at(&format!("parameters_of_{}", name_of(&component.name)), component.name.span())
}

fn settings_check(
    component: &Component,
    model: &TokenStream,
    settings: &[FieldValue],
) -> TokenStream {
    let (name, written) = (name_of(&component.name), text_of(&component.model));
    let given = settings.iter().map(|setting| text_of(&setting.member).replace("r#", ""));
    let arguments = quote!(__devs::Probe::<#model>::RECIPE, #name, #written, &[#(#given),*]);
    let check = check_at(Location::of(&component.ty), "require_parameters", &arguments);
    let alias = settled_alias(component);
    quote!(type #alias = __devs::Checked<#model, { #check }>;)
}

fn from_parameters(
    component: &Component,
    model: &TokenStream,
    settings: &[FieldValue],
) -> Option<TokenStream> {
    let assignments = settings.iter().map(|FieldValue { member, expr, .. }| {
        // The coupled model keeps its own parameters, so one that is passed on is cloned.
        let value = match expr {
            Expr::Path(_) => quote_spanned!(generated_at(Location::of(expr).start)=> { let __copy = __devs::Clone::clone(&#expr); __copy }),
            _ => quote!(#expr),
        };
        let rng = find_mention(expr, "rng").map(|rng| quote!(let #rng = &mut __stream;));
        let parameters = ident_at("__parameters", syn::spanned::Spanned::span(member));
        let value = converted(&quote!((&#parameters.#member).probe_parameter()), expr, value);
        quote!({ #rng #parameters.#member = #value; })
    });
    let one = quote! {
        let mut __parameters: <#model as __devs::Construct>::Parameters = __devs::Default::default();
        #(#assignments)*
        <#model as __devs::Construct>::construct(__parameters, &mut __stream)
    };
    let name = name_of(&component.name);
    match component.size {
        Size::One => Some(quote!({ let mut __stream = __rng.claim(#name); #one })),
        Size::Array(_) => Some(quote! {{
            let __array = __rng.claim(#name);
            __devs::array::from_fn(|__element| { let mut __stream = __array.fork_index(__element); #one })
        }}),
        Size::Vec => None,
    }
}
