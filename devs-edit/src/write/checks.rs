//! Checks of what the user typed, before any of it is written.

use devs_rules::{Direction, camel_case};
use syn::{Expr, Ident, Type, parse::Parse};

use super::{Done, mentions::variables};
use crate::{
    Project, Refusal,
    change::refuse,
    picture::{Component, Excerpt, Model, Part, Style},
    project::GENERATED,
    types::is_number,
};

/// Names that need no import, and that generated or new code relies on.
pub const ALWAYS_IN_SCOPE: [&str; 16] = [
    "Self", "Option", "Some", "None", "Result", "Ok", "Err", "Vec", "String", "Box", "Default",
    "Clone", "Copy", "From", "Into", "Iterator",
];

fn is_keyword(name: &str) -> bool {
    name == "gen" || syn::parse_str::<Ident>(name).is_err()
}

/// A name as code must spell it.
pub fn raw(name: &str) -> String {
    if is_keyword(name) { format!("r#{name}") } else { name.to_owned() }
}

/// Whether the simulator knows a method by this name, in any style.
pub fn is_role(name: &str) -> bool {
    let mut styles = devs_syntax::atomic::Style::ALL.into_iter();
    styles.any(|style| style.roles().iter().any(|role| role.name() == name))
}

pub fn check_name(name: &str) -> Done {
    if name.is_empty() {
        refuse!("a name is needed");
    }
    let is_word = |name: &str| syn::parse_str::<Ident>(name).is_ok_and(|it| it == name);
    if name.starts_with(char::is_numeric) || name == "_" || !is_word(&format!("_{name}")) {
        refuse!("`{name}` cannot be a name: use letters, digits and `_`, and start with a letter");
    }
    if is_keyword(name) {
        refuse!("`{name}` is a keyword of Rust: choose another name");
    }
    Ok(())
}

fn check_syntax<T: Parse>(text: &str, noun: &str) -> Done {
    if text.trim().is_empty() {
        refuse!("{noun} is needed");
    }
    if text.parse::<proc_macro2::TokenStream>().is_err() {
        refuse!("a bracket or a quote in `{text}` has no partner");
    }
    if let Err(error) = syn::parse_str::<T>(text) {
        refuse!("`{text}` is not {noun}: {error}");
    }
    if format!("({text})").parse::<proc_macro2::TokenStream>().is_err() {
        refuse!("`{text}` ends in a comment, which would hide the rest of its line");
    }
    Ok(())
}

pub fn check_type(text: &str) -> Done {
    check_syntax::<Type>(text, "a type")
}

pub fn check_value(text: &str) -> Done {
    check_syntax::<Expr>(text, "a value")
}

pub fn component<'a>(model: &'a Model, name: &str) -> Result<&'a Component, Refusal> {
    model
        .component(name)
        .ok_or_else(|| format!("`{}` has no component `{name}`", model.name).into())
}

impl Part {
    pub(super) fn noun(&self) -> &'static str {
        match self {
            Self::Input(_) => "input",
            Self::Output(_) => "output",
            Self::Parameter(_) => "parameter",
            Self::Constant(_) => "constant",
            Self::State(_) => "state variable",
            Self::Statistic(_) => "statistic",
            Self::Component(_) => "component",
            Self::Method(_) => "method",
            Self::Coupling(_) => "coupling",
            Self::Select(_) => "select rule",
        }
    }

    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Input(name)
            | Self::Output(name)
            | Self::Parameter(name)
            | Self::Constant(name)
            | Self::State(name)
            | Self::Statistic(name)
            | Self::Component(name)
            | Self::Method(name) => Some(name),
            Self::Coupling(_) | Self::Select(_) => None,
        }
    }

    fn is_field(&self) -> bool {
        matches!(self, Self::Parameter(_) | Self::Constant(_) | Self::State(_) | Self::Component(_))
    }
}

impl Model {
    pub(super) fn source_of(&self, part: &Part) -> Result<&Excerpt, Refusal> {
        match (self.parts().into_iter().find(|(it, _)| it == part), part.name()) {
            (Some((_, source)), _) => Ok(source),
            (None, Some(name)) => refuse!("`{}` has no {} `{name}`", self.name, part.noun()),
            (None, None) => refuse!("`{}` has no such {}", self.name, part.noun()),
        }
    }

    fn check_free(&self, name: &str, competes: impl Fn(&Part) -> bool) -> Done {
        check_name(name)?;
        match self.parts().iter().find(|(it, _)| it.name() == Some(name) && competes(it)) {
            Some((part, _)) => {
                refuse!("`{name}` is already the name of a {} of `{}`", part.noun(), self.name)
            }
            None => Ok(()),
        }
    }

    pub(super) fn check_port_name(&self, direction: Direction, name: &str) -> Done {
        check_name(name)?;
        let ports = if direction == Direction::Input { &self.inputs } else { &self.outputs };
        match ports.iter().find(|port| camel_case(&port.name) == camel_case(name)) {
            Some(port) => refuse!("`{}` already has an {direction} `{}`", self.name, port.name),
            None => Ok(()),
        }
    }

    pub(super) fn check_is_not_solver(&self, part: &Part) -> Done {
        let is_continuous = self.atomic.as_ref().is_some_and(|it| it.style == Style::Continuous);
        if is_continuous && part.is_field() && part.name() == Some("solver") {
            refuse!("a continuous model keeps its solver in a field named `solver`");
        }
        Ok(())
    }

    pub(super) fn check_statistic_name(&self, name: &str) -> Done {
        self.check_free(name, |it| matches!(it, Part::Statistic(_)))
    }

    pub(super) fn check_method_name(&self, name: &str) -> Done {
        self.check_free(name, |it| matches!(it, Part::Method(_)))?;
        if is_role(name) {
            refuse!("`{name}` is the name of a handler: choose another");
        }
        Ok(())
    }
}

impl Project {
    /// Checks the name of a new parameter, state variable or component.
    pub(super) fn check_field_name(&self, model: &Model, name: &str) -> Done {
        model.check_free(name, Part::is_field)?;
        if matches!(name, "rng" | "cx") {
            refuse!("`{name}` has a meaning of its own in a model: choose another name");
        }
        // The field would take the place of the index, and the coupling would join something else.
        let binds = |index: &Option<String>| index.as_deref() == Some(name);
        let uses = model.couplings().iter().find(|it| {
            (binds(&it.from.element) || binds(&it.from.lane))
                && variables(self.tokens(&it.source), name).next().is_some()
        });
        match uses {
            Some(coupling) => {
                refuse!("`{name}` is the index in `{}`: choose another name", coupling.source.text)
            }
            None => Ok(()),
        }
    }

    /// Checks the name of a new type, and those of the items that the macros would give it.
    pub(super) fn check_type_name(&self, module: &str, name: &str) -> Done {
        check_name(name)?;
        if name.starts_with(char::is_lowercase) {
            refuse!("the name of a type starts with a capital, as in `{}`", camel_case(name));
        }
        let names = &self.types.names;
        for name in [""].iter().chain(&GENERATED).map(|suffix| format!("{name}{suffix}")) {
            let known = names.resolve(module, &name).or(names.resolve("devs_core::prelude", &name));
            if known.is_some() || is_number(&name) || ALWAYS_IN_SCOPE.contains(&&*name) {
                let by = known.map(|id| format!(" by `{id}`")).unwrap_or_default();
                refuse!("the name `{name}` is taken{by}: choose another");
            }
        }
        Ok(())
    }
}
