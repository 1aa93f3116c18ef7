//! What a user can ask for.

use serde::{Deserialize, Serialize};

use crate::picture::{End, Formalism, Part, Style};

/// One step of a user's work. As JSON, `{"edit": "add_input", "model": "crate::Shop", ..}`.
///
/// `model`, `of` and `beside` are ids. Types and values are Rust, as typed; an empty optional one
/// counts as absent. Every edit adds the `use` lines that its text needs.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "edit", rename_all = "snake_case")]
pub enum Edit {
    /// Writes an empty coupled model before the model `beside`, by default the top one.
    NewCoupled {
        name: String,
        doc: Option<String>,
        beside: Option<String>,
    },
    /// Writes a passive atomic model, with the main handlers of its style.
    NewAtomic {
        name: String,
        style: Style,
        doc: Option<String>,
        beside: Option<String>,
    },
    /// Writes a struct that ports can carry.
    NewMessage {
        name: String,
        fields: Vec<Field>,
        doc: Option<String>,
        beside: Option<String>,
    },
    RenameModel {
        model: String,
        to: String,
    },
    /// Deletes a model that no other holds, with its impls and imports.
    DeleteModel {
        model: String,
    },
    /// Makes a model the top one of a program, by default the first.
    SetTop {
        model: String,
        program: Option<usize>,
    },
    SetFormalism {
        model: String,
        formalism: Formalism,
    },
    /// Sets the doc comment of a model or of a part.
    SetDoc {
        model: String,
        part: Option<Part>,
        doc: String,
    },

    /// Adds a component, at the end or `before` another. `generics` is what stands between `<` and
    /// `>`, and a `count` makes an array. A parameter without a default is given the holder's
    /// parameter of the same name, if there is one.
    AddComponent {
        model: String,
        name: String,
        of: String,
        generics: Option<String>,
        count: Option<String>,
        before: Option<String>,
    },
    /// Gives a component another model or other generics. Arguments, couplings and statistics
    /// that name what the new model lacks are removed.
    SwapComponent {
        model: String,
        component: String,
        of: String,
        generics: Option<String>,
    },
    /// Moves a component before another, or to the end.
    MoveComponent {
        model: String,
        component: String,
        before: Option<String>,
    },
    /// Sets a component's parameter. Without a value it goes back to its default.
    SetArgument {
        model: String,
        component: String,
        parameter: String,
        value: Option<String>,
    },
    /// Moves components into a new coupled model `name`, which takes their place as `component`.
    Extract {
        model: String,
        components: Vec<String>,
        name: String,
        component: String,
    },
    /// Adds a coupling, with any `for`, `if` and `via` as its `tail`. One that the structural rules
    /// forbid is refused, but one between payloads that do not convert is written, with a warning.
    AddCoupling {
        model: String,
        from: End,
        to: End,
        tail: Option<String>,
    },
    AddSelect {
        model: String,
        members: Vec<String>,
    },

    /// Adds an input port, and to an atomic model its handler.
    AddInput {
        model: String,
        name: String,
        payload: String,
        lanes: Option<String>,
        doc: Option<String>,
    },
    AddOutput {
        model: String,
        name: String,
        payload: String,
        lanes: Option<String>,
        doc: Option<String>,
    },
    /// `value` is the default.
    AddParameter {
        model: String,
        #[serde(flatten)]
        field: Field,
    },
    /// `value` is the initial value.
    AddState {
        model: String,
        #[serde(flatten)]
        field: Field,
        #[serde(default)]
        watched: bool,
    },
    /// `value` is the formula. In an atomic model it is the body of a method, and without one the
    /// statistic is a field.
    AddStatistic {
        model: String,
        #[serde(flatten)]
        field: Field,
    },
    /// Adds one of [`Atomic::addable`](crate::picture::Atomic::addable).
    AddHandler {
        model: String,
        role: String,
        port: Option<String>,
    },

    /// Renames a part, also where this model and those that hold it name it.
    Rename {
        model: String,
        part: Part,
        to: String,
    },
    /// Removes a part, with the couplings, select rules, arguments and statistics that name it.
    Remove {
        model: String,
        part: Part,
    },
    /// Replaces an excerpt, or any other bytes, with text in the form of
    /// [`Excerpt::text`](crate::picture::Excerpt::text). Only what differs is patched.
    Replace {
        file: String,
        start: usize,
        end: usize,
        text: String,
        /// Whether to refuse text that adds a mistake in the syntax.
        #[serde(default)]
        must_parse: bool,
    },
}

/// A new variable.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub value: Option<String>,
    pub doc: Option<String>,
}
