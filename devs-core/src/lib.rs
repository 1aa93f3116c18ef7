//! DEVS models, checked by the compiler and compiled to a flat simulator.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod description;
pub mod message;
pub mod time;
