//! DEVS models, checked by the compiler and compiled to a flat simulator.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Generated code names this crate, here too.
extern crate self as devs_core;

mod constant;
mod construct;
mod context;
pub mod description;
mod error;
mod guard;
pub mod message;
mod model;
pub mod observe;
pub mod prelude;
pub mod random;
mod simulation;
pub mod statistics;
pub mod time;

// The machinery. Generated code reaches it through `__private`, and nothing else may.
#[expect(missing_docs)]
mod atomic;
#[expect(missing_docs)]
mod coupled;
#[expect(missing_docs)]
mod kernel;
#[expect(missing_docs)]
mod outline;
#[expect(missing_docs)]
mod port;
#[expect(missing_docs)]
mod probe;
#[expect(missing_docs)]
mod verify;
#[expect(missing_docs)]
mod view;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use constant::Constant;
pub use construct::{Construct, DEFAULT_SEED, ParameterError, Parameters, construction_stream};
pub use context::Context;
pub use devs_macros::{Message, Model, atomic, coupled};
pub use error::{Error, ErrorKind};
pub use message::Message;
pub use model::Model;
pub use port::PortValue;
pub use simulation::{Builder, Simulation, Stop};
