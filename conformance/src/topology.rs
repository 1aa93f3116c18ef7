//! The structure of a case, by name as its file gives it. The build script shares this module.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// How simultaneous events are resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formalism {
    /// One at a time, in the order of the select rules.
    Classic,
    /// All together, with bags of input.
    Parallel,
}

/// A top model and the coupled types below it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Topology {
    /// The formalism of every type.
    pub formalism: Formalism,
    /// The name of the type to run.
    pub top: String,
    /// The coupled types.
    pub types: BTreeMap<String, CoupledType>,
}

/// One coupled type.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct CoupledType {
    /// The names of its input ports.
    pub inputs: Vec<String>,
    /// The names of its output ports.
    pub outputs: Vec<String>,
    /// Its components, in declaration order.
    pub components: Vec<Component>,
    /// Lines such as `a.out -> self.o0`.
    pub couplings: Vec<String>,
    /// The select rules, in order.
    #[serde(default)]
    pub select: Vec<Vec<String>>,
}

/// A part of a coupled type.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Component {
    /// Its name in couplings and select rules.
    pub name: String,
    /// What it is.
    #[serde(flatten)]
    pub model: Model,
}

/// What a [`Component`] is.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "a component needs a known `kind`, or a `type`")]
pub enum Model {
    /// An atomic model.
    Atomic {
        /// Its behaviour.
        kind: Kind,
        /// Its parameters.
        #[serde(default)]
        params: BTreeMap<String, u64>,
    },
    /// A coupled model.
    Coupled {
        /// The name of its type.
        r#type: String,
    },
}

/// The behaviours that `cases/README.md` defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// Sends at a fixed period.
    Ticker,
    /// Serves a bounded queue.
    Fifo,
    /// Drops its job for each new one.
    Preempt,
    /// Forwards at once, to each output in turn.
    Switch,
    /// Reports a running result after a delay.
    Accumulator,
    /// Raises an alarm unless it is kicked. It has a confluent transition of its own.
    Watchdog,
    /// Only listens.
    Sink,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 7] = [
        Self::Ticker,
        Self::Fifo,
        Self::Preempt,
        Self::Switch,
        Self::Accumulator,
        Self::Watchdog,
        Self::Sink,
    ];

    fn ports(self, side: Side) -> &'static [&'static str] {
        match (self, side) {
            (Self::Ticker, Side::Input) | (Self::Sink, Side::Output) => &[],
            (Self::Switch, Side::Output) | (Self::Sink, Side::Input) => &["a", "b"],
            (Self::Accumulator, Side::Input) => &["add", "mul"],
            (Self::Watchdog, Side::Input) => &["kick", "cancel"],
            (Self::Watchdog, Side::Output) => &["alarm"],
            (_, Side::Input) => &["in"],
            (_, Side::Output) => &["out"],
        }
    }
}

/// Which of a model's ports are meant.
#[derive(Clone, Copy, Debug)]
pub enum Side {
    /// The inputs.
    Input,
    /// The outputs.
    Output,
}

/// One end of a coupling, by position. Ends are ordered as a message reaches them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    /// A component, and one of its ports.
    Child(usize, usize),
    /// A port of the coupled model itself.
    Own(usize),
}

impl CoupledType {
    /// The position of the component with this name.
    pub fn position(&self, name: &str) -> Result<usize, String> {
        let found = self.components.iter().position(|component| component.name == name);
        found.ok_or_else(|| format!("there is no component `{name}`"))
    }

    /// The names of its own ports.
    #[must_use]
    pub fn ports(&self, side: Side) -> Vec<&str> {
        let names = match side {
            Side::Input => &self.inputs,
            Side::Output => &self.outputs,
        };
        names.iter().map(String::as_str).collect()
    }
}

impl Topology {
    /// The type with this name.
    pub fn coupled(&self, name: &str) -> Result<&CoupledType, String> {
        self.types.get(name).ok_or_else(|| format!("there is no type `{name}`"))
    }

    /// The names of a component's ports.
    pub fn ports(&self, model: &Model, side: Side) -> Result<Vec<&str>, String> {
        Ok(match model {
            Model::Atomic { kind, .. } => kind.ports(side).to_vec(),
            Model::Coupled { r#type } => self.coupled(r#type)?.ports(side),
        })
    }

    /// The sending and the receiving end of a coupling of `within`.
    pub fn ends(&self, within: &CoupledType, coupling: &str) -> Result<(End, End), String> {
        let malformed = || format!("`{coupling}` is not of the form `a.port -> b.port`");
        let end = |text: &str, own_side, child_side| {
            let (component, port) = text.trim().split_once('.').ok_or_else(malformed)?;
            let find = |ports: Vec<&str>| {
                let found = ports.iter().position(|name| *name == port);
                found.ok_or_else(|| format!("`{coupling}`: `{component}` has no port `{port}`"))
            };
            if component == "self" {
                return find(within.ports(own_side)).map(End::Own);
            }
            let child = within.position(component)?;
            let ports = self.ports(&within.components[child].model, child_side)?;
            find(ports).map(|port| End::Child(child, port))
        };
        let (from, to) = coupling.split_once("->").ok_or_else(malformed)?;
        Ok((end(from, Side::Input, Side::Output)?, end(to, Side::Output, Side::Input)?))
    }
}
