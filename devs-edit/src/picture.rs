//! What a project's source says, as plain data.
//!
//! Names are given without `r#`. A model is known by its `id`, which is its path.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// All that could be read of a project.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Picture {
    /// The project's own models.
    pub models: Vec<Model>,
    /// The toolkit's models. With the project's own, they are the palette. They have no source to
    /// edit, and their state and methods are left out.
    pub blocks: Vec<Model>,
    pub messages: Vec<Message>,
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

impl Picture {
    /// A model of the project or a block.
    pub fn model(&self, id: &str) -> Option<&Model> {
        self.models.iter().chain(&self.blocks).find(|model| model.id == id)
    }

    /// The model and its part at a byte of a file.
    pub fn place(&self, file: &str, offset: usize) -> Option<Place> {
        // An error about an entry may point at the separator after it.
        let holds = |it: &Excerpt| it.file == file && (it.start..=it.end).contains(&offset);
        self.models.iter().find_map(|model| {
            let part = model.parts().into_iter().find(|(_, source)| holds(source));
            let is_inside = holds(&model.source) || model.behaviour().is_some_and(holds);
            is_inside.then(|| Place { model: model.id.clone(), part: part.map(|(part, _)| part) })
        })
    }
}

impl Model {
    /// Every part, with its source.
    pub fn parts(&self) -> Vec<(Part, &Excerpt)> {
        let mut parts = Vec::new();
        macro_rules! named {
            ($kind:ident, $list:expr) => {
                parts.extend($list.iter().map(|it| (Part::$kind(it.name.clone()), &it.source)))
            };
        }
        named!(Input, self.inputs);
        named!(Output, self.outputs);
        named!(Parameter, self.parameters);
        if let Some(atomic) = &self.atomic {
            named!(State, atomic.state);
            named!(Method, atomic.methods);
        }
        if let Some(coupled) = &self.coupled {
            named!(Constant, coupled.constants);
            named!(Component, coupled.components);
            let couplings = coupled.couplings.iter().enumerate();
            parts.extend(couplings.map(|(number, it)| (Part::Coupling(number), &it.source)));
            let rules = coupled.select.iter().enumerate();
            parts.extend(rules.map(|(number, it)| (Part::Select(number), &it.source)));
        }
        named!(Statistic, self.statistics);
        parts
    }

    /// The method that runs at an event. Its `kind` is `output`, `internal`, `external` or
    /// `confluent`, or else a role. An input has a `port`.
    pub fn handler(&self, kind: &str, port: Option<&str>) -> Option<&Method> {
        let roles: &[&str] = match kind {
            "output" => &["output", "planned", "update", "when", "on", "unplanned"],
            "internal" => &["internal", "planned", "update", "when", "on", "unplanned"],
            "external" | "input" => &["on", "external", "unplanned", "update"],
            "confluent" => &["confluent", "update", "internal", "planned"],
            _ => &[kind],
        };
        let is_input = matches!(kind, "external" | "input" | "on");
        let fits = |method: &Method, role: &str| {
            method.role.as_deref() == Some(role)
                && (role != "on" || !is_input || port.is_none() || method.port.as_deref() == port)
        };
        roles.iter().find_map(|role| self.methods().iter().find(|method| fits(method, role)))
    }

    pub fn components(&self) -> &[Component] {
        self.coupled.as_ref().map_or(&[], |coupled| &coupled.components)
    }

    pub fn component(&self, name: &str) -> Option<&Component> {
        self.components().iter().find(|component| component.name == name)
    }

    pub fn couplings(&self) -> &[Coupling] {
        self.coupled.as_ref().map_or(&[], |coupled| &coupled.couplings)
    }

    pub fn methods(&self) -> &[Method] {
        self.atomic.as_ref().map_or(&[], |atomic| &atomic.methods)
    }

    pub(crate) fn behaviour(&self) -> Option<&Excerpt> {
        self.atomic.as_ref()?.behaviour.as_ref()
    }
}

impl Method {
    /// Whether it is a handler that takes the outbox.
    pub(crate) fn sends(&self) -> bool {
        self.role.is_some() && self.source.text.contains("Outbox")
    }
}

impl Component {
    /// The id of the model whose ports it has.
    pub(crate) fn held(&self) -> Option<&String> {
        self.member.as_ref().or(self.model.as_ref())
    }
}

impl Excerpt {
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl std::fmt::Display for End {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let index =
            |it: &Option<String>| it.as_ref().map(|it| format!("[{it}]")).unwrap_or_default();
        let owner = self.component.as_deref().unwrap_or("self");
        write!(f, "{owner}{}.{}{}", index(&self.element), self.port, index(&self.lane))
    }
}
