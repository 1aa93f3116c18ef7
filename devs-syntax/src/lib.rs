//! The input of the macros of `devs-core`, as trees with spans.
//!
//! A slip is added to [`Errors`] and its item left out, so a half-written model still gives a tree.
//! Outside a macro, each span knows its bytes in the text that was parsed.
//!
//! ```
//! use devs_syntax::{Errors, coupled};
//!
//! let source = "struct Shop { components { door: Door, till: Till } }";
//! let models = coupled::parse(source.parse().unwrap(), &mut Errors::default());
//! assert_eq!(&source[models[0].components[1].name.span().byte_range()], "till");
//! ```
//!
//! This crate serves the macros and the editor of the same version. Its API may change with them.

pub mod atomic;
mod attributes;
pub mod coupled;
mod defaults;
mod errors;
mod fields;
mod header;
mod list;
pub mod model;
mod names;
mod ports;
mod text;
mod tokens;
mod variable;

pub use attributes::{doc_of, is_disabled, take_attributes};
pub use defaults::is_default;
pub use errors::{Error, Errors, Location, hinted};
pub use fields::fields_of;
pub use header::Header;
use list::ListOf;
pub use names::{name_of, parse_name};
pub use ports::Port;
pub use text::{source_of, text_of};
pub use tokens::{
    find_mention, find_variable, format_captures, literal_index, mentions, mentions_generics,
    possible_reads, ungroup, ungroup_type, words,
};
pub use variable::Variable;
