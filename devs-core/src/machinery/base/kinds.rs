//! The small choices that every layer names.

/// Whether messages enter or leave by a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// They enter.
    Input,
    /// They leave.
    Output,
}

impl Direction {
    pub(crate) const fn opposite(self) -> Self {
        match self {
            Self::Input => Self::Output,
            Self::Output => Self::Input,
        }
    }
}

/// How simultaneous events are treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formalism {
    Classic,
    Parallel,
    SuperDense,
}

/// The moments at which every model is visited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Start,
    /// A snapshot has been restored, and the observer is to hear of it.
    Restored,
    /// The caller gets the model back, so the fields of continuous models move to the present.
    Pause,
    WarmUp,
    Finish,
}

/// Each parameter's name, and whether it has a default.
pub type ParameterNames = &'static [(&'static str, bool)];
