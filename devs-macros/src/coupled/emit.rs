//! The struct, its kernel state and its `Model` impl.

mod checks;
mod construct;
mod descent;
mod links;
mod names;
mod outline;
mod routes;
mod statistics;

use devs_syntax::{
    Variable,
    coupled::{Component, Value},
    find_mention, name_of,
};
use proc_macro2::TokenStream;
use quote::quote;

use self::names::{ComponentCode, part, sorter};
use super::analyze::Analysis;
use crate::{
    emit::{
        HeaderCode, hidden, parameters,
        ports::{PortCode, PortEnum},
        self_to_this,
    },
    save::walk_field,
    warning::Warning,
};

pub fn model(analysis: &Analysis<'_>, warnings: &[Warning]) -> TokenStream {
    let header = &analysis.model.header;
    let enums = PortEnum::both(header);
    let (definitions, port_impls) = (enums.map(PortEnum::definition), enums.map(PortEnum::impls));
    let parameters = analysis.model.parameters();
    let parameter_struct = parameters::definition(header, &parameters);
    let parameter_impls = parameters::impls(header, &parameters);
    let (definition, checks, state) =
        (analysis.definition(), analysis.checks(warnings), analysis.state());
    let (routes, implementation, construct) =
        (analysis.route_items(), analysis.implementation(), analysis.construct());
    let hidden = hidden(
        quote!(#checks #(#port_impls)* #parameter_impls #state #routes #implementation #construct),
    );
    quote!(#definition #(#definitions)* #parameter_struct #hidden)
}

impl Analysis<'_> {
    fn definition(&self) -> TokenStream {
        let (attributes, header) = (&self.model.attributes, &self.model.header);
        let (vis, name, generics) = (&header.vis, &header.name, &header.generics);
        let where_clause = &generics.where_clause;
        let values = self.model.values.iter().map(|Value { vis, variable, .. }| {
            let Variable { attributes, name, ty, .. } = variable;
            // A parameter that only construction reads is still worth keeping.
            quote!(#(#attributes)* #[allow(dead_code)] #vis #name: #ty)
        });
        let components = self.model.components.iter().map(
            |Component { attributes, vis, name, ty, .. }| quote!(#(#attributes)* #vis #name: #ty),
        );
        quote!(#(#attributes)* #vis struct #name #generics #where_clause { #(#values,)* #(#components,)* })
    }

    /// `__State`, which the kernel keeps beside the model.
    fn state(&self) -> TokenStream {
        let generics = &self.model.header.generics;
        let ((parameters, arguments, _), where_clause) =
            (generics.split_for_impl(), self.where_clause());
        let count = self.model.components.len();
        let mut fields: Vec<_> = (self.components())
            .map(|(number, component, ty)| {
                let state = if component.is_row() {
                    quote!(__devs::RowState<#ty>)
                } else {
                    quote!(<#ty as __devs::Model>::State)
                };
                (part(number), state)
            })
            .collect();
        fields.extend(self.sorted_targets().into_iter().map(|number| {
            let ty = self.type_of(number);
            (sorter(number), quote!(__devs::Sorter<#ty>))
        }));
        let (names, types): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        let sizes = self.components().map(|(_, component, ty)| {
            let extent = component.extent();
            quote!(<#ty as __devs::Model>::SHAPE.slots_for(#extent))
        });
        let marker = self.generics_marker();
        quote! {
            #[allow(private_bounds)]
            pub struct __State #parameters #where_clause {
                #(#names: #types,)*
                ends: [u32; #count],
                generics: #marker,
            }

            #[allow(private_bounds)]
            impl #parameters __State #arguments #where_clause {
                const ENDS: &'static [__devs::Option<usize>] = &__devs::fixed_ends::<#count>([#(#sizes),*]);
            }

            #[automatically_derived]
            impl #parameters __devs::Clone for __State #arguments #where_clause {
                fn clone(&self) -> Self {
                    Self { #(#names: __devs::Clone::clone(&self.#names),)* ends: self.ends, generics: __devs::PhantomData }
                }
            }
        }
    }

    fn prepare(&self) -> TokenStream {
        let (states, sizes): (Vec<_>, Vec<_>) = (self.components())
            .map(|(number, component, ty)| {
                let (part, name, text) = (part(number), &component.name, name_of(&component.name));
                let owner = if component.is_row() {
                    quote!(__devs::RowState::<#ty>)
                } else {
                    quote!(<#ty as __devs::Model>)
                };
                let stream =
                    quote!(__devs::stream_for::<#ty>(__stream, #text).as_ref().unwrap_or(__stream));
                (
                    quote!(let #part = #owner::prepare(&__this.#name, #stream);),
                    quote!(#owner::slots(&#part)),
                )
            })
            .unzip();
        let parts = (0..states.len()).map(part);
        let sorters = self.sorted_targets().into_iter().map(sorter);
        quote! {
            #(#states)*
            __State {
                ends: __devs::ends_of([#(#sizes),*]),
                #(#parts,)*
                #(#sorters: __devs::Default::default(),)*
                generics: __devs::PhantomData,
            }
        }
    }

    fn enter_phase(&self) -> TokenStream {
        let views = (0..self.model.components.len()).map(|number| self.view(number));
        let finalize = self.model.finalize.as_ref().map(|block| {
            let cx = find_mention(block, "cx").map_or_else(|| quote!(_), |cx| quote!(#cx));
            let block = self_to_this(block);
            quote! {
                if __phase == __devs::Phase::Finish {
                    let __this = __model;
                    __kernel.finalize_coupled(__place, |#cx| #block);
                }
            }
        });
        quote!(#(#views.enter_phase(__kernel, __phase);)* #finalize)
    }

    fn walk(&self) -> TokenStream {
        let values =
            self.model.values.iter().map(|Value { variable: Variable { name, .. }, .. }| {
                walk_field(name, &quote!(__this.#name))
            });
        let components = self.components().map(|(number, component, ty)| {
            let (field, name, part) = (&component.name, name_of(&component.name), part(number));
            if component.is_row() {
                quote!(__state.#part.walk(#name, &mut __this.#field, __walk);)
            } else {
                quote!(__walk.component::<#ty>(#name, __devs::None, &mut __this.#field, &mut __state.#part);)
            }
        });
        quote! {
            __walk.coupled(<Self as __devs::Model>::outline(), &mut |__walk| { #(#values)* });
            #(#components)*
        }
    }

    fn lanes(&self) -> TokenStream {
        let arms = PortEnum::both(&self.model.header).into_iter().flat_map(|ports| {
            let direction = names::direction(ports.direction);
            let arrays = ports.ports().iter().enumerate().filter(|(_, port)| port.len.is_some());
            arrays.map(move |(number, port)| {
                let (fields, lanes) = (self.bind_fields(&port.len), port.lanes());
                quote!((#direction, #number) => { #fields #lanes })
            })
        });
        quote!(match (__direction, __port) { #(#arms)* _ => 1 })
    }

    fn implementation(&self) -> TokenStream {
        let header = &self.model.header;
        let (model, (generics, arguments, _)) =
            (header.own_type(), header.generics.split_for_impl());
        let (base, input, output) =
            (header.base(), header.companion_type("Input"), header.companion_type("Output"));
        let (where_clause, constants, links) =
            (self.where_clause(), self.constants(), self.links());
        let (lanes, prepare, enter_phase, act) =
            (self.lanes(), self.prepare(), self.enter_phase(), self.descent());
        let (receive, (statistics, measure)) = (self.receive(), self.statistics());
        let (statistics_items, statistics_type) = (statistics.items, statistics.ty);
        let (count, survey, walk) = (self.model.components.len(), self.survey(), self.walk());
        let (numbers, names) =
            (0..count, self.model.components.iter().map(|component| &component.name));
        let types = self.components().map(|(_, component, ty)| component.field_type(&ty));
        let open = quote! {
            let __place = __this.place();
            let __devs::View { model: __model, state: __state, first: __first } = __this;
            let __bounds = __devs::Bounds { first: __first, fixed: <Self::State>::ENDS, stored: &__state.ends };
        };
        let setup = quote!(__C: __devs::Setup<Base = #base>);
        let (this, kernel) =
            (quote!(__this: __devs::View<'_, Self>), quote!(__kernel: &mut __devs::Kernel<__C>));
        quote! {
            #statistics_items

            #[automatically_derived]
            #[allow(private_bounds)]
            impl #generics __devs::Model for #model #where_clause {
                type Base = #base;
                type Input = #input;
                type Output = #output;
                type Statistics = #statistics_type;
                type State = __State #arguments;

                #constants

                #[inline]
                fn lanes(__this: &Self, __direction: __devs::Direction, __port: usize) -> usize {
                    #lanes
                }

                fn members(__this: &Self, __component: usize) -> __devs::Option<&dyn __devs::Members> {
                    match __component {
                        #(#numbers => __devs::Some::<&dyn __devs::Members>(&__this.#names as &#types),)*
                        _ => __devs::None,
                    }
                }

                fn links(
                    __this: &Self,
                    __coupling: usize,
                    __from: __devs::Spot,
                    __each: &mut dyn ::core::ops::FnMut(__devs::Link),
                ) {
                    #links
                }

                #[inline(never)]
                fn prepare(__this: &Self, __stream: &__devs::Stream) -> Self::State {
                    #prepare
                }

                #[inline(always)]
                fn slots(__state: &Self::State) -> usize {
                    __devs::Bounds { first: 0, fixed: <Self::State>::ENDS, stored: &__state.ends }.start(#count)
                }

                #[inline(never)]
                fn enter_phase<#setup>(#this, #kernel, __phase: __devs::Phase) {
                    #open
                    #enter_phase
                }

                #[inline(always)]
                fn act<#setup, __A: __devs::Action, __D: __devs::Destination<__C, #output>>(
                    #this,
                    __slot: usize,
                    #kernel,
                    __destination: &mut __D,
                ) -> usize {
                    #open
                    #act
                }

                #[inline(always)]
                fn receive<#setup, __K: __devs::Selector>(#this, #kernel, __input: #input) {
                    #open
                    #receive
                }

                fn measure(
                    __this: &Self,
                    __state: &Self::State,
                    __first: usize,
                    __reading: &__devs::Reading<'_, #base>,
                ) -> #statistics_type {
                    let __bounds = __devs::Bounds { first: __first, fixed: <Self::State>::ENDS, stored: &__state.ends };
                    #measure
                }

                fn survey(__this: &Self, __state: &Self::State, __first: usize, __survey: &mut __devs::Survey<'_, #base>) {
                    let __bounds = __devs::Bounds { first: __first, fixed: <Self::State>::ENDS, stored: &__state.ends };
                    #survey
                }

                #[inline]
                fn walk(__this: &mut Self, __state: &mut Self::State, __walk: &mut __devs::Walk<'_>) {
                    #walk
                }
            }
        }
    }
}
