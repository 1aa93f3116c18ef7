//! Under Classic DEVS, one output that leaves a coupled model by two ways and is joined again.

use std::collections::{BTreeMap, HashSet};

use devs_syntax::{
    coupled::{Coupling, Endpoint, Formalism, Index},
    name_of,
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::{
    coupled::analyze::{Analysis, TypeKind},
    emit::key_of,
    warning::Warning,
};

/// The most couplings from one component to another that are compared.
const COMPARED: usize = 64;

fn address(end: &Endpoint) -> TokenStream {
    let index = |index: Option<&Index>| match index.map_or(Some(0), Index::literal) {
        Some(at) => quote!(#at),
        None => quote!(__devs::ALL),
    };
    let (element, key, lane) = (index(end.element()), key_of(&end.port), index(end.lane()));
    quote!(__devs::Address { element: #element, key: #key, lane: #lane })
}

fn link(Coupling { from, to, .. }: &Coupling) -> TokenStream {
    let (from, to) = (address(from), address(to));
    quote!((#from, #to))
}

impl Analysis<'_> {
    /// The couplings that must deliver once, and whose ends are known without running code.
    fn single_deliveries(&self) -> impl Iterator<Item = &Coupling> {
        let applies =
            self.model.formalism == Formalism::Classic && !self.model.permits.repeated_delivery;
        self.model.couplings.iter().filter(move |it| {
            let is_computed = it.subscripts().any(|index| matches!(index, Index::Expression(_)));
            applies && !it.permits.repeated_delivery && it.clauses.is_empty() && !is_computed
        })
    }

    /// `Model::BORDER`, for the checks of the models above.
    pub(in crate::coupled::emit) fn border(&self) -> TokenStream {
        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        let (mut senders, mut splits) = (HashSet::new(), false);
        for Coupling { from, to, .. } in self.single_deliveries() {
            let (crossings, own, inner, number) = match (self.owner(from), self.owner(to)) {
                (None, Some(number)) => (&mut entries, from, to, number),
                (Some(number), None) => {
                    splits |= !senders.insert((number, key_of(&from.port)))
                        || matches!(to.lane(), Some(Index::All));
                    (&mut exits, to, from, number)
                }
                _ => continue,
            };
            let (own, inner, ty) = (address(own), address(inner), self.type_of(number));
            crossings.push(quote! {
                __devs::Crossing { own: #own, component: #number, inner: #inner, border: <#ty as __devs::Model>::BORDER }
            });
        }
        quote! {
            const BORDER: &'static __devs::Border =
                &__devs::Border::coupled(&[#(#entries),*], &[#(#exits),*], #splits);
        }
    }

    /// Compares each coupling with itself, and with the earlier ones between the same components.
    pub(super) fn repeat_checks(&self) -> TokenStream {
        let seen = |end| self.owner(end).filter(|&at| self.type_kinds[at] != TypeKind::Opaque);
        let mut bundles: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for coupling in self.single_deliveries() {
            if let Some(ends) = seen(&coupling.from).zip(seen(&coupling.to)) {
                bundles.entry(ends).or_default().push(coupling);
            }
        }
        let (mut checks, mut asked) = (TokenStream::new(), HashSet::new());
        for ((source, target), mut couplings) in bundles {
            couplings.truncate(COMPARED);
            let (from, to) = (self.fact("CANDIDATE", source), self.fact("CANDIDATE", target));
            let links = couplings.iter().map(|coupling| link(coupling));
            let links = quote!(&[#(#links),*]);
            // A long chain of one type asks the same question at each step.
            if !asked.insert(quote!(#from #to #links).to_string()) {
                continue;
            }
            let bundle = format_ident!("__BUNDLE_{source}_{target}");
            checks.extend(quote!(const #bundle: &[(__devs::Address, __devs::Address)] = #links;));
            for (at, coupling) in couplings.iter().enumerate() {
                let [source, target] =
                    [source, target].map(|it| name_of(&self.model.components[it].name));
                let message = format!(
                    "an output inside `{source}` reaches `{target}` twice, once by `{}`, but Classic \
                     DEVS delivers one message at a time",
                    coupling.for_rules()
                );
                let hint = "put `#[permit(repeated_delivery)]` on the coupling to deliver both, \
                            or make the model `#[parallel]`";
                let warning =
                    Warning::new("repeated_delivery", coupling.location.start, message, hint);
                checks.extend(
                    warning.when(&quote!(__devs::repeats_delivery(#from, #to, #bundle, #at))),
                );
            }
        }
        checks
    }
}
