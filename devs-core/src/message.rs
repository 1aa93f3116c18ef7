//! What may cross a port.

mod error;

pub use error::ParseError;
pub(crate) use error::Quoted;
