//! Making a model from named parameters.

use alloc::{string::String, vec::Vec};
use core::fmt;

use crate::{machinery::base::ParameterNames, message::ParseError, random::Stream};

/// The seed of a simulation that is given none.
pub const DEFAULT_SEED: u64 = 0;

/// A model that can be made from its parameters, as a command line must make it.
///
/// The macros implement it wherever every field or component has a way to start.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be constructed from parameters",
    note = "an atomic model needs `Default`, or `#[parameter]` and `#[initial(..)]` on its fields",
    note = "in a coupled model, a `Vec` and any other component that cannot be constructed needs `= <expression>`"
)]
pub trait Construct: Sized {
    /// `XParameters` for a model `X` that has parameters, else `()`.
    type Parameters: Parameters;

    /// Makes the model. Take `rng` from [`construction_stream`] to get what a run with that seed
    /// would get. Each model that is made from one stream gets draws of its own.
    fn construct(parameters: Self::Parameters, rng: &mut Stream) -> Self;
}

/// The stream that a top model is constructed with. It is apart from every model's own stream.
#[must_use]
pub fn construction_stream(seed: u64, replication: u64) -> Stream {
    Stream::new(seed, replication).fork("(construction)")
}

/// The parameters of a model, by name and as text.
pub trait Parameters: Default {
    #[doc(hidden)]
    const NAMES: Option<ParameterNames> = None;

    /// Sets one parameter.
    ///
    /// # Errors
    /// If there is none of this name, or `text` is not a value of its type.
    fn set(&mut self, name: &str, text: &str) -> Result<(), ParameterError>;

    /// Each parameter's name and value, in declaration order.
    fn values(&self) -> Vec<(&'static str, String)>;
}

impl Parameters for () {
    const NAMES: Option<ParameterNames> = Some(&[]);

    fn set(&mut self, _: &str, _: &str) -> Result<(), ParameterError> {
        Err(ParameterError::Unknown)
    }

    fn values(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }
}

/// Why a parameter could not be set.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParameterError {
    /// The model has no parameter of this name.
    Unknown,
    /// The text is not a value of the parameter's type.
    Invalid(ParseError),
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => f.write_str("there is no such parameter"),
            Self::Invalid(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for ParameterError {}
