//! What is wrong with a model file, and where.

use std::ops::Range;

use devs_files::pivot::Step;
use devs_rules::Finding;

/// Bytes of a model's [`Files`](super::files::Files).
pub type Span = Range<usize>;

/// A mistake at a location `L`: a `Site` in a description, or a [`Span`] of its file.
#[derive(Clone, Debug)]
pub struct Problem<L> {
    pub severity: Severity,
    pub message: String,
    pub hint: Option<String>,
    pub location: L,
    /// The earlier item that this one clashes with.
    pub related: Option<L>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    /// It fails `devs check`, but a conversion can go on: it renames the item, leaves it out, or
    /// makes it fail the run that reaches it.
    Mendable,
    Warning,
}

impl<L> Problem<L> {
    pub(crate) fn new(severity: Severity, location: L, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), hint: None, location, related: None }
    }

    pub(crate) fn error(location: L, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, location, message)
    }

    pub(crate) fn warning(location: L, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, location, message)
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn related(self, location: L) -> Self {
        Self { related: Some(location), ..self }
    }

    pub(crate) fn map<M>(self, mut locate: impl FnMut(L) -> M) -> Problem<M> {
        let Self { severity, message, hint, location, related } = self;
        Problem {
            severity,
            message,
            hint,
            location: locate(location),
            related: related.map(locate),
        }
    }
}

impl<L> From<Finding<L>> for Problem<L> {
    fn from(finding: Finding<L>) -> Self {
        let Finding { severity, message, hint, location, related, .. } = finding;
        let severity = match severity {
            devs_rules::Severity::Error => Severity::Error,
            devs_rules::Severity::Warning => Severity::Warning,
        };
        Self { severity, message, hint, location, related }
    }
}

pub(crate) fn has_errors<L>(problems: &[Problem<L>]) -> bool {
    problems.iter().any(|problem| problem.severity == Severity::Error)
}

/// A place in a description, named by the keys of the pivot format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) model: Option<usize>,
    /// One of the model's lists, and a position in it.
    pub(crate) entry: Option<(&'static str, usize)>,
    /// The keys below that.
    pub(crate) keys: &'static [&'static str],
}

impl Site {
    pub(crate) fn model(number: usize) -> Self {
        Self { model: Some(number), ..Self::default() }
    }

    pub(crate) fn entry(self, list: &'static str, number: usize) -> Self {
        Self { entry: Some((list, number)), ..self }
    }

    pub(crate) fn at(self, keys: &'static [&'static str]) -> Self {
        Self { keys, ..self }
    }

    pub(crate) fn steps(self) -> impl Iterator<Item = Step> {
        let lists = self.model.map(|number| ("models", number)).into_iter().chain(self.entry);
        let lists = lists.flat_map(|(list, number)| [Step::Key(list), Step::Item(number)]);
        lists.chain(self.keys.iter().copied().map(Step::Key))
    }
}
