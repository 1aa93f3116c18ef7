//! From a slot down to its component: the select rules, then a binary search.

use std::ops::Range;

use devs_syntax::coupled::Rule;
use proc_macro2::TokenStream;
use quote::quote;

use super::names::part;
use crate::coupled::analyze::Analysis;

impl Analysis<'_> {
    /// The body of `Model::act`.
    pub(super) fn descent(&self) -> TokenStream {
        let count = self.model.components.len();
        let rules = self.model.select.iter().map(|rule| self.rule(rule));
        let search = (count > 0).then(|| self.search(0..count));
        quote! {
            let mut __slot = #(if let __devs::Some(__winner) = #rules { __winner } else)* { __slot };
            #search
            __slot
        }
    }

    fn action(&self) -> TokenStream {
        if self.model.select.is_empty() { quote!(__A) } else { quote!(__A::UnderRules) }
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

    /// Acts on `__slot`. If the next slot lies in a later component, falls through to that one.
    fn search(&self, components: Range<usize>) -> TokenStream {
        let Range { start, end } = components;
        if components.len() == 1 {
            return self.enter(start);
        }
        let (middle, action) = (start.midpoint(end), self.action());
        let (before, after) = (self.search(start..middle), self.search(middle..end));
        quote! {
            let __is_before = __slot < __bounds.start(#middle);
            if __is_before { #before }
            if !__is_before || (<#action as __devs::Action>::GOES_ON && __bounds.holds(#middle..#end, __slot)) {
                #after
            }
        }
    }

    /// Runs a component with the destination that its couplings make.
    fn enter(&self, number: usize) -> TokenStream {
        let (view, (lengths, destination)) = (self.view(number), self.route_value(Some(number)));
        let action = self.action();
        let feeds_itself =
            self.routes.get(&Some(number)).is_some_and(|route| route.targets().contains(&number));
        if !self.model.components[number].is_row() {
            if feeds_itself {
                return quote! {
                    #lengths
                    __slot = __devs::run_coupled_to_itself::<_, __C, #action>(#view, __kernel, |__sender, __others, __kernel| {
                        __sender.run(__kernel, &mut #destination)
                    });
                };
            }
            return quote!(#lengths __slot = #view.run::<__C, #action, _>(__slot, __kernel, &mut #destination););
        }
        let (part, name) = (part(number), &self.model.components[number].name);
        quote! {
            #lengths
            __slot = __state.#part.run::<__C, #action, #feeds_itself>(
                &mut __model.#name,
                __bounds.start(#number),
                __slot,
                __kernel,
                #[inline(always)]
                |__sender, __element, __others, __kernel| __sender.run(__kernel, &mut #destination),
            );
        }
    }

    /// The body of `Model::receive`. The model's inputs are one more sender.
    pub(super) fn receive(&self) -> TokenStream {
        let (lengths, destination) = self.route_value(None);
        quote!(#lengths __devs::Destination::<__C, _>::send::<__K>(&mut #destination, __kernel, __input);)
    }
}
