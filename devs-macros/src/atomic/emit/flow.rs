//! A continuous model: its equations for `devs-ode`, and its handlers wrapped in an `Event` of it.

mod comparisons;

use std::ops::Range;

use devs_syntax::{
    Variable,
    atomic::{Argument, Method, Role, signature::returned},
    find_mention, name_of, text_of,
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Expr, Type, parse_quote};

use super::{Emitter, method::MethodCode};
use crate::emit::{generated_at, spanning};
use comparisons::{watch, watch_branches, watch_share};

impl Emitter<'_> {
    /// The methods of a role whose signatures were not refused.
    fn sound(&self, role: Role) -> impl Iterator<Item = &Method> {
        self.behavior.all(role).filter(|method| method.arguments.is_some())
    }

    /// Each condition, with the number of its handler.
    fn conditions(&self) -> impl Iterator<Item = (&Expr, usize)> {
        let methods = self.sound(Role::Crossing).enumerate();
        methods
            .flat_map(|(number, method)| method.flow.conditions.iter().map(move |it| (it, number)))
    }

    /// Calls a handler, and hands its plan to `__event` if it returns one.
    fn flow_call(&self, method: Option<&Method>) -> Option<TokenStream> {
        let (call, base) = (method?.call()?, self.base());
        Some(match returned(&method?.item.sig) {
            Some(ty) => {
                quote!(__event.plan(<#ty as __devs::TimeAdvance<#base>>::next_event(#call));)
            }
            None => quote!(#call;),
        })
    }

    pub(super) fn flow_start(&self) -> TokenStream {
        let call = self.flow_call(self.behavior.find(Role::Initialize));
        quote! {
            let mut __event = __ode::Event::first(__cx);
            #call
            __event.finish(__this)
        }
    }

    pub(super) fn flow_input(&self, handler: &Method) -> TokenStream {
        let call = self.flow_call(Some(handler));
        quote!({
            let mut __event = __ode::Event::begin(__this, __cx);
            Self::__cross(__this, &mut __event, __out, __cx);
            __event.interrupt(__this, __cx);
            #call
            Self::__cross(__this, &mut __event, __out, __cx);
            __event.finish(__this)
        })
    }

    /// The methods of `Behavior` that every continuous model has. `out` declares the outbox.
    pub(super) fn flow_functions(&self, out: &TokenStream) -> TokenStream {
        let base = self.base();
        let cx = quote!(__cx: &mut __devs::Context<'_, #base>);
        let planned = self.flow_call(self.behavior.find(Role::Planned));
        let [warm_up, finalize] = [Role::WarmUp, Role::Finalize]
            .map(|role| self.behavior.find(role).and_then(Method::call));
        let name = self.behavior.name.span().into();
        let copy = spanning(name, quote!(<Self as __devs::Clone>::clone(__this)));
        quote! {
            const FLOWS: bool = true;

            fn flow_to(__this: &mut Self, __ticks: u128) {
                __ode::flow_to(__this, __ticks);
            }

            fn flowed(__this: &Self, #cx) -> __devs::Option<__devs::Box<Self>> {
                let mut __copy = __devs::Box::new(#copy);
                __ode::catch_up(&mut *__copy, __cx);
                __devs::Some(__copy)
            }

            fn course(__this: &Self, __field: &str) -> __devs::Option<::devs_core::observe::Course> {
                __ode::course(__this, __field)
            }

            fn planned(__this: &mut Self, #out, #cx) -> __devs::NextEvent<#base> {
                let mut __event = __ode::Event::begin(__this, __cx);
                Self::__cross(__this, &mut __event, __out, __cx);
                if __event.take_plan(__this, __cx) {
                    #planned
                    Self::__cross(__this, &mut __event, __out, __cx);
                }
                __event.finish(__this)
            }

            fn warm_up(__this: &mut Self, #cx) {
                let __before = __ode::WarmUp::begin(__this, __cx);
                #warm_up;
                __before.finish(__this, __cx);
            }

            fn finalize(__this: &mut Self, #cx) {
                __ode::catch_up(__this, __cx);
                #finalize;
            }
        }
    }

    /// The statistic of a method marked `#[time_average]`.
    pub(super) fn average(&self, method: &Method) -> Option<(Variable, TokenStream)> {
        (method.role == Role::Average).then_some(())?;
        let number = self.sound(Role::Average).position(|it| std::ptr::eq(it, method)).unwrap_or(0);
        let (attributes, name) = (method.item.attrs.clone(), method.item.sig.ident.clone());
        let variable = Variable { attributes, name, ty: parse_quote!(f64), value: None };
        Some((variable, quote!(__ode::average(__this, #number))))
    }

    pub(super) fn equations(&self) -> TokenStream {
        let (model, (generics, _, where_clause)) =
            (&self.behavior.model, self.behavior.generics.split_for_impl());
        let (base, at_name) = (self.base(), generated_at(self.behavior.name.span()));
        let solver = quote_spanned!(at_name=> let Self { solver: __solver, .. } = self; __solver);
        let variables: Vec<_> = self.sound(Role::Derivative).flat_map(variables_of).collect();
        let values = variables.iter().enumerate().map(|(number, (field, rate))| {
            let values = on_field(field, rate, &quote!(values_mut(__field)));
            quote!(#number => #values,)
        });
        let averaged = self.sound(Role::Average).map(averaged);
        let derivatives = self.sound(Role::Derivative).map(derivatives);
        let mut comparisons = 0;
        let conditions: Vec<_> =
            self.conditions().map(|(it, _)| watch(it, &mut comparisons)).collect();
        let shares: Vec<_> =
            self.sound(Role::Average).filter_map(|it| watch_share(it, &mut comparisons)).collect();
        let first_branch = comparisons;
        let flowing: Vec<_> = variables.iter().map(|(field, _)| name_of(field)).collect();
        let branches: Vec<_> = (self.sound(Role::Derivative))
            .filter_map(|it| watch_branches(it, &flowing, &mut comparisons))
            .collect();
        let handlers = self.sound(Role::Crossing).enumerate().map(|(number, method)| {
            let call = self.flow_call(Some(method));
            quote!(#number => { #call })
        });
        let outline = self.flow_outline(&flowing, first_branch..comparisons);
        let ode = quote_spanned!(at_name=> use ::devs_ode::__private as __ode;);
        quote! {
            #ode

            #[automatically_derived]
            impl #generics __ode::Equations for #model #where_clause {
                fn outline(&self) -> &'static __ode::Outline { &#outline }

                fn variable(&mut self, __number: usize) -> &mut [f64] {
                    let __this = self;
                    match __number { #(#values)* _ => &mut [] }
                }

                fn rates(&self, __seconds: f64, __rates: &mut __ode::Rates) {
                    let __this = self;
                    #(#derivatives)*
                }

                fn averaged(&self, __seconds: f64, __rates: &mut __ode::Rates) {
                    let __this = self;
                    #(#averaged)*
                }

                fn conditions(&self, __seconds: f64, __reading: &mut __ode::Reading) {
                    let __this = self;
                    #(#conditions)*
                    #(#shares)*
                    #(#branches)*
                }
            }

            #[automatically_derived]
            impl #generics __ode::Continuous for #model #where_clause {
                fn solver(&self) -> &__ode::Solver { #solver }

                fn solver_mut(&mut self) -> &mut __ode::Solver { #solver }
            }

            impl #generics #model #where_clause {
                fn __cross(
                    __this: &mut Self,
                    __event: &mut __ode::Event,
                    __out: &mut __devs::Outbox<impl ::devs_core::requirements::Emit<<Self as __devs::Interface>::Output>>,
                    __cx: &mut __devs::Context<'_, #base>,
                ) {
                    while let __devs::Some(__number) = __event.next_crossing(__this, __cx) {
                        match __number { #(#handlers)* _ => {} }
                    }
                }
            }
        }
    }

    /// `branches` has the numbers of the derivatives' comparisons, which are the last.
    fn flow_outline(&self, variables: &[String], branches: Range<usize>) -> TokenStream {
        let Range { start: first_branch, end: comparisons } = branches;
        let averages = self.sound(Role::Average).map(|method| name_of(&method.item.sig.ident));
        let conditions = self.conditions().map(|(condition, handler)| {
            let text = text_of(condition);
            quote!(__ode::Condition { text: #text, handler: #handler })
        });
        let reads_time = self.behavior.methods.iter().any(|it| it.takes(Argument::Seconds))
            || self.conditions().any(|(condition, _)| find_mention(condition, "t").is_some());
        quote! {
            __ode::Outline {
                variables: &[#(#variables),*],
                averages: &[#(#averages),*],
                conditions: &[#(#conditions),*],
                comparisons: #comparisons,
                first_branch: #first_branch,
                reads_time: #reads_time,
            }
        }
    }
}

/// Each field of a derivative, with the type of its rate.
fn variables_of(method: &Method) -> Vec<(&Ident, &Type)> {
    let fields = &method.flow.variables;
    match returned(&method.item.sig) {
        Some(Type::Tuple(rates)) if fields.len() > 1 => fields.iter().zip(&rates.elems).collect(),
        rate => fields.iter().zip(rate).collect(),
    }
}

/// Calls a function of `Variable` on `__field`. Every use has the same form and place, so that the
/// compiler reports a wrong name or type once.
fn on_field(field: &Ident, rate: &Type, call: &TokenStream) -> TokenStream {
    let call = spanning(field.span().into(), quote!(__ode::Variable::<#rate>::#call));
    quote!({ let Self { #field: __field, .. } = __this; #call })
}

fn derivatives(method: &Method) -> TokenStream {
    let (variables, call) = (variables_of(method), method.call());
    let rates: Vec<_> =
        (0..variables.len()).map(|number| format_ident!("__rate{number}")).collect();
    let pushes = (variables.iter().zip(&rates)).map(|((field, ty), rate)| {
        on_field(field, ty, &quote!(push_rate(__field, &#rate, __rates)))
    });
    let pattern = if rates.len() == 1 { quote!(#(#rates)*) } else { quote!((#(#rates),*)) };
    (!rates.is_empty()).then(|| quote!(let #pattern = #call; #(#pushes)*)).to_token_stream()
}

fn averaged(method: &Method) -> TokenStream {
    let (ty, call) = (returned(&method.item.sig), method.call());
    quote!(<#ty as __ode::Averaged>::push(#call, __rates);)
}
