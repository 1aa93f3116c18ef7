//! Warnings about the inputs of a component that nothing feeds.

use std::collections::{BTreeMap, BTreeSet};

use devs_syntax::{
    coupled::{Endpoint, Index},
    name_of,
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use crate::{
    coupled::{
        analyze::{Analysis, TypeKind},
        emit::names::{ComponentCode, Named},
    },
    emit::{HeaderCode, generated_at, key_of, ports::UNFED_HINT},
    warning::Warning,
};

/// The most unfed inputs that one component reports at a time.
const REPORTED: usize = 4;

/// How the couplings use one component, by the keys of its ports.
#[derive(Default)]
struct Usage<'a> {
    fed: BTreeMap<u64, Vec<Named<'a>>>,
    sending: BTreeSet<u64>,
}

impl Analysis<'_> {
    /// The components to check. One that no coupling touches has a warning of its own.
    fn usages(&self) -> BTreeMap<usize, Usage<'_>> {
        let mut usages: BTreeMap<_, Usage> = BTreeMap::new();
        for coupling in &self.model.couplings {
            let [source, target] = self.ends(coupling);
            if let Some(number) = source.owner {
                usages.entry(number).or_default().sending.insert(key_of(&source.end.port));
            }
            if let Some(number) = target.owner {
                let fed = &mut usages.entry(number).or_default().fed;
                fed.entry(key_of(&target.end.port)).or_default().push(target);
            }
        }
        usages.retain(|&number, _| {
            let is_permitted =
                self.model.permits.unfed || self.model.components[number].permits.unfed;
            !is_permitted && self.type_kinds[number] != TypeKind::Opaque
        });
        usages
    }

    /// Only a component's own macro knows the names of its inputs, so the warnings come from there.
    pub(super) fn unfed_checks(&self) -> TokenStream {
        let (mut items, mut reads) = (TokenStream::new(), TokenStream::new());
        let mut aliases = BTreeMap::new();
        for (number, Usage { fed, sending }) in self.usages() {
            items.extend(
                fed.iter().flat_map(|(key, targets)| self.gap_checks(number, *key, targets)),
            );
            let (ports, fed) = (self.fact("PORTS", number), Vec::from_iter(fed.into_keys()));
            let question = quote!(__devs::unfed_inputs(#ports, &[#(#fed),*], &[#(#sending),*]));
            let aliases = aliases.entry(question.to_string()).or_insert_with(|| {
                let (keys, places) = (format_ident!("__UNFED_{number}"), 0..REPORTED);
                let aliases: Vec<_> =
                    places.clone().map(|at| format_ident!("__Unfed{number}x{at}")).collect();
                items.extend(quote! {
                    const #keys: [u64; #REPORTED] = #question;
                    #(type #aliases = __devs::Key<{ #keys[#places] }>;)*
                });
                aliases
            });
            let ty = self.type_of(number);
            let at = generated_at(self.model.components[number].name.span());
            let read = |alias| quote_spanned!(at=> let () = __devs::Probe::<(#ty, #alias)>::unfed().warning;);
            reads.extend(aliases.iter().map(read));
        }
        let header = &self.model.header;
        let (generics, model) = (header.generics.split_for_impl().0, header.own_type());
        let where_clause = self.where_clause();
        quote! {
            #items
            #[allow(dead_code, clippy::multiple_bound_locations)]
            fn __unfed #generics (_: &#model) #where_clause { #reads }
        }
    }

    /// An input that is fed at some elements or lanes, each given by its number, but not at all.
    fn gap_checks(&self, number: usize, key: u64, targets: &[Named<'_>]) -> TokenStream {
        let component = &self.model.components[number];
        let (name, port) = (name_of(&component.name), name_of(&targets[0].end.port));
        let any = if component.is_row() { "[*]" } else { "" };
        let elements = first_gap(targets, Endpoint::element)
            .map(|(gap, last)| (format!("{name}[{gap}].{port}"), gap, last, component.extent()));
        let lanes = first_gap(targets, Endpoint::lane).map(|(gap, last)| {
            (format!("{name}{any}.{port}[{gap}]"), gap, last, self.lanes_of(targets[0]))
        });
        let ports = self.fact("PORTS", number);
        let gaps = elements.into_iter().chain(lanes).filter(|(.., size)| !self.is_generic(size));
        gaps.map(|(path, gap, last, size)| {
            let message = format!("nothing feeds the input `{path}`");
            Warning::new("unfed", component.name.span(), message, UNFED_HINT)
                .when(&quote!(__devs::is_unfed_at(#ports, #key, #gap, #last, #size)))
        })
        .collect()
    }
}

/// The first index that no target has, and the last that one has, if each is a plain number.
fn first_gap(
    targets: &[Named<'_>],
    index: fn(&Endpoint) -> Option<&Index>,
) -> Option<(usize, usize)> {
    let fed: BTreeSet<_> =
        targets.iter().map(|it| index(it.end)?.literal()).collect::<Option<_>>()?;
    Some(((0..).find(|at| !fed.contains(at))?, *fed.last()?))
}
