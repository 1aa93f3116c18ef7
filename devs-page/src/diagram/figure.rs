//! What a picture shows, before anything has a position.

use std::collections::HashMap;

use devs_core::description::{
    Component, Coupling, Endpoint, Index, ModelDescription, Port, Size, Variable,
};

use super::ModelIndex;
use super::notation::{coupling_text, indexed, kind_text, rule_text};

/// A frame with pins of its own, around boxes whose pins are linked.
#[derive(Default)]
pub struct Figure {
    pub frame: Node,
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub rules: Vec<String>,
    pub carries: Flow,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Messages,
    Values,
}

#[derive(Default)]
pub struct Node {
    pub name: String,
    /// The number of elements of an array, which in source text may be a name.
    pub len: Option<String>,
    pub subtitle: String,
    pub tooltip: String,
    pub kind: NodeKind,
    pub inputs: Vec<Pin>,
    pub outputs: Vec<Pin>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum NodeKind {
    #[default]
    Atomic,
    Coupled,
    Constant,
}

pub struct Pin {
    pub name: String,
    pub label: String,
    pub tooltip: String,
}

/// A pin of a node, or of the frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct End {
    pub node: Option<usize>,
    pub pin: usize,
}

/// Every coupling between one pair of pins.
pub struct Link {
    pub from: End,
    pub to: End,
    pub couplings: Vec<usize>,
    /// The couplings that say more than a line can.
    pub notes: Vec<String>,
    pub tooltip: String,
}

impl Figure {
    pub(super) fn couplings(model: &ModelDescription, index: &ModelIndex) -> Self {
        let with_ports = |node: Node, model: Option<&ModelDescription>| Node {
            inputs: model.iter().flat_map(|model| &model.inputs).map(Pin::port).collect(),
            outputs: model.iter().flat_map(|model| &model.outputs).map(Pin::port).collect(),
            ..node
        };
        let node = |part| with_ports(Node::component(part, index), index.get(&part.model));
        let mut figure = Self {
            frame: with_ports(Node::frame(model, kind_text(model.kind)), Some(model)),
            nodes: model.components.iter().map(node).collect(),
            rules: model.select.iter().map(|rule| rule_text(rule)).collect(),
            ..Self::default()
        };
        let sources = ends(&figure.frame.inputs, &figure.nodes, |node| &node.outputs);
        let targets = ends(&figure.frame.outputs, &figure.nodes, |node| &node.inputs);
        let mut positions = HashMap::new();
        for (number, coupling) in model.couplings.iter().enumerate() {
            let (from, to) = (sources.get(&key(&coupling.from)), targets.get(&key(&coupling.to)));
            let (Some(&from), Some(&to)) = (from, to) else { continue };
            let position = *positions.entry((from, to)).or_insert_with(|| {
                figure.links.push(Link::new(from, to, String::new()));
                figure.links.len() - 1
            });
            let (link, text) = (&mut figure.links[position], coupling_text(coupling));
            link.couplings.push(number);
            link.tooltip += &format!("{text}; ");
            if needs_note(coupling) {
                link.notes.push(text);
            }
        }
        figure
    }

    /// Parameters feed constants and components, which feed statistics.
    pub(super) fn data_flow(model: &ModelDescription, index: &ModelIndex) -> Self {
        let frame = Node {
            inputs: model.parameters.iter().map(Pin::variable).collect(),
            outputs: model.statistics.iter().map(Pin::variable).collect(),
            ..Node::frame(model, "parameters and statistics")
        };
        let constants = model.constants.iter().map(|it| (Node::constant(it), &it.reads));
        let components = model.components.iter().map(|it| (Node::component(it, index), &it.reads));
        let (nodes, reads): (Vec<_>, Vec<_>) = constants.chain(components).unzip();

        let mut sources = HashMap::new();
        for (pin, parameter) in model.parameters.iter().enumerate() {
            sources.insert(parameter.name.clone(), End { node: None, pin });
        }
        for (number, node) in nodes.iter().enumerate() {
            sources.insert(node.name.clone(), End { node: Some(number), pin: 0 });
        }
        // A component may be named like the parameter that it is constructed from.
        let parameter = |name: &String| {
            let pin = model.parameters.iter().position(|parameter| parameter.name == *name)?;
            Some(End { node: None, pin })
        };

        let mut figure = Self { frame, nodes, carries: Flow::Values, ..Self::default() };
        for (number, reads) in reads.into_iter().enumerate() {
            for name in reads {
                let Some(from) = parameter(name).or(sources.get(name).copied()) else { continue };
                let node = &mut figure.nodes[number];
                let to = End { node: Some(number), pin: node.inputs.len() };
                node.inputs.push(Pin::plain(name));
                let tooltip = format!("{name} feeds {}", node.name);
                figure.feed(from, to, tooltip);
            }
        }
        for (pin, statistic) in model.statistics.iter().enumerate() {
            for (name, &from) in statistic.reads.iter().filter_map(|it| sources.get_key_value(it)) {
                let tooltip = format!("{name} feeds {}", statistic.name);
                figure.feed(from, End { node: None, pin }, tooltip);
            }
        }
        figure
    }

