//! DEVS models, checked by the compiler and compiled to a flat simulator.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod constant;
pub mod description;
pub mod message;
pub mod random;
pub mod statistics;
pub mod time;

pub use constant::Constant;
pub use devs_macros::Message;
pub use message::Message;
