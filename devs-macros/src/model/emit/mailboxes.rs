//! `XOutbox`, through which an atomic model sends, and `XInbox`, in which it gets a bag.

use devs_syntax::{Header, Port};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::parse_quote;

use crate::emit::{
    HeaderCode, Record, generated_at, key_of,
    ports::{PortCode, PortEnum},
};

fn generated_name(port: &Port) -> Ident {
    let mut name = port.name.clone();
    name.set_span(generated_at(name.span()));
    name
}

fn sending_signature(port: &Port) -> TokenStream {
    let (name, payload) = (generated_name(port), &port.payload);
    let index = port.len.as_ref().map(|_| quote!(index: usize,));
    quote!(fn #name(&mut self, #index message: #payload))
}

fn inbox(header: &Header) -> Record<'_> {
    let field = |port: &Port| {
        let payload = &port.payload;
        let item = if port.len.is_some() { quote!((usize, #payload)) } else { quote!(#payload) };
        (generated_name(port), port.doc.clone(), quote!(::devs_core::__private::Vec<#item>))
    };
    let fields = header.inputs.iter().map(field).collect();
    Record { name: header.companion("Inbox"), generics: &header.generics, fields }
}

pub(super) fn definitions(header: &Header) -> TokenStream {
    let Header { vis, generics, .. } = header;
    let (model, outbox, where_clause) =
        (header.text(), header.companion("Outbox"), &generics.where_clause);
    let inbox = inbox(header).definition(
        vis,
        &format!("The messages that reach `{model}` at once, in order of arrival."),
    );
    let doc = format!("The output ports of `{model}`, with a method that sends on each.");
    let misuse = format!("only the methods of `{model}` can take `{outbox}`");
    let hint = "each model sends through its own outbox: `XOutbox` for a model `X`";
    let methods = header.outputs.iter().map(|port| {
        let doc = format!("Sends on `{}`.\n\n{}", port.text(), port.doc);
        let signature = sending_signature(port);
        quote!(#[doc = #doc] #signature;)
    });
    quote! {
        #inbox

        #[doc = #doc]
        #[allow(dead_code, private_interfaces)]
        #[diagnostic::on_unimplemented(message = #misuse, label = "the outbox of another model", note = #hint)]
        #vis trait #outbox #generics #where_clause { #(#methods)* }
    }
}

pub(super) fn impls(header: &Header) -> TokenStream {
    let [inputs, outputs] = PortEnum::both(header);
    let (inbox, outbox) = (inbox_impls(inputs), outbox_impl(outputs));
    quote!(#inbox #outbox)
}

fn outbox_impl(outputs: PortEnum<'_>) -> TokenStream {
    let (outbox, output, name) =
        (outputs.header.companion_type("Outbox"), outputs.ty(), outputs.name());
    let mut generics = outputs.header.generics.clone();
    generics.params.push(parse_quote!(__E: __devs::Emit<#output>));
    let (generics, _, where_clause) = generics.split_for_impl();
    let methods = outputs.ports().iter().map(|port| {
        let (signature, key, variant) = (sending_signature(port), key_of(&port.name), port.variant());
        let index = port.len.as_ref().map(|_| quote!(index,));
        quote! {
            #[inline(always)]
            #signature {
                __devs::Emit::emit::<__devs::Key<#key>>(&mut self.0, #name::#variant(#index message));
            }
        }
    });
    quote! {
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #generics #outbox for __devs::Outbox<__E> #where_clause { #(#methods)* }
    }
}

fn inbox_impls(inputs: PortEnum<'_>) -> TokenStream {
    let record = inbox(inputs.header);
    let (inbox, input, name) = (record.ty(), inputs.ty(), inputs.name());
    let (generics, _, where_clause) = inputs.header.generics.split_for_impl();
    let fields: Vec<_> = inputs.ports().iter().map(generated_name).collect();
    let empty = record.literal(fields.iter().map(|_| quote!(__devs::Vec::new())));
    let puts = inputs.ports().iter().map(|port| {
        let (variant, field) = (port.around(quote!(__payload)), generated_name(port));
        let item = if port.len.is_some() { quote!((__lane, __payload)) } else { quote!(__payload) };
        quote!(#name::#variant => self.#field.push(#item))
    });
    let (unreachable, common) = (inputs.unreachable_arm(), record.common_traits());
    quote! {
        #common

        #[automatically_derived]
        impl #generics __devs::Default for #inbox #where_clause {
            fn default() -> Self { #empty }
        }

        #[automatically_derived]
        impl #generics __devs::Inbox<#input> for #inbox #where_clause {
            #[inline(always)]
            fn put(&mut self, __input: #input) {
                match __input { #(#puts,)* #unreachable }
            }

            #[inline]
            fn is_empty(&self) -> bool {
                true #(&& self.#fields.is_empty())*
            }

            #[inline]
            fn clear(&mut self) {
                #(self.#fields.clear();)*
            }
        }
    }
}
