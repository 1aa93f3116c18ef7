//! The checks that need the components' types, which the compiler runs as constants and bounds.

use std::collections::HashSet;

use devs_rules::Finding;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::names::{Named, direction};
use crate::{
    coupled::{
        analyze::{Plan, Sight},
        ast::{Component, Coupling, Formalism, Index, Size, Subscript},
    },
    emit::{check_at, constant, generated_at, key_of, optional, spanning},
    errors::Location,
    syntax::{literal_index, mentions, mentions_generics, name_of, text_of},
};

impl Plan<'_> {
    pub(super) fn checks(&self, warnings: &[Finding<Location>]) -> TokenStream {
        let concrete =
            self.components().filter(|(number, ..)| self.sights[*number] == Sight::Concrete);
        let components = concrete.map(|(_, component, _)| self.component_alias(component));
        let mut seen = HashSet::new();
        let ends = self.model.couplings.iter().flat_map(|coupling| self.ends(coupling));
        let ends: Vec<_> = ends
            .filter(|end| {
                seen.insert((
                    end.owner,
                    end.direction,
                    name_of(&end.end.port),
                    end.end.lane.is_some(),
                ))
            })
            .collect();
        let keys = ends.iter().filter_map(|&end| self.key_alias(end));
        let (generic, loops) = (self.generic_checks(&ends), self.loop_check());
        let ranges = self.model.couplings.iter().flat_map(|coupling| self.range_checks(coupling));
        let (warnings, resolution) =
            (warnings.iter().map(warning), self.model.header.resolution_check());
        quote!(#(#components)* #(#keys)* #generic #(#ranges)* #loops #resolution #(#warnings)*)
    }

    pub(super) fn formalism(&self) -> TokenStream {
        match self.model.formalism {
            Formalism::Classic => quote!(__devs::Formalism::Classic),
            Formalism::Parallel => quote!(__devs::Formalism::Parallel),
            Formalism::SuperDense => quote!(__devs::Formalism::SuperDense),
        }
    }

    fn is_generic(&self, tokens: impl ToTokens) -> bool {
        mentions_generics(tokens, &self.model.header.generics)
    }

    fn component_alias(&self, component: &Component) -> TokenStream {
        let (header, model) = (&self.model.header, &component.model);
        let (parent, formalism, base) = (header.text(), self.formalism(), header.base());
        let base =
            optional((!self.is_generic(&base)).then(|| quote!(<#base as __devs::TimeBase>::NAME)));
        let (alias, name, type_name) =
            (component.alias(), name_of(&component.name), text_of(model));
        let arguments = quote! {
            __devs::Seat { parent: #parent, formalism: #formalism, base: #base, name: #name, type_name: #type_name },
            __devs::Probe::<#model>::SHAPE
        };
        let location = Location { start: component.name.span(), ..Location::of(&component.ty) };
        let check = check_at(location, "require_fit", &arguments);
        quote!(type #alias = __devs::Checked<#model, { #check }>;)
    }

    fn key_alias(&self, named: Named<'_>) -> Option<TokenStream> {
        let (alias, ty, end) = (named.alias()?, self.type_of(named.owner?), named.end);
        let (owner, port, key) =
            (name_of(end.component.as_ref()?), name_of(&end.port), key_of(&end.port));
        let (indexed, direction) = (end.lane.is_some(), direction(named.direction));
        let arguments = quote! {
            __devs::PortLists::new::<<#ty as __devs::Model>::Input, <#ty as __devs::Model>::Output>(),
            __devs::Mention { owner: #owner, port: #port, key: #key, indexed: #indexed },
            #direction
        };
        let check = check_at(end.port.span().into(), "coupled_port", &arguments);
        Some(quote!(type #alias = __devs::Key<{ #check }>;))
    }

    /// No constant can name a generic component, so bounds check it. They come first in the
    /// output, and so do their errors.
    fn generic_checks(&self, ends: &[Named<'_>]) -> Option<TokenStream> {
        let header = &self.model.header;
        let base = header.base();
        let by_bounds = |number: usize| match self.sights[number] {
            Sight::Concrete => self.is_generic(&base),
            Sight::Generic => true,
            Sight::Opaque => false,
        };
        let bases = self.components().filter(|(number, ..)| by_bounds(*number)).map(
            |(_, component, ty)| {
                let own =
                    spanning(Location::of(&component.ty), quote!(<#ty as __devs::Model>::Base));
                quote!(__devs::require_same_base::<#own, #base>();)
            },
        );
        let ports = ends.iter().filter(|end| end.sight() == Some(Sight::Generic)).filter_map(|named| {
            let (owner, port) = (name_of(named.end.component.as_ref()?), name_of(&named.end.port));
            let message = format!("`{owner}` has no {} port `{port}`", named.direction);
            let note = "a coupling goes from a component's output to a component's input";
            let (ports, key) = (spanning(named.end.port.span().into(), named.ports()), named.key());
            Some(quote! {{
                #[diagnostic::on_unimplemented(message = #message, label = "no such port", note = #note)]
                trait HasPort { fn require() {} }
                #[diagnostic::do_not_recommend]
                impl<__P: __devs::Port<#key>> HasPort for __P {}
                <#ports as HasPort>::require();
            }})
        });
        let ((generics, _, _), where_clause) =
            (header.generics.split_for_impl(), self.where_clause());
        header.is_generic().then(|| quote!(#[allow(dead_code, clippy::multiple_bound_locations)] fn __check #generics () #where_clause { #(#bases)* #(#ports)* }))
    }

    /// An index that is a constant, into an array whose length is one, where the macro cannot
    /// read both.
    fn range_checks(&self, coupling: &Coupling) -> Vec<TokenStream> {
        let mut checks = Vec::new();
        let mut check = |name: &Ident, subscript: &Option<Subscript>, extent: TokenStream| {
            let Some(Subscript { index, location }) = subscript else { return };
            let is_constant = match index {
                Index::At(_) => true,
                Index::Expression(expression) => {
                    let is_upper = |name: &Ident| {
                        name.to_string().chars().all(|letter| !letter.is_lowercase())
                    };
                    let text = text_of(expression);
                    mentions(expression).iter().all(is_upper)
                        && !text.contains(['(', '[', '.', '-'])
                        && !self.is_generic(expression)
                }
                Index::All | Index::Bound(_) => false,
            };
            if is_constant && coupling.clauses.is_empty() && !self.is_generic(&extent) {
                let name = name_of(name);
                let check = check_at(
                    *location,
                    "require_in_range",
                    &quote!(#name, (#index) as usize, #extent),
                );
                let constant = constant("index_range", check);
                checks.push(quote!(const _: () = { #constant };));
            }
        };
        for named in self.ends(coupling) {
            let end = named.end;
            let Some(number) = named.owner else {
                let ports = self.model.header.ports(named.direction);
                if let Some(port) = ports.iter().find(|port| port.text() == name_of(&end.port)) {
                    check(&end.port, &end.lane, port.extent());
                }
                continue;
            };
            let component = &self.model.components[number];
            if let Size::Array(len) = &component.size
                && literal_index(len).and(end.element().and_then(Index::literal)).is_none()
            {
                check(&component.name, &end.element, component.extent());
            }
            if named.sight() == Some(Sight::Concrete) {
                let (ports, port) = (named.ports(), named.number());
                check(&end.port, &end.lane, quote!(<#ports as __devs::Ports>::PORTS[#port].size));
            }
        }
        checks
    }

    fn loop_check(&self) -> Option<TokenStream> {
        if self.model.header.is_generic() || self.model.permits.zero_delay_loop {
            return None;
        }
        let couplings = self.wiring.cyclic.iter().map(|&(coupling, source, target)| {
            (self.model.couplings[coupling].location, quote!(Coupling(#source, #target)))
        });
        let components = self
            .components()
            .map(|(number, it, _)| (it.name.span().into(), quote!(Component(#number))));
        let refusals = couplings.chain(components).map(|(location, blame)| {
            check_at(location, "refuse_loop", &quote!(__found, __devs::Blame::#blame))
        });
        let model = &self.model.header.name;
        let check = quote! {
            let __found = &__devs::LoopSearch::<#model, { <#model as __devs::Model>::SHAPE.unsearched }>::RESULT;
            if let __devs::Some(__found) = __found { #(#refusals;)* }
        };
        Some(constant("zero_delay_loops", check))
    }
}

/// The use of a deprecated item is the one warning that a macro can cause.
fn warning(finding: &Finding<Location>) -> TokenStream {
    let note = format!("{}; {}", finding.message, finding.hint.as_deref().unwrap_or_default());
    let usage = quote_spanned!(generated_at(finding.location.start)=> unconnected);
    quote!(const _: () = { #[deprecated(note = #note)] const unconnected: () = (); #usage };)
}
