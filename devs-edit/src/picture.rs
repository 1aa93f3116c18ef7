//! What a project's source says, as plain data.
//!
//! Names are given without `r#`. A model is known by its `id`, which is its path.

mod queries;

use serde::{Deserialize, Serialize};

/// All that could be read of a project.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Picture {
    /// The project's own models.
    pub models: Vec<Model>,
    /// The toolkit's models. With the project's own, they are the palette. They have no source to
    /// edit and no methods, and of their state only the watched variables.
    pub blocks: Vec<Model>,
    pub messages: Vec<Message>,
    /// Those of the project and of the toolkit. Their variants are the choices for a parameter.
    pub enums: Vec<Enum>,
    /// Each place that makes a top model a program, those of `src/main.rs` first.
    pub programs: Vec<Program>,
    /// Mistakes in the syntax.
    pub slips: Vec<Slip>,
    /// What the structural rules refuse in coupled models, such as a coupling written twice.
    pub faults: Vec<Slip>,
}

/// A piece of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Excerpt {
    pub file: String,
    /// In bytes of the file as it is saved, with any byte order mark.
    pub start: usize,
    pub end: usize,
    /// Its first line, from 1.
    pub line: usize,
    /// The bytes of indentation on that line.
    pub indent: usize,
    /// With `\n` for line ends, and later lines less that indentation.
    /// [`Edit::Replace`](crate::Edit::Replace) takes it back in this form.
    pub text: String,
}

