//! What a port may carry.

use super::text::refuse;

/// What the compiler and the macro can tell about the type that a port carries.
#[derive(Clone, Copy)]
pub struct Payload {
    pub is_message: bool,
    pub is_clone: bool,
    /// Whether it is written with a lock, a cell, an atomic or a pointer.
    pub looks_shared: bool,
    /// Whether it is written with a type parameter.
    pub is_generic: bool,
}

/// Checks that the port `port` carries a message. `written` is its type.
#[must_use]
#[track_caller]
#[inline]
pub const fn require_message(payload: Option<Payload>, port: &str, written: &str) -> bool {
    let hint = match payload {
        None | Some(Payload { is_message: true, .. }) => return true,
        Some(Payload { looks_shared: true, .. }) => {
            "through shared mutable state one model could change another without an event: \
             send the data itself, or share it read-only as `Arc<T>` or `Arc<[T]>`"
        }
        Some(Payload { is_generic: true, .. }) => {
            "a type parameter that is sent needs the bound `Message`, as in `T: Message`"
        }
        Some(Payload { is_clone: false, .. }) => {
            "each receiver gets its own copy, so a type of your own needs both derives: \
             `#[derive(Message, Clone)]`"
        }
        Some(_) => {
            "put `#[derive(Message, Clone)]` on a type of your own, and wrap a plain type from \
             another crate in `Opaque`; nothing that holds a lock, a cell, an atomic or a pointer \
             can be sent"
        }
    };
    refuse!(
        "the port `{0}` carries `{1}`, which cannot be sent as a message",
        "{2}",
        port,
        written,
        hint
    )
}
