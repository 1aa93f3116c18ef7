//! The struct with its derive, and methods that hand each call to a `Guest`.

use devs_syntax::{Header, Port, name_of, text_of};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Field, Fields, parse_quote};

use crate::parse::{Arguments, Stub};

pub fn model(stub: &Stub) -> TokenStream {
    let Header { name, generics, time_base, .. } = &stub.header;
    let base = time_base.as_ref().map_or(quote!(::devs_core::time::Nanos), |base| quote!(#base));
    let (impl_generics, arguments, where_clause) = generics.split_for_impl();
    let context = quote!(cx: &mut ::devs_core::Context<#base>);
    let (item, setup) = (declaration(stub, &base), setup(stub));
    let (output, input) = (output(&stub.header), input(&stub.header, &context));
    let statistics = stub.statistics.iter().map(|Field { attrs, ident, ty, .. }| {
        let text = ident.as_ref().map(name_of);
        quote! {
            #(#attrs)*
            #[statistic]
            fn #ident(&self) -> #ty {
                self.python_process.statistic(#text)
            }
        }
    });
    quote! {
        #item

        #[::devs_core::atomic]
        impl #impl_generics #name #arguments #where_clause {
            fn init(&mut self, #context) {
                self.python_process.start(#setup, cx);
            }

            fn time_advance(&self) -> ::devs_core::time::DurationIn<#base> {
                self.python_process.time_advance()
            }

            fn internal(&mut self, #context) {
                self.python_process.transition(::std::vec::Vec::new(), cx);
            }

            fn finalize(&mut self, #context) {
                self.python_process.finish(cx);
            }

            #output
            #input
            #(#statistics)*
        }
    }
}

fn declaration(stub: &Stub, base: &TokenStream) -> TokenStream {
    let (mut item, parameters) = (stub.item.clone(), &stub.parameters);
    item.semi_token = None;
    item.fields = Fields::Named(parse_quote!({
        #(#parameters,)*
        #[initial(::core::default::Default::default())]
        python_process: ::devs_python::__private::Guest<#base>,
    }));
    let derives_model = |mark: &Attribute| {
        let text = mark.to_token_stream().to_string();
        mark.path().is_ident("derive")
            && text.split(|it: char| !it.is_alphanumeric()).any(|word| word == "Model")
    };
    let derive =
        (!item.attrs.iter().any(derives_model)).then(|| quote!(#[derive(::devs_core::Model)]));
    quote!(#derive #item)
}

fn setup(stub: &Stub) -> TokenStream {
    let Arguments { model, unit, timeout } = &stub.arguments;
    let arguments = stub.parameters.iter().flat_map(|field| &field.ident).map(|name| {
        let text = name_of(name);
        quote!((#text, ::devs_core::message::Datum::of(&self.#name)))
    });
    let port = |port: &Port| {
        let (name, payload) = (port.text(), text_of(&port.payload));
        let len = port.len.as_ref().map_or(quote!(None), |len| quote!(Some(#len)));
        quote!(::devs_python::__private::Port(#name, #payload, ::core::option::Option::#len))
    };
    let [inputs, outputs] =
        [&stub.header.inputs, &stub.header.outputs].map(|ports| ports.iter().map(port));
    quote! {
        ::devs_python::__private::Setup {
            model: #model,
            folder: ::core::option_env!("CARGO_MANIFEST_DIR").unwrap_or("."),
            unit: #unit,
            timeout: #timeout,
            arguments: ::std::vec![#(#arguments),*],
            inputs: &[#(#inputs),*],
            outputs: &[#(#outputs),*],
        }
    }
}

fn output(header: &Header) -> TokenStream {
    let outbox = companion(header, "Outbox");
    let sends = header.outputs.iter().enumerate().map(|(number, Port { name, len, .. })| {
        let lane = len.as_ref().map(|_| quote!(_lane,));
        quote!(#number => _out.#name(#lane ::devs_core::message::Message::parse(_text)?))
    });
    quote! {
        fn output(&self, _out: &mut impl #outbox) {
            self.python_process.output(&mut |port, _lane, _text| {
                match port {
                    #(#sends,)*
                    _ => {}
                }
                ::core::result::Result::Ok(())
            });
        }
    }
}

fn input(header: &Header, context: &TokenStream) -> Option<TokenStream> {
    let inbox = companion(header, "Inbox");
    let gathers = header.inputs.iter().enumerate().map(|(number, Port { name, len, .. })| {
        let (item, lane) = match len {
            Some(_) => (quote!((lane, value)), quote!(*lane)),
            None => (quote!(value), quote!(0)),
        };
        quote! {
            for #item in &inbox.#name {
                inputs.push((#number, #lane, ::devs_core::message::Datum::of(value)));
            }
        }
    });
    let methods = quote! {
        fn external(&mut self, inbox: &#inbox, #context) {
            let mut inputs = ::std::vec::Vec::new();
            #(#gathers)*
            self.python_process.transition(inputs, cx);
        }

        fn confluent(&mut self, inbox: &#inbox, #context) {
            self.external(inbox, cx);
        }
    };
    (!header.inputs.is_empty()).then_some(methods)
}

/// `XInbox` or `XOutbox`, with the model's generic arguments.
fn companion(header: &Header, suffix: &str) -> TokenStream {
    let name = format_ident!("{}{suffix}", header.text());
    let (_, arguments, _) = header.generics.split_for_impl();
    quote!(#name #arguments)
}
