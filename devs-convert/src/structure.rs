//! What the readers, the checks and the writers all need to know about a description.

pub(crate) mod behaviour;
pub(crate) mod catalog;
pub mod excerpt;
pub(crate) mod fields;
pub(crate) mod files;
pub(crate) mod network;
pub(crate) mod problem;
pub(crate) mod rules;
pub(crate) mod syntax;
pub(crate) mod time_bases;

/// Builds part of a description, whose types allow no struct literal outside their crate.
macro_rules! described {
    ($type:ident { $($field:ident $(: $value:expr)?),* $(,)? }) => {{
        let mut part = $type::default();
        $(part.$field = $crate::structure::described!(@value $field $($value)?);)*
        part
    }};
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
}
pub(crate) use described;
