//! `#[atomic]`: an atomic model's behaviour, read from the methods of one impl.

mod analyze;
mod check;
mod emit;
mod parse;
mod roles;
mod signature;
mod unparsed;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Generics, ImplItemFn, ItemImpl, Type};

use self::roles::{Argument, Role, Style};
use crate::errors::Errors;

/// An impl with its methods sorted out.
struct Behavior {
    /// The impl without our attributes.
    item: ItemImpl,
    /// Its type and its generics, in which every lifetime has a name.
    model: Type,
    generics: Generics,
    /// The name of the model's type.
    name: Ident,
    style: Style,
    says_instantaneous: bool,
    methods: Vec<Method>,
    /// Whether its methods are of two styles, so that no more can be said about what it lacks.
    is_mixed: bool,
}

/// A method that the simulator calls.
struct Method {
    role: Role,
    /// The port of an `#[on]` handler.
    port: Option<Ident>,
    item: ImplItemFn,
    /// What each parameter after `self` is. `None` if the signature was refused.
    arguments: Option<Vec<Argument>>,
}

impl Behavior {
    fn all(&self, role: Role) -> impl Iterator<Item = &Method> {
        self.methods.iter().filter(move |method| method.role == role)
    }

    fn find(&self, role: Role) -> Option<&Method> {
        self.all(role).next()
    }
}

pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some(mut behavior) = parse::behavior(arguments, item.clone(), &mut errors) else {
        let item = unparsed::unmarked(item);
        return quote!(#errors #item);
    };
    check::behavior(&mut behavior, &mut errors);
    let items = emit::behavior(&behavior, analyze::facts(&behavior));
    quote!(#errors #items)
}

/// `#[atomic]` takes its marks off the methods, so one that is left stands in another impl.
pub fn refuse_stray_mark(mark: &str, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    errors.hinted(
        Span::call_site().into(),
        format!("`#[{mark}]` stands outside an `#[atomic]` impl"),
        "put `#[atomic]` on this impl, or move the method to the one that has it",
    );
    quote!(#errors #item)
}
