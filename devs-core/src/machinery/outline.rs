//! What the macros record about a model type, as constants beside the fast path.
//!
//! An outline together with an instance gives the [description](crate::description), the checks
//! of `build()`, and the paths in errors.

mod border;
mod instance;
mod mismatch;
pub mod port;
mod shape;
mod type_name;
pub mod wiring;

pub(crate) use self::mismatch::{Cause, Mismatch};
pub use self::{
    border::{Address, Border, Crossing},
    instance::{AnyPool, Members, Reflect, Resident},
    shape::{Assembly, Declaration, Shape},
    type_name::TypeName,
    wiring::Wiring,
};
pub(crate) use crate::machinery::base::shorten;
use crate::{
    description::{Kind, Permit, Role},
    machinery::base::{BehaviorFlags, Shortcut, Style},
    time::Resolution,
};

pub struct Outline {
    /// The full name of the type.
    pub name: fn() -> &'static str,
    pub doc: &'static str,
    pub kind: Kind,
    /// Whether `shortcuts` join every input to every output.
    pub instantaneous: bool,
    pub shortcuts: &'static [Shortcut],
    pub has_cells: bool,
    /// For a pool, the outline of its members.
    pub member: Option<fn() -> &'static Outline>,
    pub resolution: Option<Resolution>,
    pub inputs: &'static [PortOutline],
    pub outputs: &'static [PortOutline],
    pub parameters: &'static [VariableOutline],
    pub constants: &'static [VariableOutline],
    pub state: &'static [VariableOutline],
    /// The fields marked `#[statistic]`, which are reported before `statistics`.
    pub field_statistics: &'static [VariableOutline],
    pub statistics: &'static [VariableOutline],
    pub handlers: &'static [HandlerOutline],
    pub components: &'static [ComponentOutline],
    pub couplings: &'static [CouplingOutline],
    /// Each member is a component's number, and perhaps one element of it.
    pub select: &'static [&'static [(usize, Option<usize>)]],
    pub permits: &'static [Permit],
}

impl Outline {
    pub const EMPTY: Self = Self {
        name: || "",
        doc: "",
        kind: Kind::Textbook,
        instantaneous: false,
        shortcuts: &[],
        has_cells: false,
        member: None,
        resolution: None,
        inputs: &[],
        outputs: &[],
        parameters: &[],
        constants: &[],
        state: &[],
        field_statistics: &[],
        statistics: &[],
        handlers: &[],
        components: &[],
        couplings: &[],
        select: &[],
        permits: &[],
    };

    pub(crate) const fn with_behavior(
        self,
        flags: BehaviorFlags,
        handlers: &'static [HandlerOutline],
        statistics: &'static [VariableOutline],
    ) -> Self {
        let kind = match flags.style {
            Style::Textbook => Kind::Textbook,
            Style::Handlers => Kind::Handlers,
            Style::Update => Kind::Update,
        };
        let (shortcuts, instantaneous) = (flags.shortcuts, self.is_joined_by(flags.shortcuts));
        Self { kind, instantaneous, shortcuts, handlers, statistics, ..self }
    }

    const fn is_joined_by(&self, shortcuts: &[Shortcut]) -> bool {
        let (inputs, outputs, mut pair) = (self.inputs, self.outputs, 0);
        while pair < inputs.len() * outputs.len() && !Shortcut::is_universal(shortcuts) {
            let (input, output) = (&inputs[pair / outputs.len()], &outputs[pair % outputs.len()]);
            if !Shortcut::joins(shortcuts, input.key, output.key) {
                return false;
            }
            pair += 1;
        }
        !shortcuts.is_empty()
    }
}

#[derive(Clone, Copy)]
pub struct PortOutline {
    pub name: &'static str,
    /// The hash of the name.
    pub key: u64,
    pub doc: &'static str,
    pub payload: TypeName,
    /// Gives the form of its messages, from the port's own number.
    pub form: fn(usize) -> crate::message::form::Form,
    pub size: Extent,
}

impl PortOutline {
    pub(crate) const fn is_array(&self) -> bool {
        !matches!(self.size, Extent::One)
    }
}

/// How many ports or models one name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    One,
    Fixed(usize),
    /// Known only from an instance.
    Varying,
}

impl Extent {
    /// The count in a type that has no instance.
    pub(crate) const fn least(self) -> usize {
        match self {
            Self::One => 1,
            Self::Fixed(len) => len,
            Self::Varying => 0,
        }
    }
}

pub struct VariableOutline {
    pub name: &'static str,
    pub doc: &'static str,
    pub type_name: TypeName,
    pub value: Option<&'static str>,
    pub reads: &'static [&'static str],
    pub watched: bool,
}

impl VariableOutline {
    /// One with no formula and no mark, for a model that the macros did not write.
    pub(crate) const fn plain(name: &'static str, of: &'static str, doc: &'static str) -> Self {
        let type_name = TypeName::Written(of);
        Self { name, doc, type_name, value: None, reads: &[], watched: false }
    }
}

pub struct HandlerOutline {
    pub name: &'static str,
    pub role: Role,
    pub port: Option<&'static str>,
    pub doc: &'static str,
    pub source: &'static str,
}

pub struct ComponentOutline {
    pub name: &'static str,
    pub doc: &'static str,
    pub outline: fn() -> &'static Outline,
    pub size: Extent,
    pub value: Option<&'static str>,
    pub reads: &'static [&'static str],
    pub permits: &'static [Permit],
}

pub struct CouplingOutline {
    /// As written, without its clauses.
    pub text: &'static str,
    pub from: EndOutline,
    pub to: EndOutline,
    pub clauses: Option<&'static str>,
    /// Whether one of the clauses is a `for`.
    pub has_loop: bool,
    pub via: Option<&'static str>,
    pub permits: &'static [Permit],
}

impl CouplingOutline {
    /// Whether only the model's code can say what it joins.
    pub(crate) fn is_computed(&self) -> bool {
        let indices = [self.from.element, self.from.lane, self.to.element, self.to.lane];
        self.clauses.is_some() || indices.iter().any(|index| index.is_computed())
    }
}

pub struct EndOutline {
    /// `None` for the model's own port.
    pub component: Option<usize>,
    pub element: Subscript,
    pub port: usize,
    pub lane: Subscript,
}

/// What stands between brackets in a coupling.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subscript {
    Absent,
    All,
    At(usize),
    /// A variable that takes each index of the source.
    Bound(&'static str),
    Expression(&'static str),
}

impl Subscript {
    fn is_computed(self) -> bool {
        matches!(self, Self::Bound(_) | Self::Expression(_))
    }

    /// The index that it stands for in a [`Spot`], as far as that is known without running code.
    pub(crate) fn index(self) -> usize {
        match self {
            Self::At(index) => index,
            Self::All => ALL,
            _ => 0,
        }
    }
}

/// In a [`Spot`]: every element, or every lane.
pub const ALL: usize = usize::MAX;

/// The indices at one end of a link. An absent index is 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub element: usize,
    pub lane: usize,
}

/// One thing that a coupling joins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub from: Spot,
    pub to: Spot,
}
