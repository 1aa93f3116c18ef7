//! An atomic model's impl as it was written.

use syn::{Generics, Ident, ImplItemFn, ItemImpl, Type};

use super::{
    Argument, FlowMarks, Role, Style,
    signature::{parameter_types, returned},
};
use crate::{model::Permit, ungroup_type};

/// An impl with its methods sorted out.
pub struct Behavior {
    /// The impl without our attributes.
    pub item: ItemImpl,
    /// Its type and its generics, in which every lifetime has a name.
    pub model: Type,
    pub generics: Generics,
    /// The name of the model's type.
    pub name: Ident,
    pub style: Style,
    pub says_instantaneous: bool,
    pub permits: Vec<Permit>,
    pub methods: Vec<Method>,
    /// Whether its methods are of two styles, so that no more can be said about what it lacks.
    pub is_mixed: bool,
}

/// A method that the simulator calls.
pub struct Method {
    pub role: Role,
    /// The port of an `#[on]` handler.
    pub port: Option<Ident>,
    pub flow: FlowMarks,
    pub item: ImplItemFn,
    /// What each parameter after `self` is. `None` if the signature was refused.
    pub arguments: Option<Vec<Argument>>,
}

impl Behavior {
    pub fn all(&self, role: Role) -> impl Iterator<Item = &Method> {
        self.methods.iter().filter(move |method| method.role == role)
    }

    pub fn find(&self, role: Role) -> Option<&Method> {
        self.all(role).next()
    }
}

impl Method {
    pub fn takes(&self, argument: Argument) -> bool {
        self.arguments.as_ref().is_some_and(|arguments| arguments.contains(&argument))
    }

    /// A method whose signature was refused may have been meant to take anything.
    pub fn may_take(&self, argument: Argument) -> bool {
        self.arguments.is_none() || self.takes(argument)
    }

    pub fn plans(&self, style: Style) -> bool {
        if self.role.may_plan(style) {
            return returned(&self.item.sig).is_some();
        }
        !matches!(self.role, Role::Statistic | Role::InitialElapsed)
            && !self.role.is_integrated()
            && self.role.result(style).is_some()
    }

    pub fn typed_arguments(&self) -> impl Iterator<Item = (Argument, &Type)> {
        self.arguments.iter().flatten().copied().zip(parameter_types(&self.item.sig))
    }

    /// The type that it gives an argument, if that is one type.
    pub fn type_of(&self, wanted: Argument) -> Option<&Type> {
        let (_, ty) = self.typed_arguments().find(|&(argument, _)| argument == wanted)?;
        let is_generic = matches!(ungroup_type(ty), Type::ImplTrait(_))
            || self.item.sig.generics.type_params().next().is_some();
        (!is_generic).then_some(ty)
    }
}
