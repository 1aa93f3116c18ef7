//! The sections of the `.ma` file: one for each coupled instance, and for each atomic one that has
//! parameters.

use std::collections::{HashMap, HashSet};

use devs_core::description::Size;
use devs_files::{cdpp::format_time, error::quote};

use super::{
    Names, WORD, elements,
    order::{Child, Fit, compare, firing_order},
};
use crate::{
    export::{
        code::{Code, prose},
        names::Namer,
        notes::Notes,
    },
    resolved::{End, Operand, Resolved, Role},
    structure::syntax::Value,
};

/// CD++ reads lines into a buffer of fixed size.
const WORDS_PER_LINE: usize = 6;

/// The value of each field of one instance, where it is known.
type Values<'a> = Vec<Option<&'a Value>>;

pub(super) fn write(resolved: &Resolved, names: &[Names], notes: &mut Notes) -> String {
    // The names of all instances share one namespace.
    let mut instances = Namer::new(WORD);
    instances.assign(&["top"]);
    let mut writer =
        Writer { resolved, names, notes, instances, orders: HashMap::new(), code: Code::default() };
    let values = writer.values(resolved.top, &[], &[]);
    if resolved.models[resolved.top].is_coupled() {
        writer.coupled(resolved.top, "top", &values);
    } else {
        writer.wrapped(resolved.top, &values);
    }
    writer.code.finish()
}

struct Writer<'a> {
    resolved: &'a Resolved<'a>,
    names: &'a [Names],
    notes: &'a mut Notes,
    instances: Namer,
    orders: HashMap<usize, Vec<Child>>,
    code: Code,
}

impl<'a> Writer<'a> {
    fn coupled(&mut self, number: usize, name: &str, values: &Values<'a>) {
        let model = &self.resolved.models[number];
        let labels = model.parts.iter().flat_map(|part| {
            elements(&part.name, (part.size != Size::One).then(|| part.size.count()))
        });
        let labels = self.notes.assign(&mut self.instances, model.source, labels);
        let children = model
            .parts
            .iter()
            .enumerate()
            .flat_map(|(position, part)| (0..part.size.count()).map(move |at| (position, at)));
        let labels: HashMap<Child, String> = children.zip(labels).collect();
        let order = self.order(number, &labels);
        self.note_losses(number, name);

        let doc = prose(&model.source.doc, 1000).into_iter().take_while(|line| !line.is_empty());
        let doc = doc.take(8).fold(String::new(), |all, line| all + " " + &line);
        self.code.line(format!("[{name}]{}{doc}", if doc.is_empty() { "" } else { " %" }));
        let components =
            order.iter().map(|child| match &*self.names[model.parts[child.0].model].class {
                "" => labels[child].clone(),
                class => format!("{}@{class}", labels[child]),
            });
        self.key("components", &components.collect::<Vec<_>>());
        self.ports(number);
        let mut written = HashSet::new();
        for (from, to) in model.wires.iter().flat_map(|wire| wire.links()) {
            let end = |end: End, is_target| {
                let (owner, is_input) = self.resolved.owner(number, end, is_target);
                let ports =
                    if is_input { &self.names[owner].inputs } else { &self.names[owner].outputs };
                let port = &ports[end.port][end.lane.at().unwrap_or(0)];
                let child = end.part.map(|part| &labels[&(part, end.element.at().unwrap_or(0))]);
                child.map_or(port.clone(), |child| format!("{port}@{child}"))
            };
            if written.insert((from, to)) {
                self.code.line(format!("link : {} {}", end(from, false), end(to, true)));
            } else {
                self.notes.add_in(
                    model.source,
                    "links that differed only in their functions are written once",
                );
            }
        }

        for child in order {
            let part = &model.parts[child.0];
            let values = self.values(part.model, &part.settings, values);
            if self.resolved.models[part.model].is_coupled() {
                self.code.blank();
                self.coupled(part.model, &labels[&child], &values);
            } else {
                self.parameters(part.model, &labels[&child], &values);
            }
        }
    }

    /// The top model of CD++ is always coupled.
    fn wrapped(&mut self, number: usize, values: &Values<'a>) {
        let names = &self.names[number];
        self.notes.add("the top model is atomic, so `[top]` wraps it as `model`");
        self.code.line(format!("[top]\ncomponents : model@{}", names.class));
        self.ports(number);
        names
            .inputs
            .iter()
            .flatten()
            .for_each(|port| self.code.line(format!("link : {port} {port}@model")));
        names
            .outputs
            .iter()
            .flatten()
            .for_each(|port| self.code.line(format!("link : {port}@model {port}")));
        self.parameters(number, "model", values);
    }

