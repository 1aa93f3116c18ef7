//! The reference that generated simulators are judged against.
//!
//! This library reads the conformance [cases](case) and runs them on a textbook [`interpreter`]
//! that shares no code with the kernel. The build script turns the same cases into `coupled!`
//! models, and `tests/generated` compares the two.

pub mod case;
pub mod interpreter;
pub mod machine;
pub mod network;
pub mod topology;