/// A mistake that can be seen without the compiler.
#[derive(Clone, Debug, Serialize)]
pub struct Slip {
    pub message: String,
    pub source: Excerpt,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Model {
    /// Such as `crate::model::Shop` or `devs_core::blocks::Source`.
    pub id: String,
    pub name: String,
    pub doc: String,
    pub generics: Vec<Generic>,
    pub time_base: Option<String>,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub parameters: Vec<Variable>,
    pub statistics: Vec<Variable>,
    /// Exactly one of `atomic` and `coupled` is given.
    pub atomic: Option<Atomic>,
    pub coupled: Option<Coupled>,
    /// What stands in it and was not understood.
    pub opaque: Vec<Excerpt>,
    /// The struct, with its attributes.
    pub source: Excerpt,
}

/// A type or const parameter.
#[derive(Clone, Debug, Serialize)]
pub struct Generic {
    pub name: String,
    pub default: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Port {
    pub name: String,
    pub doc: String,
    pub payload: String,
    /// The length of a port array.
    pub lanes: Option<String>,
    pub optional: bool,
    pub source: Excerpt,
}

/// A parameter, constant, state variable or statistic, or a field of a message.
#[derive(Clone, Debug, Serialize)]
pub struct Variable {
    pub name: String,
    pub doc: String,
    #[serde(rename = "type")]
    pub ty: String,
    /// Its default, initial value or formula.
    pub value: Option<String>,
    pub watched: bool,
    /// The entry, field or method.
    pub source: Excerpt,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Atomic {
    pub style: Style,
    pub state: Vec<Variable>,
    /// Every method of the `#[atomic]` impl.
    pub methods: Vec<Method>,
    /// The handlers that [`Edit::AddHandler`](crate::Edit::AddHandler) can still add.
    pub addable: Vec<Handler>,
    /// The `#[atomic]` impl.
    pub behaviour: Option<Excerpt>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Style {
    #[default]
    Textbook,
    Handlers,
    Update,
    /// Its variables flow between events, by the solver of `devs-ode`.
    Continuous,
}

#[derive(Clone, Debug, Serialize)]
pub struct Method {
    pub name: String,
    pub doc: String,
    /// Its mark, such as `on`, `statistic` or `derivative`, or else the name by which the simulator
    /// knows it. A helper has none.
    pub role: Option<String>,
    /// The port of an `#[on]` handler.
    pub port: Option<String>,
    /// The state variables of a `#[derivative]`.
    pub variables: Vec<String>,
    /// With its doc comment and attributes.
    pub source: Excerpt,
}

/// A method that the simulator would call.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Handler {
    pub role: String,
    /// The port of an `on`, or the state variable of a `derivative`.
    pub port: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Coupled {
    pub formalism: Formalism,
    pub constants: Vec<Variable>,
    pub components: Vec<Component>,
    pub couplings: Vec<Coupling>,
    pub select: Vec<Rule>,
    pub finalize: Option<Excerpt>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formalism {
    #[default]
    Classic,
    Parallel,
    SuperDense,
}

#[derive(Clone, Debug, Serialize)]
pub struct Component {
    pub name: String,
    pub doc: String,
    /// As written, such as `[Queue<u64>; 4]`.
    #[serde(rename = "type")]
    pub ty: String,
    /// The id of its model, or of each element's, if that is known.
    pub model: Option<String>,
    /// Of a pool, the id of its members' model. Its own is that of the block `Pool`.
    pub member: Option<String>,
    pub size: Size,
    /// Its model's ports, with the generics filled in. Of an unknown model, those that couplings name.
    pub inputs: Vec<Socket>,
    pub outputs: Vec<Socket>,
    /// The parameters between its braces.
    pub arguments: Vec<Argument>,
    /// What follows `=`, if it is constructed that way.
    pub expression: Option<Excerpt>,
    pub source: Excerpt,
}

/// How many models a component holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", content = "length", rename_all = "snake_case")]
pub enum Size {
    One,
    Array(String),
    Vec,
}

/// A port of a component.
#[derive(Clone, Debug, Serialize)]
pub struct Socket {
    pub name: String,
    pub payload: Option<String>,
    /// The length of a port array: a number where that can be told.
    pub lanes: Option<String>,
    pub optional: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Argument {
    pub name: String,
    pub value: String,
    pub source: Excerpt,
}

#[derive(Clone, Debug, Serialize)]
pub struct Coupling {
    pub from: End,
    pub to: End,
    /// Its `for`, `if` and `via`, as written.
    pub tail: Option<String>,
    /// Without its `;`.
    pub source: Excerpt,
}

/// One end of a coupling: `component[element].port[lane]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct End {
    /// `None` for `self`.
    pub component: Option<String>,
    /// What stands between the brackets: a number, `*` or an expression.
    pub element: Option<String>,
    pub port: String,
    pub lane: Option<String>,
}

/// A select rule.
#[derive(Clone, Debug, Serialize)]
pub struct Rule {
    /// Such as `a` and `xs[2]`, the winner first.
    pub members: Vec<String>,
    pub source: Excerpt,
}

/// A type with `#[derive(Message)]`.
#[derive(Clone, Debug, Serialize)]
pub struct Message {
    pub id: String,
    pub name: String,
    pub doc: String,
    pub source: Excerpt,
}

#[derive(Clone, Debug, Serialize)]
pub struct Enum {
    pub name: String,
    /// Each with the types of its fields, such as `Priority` and `Ranks(Vec<i64>)`.
    pub variants: Vec<String>,
}

/// A call of `Program::new::<X>()` or `devs_run::main::<X>()`.
#[derive(Clone, Debug, Serialize)]
pub struct Program {
    /// The id of `X`, if it is known.
    pub model: Option<String>,
    /// The arguments of `.name`, `.end` and `.warm_up`.
    pub name: Option<String>,
    pub end: Option<String>,
    pub warm_up: Option<String>,
    /// `X` as written.
    pub source: Excerpt,
}

/// A part of a model. As JSON, `{"kind": "component", "key": "till"}`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "key", rename_all = "snake_case")]
pub enum Part {
    Input(String),
    Output(String),
    Parameter(String),
    Constant(String),
    State(String),
    Statistic(String),
    Component(String),
    Method(String),
    /// By its place in the picture's list, from 0.
    Coupling(usize),
    Select(usize),
}

/// What stands at a position in a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Place {
    pub model: String,
    pub part: Option<Part>,
}

/// A port at which a coupling might end.
#[derive(Clone, Debug, Serialize)]
pub struct Target {
    /// An array has `*` for its index here. Any index will do in [`Edit::AddCoupling`](crate::Edit::AddCoupling).
    pub end: End,
    /// Why it cannot, if it cannot.
    pub refusal: Option<String>,
}
