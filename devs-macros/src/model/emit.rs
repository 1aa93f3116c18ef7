//! The `Interface` and `Construct` impls of an atomic model.

mod mailboxes;
mod statistics;

use devs_syntax::{
    Header, Port, Variable,
    model::{Field, Model, Permit},
    name_of, ungroup_type,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Data;

use crate::emit::{
    HeaderCode,
    collectors::{self, Restarts},
    declaration, header_outline, hidden, if_possible, parameters,
    ports::{PortCode, PortEnum},
    size_warning, variable_outline,
};
use crate::save::walk_field;

pub(super) fn model(model: &Model, data: &Data) -> TokenStream {
    let header = &model.header;
    let enums = PortEnum::both(header);
    let (definitions, impls) = (enums.map(PortEnum::definition), enums.map(PortEnum::impls));
    let (mailboxes, mailbox_impls) = (mailboxes::definitions(header), mailboxes::impls(header));
    let parameters = parameters(model);
    let parameter_struct = parameters::definition(header, &parameters);
    let parameter_impls = parameters::impls(header, &parameters);
    let (interface, construct, check) =
        (interface(model, data), construct(model), header.time_checks());
    let mut variables = model.fields.iter().map(|field| &field.variable);
    let array =
        variables.find(|variable| matches!(ungroup_type(&variable.ty), syn::Type::Array(_)));
    let size = size_warning(header, array.map_or(&header.name, |variable| &variable.name))
        .filter(|_| !model.permits.contains(&Permit::TooLarge));
    let hidden = hidden(
        quote!(#(#impls)* #mailbox_impls #parameter_impls #interface #construct #check #size),
    );
    let ports = header.is_generic().then(|| ports_beside(header));
    quote!(#(#definitions)* #mailboxes #parameter_struct #ports #hidden)
}

/// The constant beside a generic model that lists its ports. Its `#[atomic]` impl is checked
/// against this where no sample argument fits the model's bounds.
pub fn ports_constant(model: &Ident) -> Ident {
    Ident::new(&format!("__PORTS_OF_{}", name_of(model)), Span::call_site())
}

fn ports_beside(header: &Header) -> TokenStream {
    let (name, [inputs, outputs]) =
        (ports_constant(&header.name), PortEnum::both(header).map(PortEnum::names));
    quote! {
        #[allow(dead_code)]
        const #name: ::core::option::Option<::devs_core::__private::PortLists> = {
            use ::devs_core::__private as __devs;
            __devs::Some(__devs::PortLists { inputs: #inputs, outputs: #outputs })
        };
    }
}

fn place(field: &Field) -> TokenStream {
    field.member.as_ref().map_or_else(|| quote!(*__this), |member| quote!(__this.#member))
}

fn parameters(model: &Model) -> Vec<&Variable> {
    model.fields.iter().filter(|field| field.is_parameter).map(|field| &field.variable).collect()
}

fn outline(model: &Model) -> TokenStream {
    let visible: Vec<_> =
        parameters(model).iter().map(|parameter| name_of(&parameter.name)).collect();
    let outlines = |wanted: fn(&Field) -> bool| {
        let outlines = model.fields.iter().filter(|field| wanted(field)).map(|field| {
            variable_outline(&field.variable, &model.header.generics, &visible, field.is_watched)
        });
        quote!(&[#(#outlines),*])
    };
    let parameters = outlines(|field| field.is_parameter);
    let (constants, state) = (outlines(Field::is_constant), outlines(Field::is_state));
    let rest = header_outline(&model.header);
    let statistics = statistics::marked(model).map(|field| {
        let attributes = field.attributes.clone();
        let (name, ty) = (field.name.clone(), field.ty.clone());
        let statistic = Variable { attributes, name, ty, value: None };
        variable_outline(&statistic, &model.header.generics, &[], false)
    });
    quote! {
        __devs::Outline {
            parameters: #parameters,
            constants: #constants,
            state: #state,
            field_statistics: &[#(#statistics),*],
            #rest
        }
    }
}

fn interface(model: &Model, data: &Data) -> TokenStream {
    let header = &model.header;
    let (ty, (generics, _, where_clause)) = (header.own_type(), header.generics.split_for_impl());
    let [input, output, inbox] =
        ["Input", "Output", "Inbox"].map(|name| header.companion_type(name));
    let (base, declaration, outline) = (header.base(), declaration(header), outline(model));
    let outputs = header.outputs.len();
    let output_lanes = header.outputs.iter().map(Port::lanes);
    let input_lanes = header.inputs.iter().enumerate().filter(|(_, port)| port.len.is_some());
    let input_lanes = input_lanes.map(|(number, port)| {
        let lanes = port.lanes();
        quote!(#number => #lanes,)
    });
    let shown = model.fields.iter().filter(|field| field.is_state()).map(place).enumerate();
    let shown = shown.map(|(number, place)| {
            quote!(#number => (&&&__devs::Probe::of(&#place)).show_value(&#place, __f),)
        });
    let saved = model.fields.iter().filter(|it| !Permit::Unsaved.is_among(&it.variable.attributes));
    let saved = saved.map(|field| walk_field(&field.variable.name, &place(field)));
    let Restarts { items, body: restarts } = collectors::of_model(header, data);
    let ((statistics, with_fields), marks) =
        (statistics::with_fields(model), statistics::marks(model));
    quote! {
        #items
        #statistics

        #[automatically_derived]
        impl #generics __devs::Derived for #ty #where_clause {
            const MARKS: __devs::Marks = #marks;
        }

        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #generics __devs::Interface for #ty #where_clause {
            type Base = #base;
            type Input = #input;
            type Output = #output;
            type Inbox = #inbox;
            type Lanes = [usize; #outputs];
            const DECLARATION: __devs::Declaration = #declaration;
            const OUTLINE: __devs::Outline = #outline;

            #with_fields

            #[inline(always)]
            fn input_lanes(__this: &Self, __port: usize) -> usize {
                match __port { #(#input_lanes)* _ => 1 }
            }

            #[inline(always)]
            fn output_lanes(__this: &Self) -> [usize; #outputs] {
                [#(#output_lanes),*]
            }

            fn show(
                __this: &Self,
                __variable: usize,
                __f: &mut __devs::fmt::Formatter<'_>,
            ) -> __devs::fmt::Result {
                match __variable { #(#shown)* _ => __devs::Ok(()) }
            }

            fn restart_collectors(__this: &mut Self, __now: __devs::TimeIn<#base>, __phase: __devs::Phase) {
                let __restart = __devs::Restart { now: __now, phase: __phase };
                #restarts
            }

            #[inline]
            fn walk_fields(__this: &mut Self, __walk: &mut __devs::Walk<'_>) {
                #(#saved)*
            }
        }
    }
}

fn construct(model: &Model) -> TokenStream {
    let (header, default) = (&model.header, quote!(__devs::Default));
    if !model.fields.iter().any(|field| field.is_parameter || field.variable.value.is_some()) {
        let bounds = vec![if_possible(header.own_type(), &default)];
        return parameters::construct(header, &[], bounds, &quote!(#default::default()));
    }
    let others =
        || model.fields.iter().filter(|field| !field.is_parameter).map(|field| &field.variable);
    let bounds = others().filter(|field| field.value.is_none());
    let bounds = bounds.map(|field| if_possible(&field.ty, &default)).collect();
    let values = others().map(|Variable { name, ty, value, .. }| match value {
        Some(value) => {
            let rng = parameters::bind_rng(name, value);
            quote!(#rng let #name: #ty = #value;)
        }
        None => quote!(let #name: #ty = #default::default();),
    });
    let (members, names) = (
        model.fields.iter().map(|field| &field.member),
        model.fields.iter().map(|field| &field.variable.name),
    );
    let body = quote!(#(#values)* Self { #(#members: #names),* });
    parameters::construct(header, &parameters(model), bounds, &body)
}
