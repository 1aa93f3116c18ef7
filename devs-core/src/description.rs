//! What a model is made of, as plain data that a file could also give.
//!
//! Paths in errors, traces, diagrams and exports all come from here. A run never reads it.

mod paths;

use alloc::{string::String, vec::Vec};

pub use paths::{Located, Paths};

pub use crate::machinery::base::Place;

/// Declares data that starts from `Default`, so that fields can be added later.
macro_rules! plain_data {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(rename_all = "snake_case", deny_unknown_fields))]
        #[non_exhaustive]
        $item
    )*};
}

plain_data! {
    /// A top model and every model below it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Description {
        /// The name of the top model.
        pub top: String,
        /// The length of a tick, as in `1ns`.
        pub tick: String,
        /// Each model once, under a unique name.
        pub models: Vec<ModelDescription>,
        /// The types with `#[derive(Message)]` that its ports carry, also as parts of others.
        pub messages: Vec<MessageType>,
    }

    /// A struct or an enum that crosses a port.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct MessageType {
        /// The type's name, as in `Packet<u8>`. Types from different modules may share one.
        pub name: String,
        /// The fields of a struct.
        pub fields: Vec<Field>,
        /// The variants of an enum.
        pub variants: Vec<Variant>,
    }

    /// One variant of a [`MessageType`].
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Variant {
        /// The name, without any `r#`.
        pub name: String,
        /// Its fields, in order.
        pub fields: Vec<Field>,
    }

    /// One field of a [`MessageType`] or a [`Variant`].
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Field {
        /// The name, without any `r#`. Empty in a tuple struct or variant.
        pub name: String,
        /// The Rust type.
        pub type_name: String,
    }

    /// One atomic or coupled model.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct ModelDescription {
        /// The type's name, as in `Switch<u32>`. Where uses of one type differ in their sizes or
        /// computed links, the later ones are `Row#2`, `Row#3` and so on.
        pub name: String,
        /// The doc comment.
        pub doc: String,
        /// Atomic or coupled, and of which sort.
        pub kind: Kind,
        /// Whether this atomic model answers its inputs without delay.
        pub instantaneous: bool,
        /// The coarsest tick that the model tolerates, as in `1ms`.
        pub resolution: Option<String>,
        /// The input ports, in order.
        pub inputs: Vec<Port>,
        /// The output ports, in order.
        pub outputs: Vec<Port>,
        /// For a pool, the name of its members' model. To its parent a pool is one atomic model.
        #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
        pub member: Option<String>,
        /// The values that it is constructed from.
        pub parameters: Vec<Variable>,
        /// The values that are fixed once it is initialised.
        pub constants: Vec<Variable>,
        /// The state variables of an atomic model.
        pub state: Vec<Variable>,
        /// The results that it computes.
        pub statistics: Vec<Variable>,
        /// The methods that give an atomic model its behaviour.
        pub handlers: Vec<Handler>,
        /// The components of a coupled model, in declaration order.
        pub components: Vec<Component>,
        /// The couplings of a coupled model.
        pub couplings: Vec<Coupling>,
        /// The select rules, in order.
        pub select: Vec<Vec<Member>>,
        /// What a `#[permit(..)]` on the model allows.
        pub permits: Vec<Permit>,
    }

    /// The style of an atomic model, or the formalism of a coupled one.
    #[derive(Copy)]
    pub enum Kind {
        /// Atomic, with a time advance, an output function and transitions.
        #[default]
        Textbook,
        /// Atomic, with handlers that return the planned duration.
        Handlers,
        /// Atomic, with `initialize` and `update`.
        Update,
        /// Coupled, under Classic DEVS.
        Classic,
        /// Coupled, under Parallel DEVS.
        Parallel,
        /// Coupled, under Parallel DEVS on super-dense time.
        SuperDense,
    }

    /// An input or output port.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Port {
        /// The name, without any `r#`.
        pub name: String,
        /// The doc comment.
        pub doc: String,
        /// The Rust type of its messages.
        pub type_name: String,
        /// The length of a port array.
        pub len: Option<usize>,
    }

    /// A parameter, constant, state variable or statistic.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Variable {
        /// The name, without any `r#`.
        pub name: String,
        /// The doc comment.
        pub doc: String,
        /// The Rust type.
        pub type_name: String,
        /// The source text of its default, initial value or formula.
        pub value: Option<String>,
        /// The parameters, constants and components that `value` reads.
        pub reads: Vec<String>,
        /// Whether this state variable is marked `#[watch]`.
        pub watched: bool,
    }

    /// A method that the simulator calls.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Handler {
        /// The method's name.
        pub name: String,
        /// When it is called.
        pub role: Role,
        /// The input port of an `#[on]` handler.
        pub port: Option<String>,
        /// The doc comment.
        pub doc: String,
        /// The source text.
        pub source: String,
    }

    /// When a [`Handler`] is called.
    #[derive(Copy)]
    pub enum Role {
        /// At the start: `init`, `initial_elapsed` or `initialize`.
        #[default]
        Initialization,
        /// After each transition: `time_advance`.
        TimeAdvance,
        /// Before a planned event: `output`.
        Output,
        /// At a planned event: `internal` or `planned`.
        Planned,
        /// On input: an `#[on]` handler or `external`.
        Unplanned,
        /// On input at the time of a planned event: `confluent`.
        Confluent,
        /// At any event: `update`.
        Update,
        /// When the warm-up ends: `warm_up`.
        WarmUp,
        /// At the end: `finalize`.
        Finalization,
    }

    /// A part of a coupled model.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Component {
        /// The name, without any `r#`.
        pub name: String,
        /// The doc comment.
        pub doc: String,
        /// The name of its model, or of its first element's.
        pub model: String,
        /// One model or many.
        pub size: Size,
        /// The models of all elements in order, where they differ. Otherwise empty.
        pub stretches: Vec<Stretch>,
        /// The source text of the expression that constructs it.
        pub value: Option<String>,
        /// The parameters and constants that `value` reads.
        pub reads: Vec<String>,
        /// What a `#[permit(..)]` on the component allows.
        pub permits: Vec<Permit>,
    }

    /// How many models a [`Component`] holds.
    #[derive(Copy)]
    pub enum Size {
        /// `M`.
        #[default]
        One,
        /// `[M; N]`.
        Array(usize),
        /// `Vec<M>`, with its length in the described model.
        Vec(usize),
    }

    /// Neighbouring elements of a [`Component`] that have the same model.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Stretch {
        /// The name of the model.
        pub model: String,
        /// The number of elements.
        pub len: usize,
    }

    /// One line of a `couplings` block.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Coupling {
        /// The sending end.
        pub from: Endpoint,
        /// The receiving end.
        pub to: Endpoint,
        /// The source text of its `for` and `if` clauses.
        pub clauses: Option<String>,
        /// The source text of its `via` function.
        pub via: Option<String>,
        /// What a computed coupling joins in the described model, as pairs of endpoints with
        /// constant indices. `None` if it is not computed, or has more than
        /// [`Coupling::MAX_LINKS`] links.
        pub links: Option<Vec<(Endpoint, Endpoint)>>,
        /// What a `#[permit(..)]` on the coupling allows.
        pub permits: Vec<Permit>,
    }

    /// One end of a [`Coupling`].
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Endpoint {
        /// The component, or `None` for `self`.
        pub component: Option<String>,
        /// The index after the component.
        pub index: Option<Index>,
        /// The port.
        pub port: String,
        /// The index after the port, which picks lanes of a port array.
        pub lane: Option<Index>,
    }

    /// What stands between brackets in an [`Endpoint`].
    pub enum Index {
        /// `[*]`.
        #[default]
        All,
        /// `[2]`.
        At(usize),
        /// A variable or an expression, as source text.
        Computed(String),
    }

    /// A name in a select rule.
    #[cfg_attr(feature = "serde", serde(default))]
    pub struct Member {
        /// The component.
        pub component: String,
        /// One element of it, or `None` for any.
        pub index: Option<usize>,
    }

    /// A check that the modeller has lifted.
    #[derive(Copy)]
    pub enum Permit {
        /// A component that no coupling touches.
        #[default]
        Unconnected,
        /// A cycle of instantaneous models.
        ZeroDelayLoop,
        /// Under Classic DEVS, one output that reaches one component more than once.
        RepeatedDelivery,
    }
}

impl Description {
    /// The model with this name.
    #[must_use]
    pub fn model(&self, name: &str) -> Option<&ModelDescription> {
        self.models.iter().find(|model| model.name == name)
    }
}

impl Kind {
    /// Whether a model of this kind has components.
    #[must_use]
    pub const fn is_coupled(self) -> bool {
        matches!(self, Self::Classic | Self::Parallel | Self::SuperDense)
    }
}

impl Size {
    /// The number of models.
    #[must_use]
    pub const fn count(self) -> usize {
        match self {
            Self::One => 1,
            Self::Array(len) | Self::Vec(len) => len,
        }
    }
}

impl Coupling {
    /// The most links that are listed for one computed coupling.
    pub const MAX_LINKS: usize = 10_000;
}
