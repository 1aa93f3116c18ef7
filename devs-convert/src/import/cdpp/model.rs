//! Reads a `.ma` file as a description.

use std::collections::{HashMap, HashSet};

use devs_core::description::{Component, Description, Kind, ModelDescription, Port};
use devs_files::error::quote;
use devs_rules::Direction;
use indexmap::IndexMap;

use super::{
    parameters::{self, Instance},
    sections::{Section, Sections, Word, split},
};
use crate::structure::{
    described,
    problem::{Problem, Severity, Site, Span},
};

const COUPLED_KEYS: [&str; 4] = ["components", "in", "out", "link"];

/// What was read, which is whole only if no problem is an error.
pub(crate) struct Import {
    pub(crate) description: Description,
    pub(crate) spans: Spans,
    pub(crate) problems: Vec<Problem<Span>>,
}

/// Where each model and each of its entries stands: its first and its last word.
#[derive(Default)]
pub(crate) struct Spans(HashMap<Site, [Span; 2]>);

impl Spans {
    pub(super) fn insert(&mut self, site: Site, first: Word, last: Word) {
        self.0.insert(site, [first.span(), last.span()]);
    }

    pub(crate) fn find(&self, site: Site) -> Span {
        let found = [site.at(&[]), Site::model(site.model.unwrap_or_default())];
        let [first, last] =
            found.iter().find_map(|site| self.0.get(site)).cloned().unwrap_or_default();
        match site.keys {
            ["from"] => first,
            ["to"] => last,
            _ => first.start..last.end,
        }
    }
}

pub(crate) fn read_model(text: &str) -> Import {
    let mut problems = Vec::new();
    let sections = split(text, &mut problems);
    let mut reader = Reader { problems, ..Reader::default() };
    match sections.get("top") {
        Some(top) => reader.read(top, &sections),
        None => {
            reader.problems = vec![
                Problem::error(0..0, "there is no section `[top]`")
                    .hint("a CD++ model starts from `[top]`, and a pivot file from `{`"),
            ]
        }
    }
    let Reader { models, spans, problems, .. } = reader;
    let top = models.first().map(|top| top.name.clone()).unwrap_or_default();
    Import {
        description: described!(Description { top, tick: "1ns".to_owned(), models }),
        spans,
        problems,
    }
}

