//! The cascade of each coupled model, drawn from its source as the report draws it from a build.

use std::collections::{BTreeMap, HashMap};

use devs_edit::picture::{self, Component, Coupled, Formalism, Model, Picture, Port, Size, Socket};
use devs_page::diagram::{
    figure::{End, Figure, Link, Node, NodeKind, Pin},
    figure_svg,
};

/// SVG by the model's id.
pub(super) fn cascades(picture: &Picture) -> BTreeMap<&str, String> {
    let coupled = picture.models.iter().filter_map(|it| Some((it, it.coupled.as_ref()?)));
    coupled.map(|(model, it)| (&*model.id, figure_svg(figure(model, it, picture)))).collect()
}

fn figure(model: &Model, coupled: &Coupled, picture: &Picture) -> Figure {
    let pins = |ports: &[Port]| -> Vec<_> {
        ports.iter().map(|it| pin(&it.name, it.lanes.as_deref(), Some(&it.payload))).collect()
    };
    let subtitle = match coupled.formalism {
        Formalism::Classic => "Classic DEVS",
        Formalism::Parallel => "Parallel DEVS",
        Formalism::SuperDense => "super-dense time",
    };
    let mut figure = Figure {
        frame: Node {
            name: model.name.clone(),
            subtitle: subtitle.into(),
            inputs: pins(&model.inputs),
            outputs: pins(&model.outputs),
            ..Node::default()
        },
        nodes: coupled.components.iter().map(|component| node(component, picture)).collect(),
        rules: coupled
            .select
            .iter()
            .map(|it| format!("select [{}]", it.members.join(", ")))
            .collect(),
        ..Figure::default()
    };

    let nodes: HashMap<_, _> = coupled.components.iter().map(|it| &it.name).zip(0..).collect();
    let mut links = HashMap::new();
    for (number, coupling) in coupled.couplings.iter().enumerate() {
        let mut find = |end, is_source| end_in(&mut figure, &nodes, end, is_source);
        let (Some(from), Some(to)) = (find(&coupling.from, true), find(&coupling.to, false)) else {
            continue;
        };
        let position = *links.entry((from, to)).or_insert_with(|| {
            figure.links.push(Link::new(from, to, String::new()));
            figure.links.len() - 1
        });
        let text = coupling.source.text.split_whitespace().collect::<Vec<_>>().join(" ");
        let link = &mut figure.links[position];
        link.couplings.push(number);
        link.tooltip += &format!("{text}; ");
        let indices =
            [&coupling.from, &coupling.to].into_iter().flat_map(|it| [&it.element, &it.lane]);
        if coupling.tail.is_some() || indices.flatten().any(|index| index != "*") {
            link.notes.push(text);
        }
    }
    figure
}

/// A port that does not exist gets a pin too, so that the link at fault can be seen.
fn end_in(
    figure: &mut Figure,
    nodes: &HashMap<&String, usize>,
    end: &picture::End,
    is_source: bool,
) -> Option<End> {
    let node = match &end.component {
        Some(name) => Some(*nodes.get(name)?),
        None => None,
    };
    let owner = node.map_or(&mut figure.frame, |node| &mut figure.nodes[node]);
    let pins = if is_source == node.is_some() { &mut owner.outputs } else { &mut owner.inputs };
    let pin = pins.iter().position(|pin| pin.name == end.port).unwrap_or_else(|| {
        let (name, tooltip) = (end.port.clone(), "There is no such port".into());
        pins.push(Pin { label: format!("{name}?"), name, tooltip });
        pins.len() - 1
    });
    Some(End { node, pin })
}

fn node(component: &Component, picture: &Picture) -> Node {
    let model = component.model.as_ref().and_then(|id| picture.model(id));
    let pins = |sockets: &[Socket]| -> Vec<_> {
        sockets.iter().map(|it| pin(&it.name, it.lanes.as_deref(), it.payload.as_deref())).collect()
    };
    let is_coupled = model.is_some_and(|model| model.coupled.is_some());
    let doc = model.filter(|_| component.doc.is_empty()).map_or(&component.doc, |model| &model.doc);
    Node {
        name: component.name.clone(),
        len: match &component.size {
            Size::One => None,
            Size::Array(length) => Some(length.clone()),
            Size::Vec => Some("n".into()),
        },
        subtitle: component.ty.clone(),
        tooltip: doc.lines().next().unwrap_or(&component.ty).to_owned(),
        kind: if is_coupled { NodeKind::Coupled } else { NodeKind::Atomic },
        inputs: pins(&component.inputs),
        outputs: pins(&component.outputs),
    }
}

fn pin(name: &str, lanes: Option<&str>, payload: Option<&str>) -> Pin {
    Pin {
        name: name.into(),
        label: lanes.map_or_else(|| name.into(), |lanes| format!("{name}[{lanes}]")),
        tooltip: payload.map_or_else(|| name.into(), |payload| format!("{name}: {payload}")),
    }
}