    fn note_losses(&mut self, number: usize, name: &str) {
        let model = &self.resolved.models[number];
        if model.source.name != name {
            self.notes.add(
                "a coupled model is named after the component that it is, and the top one `top`",
            );
        }
        if model.parts.iter().any(|part| part.size != Size::One) {
            self.notes.add("CD++ has no arrays: the component `c[2]` is renamed `c_2`");
        }
        if model.parts.iter().all(|part| part.size.count() == 0) {
            self.notes.add_in(model.source, "there is no component, which CD++ refuses");
        }
        if !model.fields.is_empty() {
            self.notes.add_in(model.source, "parameters and constants remain only as the values that they give to atomic models");
        }
    }

    fn order(&mut self, number: usize, labels: &HashMap<Child, String>) -> Vec<Child> {
        let model = &self.resolved.models[number];
        let new = || {
            let order = firing_order(&model.select, labels.keys().copied().collect());
            let note = match compare(&model.select, &order) {
                Fit::Exact if model.select.is_empty() => return order,
                Fit::Exact => "the order of the components stands for the select rules".to_owned(),
                Fit::Unknown => {
                    "the order of the components may not break every tie as the select rules do"
                        .to_owned()
                }
                Fit::Differs(tie) => {
                    let names: Vec<_> =
                        tie.iter().map(|child| format!("`{}`", labels[child])).collect();
                    format!(
                        "no order of components can express the select rules: when {} are due, \
                         the rules pick {} and CD++ does not",
                        names.join(" and "),
                        names[0]
                    )
                }
            };
            self.notes.add_in(model.source, note);
            order
        };
        self.orders.entry(number).or_insert_with(new).clone()
    }

    fn ports(&mut self, number: usize) {
        self.key("in", &self.names[number].inputs.concat());
        self.key("out", &self.names[number].outputs.concat());
    }

    fn key(&mut self, key: &str, words: &[String]) {
        for line in words.chunks(WORDS_PER_LINE) {
            self.code.line(format!("{key} : {}", line.join(" ")));
        }
    }

    /// The values in an instance that is given `settings` by a parent with the values `outer`.
    fn values(
        &self,
        number: usize,
        settings: &'a [(usize, Operand)],
        outer: &[Option<&'a Value>],
    ) -> Values<'a> {
        let read = |operand: &'a Operand, scope: &[Option<&'a Value>]| match operand {
            Operand::Literal(value) => Some(value),
            Operand::Field(field) => scope[*field],
        };
        let (mut values, mut settings) = (Values::new(), settings.iter().peekable());
        for (position, field) in self.resolved.models[number].fields.iter().enumerate() {
            values.push(match settings.next_if(|(set, _)| *set == position) {
                Some((_, operand)) => read(operand, outer),
                None => field.value.as_ref().and_then(|operand| read(operand, &values)),
            });
        }
        values
    }

    fn parameters(&mut self, number: usize, name: &str, values: &Values) {
        let model = &self.resolved.models[number];
        let mut heading = Some(format!("\n[{name}]"));
        for (position, field) in model.fields_with(Role::Parameter) {
            let Some(words) = values[position].and_then(words) else {
                if values[position] != Some(&Value::None) {
                    let name = quote(&field.source.name);
                    self.notes.add_in(
                        model.source,
                        format!("the parameter {name} lacks a value that a `.ma` file can hold"),
                    );
                }
                continue;
            };
            if words.matches(':').count() == 4 {
                self.notes.add("a time finer than a millisecond has a fifth field, which early versions of CD++ ignore");
            }
            heading.take().into_iter().for_each(|heading| self.code.line(heading));
            self.code.line(format!("{} : {words}", self.names[number].fields[position]));
        }
    }
}

/// A value as a `.ma` file holds it. The format has no quoting, so most punctuation cannot stand.
fn words(value: &Value) -> Option<String> {
    let text = match value {
        Value::Integer(value) => return Some(value.to_string()),
        Value::Real(value) => return Some(format!("{value:?}")),
        Value::Bool(value) => return Some(u8::from(*value).to_string()),
        Value::Nanos(nanos) => return Some(format_time(*nanos)),
        Value::Never => return Some("32767:59:59:999".to_owned()),
        Value::Some(value) => return words(value),
        Value::None | Value::Name(_) => return None,
        Value::Char(letter) => letter.to_string(),
        Value::Text(text) => text.clone(),
    };
    let is_plain =
        text.chars().all(|letter| letter.is_alphanumeric() || " _-+.,/\\=()?".contains(letter));
    (is_plain && !text.contains("//") && !text.trim().is_empty()).then_some(text)
}
