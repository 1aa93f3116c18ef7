//! Figures in the DOT language.

use super::figure::{End, Figure, Node, NodeKind, Pin};
use super::notation::escape;

pub(super) fn document(name: &str, figures: &[Figure]) -> String {
    let mut dot = format!(
        "digraph {} {{\n  graph [rankdir=LR, fontname=\"Helvetica\", labeljust=l];\n  \
         node [shape=plain, fontname=\"Helvetica\", fontsize=11];\n  \
         edge [color=\"#2f6fdb\", fontname=\"Helvetica\", fontsize=9];\n",
        quoted(name)
    );
    for (number, figure) in figures.iter().enumerate() {
        cluster(&mut dot, number, figure);
    }
    dot + "}\n"
}

fn cluster(dot: &mut String, number: usize, figure: &Figure) {
    let own = &figure.frame;
    let mut label = format!("<b>{}</b> ({})", html(&own.name), html(&own.subtitle));
    for rule in &figure.rules {
        label += &format!("<br align=\"left\"/>{}", html(rule));
    }
    *dot += &format!(
        "  subgraph cluster_{number} {{\n    label=<{label}<br align=\"left\"/>>;\n    \
         style=rounded;\n    color=\"#aab3c2\";\n"
    );
    for (side, pins) in [("in", &own.inputs), ("out", &own.outputs)] {
        for (pin, Pin { label, .. }) in pins.iter().enumerate() {
            *dot += &format!("    m{number}_{side}{pin} [shape=cds, label={}];\n", quoted(label));
        }
    }
    for (position, node) in figure.nodes.iter().enumerate() {
        *dot += &format!("    m{number}_c{position} [label=<{}>];\n", table(node));
    }
    let end = |End { node, pin }, own: &str, inner: &str, compass: &str| match node {
        Some(node) => format!("m{number}_c{node}:{inner}{pin}:{compass}"),
        None => format!("m{number}_{own}{pin}"),
    };
    for link in &figure.links {
        let (from, to) = (end(link.from, "in", "out", "e"), end(link.to, "out", "in", "w"));
        let label = match &*link.notes {
            [] => String::new(),
            notes => format!(" [label={}]", quoted(&notes.join("\n"))),
        };
        *dot += &format!("    {from} -> {to}{label};\n");
    }
    *dot += "  }\n";
}

/// A component's box: a heading, then inputs on the left and outputs on the right.
fn table(node: &Node) -> String {
    let fill = if node.kind == NodeKind::Coupled { "#eef3fd" } else { "#ffffff" };
    let mut table = format!(
        "<table border=\"1\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"4\" \
         style=\"rounded\" bgcolor=\"{fill}\"><tr><td colspan=\"2\"><b>{}</b><br/>{}</td></tr>",
        html(&node.title()),
        html(&node.subtitle)
    );
    for row in 0..node.inputs.len().max(node.outputs.len()) {
        let cell = |pins: &[Pin], side: &str, align: &str| match pins.get(row) {
            Some(pin) => {
                format!("<td port=\"{side}{row}\" align=\"{align}\">{}</td>", html(&pin.label))
            }
            None => "<td></td>".into(),
        };
        let cells = cell(&node.inputs, "in", "left") + &cell(&node.outputs, "out", "right");
        table += &format!("<tr>{cells}</tr>");
    }
    table + "</table>"
}

/// Graphviz expands `\N` and its like even in an HTML label, and refuses an empty `<b>`.
fn html(text: &str) -> String {
    if text.is_empty() { " ".into() } else { escape(text).replace('\\', "\\\\") }
}

fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n").replace(char::is_control, " "))
}