    /// Links a value to its reader. A node has an output pin only once something reads it.
    fn feed(&mut self, from: End, to: End, tooltip: String) {
        if let Some(node) = from.node.map(|node| &mut self.nodes[node])
            && node.outputs.is_empty()
        {
            let name = if node.kind == NodeKind::Constant { "value" } else { "statistics" };
            node.outputs.push(Pin::plain(name));
        }
        self.links.push(Link::new(from, to, tooltip));
    }
}

/// The ends on one side of the links, by component and port name.
fn ends<'a>(
    own: &'a [Pin],
    nodes: &'a [Node],
    side: fn(&Node) -> &Vec<Pin>,
) -> HashMap<(Option<&'a str>, &'a str), End> {
    let inner = nodes.iter().enumerate().map(|(at, it)| (Some(at), Some(&*it.name), &**side(it)));
    let mut ends = HashMap::new();
    for (node, owner, pins) in inner.chain([(None, None, own)]) {
        ends.extend(pins.iter().zip(0..).map(|(it, pin)| ((owner, &*it.name), End { node, pin })));
    }
    ends
}

fn key(end: &Endpoint) -> (Option<&str>, &str) {
    (end.component.as_deref(), &end.port)
}

/// A plain line means all elements and no conversion.
fn needs_note(coupling: &Coupling) -> bool {
    let Coupling { from, to, clauses, via, .. } = coupling;
    let indices = [&from.index, &from.lane, &to.index, &to.lane];
    clauses.is_some() || via.is_some() || indices.into_iter().flatten().any(|it| *it != Index::All)
}

impl Node {
    pub fn title(&self) -> String {
        self.len.as_ref().map_or_else(|| self.name.clone(), |len| format!("{} ×{len}", self.name))
    }

    fn frame(model: &ModelDescription, subtitle: &str) -> Self {
        Self { name: model.name.clone(), subtitle: subtitle.into(), ..Self::default() }
    }

    fn component(component: &Component, index: &ModelIndex) -> Self {
        let model = index.get(&component.model);
        let coupled = model.is_some_and(|model| model.kind.is_coupled());
        let doc = match model {
            Some(model) if component.doc.is_empty() => &model.doc,
            _ => &component.doc,
        };
        Self {
            name: component.name.clone(),
            len: (component.size != Size::One).then(|| component.size.count().to_string()),
            subtitle: component.model.clone(),
            tooltip: declaration(&component.name, &component.model, component.value.as_ref(), doc),
            kind: if coupled { NodeKind::Coupled } else { NodeKind::Atomic },
            ..Self::default()
        }
    }

    fn constant(constant: &Variable) -> Self {
        Self {
            name: constant.name.clone(),
            subtitle: constant.type_name.clone(),
            tooltip: Pin::variable(constant).tooltip,
            kind: NodeKind::Constant,
            ..Self::default()
        }
    }
}

impl Pin {
    fn plain(name: &str) -> Self {
        Self { name: name.into(), label: name.into(), tooltip: name.into() }
    }

    fn port(Port { name, doc, type_name, len, .. }: &Port) -> Self {
        let tooltip = declaration(name, type_name, None, doc);
        Self { name: name.clone(), label: indexed(name, *len), tooltip }
    }

    fn variable(Variable { name, doc, type_name, value, .. }: &Variable) -> Self {
        Self { tooltip: declaration(name, type_name, value.as_ref(), doc), ..Self::plain(name) }
    }
}

impl Link {
    pub fn new(from: End, to: End, tooltip: String) -> Self {
        Self { from, to, couplings: Vec::new(), notes: Vec::new(), tooltip }
    }
}

fn declaration(name: &str, type_name: &str, value: Option<&String>, doc: &str) -> String {
    let value = value.map(|value| format!(" = {value}")).unwrap_or_default();
    let stop = if doc.is_empty() { "" } else { ". " };
    format!("{name}: {type_name}{value}{stop}{doc}")
}
