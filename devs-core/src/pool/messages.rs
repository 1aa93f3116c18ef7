//! What crosses the ports of a pool.

use alloc::{
    format,
    string::{String, ToString},
};
use core::fmt;

use super::Id;
use crate::{
    Message, Parameters,
    message::{ParseError, Shown, syntax},
    save::Saving,
};

/// A request for a member with the parameters `P`: `New<CallParameters>` for a `Pool<Call>`, or
/// `New<()>` if the model has none. On a coupling, the parameters convert to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct New<P>(pub P);

impl<P: Parameters> From<P> for New<P> {
    fn from(parameters: P) -> Self {
        Self(parameters)
    }
}

impl<P: Parameters + Clone> New<P> {
    fn readable_text(&self) -> Result<String, String> {
        let text = Shown(self).to_string();
        let refuse = |error| format!("a member's parameters are saved as text, but {error}");
        Self::parse(&text).map_err(refuse).map(|_| text)
    }
}

/// As in `{ cell: 3, length: 2min }`. A parameter that the text leaves out has its default.
#[diagnostic::do_not_recommend]
impl<P: Parameters + Clone> Message for New<P> {
    // Parameters are no message themselves, and all that they have is their text.
    const SAVING: Saving<Self> = Saving {
        save: |new, to| match new.readable_text() {
            Ok(text) => to.put(&text),
            Err(reason) => to.refuse(&reason),
        },
        load: |from| Self::parse(&from.get::<String>()?).map_err(|_| from.unreadable()),
        layout: |layout| match Self::default().readable_text() {
            Ok(_) => layout.of_parts("New", &[]),
            Err(reason) => layout.refuse(&reason),
        },
    };

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.0.values();
        let brackets = if values.is_empty() { ["{", "}"] } else { ["{ ", " }"] };
        let entries = values.iter().map(|(name, value)| format!("{name}: {}", syntax::Part(value)));
        syntax::write_list(f, brackets, entries)
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        let inside = syntax::inside(text, '{', '}')
            .or_else(|| matches!(text.trim(), "" | "()").then_some(""))
            .ok_or_else(|| ParseError::expected("parameters as `{ name: value, .. }`", text))?;
        let mut parameters = P::default();
        for part in syntax::parts(inside)? {
            let (name, value) = syntax::entry(part)?;
            let name = syntax::unquote(name)?;
            let set = parameters.set(&name, &syntax::unquote(value)?);
            set.map_err(|error| ParseError::new(format!("`{name}`: {error}")))?;
        }
        Ok(Self(parameters))
    }
}

/// A message for members of a pool. On a coupling, `(id, message)` converts to it.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum To<T> {
    /// For this member.
    One(Id, T),
    /// For every member, oldest first.
    All(T),
    /// For every member that this one has a link to, oldest first.
    Linked(Id, T),
}

impl<T> To<T> {
    /// The same address on another message.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> To<U> {
        match self {
            Self::One(id, message) => To::One(id, convert(message)),
            Self::All(message) => To::All(convert(message)),
            Self::Linked(id, message) => To::Linked(id, convert(message)),
        }
    }

    /// The address and the message.
    pub(super) fn open(self) -> (To<()>, T) {
        match self {
            Self::One(id, message) => (To::One(id, ()), message),
            Self::All(message) => (To::All(()), message),
            Self::Linked(id, message) => (To::Linked(id, ()), message),
        }
    }

    pub(super) fn as_ref(&self) -> To<&T> {
        match self {
            Self::One(id, message) => To::One(*id, message),
            Self::All(message) => To::All(message),
            Self::Linked(id, message) => To::Linked(*id, message),
        }
    }
}

impl<T> From<(Id, T)> for To<T> {
    fn from((id, message): (Id, T)) -> Self {
        Self::One(id, message)
    }
}

/// A message from a member of a pool. On a coupling, a `Sent<()>` converts to its sender's [`Id`].
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sent<T> {
    /// The sender.
    pub by: Id,
    /// What it sent.
    pub message: T,
}

impl<T> Sent<T> {
    /// Drops the sender, as in `calls.bill -> till.bill via Sent::message`.
    pub fn message(self) -> T {
        self.message
    }

    /// Addresses the message to those that its sender has links to, as in
    /// `people.cough -> people.exposure via Sent::along_links`.
    pub fn along_links(self) -> To<T> {
        To::Linked(self.by, self.message)
    }
}

impl From<Sent<()>> for Id {
    fn from(sent: Sent<()>) -> Self {
        sent.by
    }
}

/// The links to make or to cut between two members.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// From the first to the second.
    OneWay(Id, Id),
    /// From each to the other.
    TwoWay(Id, Id),
}
