//! Reads a `.ma` file as a description.

mod behaviour;
mod links;

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use devs_core::description::{Component, Description, Kind, ModelDescription, Port};
use devs_files::error::quote;
use devs_rules::Direction;
use indexmap::IndexMap;

use super::{
    cut_values,
    folder::{Folder, Text},
    macros,
    parameters::{self, Instance},
    sections::{Section, Sections, split},
    space::is_space,
    words::{Problems, Word, noted},
};
use crate::structure::{
    behaviour::Behaviour,
    described,
    problem::{Problem, Severity, Site, Span, has_errors},
};

const COUPLED_KEYS: [&str; 4] = ["components", "in", "out", "link"];

/// What was read, which is whole only if no problem is an error.
#[derive(Default)]
pub(crate) struct Import {
    pub(crate) description: Description,
    pub(crate) behaviour: Behaviour,
    pub(crate) spans: Spans,
    pub(crate) problems: Vec<Problem<Span>>,
}

/// Where each model and each of its entries stands: its first and its last word.
#[derive(Default)]
pub(crate) struct Spans(HashMap<Site, [Span; 2]>);

impl Spans {
    fn insert(&mut self, site: Site, first: Word, last: Word) {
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

/// Reads the first of the folder's files.
pub(crate) fn read_model(text: Rc<str>, folder: &mut Folder) -> Import {
    let mut problems = Vec::new();
    let expanded = macros::expand(&Text { text, start: 0 }, folder, &mut problems);
    let Some(text) = noted(expanded, &mut problems) else {
        return Import { problems, ..Import::default() };
    };
    let mut reader = Reader { file: text.whole(), ..Reader::default() };
    let sections = split(reader.file, &mut reader.problems);
    match sections.get("top") {
        Some(top) => reader.read(top, &sections, folder),
        None => {
            reader.problems = vec![
                Problem::error(0..0, "there is no section `[top]`")
                    .hint("a CD++ model starts from `[top]`, and a pivot file from `{`"),
            ]
        }
    }
    // A macro or a rule group may be read several times.
    let mut seen = HashSet::new();
    problems.append(&mut reader.problems);
    problems.retain(|found| {
        seen.insert((folder.files.written(&found.location).0, found.message.clone()))
    });

    let Reader { models, spans, behaviour, .. } = reader;
    let top = models.first().map(|top| top.name.clone()).unwrap_or_default();
    let description = described!(Description { top, tick: "1ns".to_owned(), models });
    Import { description, behaviour, spans, problems }
}

#[derive(Default)]
struct Reader<'a> {
    file: Word<'a>,
    models: Vec<ModelDescription>,
    behaviour: Behaviour,
    has_cells: bool,
    spans: Spans,
    problems: Problems,
    /// The position of each port, by its model, its direction and its folded name.
    ports: HashMap<(usize, Direction, String), usize>,
    /// The position and the model of each component, by its parent and its folded name.
    components: HashMap<(usize, String), (usize, usize)>,
    /// The coupled models and cell spaces, by folded name, in the order in which they were met.
    with_sections: IndexMap<String, (usize, &'a Section<'a>)>,
    classes: IndexMap<String, (usize, Vec<Instance<'a>>)>,
    names: HashSet<&'a str>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, top: &'a Section<'a>, sections: &'a Sections<'a>, folder: &mut Folder) {
        self.model_of_section(top);
        let mut next = 0;
        while let Some((_, &(number, section))) = self.with_sections.get_index(next) {
            self.declare(number, section, sections);
            next += 1;
        }
        // Links into a model that was refused would only add noise.
        if has_errors(&self.problems) {
            return;
        }
        let (spaces, coupled): (Vec<_>, Vec<_>) =
            self.with_sections.values().copied().partition(|(_, section)| is_space(section));
        if !spaces.is_empty() {
            self.read_spaces(&spaces, sections, folder);
        }
        if self.has_cells || folder.options.is_to_run {
            self.read_generators();
            self.report_classes(folder.options.is_to_run);
        }
        if has_errors(&self.problems) {
            return;
        }
        coupled.iter().for_each(|&(number, section)| self.link(number, section));
        for (class, instances) in self.classes.values() {
            parameters::declare(&mut self.models, *class, instances);
        }
        self.check_sections(sections);
    }

    /// Warns of the sections that nothing uses, and of values that are cut in the others.
    fn check_sections(&mut self, sections: &Sections) {
        let instances = self.classes.values().flat_map(|(_, instances)| instances);
        let instances: HashSet<_> = instances.map(|instance| instance.name.folded()).collect();
        let groups = self.behaviour.spaces.values().flat_map(|space| &space.groups);
        let groups: HashSet<_> = groups.map(|group| group.name.to_lowercase()).collect();
        for (name, section) in sections {
            if instances.contains(name) {
                cut_values::check_parameters(self.file, section, &mut self.problems);
            }
            if instances.contains(name)
                || groups.contains(name)
                || self.with_sections.contains_key(name)
            {
                cut_values::check(self.file, section, instances.contains(name), &mut self.problems);
                continue;
            }
            let shown = quote(section.name.text);
            let message = if is_space(section) {
                format!("the Cell-DEVS section {shown} belongs to no component, and is ignored")
            } else if self.has_cells && section.entries("rule").next().is_some() {
                format!("no cell uses the rules of {shown}")
            } else {
                format!("the section {shown} belongs to no component, and is ignored")
            };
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

    /// A coupled model, or a cell space, which is one atomic model to the kernel.
    fn model_of_section(&mut self, section: &'a Section<'a>) -> usize {
        if let Some(&(number, _)) = self.with_sections.get(&section.name.folded()) {
            return number;
        }
        let kind = if is_space(section) { Kind::Textbook } else { Kind::Classic };
        let number = self.add_model(section.name, kind);
        self.models[number].doc = section.doc.to_owned();
        self.with_sections.insert(section.name.folded(), (number, section));
        number
    }

    fn class(&mut self, name: Word<'a>, instance: Instance<'a>) -> usize {
        let known = self.classes.get(&name.folded()).map(|class| class.0);
        let number = known.unwrap_or_else(|| self.add_model(name, Kind::Textbook));
        self.classes.entry(name.folded()).or_insert((number, Vec::new())).1.push(instance);
        number
    }

    fn declare(&mut self, number: usize, section: &'a Section<'a>, sections: &'a Sections<'a>) {
        self.declare_ports(number, section);
        if is_space(section) && number > 0 {
            return;
        }
        if is_space(section) {
            let hint =
                "give the space a section of its own, and name it in the `components` of `[top]`";
            self.problems.push(
                Problem::error(section.name.span(), "`top` cannot be a cell space").hint(hint),
            );
        } else if section.values("components").next().is_none() {
            let message =
                format!("the coupled model {} has no `components`", quote(section.name.text));
            let hint = "an atomic model is written `name@Class` where it is a component, and a cell space has `type : cell`";
            self.problems.push(Problem::error(section.name.span(), message).hint(hint));
        } else {
            section.check_keys("coupled model", &COUPLED_KEYS, &mut self.problems);
            section
                .values("components")
                .for_each(|word| self.declare_component(number, word, sections));
        }
    }

    /// CD++ finds a port by its name alone, so there the links inside a model settle its direction.
    fn declare_ports(&mut self, number: usize, section: &'a Section<'a>) {
        let [starts, ends] = links::own_ports(section);
        let sides = [
            ("in", "out", Direction::Input, &starts, &ends),
            ("out", "in", Direction::Output, &ends, &starts),
        ];
        for (key, other_key, direction, right_uses, wrong_uses) in sides {
            let others: HashSet<_> = section.values(other_key).map(Word::folded).collect();
            for word in section.values(key) {
                let name = word.folded();
                // What reaches an input of the top model leaves nowhere, so that is a mistake.
                let is_turned = wrong_uses.contains(&name)
                    && !right_uses.contains(&name)
                    && !others.contains(&name)
                    && (number, key) != (0, "in");
                if is_turned {
                    let message = format!(
                        "{} is declared under `{key}`, but its links make it an {} port",
                        quote(word.text),
                        direction.opposite()
                    );
                    self.problems.push(
                        Problem::warning(word.span(), message)
                            .hint(format!("declare it under `{other_key}`")),
                    );
                }
                self.declare_port(
                    number,
                    if is_turned { direction.opposite() } else { direction },
                    word,
                );
            }
        }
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
    fn add_port(&mut self, model: usize, direction: Direction, word: Word) -> bool {
        let (list, ports) = match direction {
            Direction::Input => ("inputs", &mut self.models[model].inputs),
            Direction::Output => ("outputs", &mut self.models[model].outputs),
        };
        let next = ports.len();
        let is_new = *self.ports.entry((model, direction, word.folded())).or_insert(next) == next;
        if is_new {
            self.spans.insert(Site::model(model).entry(list, next), word, word);
            let name = if self.has_cells { word.folded() } else { word.text.to_owned() };
            ports.push(described!(Port { name, type_name: "f64".to_owned() }));
        }
        is_new
    }

    fn declare_component(&mut self, parent: usize, word: Word<'a>, sections: &'a Sections<'a>) {
        let (name, class) = match links::halves(word) {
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
            (Some(class), _) => self.class(class, Instance { name, parent, position, section }),
            (None, Some(section)) => self.model_of_section(section),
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
