//! Syntax that more than one macro reads.

mod header;
mod list;
mod names;
mod ports;
mod text;
mod tokens;

pub use header::{Header, doc_of, take_attributes};
pub use list::ListOf;
pub use names::{name_of, parse_name};
pub use ports::Port;
pub use text::{source_of, text_of};
pub use tokens::{
    find_mention, find_variable, literal_index, mentions, mentions_generics, self_to_this, ungroup,
    ungroup_type,
};

use syn::{Attribute, Expr, Ident, Type};

/// A parameter, constant, state variable or statistic.
pub struct Variable {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub ty: Type,
    /// Its default, initial value or formula.
    pub value: Option<Expr>,
}
