//! The loops and conditions of a coupling. Sending, counting and checking all walk the same ones.

use devs_syntax::{
    Location,
    coupled::{Clause, Coupling, Index},
    find_mention, name_of, possible_reads,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use crate::{coupled::analyze::Analysis, emit::generated_at};

/// The modeller's expression in parentheses, so that an error about it stays on its tokens.
fn enclosed(code: impl ToTokens) -> TokenStream {
    quote_spanned!(generated_at(Location::of(&code).start)=> (#code))
}

/// The index as a `usize`.
pub(super) fn index_value(index: &Index) -> TokenStream {
    let (span, index) = (generated_at(Location::of(index).start), enclosed(index));
    quote_spanned!(span=> __devs::AsIndex::as_index(&#index))
}

/// The source's two indices, each with the local that holds the sender's.
fn source_indices(coupling: &Coupling) -> impl Iterator<Item = (&Index, TokenStream)> {
    let indices =
        [(coupling.from.element(), quote!(__element)), (coupling.from.lane(), quote!(__lane))];
    indices.into_iter().filter_map(|(index, local)| Some((index?, local)))
}

fn binders(coupling: &Coupling) -> TokenStream {
    let bind = |(index, local): (&Index, TokenStream)| match index {
        Index::Bound(name) => Some(
            quote!(#[allow(unused_variables, clippy::no_effect_underscore_binding)] let #name: usize = #local;),
        ),
        _ => None,
    };
    source_indices(coupling).filter_map(bind).collect()
}

fn within_clauses(coupling: &Coupling, body: TokenStream) -> TokenStream {
    coupling.clauses.iter().rev().fold(body, |body, clause| match clause {
        Clause::For(pattern, range) => {
            let range = enclosed(range);
            quote!(for #pattern in #range { #body })
        }
        // The parentheses let a struct literal stand there, but cannot hold a `let`.
        Clause::If(condition) if find_mention(condition, "let").is_some() => {
            quote!(if #condition { #body })
        }
        Clause::If(condition) => {
            let condition = enclosed(condition);
            quote!(if #condition { #body })
        }
    })
}

/// Runs `body` for each round of the clauses, if this coupling starts at `__element` and `__lane`.
pub(super) fn when_sent(coupling: &Coupling, body: TokenStream) -> TokenStream {
    let (mut early, mut late) = (Vec::new(), Vec::new());
    for (index, local) in source_indices(coupling) {
        // An `if` may protect an expression, but a `for` should not run for the wrong sender.
        let is_bound =
            |name: &_| coupling.clauses.iter().any(|clause| clause.binds(&name_of(name)));
        let is_late = !coupling.has_loop() || possible_reads(index).iter().any(is_bound);
        match index {
            Index::At(at) => early.push(quote!(#local == #at)),
            Index::Expression(_) => {
                let (conditions, index) =
                    (if is_late { &mut late } else { &mut early }, index_value(index));
                conditions.push(quote!(#local == #index));
            }
            Index::All | Index::Bound(_) => {}
        }
    }
    let only_if = |conditions: Vec<_>, body| {
        if conditions.is_empty() { body } else { quote!(if #(#conditions)&&* { #body }) }
    };
    let (binders, walk) =
        (binders(coupling), only_if(early, within_clauses(coupling, only_if(late, body))));
    quote!(#binders #walk)
}

impl Analysis<'_> {
    /// The body of `Model::links`.
    pub(super) fn links(&self) -> TokenStream {
        let computed =
            self.model.couplings.iter().enumerate().filter(|(_, coupling)| coupling.is_computed());
        let arms = computed.map(|(number, coupling)| {
            let index = |index: Option<&Index>| match index {
                None => quote!(0),
                Some(Index::All) => quote!(__devs::ALL),
                Some(index) => {
                    let index = index_value(index);
                    quote!(__devs::checked_index(#index))
                }
            };
            let Coupling { from, to, .. } = coupling;
            // A clause may have bound the name of a source's variable anew.
            let element = match from.element() {
                Some(Index::All | Index::Bound(_)) => quote!(__element),
                other => index(other),
            };
            let lane = match from.lane() {
                Some(Index::Bound(_)) => quote!(__lane),
                other => index(other),
            };
            let (to_element, to_lane) = (index(to.element()), index(to.lane()));
            let walk = within_clauses(
                coupling,
                quote! {
                    __each(__devs::Link {
                        from: __devs::Spot { element: #element, lane: #lane },
                        to: __devs::Spot { element: #to_element, lane: #to_lane },
                    });
                },
            );
            let (fields, binders) = (self.bind_fields(coupling.code()), binders(coupling));
            quote!(#number => { #fields #binders #walk })
        });
        quote! {
            let __devs::Spot { element: __element, lane: __lane } = __from;
            match __coupling { #(#arms)* _ => {} }
        }
    }
}
