//! `#[derive(Model)]`: an atomic model's ports and fields.

mod emit;
mod mailboxes;
mod parse;

pub use emit::ports_constant;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Member;

use crate::{
    errors::Errors,
    syntax::{Header, Variable},
};

struct Model {
    header: Header,
    fields: Vec<Field>,
}

struct Field {
    /// `None` for an enum, which is its own one state variable.
    member: Option<Member>,
    variable: Variable,
    is_parameter: bool,
    is_watched: bool,
}

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let model = errors.keep(syn::parse2(input)).map(|item| parse::model(item, &mut errors));
    let items = model.as_ref().map(emit::model);
    quote!(#errors #items)
}
