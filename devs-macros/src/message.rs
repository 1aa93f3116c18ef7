//! `#[derive(Message)]`: a type is a message if each of its fields is.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, Ident, parse_quote};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut item: DeriveInput = match syn::parse2(input) {
        Ok(item) => item,
        Err(error) => return error.into_compile_error(),
    };
    for parameter in item.generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(::devs_core::message::Message));
    }
    let (methods, error) = match &item.data {
        Data::Struct(data) => (struct_methods(&item.ident, &data.fields), None),
        Data::Enum(data) => (enum_methods(data), None),
        Data::Union(data) => {
            let message = "a union cannot be a message; use an enum";
            (
                quote!(),
                Some(syn::Error::new_spanned(data.union_token, message).into_compile_error()),
            )
        }
    };
    let name = &item.ident;
    let (generics, arguments, where_clause) = item.generics.split_for_impl();
    quote! {
        #error
        #[automatically_derived]
        impl #generics ::devs_core::message::Message for #name #arguments #where_clause {
            #methods
        }
    }
}

/// A struct, or one variant of an enum.
struct Shape<'a> {
    name: String,
    path: TokenStream,
    fields: &'a Fields,
}

impl Shape<'_> {
    fn field_names(&self) -> Vec<String> {
        let names = self.fields.iter().filter_map(|field| field.ident.as_ref());
        names.map(|name| name.unraw().to_string()).collect()
    }

    /// Each field's `Message` method. Both uses fail alike and on the field's type, so a field
    /// that is no message gives one error.
    fn methods(&self, method: &str) -> Vec<TokenStream> {
        let method = Ident::new(method, Span::call_site());
        let types = self.fields.iter().map(|field| &field.ty);
        types.map(|ty| quote!(<#ty as ::devs_core::message::Message>::#method)).collect()
    }

    fn show_arm(&self) -> TokenStream {
        let Self { name, path, fields } = self;
        let (names, members, shows) = (self.field_names(), fields.members(), self.methods("show"));
        let values: Vec<_> = (0..fields.len()).map(|at| format_ident!("__field{at}")).collect();
        quote! {
            #path { #(#members: ref #values),* } => ::devs_core::message::derive::show(
                __formatter,
                #name,
                &[#(#names),*],
                &[#(&::devs_core::message::derive::field(#values, #shows)),*],
            )
        }
    }

    /// Makes the value from the text of its fields.
    fn parse(&self) -> TokenStream {
        let Self { name, path, fields } = self;
        let (names, members, count) = (self.field_names(), fields.members(), fields.len());
        let (indices, parses) = (0..count, self.methods("parse"));
        let read = match fields {
            _ if count == 0 => quote!(none(__text, #name)),
            Fields::Named(_) => quote!(named(__text, &[#(#names),*])),
            _ => quote!(unnamed(__text, #count)),
        };
        quote! {{
            let __fields = ::devs_core::message::derive::Fields::#read?;
            ::core::result::Result::Ok(#path { #(#members: __fields.get(#indices, #parses)?),* })
        }}
    }
}

fn struct_methods(ident: &Ident, fields: &Fields) -> TokenStream {
    let shape = Shape { name: ident.unraw().to_string(), path: quote!(Self), fields };
    let (name, parse) = (&shape.name, shape.parse());
    // A recursive newtype such as `Tree(Vec<Tree>)` would hand a bare word to itself for ever.
    let guard = (fields.len() == 1 && mentions(fields.to_token_stream(), ident))
        .then(|| quote!(::devs_core::message::derive::variant(__text, &[#name])?;));
    let parse = quote! {
        #guard
        let __text = ::devs_core::message::derive::body(__text, #name);
        #parse
    };
    methods(&[shape.show_arm()], &parse)
}

fn enum_methods(data: &syn::DataEnum) -> TokenStream {
    let shapes = data.variants.iter().map(|syn::Variant { ident, fields, .. }| Shape {
        name: ident.unraw().to_string(),
        path: quote!(Self::#ident),
        fields,
    });
    let shapes: Vec<_> = shapes.collect();
    let (indices, names) = (0..shapes.len(), shapes.iter().map(|shape| &shape.name));
    let parses = shapes.iter().map(Shape::parse);
    let parse = quote! {
        match ::devs_core::message::derive::variant(__text, &[#(#names),*])? {
            #((#indices, __text) => #parses)*
            _ => ::core::unreachable!(),
        }
    };
    methods(&shapes.iter().map(Shape::show_arm).collect::<Vec<_>>(), &parse)
}

fn methods(show_arms: &[TokenStream], parse: &TokenStream) -> TokenStream {
    quote! {
        fn show(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
            match *self {
                #(#show_arms,)*
            }
        }

        fn parse(
            __text: &::core::primitive::str,
        ) -> ::core::result::Result<Self, ::devs_core::message::ParseError> {
            #parse
        }
    }
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name || ident == "Self",
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
