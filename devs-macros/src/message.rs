//! `#[derive(Message)]`: a type is a message if each of its fields is.

use devs_syntax::words;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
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
    let save = crate::save::implementation(&item);
    if item.generics.params.is_empty() {
        // Without `Clone` it is simply no message, which a port then explains in one error.
        let predicates = &mut item.generics.make_where_clause().predicates;
        predicates.push(parse_quote!(for<'__any> Self: ::core::clone::Clone));
    }
    let name = &item.ident;
    let (generics, arguments, where_clause) = item.generics.split_for_impl();
    let implementation = quote! {
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #generics ::devs_core::message::Message for #name #arguments #where_clause
    };
    let (shapes, parse) = match &item.data {
        Data::Struct(data) => {
            let shape = Shape::new(0, name, quote!(Self), &data.fields);
            let parse = parse_struct(&shape, name);
            (vec![shape], parse)
        }
        Data::Enum(data) => {
            let shapes = data.variants.iter().enumerate().map(|(index, variant)| {
                let ident = &variant.ident;
                Shape::new(index, ident, quote!(Self::#ident), &variant.fields)
            });
            let shapes: Vec<_> = shapes.collect();
            let parse = parse_enum(&shapes);
            (shapes, parse)
        }
        Data::Union(data) => {
            let message = "a union cannot be a message; use an enum";
            let error = syn::Error::new_spanned(data.union_token, message).into_compile_error();
            return quote!(#error #implementation {});
        }
    };
    let (codecs, show_arms) =
        (shapes.iter().map(Shape::codecs), shapes.iter().map(Shape::show_arm));
    let is_variant = matches!(item.data, Data::Enum(_));
    let cases = shapes.iter().map(Shape::case);
    let datum_arms = shapes.iter().map(|shape| shape.datum_arm(is_variant));
    quote! {
        #[automatically_derived]
        impl #generics #name #arguments #where_clause {
            #(#codecs)*
        }

        #save

        #implementation {
            const SAVING: ::devs_core::save::Saving<Self> = ::devs_core::save::Saving::OF_SAVE;

            fn show(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match *self {
                    #(#show_arms,)*
                }
            }

            #[inline]
            fn datum_of(__value: &Self) -> ::devs_core::message::Datum {
                match *__value {
                    #(#datum_arms,)*
                }
            }

            #[inline]
            fn __form() -> ::devs_core::message::form::Form {
                let __name = ::core::any::type_name::<Self>();
                ::devs_core::message::form::Form::derived(__name, #is_variant, &[#(#cases),*])
            }

            fn parse(
                __text: &::core::primitive::str,
            ) -> ::core::result::Result<Self, ::devs_core::message::ParseError> {
                #parse
            }
        }
    }
}

/// A struct, or one variant of an enum.
struct Shape<'a> {
    name: String,
    path: TokenStream,
    fields: &'a Fields,
    /// The constant that shows and parses each field.
    codecs: Vec<Ident>,
}

impl<'a> Shape<'a> {
    fn new(index: usize, ident: &Ident, path: TokenStream, fields: &'a Fields) -> Self {
        let codecs = (0..fields.len()).map(|at| format_ident!("__CODEC_{index}_{at}")).collect();
        Self { name: ident.unraw().to_string(), path, fields, codecs }
    }

    fn field_names(&self) -> Vec<String> {
        let names = self.fields.iter().filter_map(|field| field.ident.as_ref());
        names.map(|name| name.unraw().to_string()).collect()
    }

    /// The only place that requires a field to be a message, so that a mistake gives one error.
    fn codecs(&self) -> TokenStream {
        let (codecs, types) = (&self.codecs, self.fields.iter().map(|field| &field.ty));
        quote! {#(
            const #codecs: ::devs_core::message::derive::Codec<#types> =
                <#types as ::devs_core::message::Message>::CODEC;
        )*}
    }

    fn show_arm(&self) -> TokenStream {
        let Self { name, path, fields, codecs } = self;
        let (names, members, values) = (self.field_names(), fields.members(), self.bindings());
        quote! {
            #path { #(#members: ref #values),* } => ::devs_core::message::derive::show(
                __formatter,
                #name,
                &[#(#names),*],
                &[#(&Self::#codecs.part(#values)),*],
            )
        }
    }

    fn datum_arm(&self, is_variant: bool) -> TokenStream {
        let Self { name, path, fields, codecs } = self;
        let (names, members, values) = (self.field_names(), fields.members(), self.bindings());
        quote! {
            #path { #(#members: ref #values),* } => ::devs_core::message::derive::datum(
                #name,
                #is_variant,
                &[#(#names),*],
                &mut [#(Self::#codecs.datum(#values)),*],
            )
        }
    }

    fn case(&self) -> TokenStream {
        let (name, names, codecs) = (&self.name, self.field_names(), &self.codecs);
        quote!((#name, &[#(#names),*], &[#(Self::#codecs.form),*]))
    }

    fn bindings(&self) -> Vec<Ident> {
        (0..self.fields.len()).map(|at| format_ident!("__field{at}")).collect()
    }

    /// Makes the value from the text of its fields.
    fn parse(&self) -> TokenStream {
        let Self { name, path, fields, codecs } = self;
        let (names, members, count) = (self.field_names(), fields.members(), fields.len());
        let indices = 0..count;
        let read = match fields {
            _ if count == 0 => quote!(none(__text, #name)),
            Fields::Named(_) => quote!(named(__text, &[#(#names),*])),
            _ => quote!(unnamed(__text, #count)),
        };
        quote! {{
            let __fields = ::devs_core::message::derive::Fields::#read?;
            ::core::result::Result::Ok(#path {
                #(#members: __fields.get(#indices, Self::#codecs)?),*
            })
        }}
    }
}

fn parse_struct(shape: &Shape, ident: &Ident) -> TokenStream {
    let (name, parse) = (&shape.name, shape.parse());
    let is_own_name = |word: &Ident| word == ident || word == "Self";
    // A recursive newtype such as `Tree(Vec<Tree>)` would hand a bare word to itself for ever.
    let is_recursive = shape.fields.len() == 1 && words(shape.fields).iter().any(is_own_name);
    let name_check =
        is_recursive.then(|| quote!(::devs_core::message::derive::require(__text, #name)?;));
    quote! {
        #name_check
        let __text = ::devs_core::message::derive::body(__text, #name);
        #parse
    }
}

fn parse_enum(shapes: &[Shape]) -> TokenStream {
    let (indices, names) = (0..shapes.len(), shapes.iter().map(|shape| &shape.name));
    let parses = shapes.iter().map(Shape::parse);
    quote! {
        match ::devs_core::message::derive::variant(__text, &[#(#names),*])? {
            #((#indices, __text) => #parses)*
            _ => ::core::unreachable!(),
        }
    }
}
