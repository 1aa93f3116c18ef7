//! From a slot down to its component: the select rules, then a binary search.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;

use super::names::part;
use crate::coupled::{analyze::Plan, ast::Rule};

impl Plan<'_> {
    /// The body of `Model::act`.
    pub(super) fn descent(&self) -> TokenStream {
        let count = self.model.components.len();
        if count == 0 {
            return quote!(__slot);
        }
        let search = self.search(0..count);
        if self.model.select.is_empty() {
            return search;
        }
        let rules = self.model.select.iter().map(|rule| self.rule(rule));
        quote! {
            let __slot = #(if let __devs::Some(__winner) = #rules { __winner } else)* { __slot };
            #search
        }
    }

    fn rule(&self, rule: &Rule) -> TokenStream {
        let members = rule.members.iter().filter_map(|(name, element)| {
            let number = self.number(name)?;
            let part = part(number);
            Some(match element {
                Some(element) => quote!(__state.#part.slots_of(__bounds.start(#number), #element)),
                None => quote!(__bounds.slots(#number)),
            })
        });
        quote!(__devs::first_by_rule(__kernel, __slot, [#(#members),*]))
    }

    fn search(&self, components: Range<usize>) -> TokenStream {
        if components.len() == 1 {
            return self.enter(components.start);
        }
        let middle = components.start.midpoint(components.end);
        let (before, after) =
            (self.search(components.start..middle), self.search(middle..components.end));
        quote!(if __slot < __bounds.start(#middle) { #before } else { #after })
    }

    /// Runs a component with the sink that its couplings make.
    fn enter(&self, number: usize) -> TokenStream {
        let action =
            if self.model.select.is_empty() { quote!(__A) } else { quote!(__A::UnderRules) };
        let (view, (lengths, sink)) = (self.view(number), self.route_value(Some(number)));
        let sender = if self.model.components[number].is_row() {
            quote!(let (__element, __sender, __others) = #view.split(__slot);)
        } else {
            quote!(let __sender = #view;)
        };
        quote!(#lengths #sender __sender.run::<__C, #action, _>(__slot, __kernel, &mut #sink))
    }

    /// The body of `Model::receive`. The model's inputs are one more sender.
    pub(super) fn receive(&self) -> TokenStream {
        let (lengths, sink) = self.route_value(None);
        quote!(#lengths __devs::Sink::<__C, _>::send::<__K>(&mut #sink, __kernel, __input);)
    }
}
