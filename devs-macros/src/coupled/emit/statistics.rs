//! A coupled model's statistics, from those of its components.

use std::collections::HashMap;

use devs_syntax::{Variable, find_mention, name_of};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::names::{part, peek};
use crate::{
    coupled::analyze::{Analysis, NamedStatistic, Reading, TypeKind},
    emit::{
        HeaderCode, check_at, ident_at, self_to_this,
        statistics::{Statistics, statistics},
    },
};

impl Analysis<'_> {
    /// The struct, and the body of `Model::measure`.
    pub(super) fn statistics(&self) -> (Statistics, TokenStream) {
        let (header, declared) = (&self.model.header, &self.model.statistics);
        let formulas = declared.iter().map(|statistic| &statistic.value);
        let code = quote!(#(#formulas;)*);
        let (checks, types) = self.statistic_checks();
        let fields = self.readings(&code).into_iter().map(|(name, reading)| match reading {
            Reading::Value(value) => {
                let field = &self.model.values[value].variable.name;
                self.bind_value(&name, value, &quote!(&__this.#field))
            }
            Reading::Component(number) => {
                let (component, ty, part) = (&self.model.components[number], self.type_of(number), part(number));
                let (field, first) = (&component.name, quote!(__bounds.start(#number)));
                let measured = if component.is_row() {
                    quote!(__state.#part.measure(&__this.#field, #first, __reading))
                } else {
                    quote!(<#ty as __devs::Model>::measure(&__this.#field, &__state.#part, #first, __reading))
                };
                let ty = types.get(&number).map(|ty| quote!(: #ty));
                quote!(#[allow(unused_variables)] let #name #ty = #measured;)
            }
        });
        let cx = find_mention(&code, "cx").map_or_else(|| quote!(_), |cx| quote!(#cx));
        let local = |number: usize| format_ident!("__statistic_{number}");
        let values = declared.iter().enumerate().map(|(number, Variable { ty, value, .. })| {
            // An earlier statistic can be read too, unless a field has its name.
            let earlier = declared[..number].iter().enumerate().filter_map(|(number, earlier)| {
                let name = find_mention(value, &name_of(&earlier.name))
                    .filter(|name| self.readings(name).is_empty())?;
                let local = local(number);
                let seen = peek(&quote!(&#local));
                Some(quote!(#[allow(unused_variables)] let #name = #seen;))
            });
            let (local, value) = (local(number), self_to_this(value));
            quote!(let #local: #ty = { #(#earlier)* #value };)
        });
        let variables: Vec<_> = declared.iter().collect();
        let locals = (0..declared.len()).map(local).map(|local| quote!(#local));
        let mut statistics =
            statistics(&header.name, &header.generics, &header.base(), &variables, locals);
        statistics.items.extend(checks);
        let result = &statistics.value;
        let body = quote! {
            #(#fields)*
            let #cx = &__reading.coupled(__first, <Self as __devs::Model>::SHAPE.height);
            #(#values)*
            #result
        };
        (statistics, body)
    }

    /// The body of `Model::survey`.
    pub(super) fn survey(&self) -> TokenStream {
        let visits = self.components().map(|(number, component, ty)| {
            let (field, name, part) = (&component.name, name_of(&component.name), part(number));
            let first = quote!(__bounds.start(#number));
            if component.is_row() {
                quote!(__state.#part.survey(#name, &__this.#field, #first, __survey);)
            } else {
                quote!(__survey.visit::<#ty>(#name, __devs::None, &__this.#field, &__state.#part, #first);)
            }
        });
        visits.collect()
    }

    /// An alias for each statistic that is named, and by component a type that any failure spoils.
    fn statistic_checks(&self) -> (TokenStream, HashMap<usize, TokenStream>) {
        let (mut aliases, mut gates) = (TokenStream::new(), HashMap::<_, Vec<_>>::new());
        for (at, NamedStatistic { component, name }) in self.named_statistics().iter().enumerate() {
            if self.type_kinds[*component] == TypeKind::Opaque {
                continue;
            }
            let (owner, text) = (name_of(&self.model.components[*component].name), name_of(name));
            let candidate = self.fact("CANDIDATE", *component);
            let check = check_at(
                name.span().into(),
                "require_statistic",
                &quote!(#candidate, #owner, #text),
            );
            let alias = ident_at(&format!("statistic_{}", at + 1), name.span());
            aliases.extend(quote!(type #alias = __devs::Checked<(), { #check }>;));
            gates.entry(*component).or_default().push(alias);
        }
        let ty =
            |(component, gates): (_, Vec<_>)| (component, quote!(__devs::After<(#(#gates,)*), _>));
        (aliases, gates.into_iter().map(ty).collect())
    }
}
