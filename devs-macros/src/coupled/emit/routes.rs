//! A destination for each sender: a struct that borrows its receivers, and calls them.

use std::collections::BTreeSet;

use devs_syntax::{
    Location,
    coupled::{Coupling, Index},
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{GenericParam, parse_quote};

use super::{
    links::{index_value, when_sent},
    names::{Named, sorter},
};
use crate::{
    coupled::analyze::{Analysis, Leg, Reading, Route, TypeKind},
    emit::{HeaderCode, generated_at, spanning},
};

/// A field of a destination.
struct Field {
    name: Ident,
    ty: TokenStream,
    value: TokenStream,
    /// Whether it must be read before the components are borrowed.
    is_early: bool,
}

fn route_name(source: Option<usize>) -> Ident {
    source.map_or_else(|| format_ident!("__FromInputs"), |number| format_ident!("__From{number}"))
}

fn peers(component: usize) -> Ident {
    format_ident!("peers_{component}")
}

impl Analysis<'_> {
    fn route_fields(&self, source: Option<usize>, route: &Route<'_>) -> Vec<Field> {
        let mut fields = Vec::new();
        let mut add = |name, ty, value, is_early| fields.push(Field { name, ty, value, is_early });
        for target in route.targets() {
            let ty = self.type_of(target);
            let (view, value) = match self.model.components[target].is_row() {
                true if source == Some(target) => (quote!(Others), quote!(__others)),
                true => (quote!(Row), self.view(target)),
                false if source == Some(target) => (quote!(Loopback), quote!(__others)),
                false => (quote!(View), self.view(target)),
            };
            add(peers(target), quote!(__devs::#view<'__a, #ty>), value, false);
        }
        for target in route.sorted_targets() {
            let (ty, sorter) = (self.type_of(target), sorter(target));
            add(
                sorter.clone(),
                quote!(&'__a mut __devs::Sorter<#ty>),
                quote!(&mut __state.#sorter),
                false,
            );
        }
        for &value in &route.values {
            let variable = &self.model.values[value].variable;
            let (name, ty) = (&variable.name, &variable.ty);
            add(format_ident!("value_{value}"), quote!(&'__a #ty), quote!(&__model.#name), false);
        }
        for &number in &route.lengths {
            let length = self.length_in(&quote!(__model), number);
            add(format_ident!("__length_{number}"), quote!(__devs::Length), length, true);
        }
        let broadcasts =
            route.exits().filter(|coupling| matches!(coupling.to.lane(), Some(Index::All)));
        for port in
            broadcasts.filter_map(|it| self.output_number(&it.to.port)).collect::<BTreeSet<_>>()
        {
            let lanes =
                quote!(<Self as __devs::Model>::lanes(__model, __devs::Direction::Output, #port));
            add(format_ident!("__lanes_{port}"), quote!(usize), lanes, true);
        }
        if route.exits().next().is_some() {
            let exit = quote!(__devs::Exit { place: __place, destination: __destination });
            add(format_ident!("exit"), quote!(__devs::Exit<'__a, __D>), exit, false);
        }
        if route.has_via() {
            add(format_ident!("place"), quote!(__devs::Place), quote!(__place), false);
        }
        let is_row = source.is_some_and(|number| self.model.components[number].is_row());
        add(
            format_ident!("element"),
            quote!(usize),
            if is_row { quote!(__element) } else { quote!(0) },
            false,
        );
        let marker = self.generics_marker();
        add(format_ident!("generics"), marker, quote!(__devs::PhantomData), false);
        fields
    }

    /// The statements to run before any component is borrowed, and the destination of `source`.
    pub(super) fn route_value(&self, source: Option<usize>) -> (TokenStream, TokenStream) {
        let Some(route) = self.routes.get(&source) else {
            return (quote!(), quote!(__devs::Nowhere));
        };
        let (mut early, mut values) = (TokenStream::new(), Vec::new());
        for Field { name, value, is_early, .. } in self.route_fields(source, route) {
            early.extend(is_early.then(|| quote!(let #name = #value;)));
            values.push(if is_early { quote!(#name) } else { quote!(#name: #value) });
        }
        let generics = &self.model.header.generics;
        let name = route_name(source);
        let arguments = generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Lifetime(_) => None,
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
        });
        let destination = route.exits().next().map(|_| quote!(__D));
        (early, quote!(#name::<#(#arguments,)* #destination> { #(#values),* }))
    }

    pub(super) fn route_items(&self) -> TokenStream {
        let where_clause = self.where_clause();
        self.routes
            .iter()
            .map(|(&source, route)| self.route_item(source, route, &where_clause))
            .collect()
    }

    fn route_item(
        &self,
        source: Option<usize>,
        route: &Route<'_>,
        where_clause: &TokenStream,
    ) -> TokenStream {
        let header = &self.model.header;
        let (name, base, output) =
            (route_name(source), header.base(), header.companion_type("Output"));
        let leaves = route.exits().next().is_some();
        let mut generics = header.generics.clone();
        // The compiler cannot infer these through the alias of a generic component.
        generics.lifetimes_mut().for_each(|it| it.bounds.push(parse_quote!('__a)));
        generics.type_params_mut().for_each(|it| it.bounds.push(parse_quote!('__a)));
        generics.params.insert(0, parse_quote!('__a));
        generics.params.extend(leaves.then(|| -> GenericParam { parse_quote!(__D) }));
        let (declared, arguments, _) = generics.split_for_impl();
        let mut with_setup = generics.clone();
        with_setup.params.push(parse_quote!(__C: __devs::Setup<Base = #base>));
        let (with_setup, _, _) = with_setup.split_for_impl();
        let destination_bound = leaves.then(|| quote!(__D: __devs::Destination<__C, #output>));

        let fields = self
            .route_fields(source, route)
            .into_iter()
            .map(|Field { name, ty, .. }| quote!(#name: #ty));
        let message = self.ends(route.ports[0][0].couplings[0])[0].ports();
        let ports = route.ports.iter().map(|legs| self.port_route(legs));
        quote! {
            struct #name #declared #where_clause { #(#fields),* }

            impl #with_setup __devs::Destination<__C, #message> for #name #arguments #where_clause #destination_bound {
                #[inline(always)]
                fn send<__K: __devs::Selector>(&mut self, __kernel: &mut __devs::Kernel<__C>, __message: #message) {
                    let __element = self.element;
                    #(#ports)*
                }
            }
        }
    }

    /// Delivers `__message` if it is at the port that these legs start from.
    fn port_route(&self, legs: &[Leg<'_>]) -> TokenStream {
        let couplings: Vec<_> = legs.iter().flat_map(|leg| &leg.couplings).copied().collect();
        let [source, _] = self.ends(couplings[0]);
        let (ports, key) = (source.ports(), source.key());
        let is_sole = matches!(couplings[..], [only] if !only.has_loop()
            && !matches!((only.to.element(), only.to.lane()), (Some(Index::All), _) | (_, Some(Index::All))));
        let share = (!is_sole).then(|| {
            let counts = couplings
                .iter()
                .map(|coupling| self.each_receiver(coupling, quote!(__count += 1;)));
            quote! {
                let mut __copies = (&&__devs::Probe::of(&__payload)).share(__payload, || {
                    let mut __count = 0;
                    #(#counts)*
                    __count
                });
            }
        });
        let payload = if is_sole { quote!(__payload) } else { quote!(__copies.take()) };
        let deliveries = legs.iter().map(|leg| self.leg_route(leg, &payload));
        quote! {
            let __message = if __devs::Reaches::<__K, #key>::PORT {
                match <#ports as __devs::Port<#key>>::open(__message) {
                    __devs::Ok((__lane, __payload)) => {
                        #share
                        #(#deliveries)*
                        return;
                    }
                    __devs::Err(__message) => __message,
                }
            } else {
                __message
            };
        }
    }

    fn leg_route(&self, leg: &Leg<'_>, payload: &TokenStream) -> TokenStream {
        let deliveries = leg.couplings.iter().map(|coupling| {
            let ends @ [_, target] = self.ends(coupling);
            let (ports, key) = (target.ports(), target.key());
            let delivery = match leg.target {
                None => quote!(__devs::leave::<__C, #ports, #key, __D>(__kernel, &mut self.exit, __to_lane, __converted)),
                Some(number) if self.returns_to_pool(coupling) => {
                    let peers = peers(number);
                    quote!(self.#peers.push::<__C, #key>(__kernel, __to_lane, __converted))
                }
                Some(number) if leg.needs_sorting => {
                    let sorter = sorter(number);
                    quote!(self.#sorter.push::<#key>(__to, __to_lane, __converted))
                }
                Some(number) => {
                    let (ty, peers) = (self.type_of(number), peers(number));
                    let receiver = quote!(__devs::Peers::at(&mut self.#peers, __to));
                    quote!(__devs::deliver::<__C, #ty, #key>(__kernel, #receiver, __to_lane, __converted))
                }
            };
            self.each_receiver(coupling, convert(coupling, ends, payload, &delivery))
        });
        let sort = leg.target.filter(|_| leg.needs_sorting).map(|number| {
            let (sorter, peers) = (sorter(number), peers(number));
            quote!(self.#sorter.deliver(__kernel, &mut self.#peers);)
        });
        quote!(#(#deliveries)* #sort)
    }

    /// Runs `body` with `__to` and `__to_lane` for each port that the message reaches by a coupling.
    fn each_receiver(&self, coupling: &Coupling, body: TokenStream) -> TokenStream {
        let [_, target] = self.ends(coupling);
        let each = |local: TokenStream, index: Option<&Index>, count: TokenStream, body| match index
        {
            None => quote!(let #local = 0; #body),
            Some(Index::All) => quote!(for #local in 0..#count { #body }),
            Some(index) => {
                let index = index_value(index);
                quote!(let #local = #index; #body)
            }
        };
        let (elements, lanes) =
            if let Some(number) = target.owner.filter(|_| self.returns_to_pool(coupling)) {
                let (peers, port) = (peers(number), target.number());
                (quote!(1), quote!(self.#peers.input_lanes(#port)))
            } else if let Some(number) = target.owner {
                let (peers, port) = (peers(number), target.number());
                (
                    quote!(__devs::Peers::len(&self.#peers)),
                    quote!(__devs::Peers::at(&mut self.#peers, __to).input_lanes(#port)),
                )
            } else {
                let lanes = format_ident!(
                    "__lanes_{}",
                    self.output_number(&coupling.to.port).unwrap_or_default()
                );
                (quote!(1), quote!(self.#lanes))
            };
        let body = each(quote!(__to_lane), coupling.to.lane(), lanes, body);
        let walk = when_sent(coupling, each(quote!(__to), coupling.to.element(), elements, body));
        let fields =
            self.readings(coupling.code()).into_iter().map(|(name, reading)| match reading {
                Reading::Value(value) => {
                    let field = format_ident!("value_{value}");
                    self.bind_value(&name, value, &quote!(self.#field))
                }
                Reading::Component(number) => {
                    let field = format_ident!("__length_{number}");
                    quote!(#[allow(unused_variables)] let #name = self.#field;)
                }
            });
        quote!({ #(#fields)* #walk })
    }
}

/// Runs `delivery` with `__converted`, unless a `via` filters the payload out.
fn convert(
    coupling: &Coupling,
    ends: [Named<'_>; 2],
    payload: &TokenStream,
    delivery: &TokenStream,
) -> TokenStream {
    let [sent, taken] = ends.map(Named::payload);
    let Some(via) = &coupling.via else {
        if ends.iter().any(|end| end.type_kind() == Some(TypeKind::Opaque)) {
            let [source, target] = ends.map(Named::marker);
            return quote!(let __converted = <#source as __devs::Feeds<#target>>::convert(#payload); #delivery;);
        }
        let sent = spanning(coupling.location, sent);
        return quote!(let __converted = <#sent as __devs::ConvertsTo<#taken>>::convert(#payload); #delivery;);
    };
    let span = generated_at(Location::of(via).start);
    let result = quote_spanned!(span=> __devs::via(__sent, #via));
    let way = quote!((&&&__devs::ViaProbe(__devs::Probe::of(&__result), __devs::PhantomData::<#taken>)).way());
    let converted = quote_spanned!(span=> <_ as __devs::ConvertsTo<#taken>>::convert(__mapped));
    quote! {
        let __result = __kernel.via(self.place, #payload, |__sent| #result);
        let __way = #way;
        if let __devs::Some(__mapped) = __way.apply(__result) {
            let __converted = #converted;
            #delivery;
        }
    }
}
