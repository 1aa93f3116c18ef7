//! The `Behavior` impl, which calls the modeller's methods.

mod checks;
mod flow;
mod method;

use devs_syntax::{
    Location,
    atomic::{Argument, Behavior, Method, Role, Style, signature::returned, unparsed::restore},
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use self::{checks::key_name, method::MethodCode};
use super::analyze::{Doubt, Facts, Shortcut};
use crate::emit::{hidden, key_of, optional, spanning, statistics::statistics, variable_outline};

struct Emitter<'a> {
    behavior: &'a Behavior,
}

pub(super) fn behavior(behavior: &Behavior, facts: &Facts, warnings: &[Doubt]) -> TokenStream {
    let emitter = Emitter { behavior };
    let (item, checks) = (restore(behavior.item.clone()), emitter.checks());
    let implementation = emitter.implementation(facts);
    let warnings = warnings.iter().map(|warning| emitter.warning(warning));
    let hidden = hidden(quote!(#checks #(#warnings)* #implementation));
    quote!(#item #hidden)
}

impl Emitter<'_> {
    fn base(&self) -> TokenStream {
        let model = &self.behavior.model;
        quote!(<#model as __devs::Interface>::Base)
    }

    /// The `#[on]` handlers that were not refused.
    fn handlers(&self) -> impl Iterator<Item = (&Method, &Ident)> {
        let sound = self.behavior.methods.iter().filter(|method| method.arguments.is_some());
        sound.filter_map(|method| Some((method, method.port.as_ref()?)))
    }

    fn statistics(&self) -> impl Iterator<Item = &Method> {
        let methods = self.behavior.methods.iter();
        methods.filter(|method| matches!(method.role, Role::Statistic | Role::Average))
    }

    fn bag_method(&self) -> Option<&Method> {
        [Role::External, Role::Unplanned, Role::Update]
            .into_iter()
            .find_map(|role| self.behavior.find(role))
    }

    fn style_path(&self) -> TokenStream {
        match self.behavior.style {
            Style::Textbook => quote!(__devs::Style::Textbook),
            Style::Handlers | Style::Continuous => quote!(__devs::Style::Handlers),
            Style::Update => quote!(__devs::Style::Update),
        }
    }

    fn flags(&self, facts: &Facts) -> TokenStream {
        let (style, base) = (self.style_path(), self.base());
        let takes_bag = self.bag_method().is_some() || self.behavior.style == Style::Update;
        let confluent = self.behavior.find(Role::Confluent).is_some();
        let has_initial_elapsed = self.behavior.find(Role::InitialElapsed).is_some();
        let Facts { shortcuts, timed, sends_on_input, context } = facts;
        let shortcuts = shortcuts.iter().map(|Shortcut { input, output }| {
            let [input, output] = [input, output].map(|port| optional(port.as_ref().map(key_of)));
            quote!(__devs::Shortcut { input: #input, output: #output })
        });
        let (reads_elapsed, reads_remaining) = (context.elapsed, context.remaining);
        let delays = (self.behavior.methods.iter())
            .filter(|method| {
                method.arguments.is_some()
                    && self.behavior.style != Style::Update
                    && method.plans(self.behavior.style)
            })
            .filter_map(|method| returned(&method.item.sig));
        quote! {
            __devs::BehaviorFlags {
                style: #style,
                takes_bag: #takes_bag,
                confluent: #confluent,
                sends_on_input: #sends_on_input,
                shortcuts: &[#(#shortcuts),*],
                timed: #timed,
                has_initial_elapsed: #has_initial_elapsed,
                dense: false #(|| <#delays as __devs::TimeAdvance<#base>>::DENSE)*,
                reads_elapsed: #reads_elapsed,
                reads_remaining: #reads_remaining,
            }
        }
    }

    /// Calls a method and gives the plan that follows. With no method, the plan is only asked for.
    fn transition(&self, method: Option<&Method>) -> TokenStream {
        let (base, never) = (self.base(), quote!(__devs::NextEvent::NEVER));
        let plan_of = |method: &Method| {
            let (call, ty) = (method.call()?, returned(&method.item.sig)?);
            let kind = if self.behavior.style == Style::Update {
                quote!(Instant)
            } else {
                quote!(TimeAdvance)
            };
            Some(quote!(<#ty as __devs::#kind<#base>>::next_event(#call)))
        };
        if self.behavior.style == Style::Continuous {
            return method.map_or(never, |method| self.flow_input(method));
        }
        if self.behavior.style != Style::Textbook {
            return method.and_then(plan_of).unwrap_or(never);
        }
        let call = method.and_then(Method::call);
        let advance = self.behavior.find(Role::TimeAdvance).and_then(plan_of).unwrap_or(never);
        quote!({ #call; __devs::plan_after(__cx, || #advance) })
    }

    fn dispatch(&self) -> TokenStream {
        let input = quote!(<Self as __devs::Interface>::Input);
        let arms = self.handlers().map(|(method, port)| {
            let (key, transition) = (key_name(port), self.transition(Some(method)));
            let payload = method.type_of(Argument::Message).map(|ty| {
                let carried = spanning(Location::of(ty), quote!(__devs::PayloadOf<#input, #key>));
                quote!(let __payload = <#carried as __devs::HandledAs<#ty>>::pass(__payload);)
            });
            let lane = method.type_of(Argument::Lane).map(|ty| {
                let index = spanning(Location::of(ty), quote!(__devs::After<#key, #ty>));
                quote!(let __lane = <#index as __devs::PortIndex>::pass(__lane);)
            });
            quote! {
                let __input = if __devs::Reaches::<__K, #key>::PORT {
                    match <#input as __devs::Port<#key>>::open(__input) {
                        __devs::Ok((__lane, __payload)) => {
                            #lane
                            #payload
                            return #transition;
                        }
                        __devs::Err(__input) => __input,
                    }
                } else {
                    __input
                };
            }
        });
        quote!(#(#arms)* __devs::NextEvent::NEVER)
    }

    /// The methods of `Behavior` that this model needs.
    fn functions(&self) -> TokenStream {
        let base = self.base();
        let (cx, plan) = (quote!(__devs::Context<'_, #base>), quote!(__devs::NextEvent<#base>));
        let out =
            quote!(__out: &mut __devs::Outbox<impl ::devs_core::requirements::Emit<Self::Output>>);
        let inbox = quote!(__inbox: &<Self as __devs::Interface>::Inbox);
        let flows = self.behavior.style == Style::Continuous;
        let function = |role: Role| {
            let method = self.behavior.find(role)?;
            let (call, transition) = (method.call()?, self.transition(Some(method)));
            Some(match role {
                Role::Planned | Role::WarmUp | Role::Finalize if flows => return None,
                Role::InitialElapsed => {
                    quote!(fn initial_elapsed(__this: &Self) -> __devs::DurationIn<#base> { #call })
                }
                Role::TimeAdvance => {
                    let ty = returned(&method.item.sig)?;
                    quote!(fn time_advance(__this: &Self) -> #plan { <#ty as __devs::TimeAdvance<#base>>::next_event(#call) })
                }
                Role::Output => quote!(fn output(__this: &Self, #out, __cx: &#cx) { #call }),
                Role::Internal | Role::Planned => {
                    quote!(fn planned(__this: &mut Self, #out, __cx: &mut #cx) -> #plan { #transition })
                }
                Role::External | Role::Unplanned | Role::Update => {
                    quote!(fn external(__this: &mut Self, #inbox, #out, __cx: &mut #cx) -> #plan { #transition })
                }
                Role::Confluent => {
                    quote!(fn confluent(__this: &mut Self, #inbox, __cx: &mut #cx) -> #plan { #transition })
                }
                Role::WarmUp => quote!(fn warm_up(__this: &mut Self, __cx: &mut #cx) { #call }),
                Role::Finalize => quote!(fn finalize(__this: &mut Self, __cx: &mut #cx) { #call }),
                _ => return None,
            })
        };
        let functions = self.behavior.style.roles().iter().copied().filter_map(function);
        let first = self.behavior.find(Role::Init).or(self.behavior.find(Role::Initialize));
        let start = if flows { self.flow_start() } else { self.transition(first) };
        let flow = flows.then(|| self.flow_functions(&out));
        let (late_checks, dispatch) = (self.late_checks(), self.dispatch());
        quote! {
            fn start(__this: &mut Self, #out, __cx: &mut #cx) -> #plan {
                #late_checks
                #start
            }

            #[inline(always)]
            fn handle<__K: __devs::Selector>(
                __this: &mut Self,
                __input: <Self as __devs::Interface>::Input,
                #out,
                __cx: &mut #cx,
            ) -> #plan {
                #dispatch
            }

            #(#[inline(always)] #functions)*
            #flow
        }
    }

    fn implementation(&self, facts: &Facts) -> TokenStream {
        let (model, (generics, _, where_clause)) =
            (&self.behavior.model, self.behavior.generics.split_for_impl());
        let (base, flags, functions) = (self.base(), self.flags(facts), self.functions());
        let stream = if facts.context.rng { quote!(__devs::Stream) } else { quote!(()) };
        let handlers = self.behavior.methods.iter().filter_map(Method::outline);
        let (variables, calls): (Vec<_>, Vec<_>) =
            self.statistics().filter_map(|it| self.average(it).or_else(|| it.statistic())).unzip();
        let equations = (self.behavior.style == Style::Continuous).then(|| self.equations());
        let outlines = variables
            .iter()
            .map(|variable| variable_outline(variable, &self.behavior.generics, &[], false));
        let variables: Vec<_> = variables.iter().collect();
        let statistics =
            statistics(&self.behavior.name, &self.behavior.generics, &base, &variables, calls);
        let (items, ty, value) = (statistics.items, statistics.ty, statistics.value);
        quote! {
            #items
            #equations

            #[automatically_derived]
            impl #generics __devs::Behavior for #model #where_clause {
                type Stream = #stream;
                type Statistics = #ty;
                const FLAGS: __devs::BehaviorFlags = #flags;
                const HANDLERS: &'static [__devs::HandlerOutline] = &[#(#handlers),*];
                const STATISTICS: &'static [__devs::VariableOutline] = &[#(#outlines),*];

                #functions

                fn statistics(__this: &Self, __cx: &__devs::Context<'_, #base>) -> #ty {
                    #value
                }
            }
        }
    }
}
