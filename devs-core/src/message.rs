//! What may cross a port, and how it is written as text.
//!
//! ```
//! use devs_core::Message;
//! use devs_core::message::Shown;
//! use devs_core::time::Duration;
//!
//! #[derive(Message, Clone, Debug, PartialEq)]
//! struct Job {
//!     id: u32,
//!     work: Duration,
//! }
//!
//! let job = Job { id: 7, work: Duration::from_millis(2500) };
//! assert_eq!(Shown(&job).to_string(), "Job { id: 7, work: 2.5s }");
//! assert_eq!(Job::parse("{ id: 7, work: 2500 ms }"), Ok(job));
//! ```

mod containers;
mod datum;
mod decimal;
#[doc(hidden)]
pub mod derive;
mod error;
#[doc(hidden)]
pub mod form;
mod frame;
mod opaque;
mod saving;
mod scalars;
pub(crate) mod syntax;

use alloc::format;
use core::any::type_name;
use core::fmt;

pub use datum::{AnyTime, Datum};
pub(crate) use decimal::Decimal;
pub use error::ParseError;
pub(crate) use error::Quoted;
pub use frame::Frame;
pub use opaque::Opaque;

use crate::save::Saving;

/// A value that may cross a port or be a parameter.
///
/// No message holds shared mutable state, so a receiver can never reach into its sender. Plain
/// values and collections of messages are messages; so are `Rc` and `Arc` of them, which travel
/// without a copy. Use `#[derive(Message, Clone)]` on your own types and [`Opaque`] around others.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be sent as a message",
    label = "not a message",
    note = "a message is a plain value: through a `Mutex`, `RefCell`, `Cell`, atomic or raw pointer, \
            one model could change another's state without an event",
    note = "send the data itself, or share it read-only as `Arc<T>` or `Arc<[T]>`",
    note = "put `#[derive(Message, Clone)]` on a type of your own, and wrap a plain type from \
            another crate in `Opaque`"
)]
pub trait Message: Clone {
    #[doc(hidden)]
    const CODEC: derive::Codec<Self> = derive::Codec {
        show: Self::show,
        parse: Self::parse,
        datum: Self::datum_of,
        form: Self::__form,
    };
    /// An optional integer is often a limit, so it reads `inf` as `None`.
    #[doc(hidden)]
    const IS_INTEGER: bool = false;

    /// How a [saved](crate::save) simulation keeps it. The derive sees to this. In a hand-written
    /// impl, derive [`Save`](crate::save::Save) for the type and give [`Saving::OF_SAVE`]. By default it
    /// cannot be saved.
    const SAVING: Saving<Self> = Saving::refused::<saving::HandWritten>();

    /// Writes the value for traces and output files. By default it is `<opaque>`.
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<opaque>")
    }

    /// Reads what [`show`](Self::show) writes, for input files and parameters.
    ///
    /// # Errors
    /// If the text is no such value. By default no text is.
    fn parse(text: &str) -> Result<Self, ParseError> {
        let name = type_name::<Self>();
        Err(ParseError::new(format!("cannot read {}: `{name}` has no text form", Quoted(text))))
    }

    /// The value's structure, for records and JSON. By default it is the text that `show` writes.
    fn datum_of(value: &Self) -> Datum {
        Datum::text(&Shown(value))
    }

    #[doc(hidden)]
    #[must_use]
    fn __form() -> form::Form {
        form::Form::holding::<Self>(&[])
    }

    /// The picture that this message is, if any, for reports to animate.
    fn as_frame(&self) -> Option<&Frame> {
        None
    }
}

/// Displays a message.
#[derive(Debug)]
pub struct Shown<'a, T>(pub &'a T);

impl<T> Clone for Shown<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Shown<'_, T> {}

impl<T: Message> fmt::Display for Shown<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}
