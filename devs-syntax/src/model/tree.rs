//! An atomic model's struct as it was written.

use syn::{Member, Type};

use super::Permit;
use crate::{Header, Variable, ungroup_type};

pub struct Model {
    pub header: Header,
    pub fields: Vec<Field>,
    pub permits: Vec<Permit>,
}

pub struct Field {
    /// `None` for an enum, which is its own one state variable.
    pub member: Option<Member>,
    pub variable: Variable,
    pub is_parameter: bool,
    pub is_watched: bool,
    pub is_statistic: bool,
}

impl Field {
    pub fn is_constant(&self) -> bool {
        let Type::Path(ty) = ungroup_type(&self.variable.ty) else { return false };
        ty.path.segments.last().is_some_and(|segment| segment.ident == "Constant")
    }

    pub fn is_state(&self) -> bool {
        self.is_watched || !(self.is_parameter || self.is_constant())
    }
}
