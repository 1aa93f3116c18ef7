//! `#[derive(Save)]`, which `#[derive(Message)]` includes.
//!
//! Each field is probed, so the derive compiles whatever it holds. A field that cannot be saved is
//! reported when someone wants to save it.

use devs_syntax::{mentions, name_of, text_of};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Fields, Generics, Member, Type, WherePredicate, parse_quote};

use crate::emit::hidden;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut item: DeriveInput = match syn::parse2(input) {
        Ok(item) => item,
        Err(error) => return error.into_compile_error(),
    };
    if let Data::Union(data) = &item.data {
        let message = "a union cannot be saved; use an enum";
        return syn::Error::new_spanned(data.union_token, message).into_compile_error();
    }
    let written = item.generics.clone();
    for parameter in item.generics.type_params_mut() {
        if !is_bound_by_save(&parameter.ident, &written) {
            parameter.bounds.push(parse_quote!(::devs_core::message::Message));
        }
    }
    implementation(&item)
}

fn is_bound_by_save(name: &Ident, generics: &Generics) -> bool {
    let own = generics.type_params().filter(|it| it.ident == *name).flat_map(|it| &it.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(it) if name == &text_of(&it.bounded_ty) => Some(&it.bounds),
        _ => None,
    });
    own.chain(later.flatten()).flat_map(mentions).any(|word| word == "Save")
}

/// The statement by which `__walk` takes in the field at `place`.
pub fn walk_field(name: &Ident, place: &TokenStream) -> TokenStream {
    let (name, saving) = (name_of(name), saving_of(&quote!(&#place)));
    quote!(__walk.field(#saving, #name, &mut #place);)
}

/// The `Saving` of a value that is borrowed as `value`.
fn saving_of(value: &TokenStream) -> TokenStream {
    quote!((&&&__devs::Probe::of(#value)).way_to_save())
}

fn saving_for(ty: &Type) -> TokenStream {
    quote!((&&&__devs::Probe::<#ty>::TYPE).way_to_save())
}

/// A struct, whose name is empty here, or one variant of an enum.
struct Case<'a> {
    name: String,
    path: TokenStream,
    fields: &'a Fields,
}

impl Case<'_> {
    fn save_arm(&self, tag: Option<TokenStream>) -> TokenStream {
        let (path, members) = (&self.path, self.fields.members());
        let values: Vec<_> =
            (0..self.fields.len()).map(|at| format_ident!("__field{at}")).collect();
        let savings = values.iter().map(|value| saving_of(&quote!(#value)));
        quote!(#path { #(#members: ref #values),* } => { #tag #(#savings.save(#values, __to);)* })
    }

    fn load(&self) -> TokenStream {
        let (path, members) = (&self.path, self.fields.members());
        let savings = self.fields.iter().map(|field| saving_for(&field.ty));
        quote!(__devs::Ok(#path { #(#members: #savings.load(__from)?),* }))
    }

    fn layout(&self) -> TokenStream {
        let names = self.fields.members().map(|member| match member {
            Member::Named(name) => name_of(&name),
            Member::Unnamed(index) => index.index.to_string(),
        });
        let (name, savings) = (&self.name, self.fields.iter().map(|field| saving_for(&field.ty)));
        quote!((#name, &[#((#names, #savings.layout)),*]))
    }
}

/// The impl for a struct or an enum whose generic parameters have their bounds.
pub fn implementation(item: &DeriveInput) -> TokenStream {
    let (cases, save, load);
    match &item.data {
        Data::Struct(data) => {
            cases = vec![Case { name: String::new(), path: quote!(Self), fields: &data.fields }];
            (save, load) = (cases[0].save_arm(None), cases[0].load());
        }
        Data::Enum(data) => {
            cases = (data.variants.iter())
                .map(|syn::Variant { ident, fields, .. }| Case {
                    name: name_of(ident),
                    path: quote!(Self::#ident),
                    fields,
                })
                .collect();
            let arm = |(tag, case): (usize, &Case)| case.save_arm(Some(quote!(__to.put(&#tag);)));
            save = cases.iter().enumerate().map(arm).collect();
            let (tags, loads) = (0..cases.len(), cases.iter().map(Case::load));
            load = quote! {
                match __from.get::<::core::primitive::usize>()? {
                    #(#tags => #loads,)*
                    _ => __devs::Err(__from.unreadable()),
                }
            };
        }
        Data::Union(_) => return quote!(),
    }
    let (name, (generics, arguments, where_clause)) = (&item.ident, item.generics.split_for_impl());
    let (text, layouts) = (name_of(name), cases.iter().map(Case::layout));
    let layout = quote!(__layout.derived(__devs::type_name::<Self>(), #text, &[#(#layouts),*]));
    let methods = methods(&quote!(match *self { #save }), &load, &layout);
    hidden(quote! {
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #generics ::devs_core::save::Save for #name #arguments #where_clause { #methods }
    })
}

/// The methods of `Save`, around bodies that see `__to`, `__from` and `__layout`.
pub fn methods(save: &TokenStream, load: &TokenStream, layout: &TokenStream) -> TokenStream {
    // Inlined functions are compiled only where they are used, and most programs use none of these.
    quote! {
        #[inline]
        fn save(&self, __to: &mut ::devs_core::save::Writer) { #save }

        #[inline]
        fn load(
            __from: &mut ::devs_core::save::Reader<'_>,
        ) -> __devs::Result<Self, ::devs_core::save::SaveError> { #load }

        #[inline]
        fn layout(__layout: &mut ::devs_core::save::Layout) { #layout }
    }
}
