//! A name with a type and perhaps a value.

use syn::{Attribute, Expr, Ident, Type};

/// A parameter, constant, state variable or statistic.
pub struct Variable {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub ty: Type,
    /// Its default, initial value or formula.
    pub value: Option<Expr>,
}
