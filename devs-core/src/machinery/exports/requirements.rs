//! What a model must satisfy. A compile error names these by this path, not by `__private`.

pub use crate::machinery::{
    atomic::{Behavior, Emit, Instant, Interface, Outbox, TimeAdvance},
    coupled::{AsIndex, ConvertsTo},
    probe::Warning,
    verify::compile::{
        bounds::{HandledAs, PortIndex, SameBase, via},
        parameters::Flag,
    },
};
