//! Checking a generic item under `cargo check`, which evaluates no generic constant.
//!
//! What the checks ask, such as the names of a model's ports, is the same for all arguments. So
//! the question is put in the item's generic context, and then asked of plain sample arguments.

use devs_syntax::{mentions, mentions_generics, text_of};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, TypeParam};

use super::{unused_generics, where_also};

/// A constant expression for `question`, which is an `Option<answer>` and may use `generics`.
/// It is `None` if the sample arguments do not meet their bounds.
pub fn ask(generics: &Generics, answer: &TokenStream, question: &TokenStream) -> TokenStream {
    ask_of(generics, answer, question, |parameter| sample(parameter, generics))
}

/// As [`ask`], but with `argument` for the type parameter `name`.
pub fn ask_with(
    generics: &Generics,
    (name, argument): (&Ident, &TokenStream),
    answer: &TokenStream,
    question: &TokenStream,
) -> TokenStream {
    ask_of(generics, answer, question, |parameter| match parameter {
        GenericParam::Type(parameter) if parameter.ident == *name => argument.clone(),
        _ => sample(parameter, generics),
    })
}

fn ask_of(
    generics: &Generics,
    answer: &TokenStream,
    question: &TokenStream,
    sample: impl Fn(&GenericParam) -> TokenStream,
) -> TokenStream {
    if !mentions_generics(question, generics) {
        return question.clone();
    }
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    if mentions(quote!(#parameters #where_clause #question)).iter().any(|name| name == "Self") {
        return quote!(__devs::None::<#answer>);
    }
    let unbounded = generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
        GenericParam::Type(TypeParam { ident, .. }) => quote!(#ident: ?::core::marker::Sized),
        GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
    });
    let samples = generics.params.iter().map(sample);
    // The model's own type implies how long its parameters live, but this one does not.
    let lasting = (generics.lifetimes().map(|it| it.lifetime.to_token_stream()))
        .chain(generics.type_params().map(|it| it.ident.to_token_stream()));
    let where_clause = where_also(generics, lasting.map(|name| quote!(#name: 'static)));
    let marker = unused_generics(generics, quote!());
    quote! {{
        use __devs::Unanswered as _;
        struct __Sample<#(#unbounded),*>(#marker);
        impl #parameters __Sample #arguments #where_clause {
            const ANSWER: __devs::Option<#answer> = #question;
        }
        let __answer: __devs::Option<#answer> = __Sample::<#(#samples),*>::ANSWER;
        __answer
    }}
}

fn sample(parameter: &GenericParam, generics: &Generics) -> TokenStream {
    match parameter {
        GenericParam::Lifetime(_) => quote!('static),
        GenericParam::Const(parameter) => match &*text_of(&parameter.ty) {
            "bool" => quote!(true),
            "char" => quote!('a'),
            _ => quote!(1),
        },
        GenericParam::Type(parameter) => {
            let bounds = bounds_of(parameter, generics);
            if bounds.contains("TimeBase") { quote!(__devs::Nanos) } else { quote!(u32) }
        }
    }
}

/// The text of a parameter's bounds, those in the `where` clause included.
fn bounds_of(parameter: &TypeParam, generics: &Generics) -> String {
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let own = predicates.filter(|it| mentions(it).first() == Some(&parameter.ident));
    quote!(#parameter #(#own)*).to_string()
}

/// Whether a parameter's bounds say that it is a collector, or that it cannot be one.
pub fn settles_collector(parameter: &TypeParam, generics: &Generics) -> bool {
    let bounds = bounds_of(parameter, generics);
    ["Collector", "Message", "TimeBase"].iter().any(|name| bounds.contains(name))
}
