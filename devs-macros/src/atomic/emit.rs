//! The `Behavior` impl, which calls the modeller's methods.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

use super::{
    Argument, Behavior, Method, Role, Style,
    analyze::Facts,
    roles::{parameter_types, returned},
};
use crate::{
    emit::{
        check_at, constant, generated_at, hidden, ident_at, key_of, optional, spanning,
        statistics::statistics, variable_outline,
    },
    errors::Location,
    model::ports_constant,
    syntax::{Variable, doc_of, name_of, source_of, ungroup_type},
};

pub(super) fn behavior(behavior: &Behavior, facts: Facts) -> TokenStream {
    let (item, implementation) = (&behavior.item, behavior.implementation(facts));
    let keys = behavior.handlers().map(|(method, port)| behavior.key_alias(method, port));
    let checks = behavior.port_checks(&behavior.ports()).map(|(name, check)| constant(name, check));
    // The glob finds the real list beside a generic struct of this module, and hides this one.
    let unseen = behavior.is_generic().then(|| {
        let name = ports_constant(&behavior.name);
        quote!(#[allow(dead_code)] const #name: __devs::Option<__devs::PortLists> = __devs::None;)
    });
    let hidden = hidden(quote!(#unseen #(#keys)* #(#checks)* #implementation));
    quote!(#item #hidden)
}

impl Behavior {
    fn is_generic(&self) -> bool {
        !self.item.generics.params.is_empty()
    }

    fn base(&self) -> TokenStream {
        let model = &self.item.self_ty;
        quote!(<#model as __devs::Interface>::Base)
    }

    /// A constant expression for the model's ports, if any can name them.
    fn ports(&self) -> TokenStream {
        let (model, beside) = (&self.item.self_ty, ports_constant(&self.name));
        if self.is_generic() {
            quote!({ use self::*; #beside })
        } else {
            quote!(__devs::Probe::<#model>::PORTS)
        }
    }

    /// The `#[on]` handlers that were not refused.
    fn handlers(&self) -> impl Iterator<Item = (&Method, &Ident)> {
        let sound = self.methods.iter().filter(|method| method.arguments.is_some());
        sound.filter_map(|method| Some((method, method.port.as_ref()?)))
    }

    fn key_alias(&self, method: &Method, port: &Ident) -> TokenStream {
        let (ports, owner, text, key) =
            (self.ports(), name_of(&self.name), name_of(port), key_of(port));
        let (alias, indexed) = (key_name(port), method.takes(Argument::Lane));
        let mention =
            quote!(__devs::Mention { owner: #owner, port: #text, key: #key, indexed: #indexed });
        let check = check_at(port.span().into(), "handled_port", &quote!(#ports, #mention));
        quote!(type #alias = __devs::Key<{ #check }>;)
    }

    fn bag_method(&self) -> Option<&Method> {
        [Role::External, Role::Unplanned, Role::Update].into_iter().find_map(|role| self.find(role))
    }

    /// That each input has a handler, and that something sends on the outputs.
    fn port_checks(
        &self,
        ports: &TokenStream,
    ) -> impl Iterator<Item = (&'static str, TokenStream)> + use<> {
        let (model, at, style) = (name_of(&self.name), self.name.span().into(), self.style_path());
        let may_take =
            |method: &Method, argument| method.arguments.is_none() || method.takes(argument);
        let unsure = self.is_mixed || (self.style == Style::Update && self.bag_method().is_none());

        let has_bag = self.bag_method().is_some_and(|method| may_take(method, Argument::Inbox));
        let mut keys: Vec<_> =
            self.all(Role::Handler).map(|method| method.port.as_ref().map(key_of)).collect();
        keys.sort_unstable();
        keys.dedup();
        let handlers = (!unsure && !has_bag && !keys.contains(&None)).then(|| {
            (
                "input_handlers",
                check_at(at, "require_handlers", &quote!(#ports, #model, &[#(#keys),*], #style)),
            )
        });

        let sender = match self.style {
            Style::Textbook => Role::Output,
            Style::Handlers => Role::Planned,
            Style::Update => Role::Update,
        };
        let sends = self.methods.iter().any(|method| {
            method.takes(Argument::Outbox)
                || (method.arguments.is_none() && !matches!(method.role, Role::TimeAdvance))
        });
        let fix = sender.example(self.style, sender.name(), &model);
        let outputs = (!unsure && !sends).then(|| {
            ("output_ports", check_at(at, "require_no_outputs", &quote!(#ports, #model, #fix)))
        });
        handlers.into_iter().chain(outputs)
    }

    fn style_path(&self) -> TokenStream {
        match self.style {
            Style::Textbook => quote!(__devs::Style::Textbook),
            Style::Handlers => quote!(__devs::Style::Handlers),
            Style::Update => quote!(__devs::Style::Update),
        }
    }

    fn traits(&self, facts: Facts) -> TokenStream {
        let (style, base) = (self.style_path(), self.base());
        let takes_bag = self.bag_method().is_some() || self.style == Style::Update;
        let confluent = self.find(Role::Confluent).is_some();
        let Facts { instantaneous, timed, context } = facts;
        let (reads_elapsed, reads_remaining) = (context.elapsed, context.remaining);
        let delays = (self.methods.iter())
            .filter(|method| {
                method.arguments.is_some()
                    && self.style != Style::Update
                    && method.plans(self.style)
            })
            .filter_map(|method| returned(&method.item.sig));
        quote! {
            __devs::Traits {
                style: #style,
                takes_bag: #takes_bag,
                confluent: #confluent,
                instantaneous: #instantaneous,
                timed: #timed,
                dense: false #(|| <#delays as __devs::Delay<#base>>::DENSE)*,
                reads_elapsed: #reads_elapsed,
                reads_remaining: #reads_remaining,
            }
        }
    }

    /// Calls a method and gives the plan that follows. With no method, the plan is only asked for.
    fn transition(&self, method: Option<&Method>) -> TokenStream {
        let (base, never) = (self.base(), quote!(__devs::Plan::NEVER));
        let plan_of = |method: &Method| {
            let (call, ty) = (method.call()?, returned(&method.item.sig)?);
            let kind = if self.style == Style::Update { quote!(Instant) } else { quote!(Delay) };
            Some(quote!(<#ty as __devs::#kind<#base>>::plan(#call)))
        };
        if self.style != Style::Textbook {
            return method.and_then(plan_of).unwrap_or(never);
        }
        let call = method.and_then(Method::call);
        let advance = self.find(Role::TimeAdvance).and_then(plan_of).unwrap_or(never);
        quote!({ #call; __devs::plan_after(__cx, || #advance) })
    }

    fn dispatch(&self) -> TokenStream {
        let input = quote!(<Self as __devs::Interface>::Input);
        let arms = self.handlers().map(|(method, port)| {
            let (key, transition) = (key_name(port), self.transition(Some(method)));
            let payload = method.message_type().map(|ty| {
                let carried = spanning(Location::of(ty), quote!(__devs::PayloadOf<#input, #key>));
                quote!(let __payload = <#carried as __devs::HandledAs<#ty>>::pass(__payload);)
            });
            quote! {
                let __input = if __devs::Reaches::<__K, #key>::PORT {
                    match <#input as __devs::Port<#key>>::open(__input) {
                        __devs::Ok((__lane, __payload)) => {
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
        quote!(#(#arms)* __devs::Plan::NEVER)
    }

    /// The methods of `Behavior` that this model needs.
    fn functions(&self) -> TokenStream {
        let base = self.base();
        let (cx, plan) = (quote!(__devs::Context<'_, #base>), quote!(__devs::Plan<#base>));
        let out = quote!(__out: &mut __devs::Outbox<impl __devs::Emit<<Self as __devs::Interface>::Output>>);
        let inbox = quote!(__inbox: &<Self as __devs::Interface>::Inbox);
        let function = |role: Role| {
            let method = self.find(role)?;
            let (call, transition) = (method.call()?, self.transition(Some(method)));
            Some(match role {
                Role::InitialElapsed => {
                    quote!(fn initial_elapsed(__this: &Self) -> __devs::DurationIn<#base> { #call })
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
        let functions = self.style.roles().iter().copied().filter_map(function);
        let start = self.transition(self.find(Role::Init).or(self.find(Role::Initialize)));
        // If the struct is out of sight of the checks above, these run when the model is compiled.
        let late_checks = self.is_generic().then(|| {
            let ports = quote! {
                __devs::Some(__devs::PortLists::new::<
                    <Self as __devs::Interface>::Input,
                    <Self as __devs::Interface>::Output,
                >())
            };
            let checks: Vec<_> = self.port_checks(&ports).map(|(_, check)| check).collect();
            quote!(const { #(#checks;)* };)
        });
        let dispatch = self.dispatch();
        quote! {
            fn start(__this: &mut Self, #out, __cx: &mut #cx) -> #plan {
                #late_checks
                #start
            }

            #[inline(always)]
            fn handle<__K: __devs::Selector>(
                __this: &mut Self,
                __input: <Self as __devs::Interface>::Input,
                __cx: &mut #cx,
            ) -> #plan {
                #dispatch
            }

            #(#[inline(always)] #functions)*
        }
    }

    fn implementation(&self, facts: Facts) -> TokenStream {
        let (model, (generics, _, where_clause)) =
            (&self.item.self_ty, self.item.generics.split_for_impl());
        let (base, traits, functions) = (self.base(), self.traits(facts), self.functions());
        let stream = if facts.context.rng { quote!(__devs::Stream) } else { quote!(()) };
        let handlers = self.methods.iter().filter_map(Method::outline);
        let (variables, calls): (Vec<_>, Vec<_>) =
            self.all(Role::Statistic).filter_map(Method::statistic).unzip();
        let outlines = variables
            .iter()
            .map(|variable| variable_outline(variable, &self.item.generics, &[], false));
        let variables: Vec<_> = variables.iter().collect();
        let statistics = statistics(&self.name, &self.item.generics, &base, &variables, calls);
        let (items, ty, value) = (statistics.items, statistics.ty, statistics.value);
        quote! {
            #items

            #[automatically_derived]
            impl #generics __devs::Behavior for #model #where_clause {
                type Stream = #stream;
                type Statistics = #ty;
                const TRAITS: __devs::Traits = #traits;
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

fn key_name(port: &Ident) -> Ident {
    ident_at(&format!("on_{}", name_of(port)), port.span())
}

impl Method {
    fn takes(&self, argument: Argument) -> bool {
        self.arguments.as_ref().is_some_and(|arguments| arguments.contains(&argument))
    }

    fn plans(&self, style: Style) -> bool {
        !matches!(self.role, Role::Statistic | Role::InitialElapsed)
            && self.role.result(style).is_some()
    }

    fn typed_arguments(&self) -> impl Iterator<Item = (Argument, &Type)> {
        self.arguments.iter().flatten().copied().zip(parameter_types(&self.item.sig))
    }

    /// The type that a handler gives its message, if that is one type.
    fn message_type(&self) -> Option<&Type> {
        let (_, ty) =
            self.typed_arguments().find(|&(argument, _)| argument == Argument::Message)?;
        let is_generic = matches!(ungroup_type(ty), Type::ImplTrait(_))
            || self.item.sig.generics.type_params().next().is_some();
        (!is_generic).then_some(ty)
    }

    /// A call of the method, unless its signature was refused.
    fn call(&self) -> Option<TokenStream> {
        self.arguments.as_ref()?;
        let arguments = self.typed_arguments().map(|(argument, ty)| {
            let name = match argument {
                Argument::Context { .. } => "__cx",
                Argument::Outbox => "__out",
                Argument::Inbox => "__inbox",
                Argument::Lane => "__lane",
                Argument::Message => "__payload",
            };
            ident_at(name, Location::of(ty).start)
        });
        let name = &self.item.sig.ident;
        Some(quote_spanned!(generated_at(name.span())=> Self::#name(__this, #(#arguments),*)))
    }

    fn statistic(&self) -> Option<(Variable, TokenStream)> {
        let (name, ty) = (self.item.sig.ident.clone(), returned(&self.item.sig)?.clone());
        Some((
            Variable { attributes: self.item.attrs.clone(), name, ty, value: None },
            self.call()?,
        ))
    }

    fn outline(&self) -> Option<TokenStream> {
        let role = match self.role {
            Role::Init | Role::InitialElapsed | Role::Initialize => quote!(Initialization),
            Role::TimeAdvance => quote!(TimeAdvance),
            Role::Output => quote!(Output),
            Role::Internal | Role::Planned => quote!(Planned),
            Role::External | Role::Unplanned | Role::Handler => quote!(Unplanned),
            Role::Confluent => quote!(Confluent),
            Role::Update => quote!(Update),
            Role::WarmUp => quote!(WarmUp),
            Role::Finalize => quote!(Finalization),
            Role::Statistic => return None,
        };
        let (name, port) =
            (name_of(&self.item.sig.ident), optional(self.port.as_ref().map(name_of)));
        let (doc, source) = (doc_of(&self.item.attrs), source_of(&self.item));
        Some(quote! {
            __devs::HandlerOutline { name: #name, role: __devs::Role::#role, port: #port, doc: #doc, source: #source }
        })
    }
}
