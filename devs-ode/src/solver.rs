//! The field that every continuous model has.

use std::fmt;

use devs_core::{
    Message,
    message::ParseError,
    save::{Save, Saving},
};

use crate::{
    flow::Flow,
    settings::{Method, Settings},
};

/// A continuous model's method and tolerances. During a run it also holds the solver's state.
///
/// The model keeps it in a field named `solver`. As a `#[parameter]` it reads text such as
/// `implicit`, `rtol=1e-6` or `explicit(rtol=1e-6, atol=1e-9, max_step=1min)`.
#[derive(Save, Clone)]
pub struct Solver {
    pub(crate) settings: Settings,
    pub(crate) run: Option<Box<Run>>,
}

/// What lasts from one event to the next. Times are in ticks.
#[derive(Save, Clone, Debug)]
pub(crate) struct Run {
    pub flow: Flow,
    /// When `planned` is due.
    pub plan: Option<u128>,
    /// When a handler last ran.
    pub handled: u128,
    /// The time to which the fields have been moved since the last event, and the integrals of the
    /// averages then.
    pub read: Option<(u128, Vec<f64>)>,
    /// The model's time in seconds at which the averages begin, and their integrals then.
    pub baseline: (f64, Vec<f64>),
}

impl Solver {
    const fn of(method: Method) -> Self {
        Self { settings: Settings::of(method), run: None }
    }

    /// The default: explicit, but implicit while that takes far longer steps.
    #[must_use]
    pub const fn automatic() -> Self {
        Self::of(Method::Automatic)
    }

    /// The Dormand-Prince method of order 5.
    #[must_use]
    pub const fn explicit() -> Self {
        Self::of(Method::Explicit)
    }

    /// The Radau IIA method of order 5, for stiff systems.
    #[must_use]
    pub const fn implicit() -> Self {
        Self::of(Method::Implicit)
    }

    /// The error that one step may make, as a share of each variable. It is 1e-9 by default.
    #[must_use]
    pub const fn rtol(mut self, share: f64) -> Self {
        self.settings.rtol = share;
        self
    }

    /// The error that one step may make in a variable near zero. It is 1e-12 by default.
    #[must_use]
    pub const fn atol(mut self, error: f64) -> Self {
        self.settings.atol = error;
        self
    }

    /// The longest step, in seconds, so that none passes over a short pulse.
    #[must_use]
    pub const fn max_step(mut self, seconds: f64) -> Self {
        self.settings.max_step = seconds;
        self
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::automatic()
    }
}

/// Compares the methods and the tolerances.
impl PartialEq for Solver {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(f)
    }
}

impl Message for Solver {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.settings)
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        Ok(Self {
            settings: text.parse().map_err(|error: String| ParseError::new(error))?,
            run: None,
        })
    }
}
