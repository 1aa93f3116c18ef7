//! What a check reports.

/// One mistake, or one thing that looks like a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding<L> {
    /// Whether the model is refused.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// What to do about it, in one line.
    pub hint: Option<String>,
    /// Where it is wrong.
    pub location: L,
    /// The earlier item that this one clashes with.
    pub related: Option<L>,
    /// The item at fault, which a caller can drop in order to go on.
    pub item: Item,
}

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The model is refused.
    Error,
    /// The model runs, but probably not as meant.
    Warning,
}

/// A part of a [`Network`](crate::Network), by its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// An input port.
    Input(usize),
    /// An output port.
    Output(usize),
    /// A component.
    Component(usize),
    /// A coupling.
    Coupling(usize),
    /// A select rule.
    Rule(usize),
    /// All the select rules.
    Select,
}

impl<L: Clone> Finding<L> {
    pub(crate) fn error(item: Item, location: &L, message: String) -> Self {
        Self {
            severity: Severity::Error,
            message,
            hint: None,
            location: location.clone(),
            related: None,
            item,
        }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub(crate) fn related(mut self, location: &L) -> Self {
        self.related = Some(location.clone());
        self
    }
}
