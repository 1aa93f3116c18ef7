//! The checks that need the components' types, which the compiler runs as constants.

mod generic;
mod indices;
mod recursion;
mod repeats;
mod unfed;

use std::collections::BTreeMap;

use devs_syntax::{
    Location,
    coupled::{Component, Coupling, Formalism, Size},
    mentions_generics, name_of, text_of,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::names::{ComponentCode, Named};
use crate::{
    coupled::analyze::{Analysis, TypeKind},
    emit::{HeaderCode, ask, check_at, constant, mention, optional, size_warning},
    warning::Warning,
};

impl Analysis<'_> {
    pub(super) fn checks(&self, warnings: &[Warning]) -> TokenStream {
        let seen =
            self.components().filter(|(number, ..)| self.type_kinds[*number] != TypeKind::Opaque);
        let components = seen.map(|(number, component, _)| self.component_check(number, component));
        let couplings = self.model.couplings.iter().map(|coupling| self.coupling_check(coupling));
        let (time, generic) = (self.model.header.time_checks(), self.generic_checks());
        let (indices, loops) = (self.index_checks(), self.loop_checks());
        let is_whole = !self.model.may_lack_names && !self.model.may_lack_couplings;
        let (unfed, repeats) =
            is_whole.then(|| (self.unfed_checks(), self.repeat_checks())).unzip();
        let (contents, size) = (self.contents(), self.size_check());
        quote!(#time #(#components)* #(#couplings)* #generic #indices #loops #contents #(#warnings)* #unfed #repeats #size)
    }

    /// A component that is neither an array nor generic has had its own warning.
    fn size_check(&self) -> Option<TokenStream> {
        let components = || self.model.components.iter();
        let array = components().find(|it| matches!(it.size, Size::Array(_)));
        let is_generic = |it: &&Component| text_of(&it.model).contains('<');
        let suspect = array.or_else(|| components().find(is_generic))?;
        size_warning(&self.model.header, &suspect.name).filter(|_| !self.model.permits.too_large)
    }

    pub(super) fn formalism(&self) -> TokenStream {
        match self.model.formalism {
            Formalism::Classic => quote!(__devs::Formalism::Classic),
            Formalism::Parallel => quote!(__devs::Formalism::Parallel),
            Formalism::SuperDense => quote!(__devs::Formalism::SuperDense),
        }
    }

    fn is_generic(&self, tokens: impl quote::ToTokens) -> bool {
        mentions_generics(tokens, &self.model.header.generics)
    }

    /// The component's alias. The first of each type also has the constants that describe it.
    fn component_check(&self, number: usize, component: &Component) -> TokenStream {
        let (header, model) = (&self.model.header, &component.model);
        let (ports, candidate) = (self.fact("PORTS", number), self.fact("CANDIDATE", number));
        let facts = (self.first_of_type[number] == number).then(|| {
            let probe = quote!(__devs::Probe::<#model>);
            let lists = ask(&header.generics, &quote!(__devs::PortLists), &quote!(#probe::PORTS));
            let (finite, checked) = self.recursion_check(number);
            let probe = quote!(__devs::Probe::<#checked>);
            let question = quote! {
                __devs::Some(__devs::Candidate {
                    shape: #probe::SHAPE,
                    is_derived: #probe::DERIVED_PORTS.is_some(),
                    demands: #probe::DEMANDS,
                    border: #probe::BORDER,
                    statistics: #probe::STATISTICS,
                })
            };
            let answer = ask(&header.generics, &quote!(__devs::Candidate), &question);
            quote! {
                #finite
                const #ports: __devs::Option<__devs::PortLists> = #lists;
                const #candidate: __devs::Option<__devs::Candidate> = #answer;
            }
        });
        let (parent, formalism, base) = (header.text(), self.formalism(), header.base());
        let base =
            optional((!self.is_generic(&base)).then(|| quote!(<#base as __devs::TimeBase>::NAME)));
        let (alias, name, text) = (component.alias(), name_of(&component.name), text_of(model));
        let seat = quote! {
            __devs::Seat { parent: #parent, formalism: #formalism, base: #base, name: #name, type_name: #text }
        };
        let location = Location { start: component.name.span(), ..Location::of(&component.ty) };
        let check = check_at(location, "require_fit", &quote!(#seat, #candidate));
        match self.type_kinds[number] {
            TypeKind::Concrete => quote!(#facts type #alias = __devs::Checked<#model, { #check }>;),
            _ => quote!(#facts type #alias<__M> = __devs::Checked<__M, { #check }>;),
        }
    }

    pub(super) fn fact(&self, what: &str, component: usize) -> Ident {
        format_ident!("__{what}_{}", self.first_of_type[component])
    }

    fn mention(&self, named: Named<'_>) -> Option<TokenStream> {
        let (ports, end) = (self.fact("PORTS", named.owner?), named.end);
        named.alias()?;
        Some(mention(ports, end.component.as_ref()?, &end.port, end.lane.is_some()))
    }

    /// The aliases of a coupling's two ports.
    fn coupling_check(&self, coupling: &Coupling) -> TokenStream {
        let [source, target] = self.ends(coupling);
        let (from, to) = (self.mention(source), self.mention(target));
        let key = |named: Named<'_>, check, arguments| {
            let check = check_at(named.end.port.span().into(), check, &arguments);
            let of_pool = named.owner.filter(|_| named.has_name_of_pool_port()).map(|owner| {
                let candidate = self.fact("CANDIDATE", owner);
                quote!(, { __devs::is_pool(#candidate) })
            });
            quote!(__devs::Key<{ #check } #of_pool>)
        };
        let start = source.alias().map(|alias| {
            let to = optional(to.as_ref());
            let key = key(source, "source_port", quote!(#from, #to));
            quote!(type #alias = #key;)
        });
        let end = target.alias().map(|alias| {
            let (from, earlier) = (optional(from.as_ref()), source.key());
            let key = key(target, "target_port", quote!(#from, #to));
            quote!(type #alias = __devs::After<#earlier, #key>;)
        });
        quote!(#start #end)
    }

    /// A constant gives one error at most, so each group of components on a cycle has its own.
    fn loop_checks(&self) -> Option<TokenStream> {
        if self.model.header.is_generic() || self.model.permits.zero_delay_loop {
            return None;
        }
        let couplings = self.wiring.cyclic.iter().filter_map(|&(coupling, source, target)| {
            let Coupling { from, location, .. } = &self.model.couplings[coupling];
            Some((self.owner(from)?, *location, quote!(Coupling(#source, #target))))
        });
        let components = (self.components())
            .map(|(number, it, _)| (number, it.name.span().into(), quote!(Component(#number))));
        let mut cycle_groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (component, location, blame) in couplings.chain(components) {
            let refusal =
                check_at(location, "refuse_loops", &quote!(__found, __devs::Blame::#blame));
            cycle_groups.entry(self.wiring.cycle_groups[component]).or_default().push(refusal);
        }
        let checks = cycle_groups.into_values().map(|refusals| {
            constant(quote!(if let __devs::Some(__found) = __LOOPS { #(#refusals;)* }))
        });
        let model = &self.model.header.name;
        Some(quote! {
            const __LOOPS: __devs::Option<&__devs::Loops> =
                __devs::LoopSearch::<#model, { <#model as __devs::Model>::SHAPE.unsearched }>::RESULT;
            #(#checks)*
        })
    }
}
