//! One coupled model as plain data. `L` is the caller's source location.

use std::fmt;

/// A coupled model, without what lies inside its components.
#[derive(Clone, Debug)]
pub struct Network<L> {
    /// Whether it follows Classic DEVS.
    pub classic: bool,
    /// What is allowed throughout the model.
    pub permits: Permits,
    /// Its own input ports.
    pub inputs: Vec<Port<L>>,
    /// Its own output ports.
    pub outputs: Vec<Port<L>>,
    /// Its components.
    pub components: Vec<Component<L>>,
    /// Its couplings.
    pub couplings: Vec<Coupling<L>>,
    /// Its select rules.
    pub select: Vec<Rule<L>>,
}

/// A name and where it is written.
#[derive(Clone, Debug)]
pub struct Name<L> {
    /// The name, without any `r#`.
    pub text: String,
    /// Where it is written.
    pub location: L,
}

/// The checks that the modeller has lifted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Permits {
    /// A component that no coupling touches.
    pub unconnected: bool,
    /// Under Classic DEVS, one output that reaches one component more than once.
    pub repeated_delivery: bool,
    /// A coupling from a single component to itself, as a pool may have.
    pub feedback: bool,
}

/// Whether messages enter or leave by a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// They enter.
    Input,
    /// They leave.
    Output,
}

/// How many models or ports one name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// Exactly one, which takes no index.
    One,
    /// An array, with its length if that is known.
    Array(Option<usize>),
    /// A `Vec`, sized when the model is built.
    Vec,
}

/// A port or a port array.
#[derive(Clone, Debug)]
pub struct Port<L> {
    /// Its name.
    pub name: Name<L>,
    /// One port or many.
    pub size: Size,
}

/// A part of a coupled model.
#[derive(Clone, Debug)]
pub struct Component<L> {
    /// Its name.
    pub name: Name<L>,
    /// One model or many.
    pub size: Size,
    /// What is allowed for this component.
    pub permits: Permits,
}

/// One line of a `couplings` block.
#[derive(Clone, Debug)]
pub struct Coupling<L> {
    /// The sending end.
    pub from: Endpoint<L>,
    /// The receiving end.
    pub to: Endpoint<L>,
    /// The source text of its `for` and `if` clauses.
    pub clauses: Option<String>,
    /// The source text of its `via` function.
    pub via: Option<String>,
    /// What is allowed for this coupling.
    pub permits: Permits,
    /// Where it is written.
    pub location: L,
}

/// One end of a [`Coupling`].
#[derive(Clone, Debug)]
pub struct Endpoint<L> {
    /// The component, or `None` for `self`.
    pub component: Option<Name<L>>,
    /// The index after the component.
    pub index: Option<Subscript<L>>,
    /// The port.
    pub port: Name<L>,
    /// The index after the port.
    pub lane: Option<Subscript<L>>,
}

/// An index and where it is written.
#[derive(Clone, Debug)]
pub struct Subscript<L> {
    /// The index.
    pub index: Index,
    /// Where it is written.
    pub location: L,
}

/// What stands between brackets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    /// `[*]`.
    All,
    /// `[2]`.
    At(usize),
    /// A variable or an expression, as source text.
    Computed(String),
}

/// A select rule.
#[derive(Clone, Debug)]
pub struct Rule<L> {
    /// Its members, the winner first.
    pub members: Vec<Member<L>>,
    /// Where it is written.
    pub location: L,
}

/// A name in a select rule.
#[derive(Clone, Debug)]
pub struct Member<L> {
    /// The component.
    pub component: Name<L>,
    /// One element of it, or `None` for any.
    pub index: Option<usize>,
}

impl<L> Name<L> {
    /// A name written at `location`.
    pub fn new(text: impl Into<String>, location: L) -> Self {
        let text = text.into();
        Self { text, location }
    }
}

impl Direction {
    /// The other direction.
    #[must_use]
    pub const fn opposite(self) -> Self {
        match self {
            Self::Input => Self::Output,
            Self::Output => Self::Input,
        }
    }
}

impl<L> Endpoint<L> {
    pub(crate) fn component_name(&self) -> Option<&str> {
        self.component.as_ref().map(|name| name.text.as_str())
    }

    pub(crate) fn element(&self) -> Option<&Index> {
        self.index.as_ref().map(|subscript| &subscript.index)
    }

    pub(crate) fn lane(&self) -> Option<&Index> {
        self.lane.as_ref().map(|subscript| &subscript.index)
    }

    /// The part before the dot, as in `xs[2]`.
    pub(crate) fn owner(&self) -> String {
        let name = self.component_name().unwrap_or("self");
        self.element().map_or_else(|| name.to_owned(), |index| format!("{name}{index}"))
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Input => "input",
            Self::Output => "output",
        })
    }
}

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All => f.write_str("[*]"),
            Self::At(index) => write!(f, "[{index}]"),
            Self::Computed(text) => write!(f, "[{text}]"),
        }
    }
}

impl<L> fmt::Display for Endpoint<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.owner(), self.port.text)?;
        self.lane().map_or(Ok(()), |index| write!(f, "{index}"))
    }
}

impl<L> fmt::Display for Coupling<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} -> {}", self.from, self.to)
    }
}

impl<L> fmt::Display for Member<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.component.text)?;
        self.index.map_or(Ok(()), |index| write!(f, "[{index}]"))
    }
}

impl<L> fmt::Display for Rule<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members: Vec<_> = self.members.iter().map(Member::to_string).collect();
        write!(f, "[{}]", members.join(", "))
    }
}
