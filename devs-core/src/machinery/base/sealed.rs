//! Keeps a public trait to this crate's own types, so that it can gain items later.

pub trait Sealed {}
