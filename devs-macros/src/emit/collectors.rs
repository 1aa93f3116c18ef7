//! The code that starts and resets the collectors in a struct or an enum.
//!
//! It follows each field's type through tuples and the standard containers. At every step the
//! compiler decides what the value really is, so a name that misleads does no harm.

mod shape;
mod unreset;

use devs_syntax::{Header, Location, name_of};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Data, Field, Fields, Generics, Member};

pub use self::shape::Shape;
use self::unreset::{Checks, Suspicion};

pub struct Restarts {
    /// The constants that `body` uses.
    pub items: TokenStream,
    /// Statements that see the value as `__this`, and a `Restart` as `__restart`.
    pub body: TokenStream,
}

/// As [`restarts`], but an enum that is a collector itself has the say over its variants.
pub fn of_model(header: &Header, data: &Data) -> Restarts {
    let Restarts { items, mut body } = restarts(&header.name, &header.generics, data);
    if matches!(data, Data::Enum(_)) {
        let whole = as_collector(&format_ident!("__this"));
        body = quote!(if !#whole.is_restarted() { #body });
    }
    Restarts { items, body }
}

pub fn restarts(name: &Ident, generics: &Generics, data: &Data) -> Restarts {
    let mut checks = Checks::new(name, generics);
    let mut arm = |path: TokenStream, fields: &Fields| {
        // Plain fields are bound too, so that a parameter that only `#[initial]` uses counts as read.
        let (mut bindings, mut visits) = (Vec::new(), Vec::new());
        for (at, (member, field)) in fields.members().zip(fields).enumerate() {
            let value = format_ident!("__field{at}");
            let mut visitor = Visitor { checks: &mut checks, field, member: &member };
            visits.extend(Shape::of(&field.ty, generics).map(|it| visitor.visit(&it, &value)));
            bindings.push(quote!(#member: ref mut #value));
        }
        quote!(#path { #(#bindings),* } => { #(#visits)* })
    };
    let arms = match data {
        Data::Struct(data) => arm(quote!(Self), &data.fields),
        Data::Enum(data) => (data.variants.iter())
            .map(|syn::Variant { ident, fields, .. }| arm(quote!(Self::#ident), fields))
            .collect(),
        Data::Union(_) => quote!(_ => {}),
    };
    Restarts { items: checks.into_items(), body: quote!(match *__this { #arms }) }
}

/// The steps that restart `value` if it is a collector on any time base.
fn as_collector(value: &Ident) -> TokenStream {
    quote!(__restart.visit(&mut *#value).on_own_base().on_other_base().choose_base())
}

struct Visitor<'a, 'b> {
    checks: &'a mut Checks<'b>,
    field: &'a Field,
    member: &'a Member,
}

impl Visitor<'_, '_> {
    fn visit(&mut self, shape: &Shape, value: &Ident) -> TokenStream {
        let steps = if shape.parts.is_empty() {
            as_collector(value)
        } else {
            let part = format_ident!("__part");
            let parts = shape.parts.iter().map(|(argument, shape)| {
                let visit = self.visit(shape, &part);
                quote!(.part::<#argument>().visit_each(|#part| { #visit }))
            });
            quote!(__restart.visit(&mut *#value).on_own_base() #(#parts)*)
        };
        let member = match self.member {
            Member::Named(name) => name_of(name),
            Member::Unnamed(index) => index.index.to_string(),
        };
        let Some(Suspicion { constant, warning }) =
            self.checks.suspect(self.field, &member, shape.inspected)
        else {
            return quote!(#steps;);
        };
        // The compiler says nothing of a deprecated item that a derive names by a span of its own.
        let warning = Ident::new(warning, Location::of(shape.inspected).start);
        quote!(#steps.verdict::<#constant>().#warning();)
    }
}
