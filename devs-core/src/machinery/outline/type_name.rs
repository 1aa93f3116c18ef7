//! The name of the type of a port or a field.

use alloc::string::String;

use crate::machinery::base::shorten;

/// The type of a port or a variable.
#[derive(Clone, Copy)]
pub enum TypeName {
    /// As it stands in the source.
    Written(&'static str),
    /// From `core::any::type_name`, for a type that has generic parameters.
    Instance(fn() -> &'static str),
}

impl TypeName {
    pub(crate) fn text(self) -> String {
        match self {
            Self::Written(text) => text.into(),
            Self::Instance(name) => shorten(name()),
        }
    }
}