#[derive(Default)]
pub(super) struct Reader<'a> {
    pub(super) models: Vec<ModelDescription>,
    pub(super) spans: Spans,
    pub(super) problems: Vec<Problem<Span>>,
    /// The position of each port, by its model, its direction and its folded name.
    pub(super) ports: HashMap<(usize, Direction, String), usize>,
    /// The position and the model of each component, by its parent and its folded name.
    pub(super) components: HashMap<(usize, String), (usize, usize)>,
    /// By folded name, in the order in which they were met.
    coupled: IndexMap<String, (usize, &'a Section<'a>)>,
    classes: IndexMap<String, (usize, Vec<Instance<'a>>)>,
    names: HashSet<&'a str>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, top: &'a Section<'a>, sections: &'a Sections<'a>) {
        self.coupled_model(top);
        let mut next = 0;
        while let Some((_, &(number, section))) = self.coupled.get_index(next) {
            self.declare(number, section, sections);
            next += 1;
        }
        // Links into a model that was refused would only add noise.
        if self.problems.iter().any(|problem| problem.severity == Severity::Error) {
            return;
        }
        let coupled = std::mem::take(&mut self.coupled);
        for &(number, section) in coupled.values() {
            self.link(number, section);
        }
        let mut used: HashSet<_> = coupled.into_keys().collect();
        for (class, instances) in self.classes.values() {
            parameters::declare(&mut self.models, *class, instances);
            used.extend(
                instances.iter().filter_map(|instance| Some(instance.section?.name.folded())),
            );
        }
        for (_, section) in sections.iter().filter(|(name, _)| !used.contains(*name)) {
            let what = if cell_type(section).is_some() { "Cell-DEVS section" } else { "section" };
            let message = format!(
                "the {what} {} belongs to no component, and is ignored",
                quote(section.name.text)
            );
            self.problems.push(Problem::warning(section.name.span(), message));
        }
    }

    /// A class and a section may share a name, which two models cannot.
    fn add_model(&mut self, word: Word<'a>, kind: Kind) -> usize {
        let suffix = if self.names.insert(word.text) { "" } else { "#2" };
        self.spans.insert(Site::model(self.models.len()), word, word);
        self.models
            .push(described!(ModelDescription { name: format!("{}{suffix}", word.text), kind }));
        self.models.len() - 1
    }

    fn coupled_model(&mut self, section: &'a Section<'a>) -> usize {
        if let Some(&(number, _)) = self.coupled.get(&section.name.folded()) {
            return number;
        }
        let number = self.add_model(section.name, Kind::Classic);
        self.models[number].doc = section.comment.to_owned();
        self.coupled.insert(section.name.folded(), (number, section));
        number
    }

    fn class(&mut self, name: Word<'a>, instance: Instance<'a>) -> usize {
        let known = self.classes.get(&name.folded()).map(|class| class.0);
        let number = known.unwrap_or_else(|| self.add_model(name, Kind::Textbook));
        self.classes.entry(name.folded()).or_insert((number, Vec::new())).1.push(instance);
        number
    }

    fn declare(&mut self, number: usize, section: &'a Section<'a>, sections: &'a Sections<'a>) {
        let name = quote(section.name.text);
        if let Some(word) = cell_type(section) {
            let message = format!("{name} is a Cell-DEVS model, which is not supported");
            return self.problems.push(Problem::error(word.span(), message));
        }
        if section.values("components").next().is_none() {
            let message = format!("the coupled model {name} has no `components`");
            let hint = "an atomic model is written `name@Class` where it is a component";
            return self.problems.push(Problem::error(section.name.span(), message).hint(hint));
        }
        for key in section.entries.iter().map(|entry| entry.key) {
            if !COUPLED_KEYS.contains(&&*key.folded()) {
                let message = format!(
                    "{} means nothing in the coupled model {name}, and is ignored",
                    quote(key.text)
                );
                let hint = devs_rules::suggestion(key.text, "keys", COUPLED_KEYS.into_iter());
                self.problems.push(Problem::warning(key.span(), message).hint(hint));
            }
        }
        for (key, direction) in [("in", Direction::Input), ("out", Direction::Output)] {
            section.values(key).for_each(|word| self.declare_port(number, direction, word));
        }
        section
            .values("components")
            .for_each(|word| self.declare_component(number, word, sections));
    }

    fn declare_port(&mut self, model: usize, direction: Direction, word: Word<'a>) {
        if word.text.contains('@') {
            let message = format!("{} cannot be the name of a port", quote(word.text));
            let hint = "if it is one end of a link, `link :` is missing before it";
            self.problems.push(Problem::error(word.span(), message).hint(hint));
        } else if !self.add_port(model, direction, word) {
            let message = format!("the {direction} port {} is declared twice", quote(word.text));
            let problem = Problem::new(Severity::Mendable, word.span(), message);
            self.problems.push(problem.hint("remove one of them; a conversion keeps the first"));
        }
    }

    /// Whether the port is new.
    pub(super) fn add_port(&mut self, model: usize, direction: Direction, word: Word) -> bool {
        let (list, ports) = match direction {
            Direction::Input => ("inputs", &mut self.models[model].inputs),
            Direction::Output => ("outputs", &mut self.models[model].outputs),
        };
        let next = ports.len();
        let is_new = *self.ports.entry((model, direction, word.folded())).or_insert(next) == next;
        if is_new {
            self.spans.insert(Site::model(model).entry(list, next), word, word);
            ports
                .push(described!(Port { name: word.text.to_owned(), type_name: "f64".to_owned() }));
        }
        is_new
    }

    fn declare_component(&mut self, parent: usize, word: Word<'a>, sections: &'a Sections<'a>) {
        let (name, class) = match super::links::halves(word) {
            Ok(halves) => halves,
            Err(problem) => return self.problems.push(*problem),
        };
        let (position, section) =
            (self.models[parent].components.len(), sections.get(&name.folded()));
        let site = |position| Site::model(parent).entry("components", position);
        if let Some(&(earlier, _)) = self.components.get(&(parent, name.folded())) {
            let message = format!("the component {} is declared twice", quote(name.text));
            let problem =
                Problem::error(name.span(), message).related(self.spans.find(site(earlier)));
            return self.problems.push(problem.hint("CD++ ignores the case of names"));
        }
        let model = match (class, section) {
            (Some(class), _) => self.class(class, Instance { parent, position, section }),
            (None, Some(section)) => self.coupled_model(section),
            (None, None) => {
                let message = format!("the coupled model {} has no section", quote(name.text));
                let hint = "add its section, or if it is atomic, write `name@Class`";
                return self.problems.push(Problem::error(name.span(), message).hint(hint));
            }
        };
        self.components.insert((parent, name.folded()), (position, model));
        self.spans.insert(site(position), word, word);
        let component = described!(Component {
            name: name.text.to_owned(),
            model: self.models[model].name.clone()
        });
        self.models[parent].components.push(component);
    }
}

fn cell_type<'a>(section: &Section<'a>) -> Option<Word<'a>> {
    section.values("type").find(|word| ["cell", "flat"].contains(&&*word.folded()))
}
