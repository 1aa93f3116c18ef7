//! The items that a compile error can name. It prints them by this path, not by `__private`.

pub use crate::machinery::{
    atomic::{Behavior, Delay, Emit, Instant, Interface, Outbox},
    coupled::{AsIndex, ConvertsTo},
    verify::compile::{
        bounds::{HandledAs, PortIndex, SameBase, via},
        parameters::Flag,
    },
};
