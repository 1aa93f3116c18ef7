//! How generated code names a coupled model's parts.

use devs_rules::Direction;
use devs_syntax::{
    coupled::{Component, Coupling, Endpoint, Size},
    mentions, name_of, ungroup_type,
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Type;

use crate::{
    coupled::analyze::{Analysis, Reading, TypeKind},
    emit::{HeaderCode, ident_at, key_of, unused_generics, where_also},
};

/// The field of the kernel state for a component.
pub fn part(component: usize) -> Ident {
    format_ident!("__part_{component}")
}

pub fn sorter(component: usize) -> Ident {
    format_ident!("__sorter_{component}")
}

pub fn direction(direction: Direction) -> TokenStream {
    match direction {
        Direction::Input => quote!(__devs::Direction::Input),
        Direction::Output => quote!(__devs::Direction::Output),
    }
}

/// The code that stands for a component.
pub trait ComponentCode {
    fn extent(&self) -> TokenStream;

    /// The type of the field, with `model` for its elements.
    fn field_type(&self, model: &TokenStream) -> TokenStream;

    /// The alias of the component's type, which is erroneous if the type does not fit.
    fn alias(&self) -> Ident;
}

impl ComponentCode for Component {
    fn extent(&self) -> TokenStream {
        match &self.size {
            Size::One => quote!(__devs::Extent::One),
            Size::Array(len) => quote!(__devs::Extent::Fixed(#len)),
            Size::Vec => quote!(__devs::Extent::Varying),
        }
    }

    fn field_type(&self, model: &TokenStream) -> TokenStream {
        match &self.size {
            Size::One => model.clone(),
            Size::Array(len) => quote!([#model; #len]),
            Size::Vec => quote!(__devs::Vec<#model>),
        }
    }

    fn alias(&self) -> Ident {
        ident_at(&format!("component_{}", name_of(&self.name)), self.name.span())
    }
}

/// The port at one end of a coupling.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    analysis: &'a Analysis<'a>,
    coupling: usize,
    pub end: &'a Endpoint,
    pub owner: Option<usize>,
    pub direction: Direction,
}

impl Named<'_> {
    pub fn type_kind(self) -> Option<TypeKind> {
        self.owner.map(|number| self.analysis.type_kinds[number])
    }

    /// The enum that has the port.
    pub fn ports(self) -> TokenStream {
        let suffix = if self.direction == Direction::Input { "Input" } else { "Output" };
        let Some(number) = self.owner else {
            return self.analysis.model.header.companion_type(suffix);
        };
        let (ty, suffix) = (self.analysis.type_of(number), format_ident!("{suffix}"));
        quote!(<#ty as __devs::Model>::#suffix)
    }

    /// The alias of a component's port, which is erroneous if there is no such port.
    pub fn alias(self) -> Option<Ident> {
        let side = if self.direction == Direction::Output { "source" } else { "target" };
        matches!(self.type_kind()?, TypeKind::Concrete | TypeKind::Generic)
            .then(|| ident_at(&format!("{side}_{}", self.coupling + 1), self.end.port.span()))
    }

    pub fn key(self) -> TokenStream {
        self.alias().map_or_else(|| self.unchecked_key(), ToTokens::into_token_stream)
    }

    fn unchecked_key(self) -> TokenStream {
        let hash = key_of(&self.end.port);
        let is_pool = self.owner.is_some_and(|at| self.analysis.model.components[at].is_pool());
        let of_pool = (is_pool && self.has_name_of_pool_port()).then(|| quote!(, true));
        quote!(__devs::Key<#hash #of_pool>)
    }

    /// Whether a pool has a port of its own with this name and direction.
    pub fn has_name_of_pool_port(self) -> bool {
        let names: &[_] = match self.direction {
            Direction::Input => &["create", "remove", "link", "unlink"],
            Direction::Output => &["created", "removed"],
        };
        names.iter().any(|name| self.end.port == name)
    }

    pub fn payload(self) -> TokenStream {
        let (ports, key) = (self.ports(), self.key());
        quote!(__devs::PayloadOf<#ports, #key>)
    }

    /// The port as a type for a `where` clause, written without any alias or associated type.
    pub fn marker(self) -> TokenStream {
        let (end, owner) = match self
            .owner
            .map(|number| &self.analysis.model.components[number].model)
        {
            None => (quote!(OwnEnd), self.ports()),
            Some(model) if self.direction == Direction::Input => (quote!(InputEnd), quote!(#model)),
            Some(model) => (quote!(OutputEnd), quote!(#model)),
        };
        let key = self.unchecked_key();
        quote!(__devs::#end<#owner, #key>)
    }

    pub fn number(self) -> TokenStream {
        let (ports, key) = (self.ports(), self.key());
        quote!(<#ports as __devs::Port<#key>>::NUMBER)
    }
}

impl Analysis<'_> {
    pub(super) fn type_of(&self, number: usize) -> TokenStream {
        let component = &self.model.components[number];
        let (alias, model) = (component.alias(), &component.model);
        match self.type_kinds[number] {
            TypeKind::Concrete => quote!(#alias),
            TypeKind::Generic => quote!(#alias<#model>),
            TypeKind::Opaque => quote!(#model),
        }
    }

    /// Each component with its number and the type of its models.
    pub(super) fn components(&self) -> impl Iterator<Item = (usize, &Component, TokenStream)> {
        (self.model.components.iter().enumerate())
            .map(|(number, part)| (number, part, self.type_of(number)))
    }

    /// The source and the target of a coupling.
    pub(super) fn ends<'a>(&'a self, coupling: &'a Coupling) -> [Named<'a>; 2] {
        [(&coupling.from, Direction::Output), (&coupling.to, Direction::Input)].map(
            |(end, direction)| {
                let owner = self.owner(end);
                let direction = if owner.is_some() { direction } else { direction.opposite() };
                Named { analysis: self, coupling: coupling.number, end, owner, direction }
            },
        )
    }

    /// A component borrowed from `__model` and `__state`.
    pub(super) fn view(&self, number: usize) -> TokenStream {
        let (component, ty, part) =
            (&self.model.components[number], self.type_of(number), part(number));
        let (name, view) =
            (&component.name, if component.is_row() { quote!(Row) } else { quote!(View) });
        quote!(__devs::#view::<#ty>::new(&mut __model.#name, &mut __state.#part, __bounds.start(#number)))
    }

    /// A type that uses every generic parameter and holds nothing.
    pub(super) fn generics_marker(&self) -> TokenStream {
        unused_generics(&self.model.header.generics, quote!())
            .unwrap_or_else(|| quote!(__devs::PhantomData<()>))
    }

    /// The model's own clause, and all that its couplings ask of components that are parameters.
    pub(super) fn where_clause(&self) -> TokenStream {
        let (header, mut predicates) = (&self.model.header, Vec::new());
        let base = header.base();
        for (_, component, ty) in
            self.components().filter(|(number, ..)| self.type_kinds[*number] == TypeKind::Opaque)
        {
            let gives_base = mentions(&component.model).len() == 1
                && mentions(&component.model).iter().all(|name| mentions(&base).contains(name));
            predicates.push(if gives_base {
                quote!(#ty: __devs::Model)
            } else {
                quote!(#ty: __devs::Model<Base = #base>)
            });
        }
        if !predicates.is_empty() {
            predicates.extend(
                self.model.couplings.iter().flat_map(|coupling| self.opaque_bounds(coupling)),
            );
        }
        where_also(&header.generics, predicates)
    }

    fn opaque_bounds(&self, coupling: &Coupling) -> Vec<TokenStream> {
        let ends = self.ends(coupling);
        let mut bounds: Vec<_> =
            (ends.iter().filter(|end| end.type_kind() == Some(TypeKind::Opaque)))
                .filter_map(|end| {
                    let (ty, key) = (self.type_of(end.owner?), end.key());
                    Some(match end.direction {
                        Direction::Input => quote!(#ty: __devs::HasInput<#key>),
                        Direction::Output => quote!(#ty: __devs::HasOutput<#key>),
                    })
                })
                .collect();
        if !bounds.is_empty() && coupling.via.is_none() {
            let [source, target] = ends.map(Named::marker);
            bounds.push(quote!(#source: __devs::Feeds<#target>));
        }
        bounds
    }

    /// Binds a parameter by value if it is `Copy` and no array, and else by reference.
    pub(super) fn bind_value(
        &self,
        name: &Ident,
        value: usize,
        reference: &TokenStream,
    ) -> TokenStream {
        let is_array =
            matches!(ungroup_type(&self.model.values[value].variable.ty), Type::Array(_));
        let seen = if is_array { reference.clone() } else { peek(reference) };
        quote!(#[allow(unused_variables)] let #name = #seen;)
    }

    pub(super) fn length_in(&self, model: &TokenStream, number: usize) -> TokenStream {
        let Component { name, size, .. } = &self.model.components[number];
        if matches!(size, Size::One) {
            quote!(__devs::Length(1))
        } else {
            quote!(__devs::Length(#model.#name.len()))
        }
    }

    /// Binds the parameters, constants and lengths that `code` reads, from `__this`.
    pub(super) fn bind_fields(&self, code: impl ToTokens) -> TokenStream {
        let bind = |(name, reading)| match reading {
            Reading::Value(value) => {
                let field = &self.model.values[value].variable.name;
                self.bind_value(&name, value, &quote!(&__this.#field))
            }
            Reading::Component(component) => {
                let length = self.length_in(&quote!(__this), component);
                quote!(#[allow(unused_variables)] let #name = #length;)
            }
        };
        self.readings(code).into_iter().map(bind).collect()
    }
}

/// The value behind `reference` if it is `Copy`, and else the reference.
pub fn peek(reference: &TokenStream) -> TokenStream {
    quote!((&&__devs::Probe::of(#reference)).peek(#reference))
}
