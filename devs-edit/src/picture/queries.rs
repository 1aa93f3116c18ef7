//! Looking things up in a picture.

use std::{fmt, ops::Range};

use super::{Component, Coupling, End, Excerpt, Method, Model, Part, Picture, Place};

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

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let index =
            |it: &Option<String>| it.as_ref().map(|it| format!("[{it}]")).unwrap_or_default();
        let owner = self.component.as_deref().unwrap_or("self");
        write!(f, "{owner}{}.{}{}", index(&self.element), self.port, index(&self.lane))
    }
}
