//! What passes between the ports of a space and its cells.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    group::{state, statement},
    names::SpaceNames,
};
use crate::{
    export::{
        code::Code,
        rust::{layout::Text, spelling::Names},
    },
    structure::behaviour::{CellPort, Position},
};

pub(super) struct Ports<'a> {
    pub(super) names: &'a SpaceNames<'a>,
    pub(super) outer: &'a Names,
}

impl Ports<'_> {
    fn input(&self, port: usize) -> String {
        format!("{}Input::{}", self.names.model, variant(&self.outer.inputs[port]))
    }

    fn output(&self, port: usize) -> String {
        format!("{}Output::{}", self.names.model, variant(&self.outer.outputs[port]))
    }

    /// `Rule::receivers`.
    pub(super) fn receivers(&self, code: &mut Code) {
        let SpaceNames { space, model, .. } = self.names;
        if self.outer.inputs.is_empty() {
            return;
        }
        let mut cells = vec![BTreeSet::new(); self.outer.inputs.len()];
        for (cell, port) in space.inputs.iter().flat_map(|input| &input.links) {
            cells[*port].insert(cell);
        }
        let (axes, mark) = (space.shape.len(), if space.inputs.is_empty() { "_" } else { "" });
        code.blank();
        code.open(format!(
            "fn receivers(&self, input: &{model}Input, {mark}to: &mut Vec<[usize; {axes}]>) {{"
        ));
        code.open("match input {");
        for (port, cells) in cells.iter().enumerate() {
            let pattern = format!("{}(_) => ", self.input(port));
            if cells.is_empty() {
                code.line(pattern + "{}");
            } else {
                let cells = cells.iter().map(|cell| Text::Word(format!("{cell:?}")));
                statement(
                    Text::List("to.extend([".to_owned(), cells.collect(), "])"),
                    &pattern,
                    ",",
                    code,
                );
            }
        }
        code.close("}");
        code.close("}");
    }

    /// `Rule::output`, for links from the ports that neighbours see.
    pub(super) fn forward_changes(&self, code: &mut Code) {
        let SpaceNames { space, model, .. } = self.names;
        let seen =
            |output: &CellPort| space.neighbour_ports.iter().position(|name| *name == output.name);
        let outputs: Vec<_> = space
            .outputs
            .iter()
            .filter(|output| !output.links.is_empty())
            .filter_map(|output| Some((output, seen(output)?)))
            .collect();
        if outputs.is_empty() {
            return;
        }
        let (axes, state) = (space.shape.len(), self.names.state());
        code.blank();
        code.open(format!(
            "fn output(&self, at: [usize; {axes}], sent: &{state}, out: &mut Vec<{model}Output>) {{"
        ));
        for (output, port) in outputs {
            if self.names.has_ports() {
                let test =
                    format!(" && let Some(value) = carried(sent.{})", self.names.ports[port]);
                self.each_link(output, &test, "out.push", "value", code);
            } else {
                self.each_link(output, "", "out.push", "sent", code);
            }
        }
        code.close("}");
    }

    /// The functions that stand for `send`.
    pub(super) fn senders(&self, code: &mut Code) {
        let SpaceNames { space, model, senders, .. } = self.names;
        for (output, name) in space.outputs.iter().zip(senders) {
            let Some(name) = name else { continue };
            let mark = if output.links.is_empty() { "_" } else { "" };
            code.gap();
            code.comment("///", &format!("`send({}, value)`, whose own value is 0.", output.name));
            code.open(format!(
                "fn {name}({mark}value: Real, {mark}cell: &mut {model}Cell) -> Real {{"
            ));
            if !output.links.is_empty() {
                code.line("let at = cell.position();");
            }
            self.each_link(output, "", "cell.send", "value", code);
            code.line("real(0.0)");
            code.close("}");
        }
    }

    fn each_link(&self, output: &CellPort, test: &str, send: &str, value: &str, code: &mut Code) {
        for (cell, port) in &output.links {
            code.open(format!("if at == {cell:?}{test} {{"));
            code.line(format!("{send}({}({value}.get()));", self.output(*port)));
            code.close("}");
        }
    }

    /// What a cell with inputs evaluates in place of its usual rules.
    pub(super) fn on_input(&self, code: &mut Code) {
        let SpaceNames { space, model, on_input, kept_inputs, .. } = self.names;
        if space.inputs.is_empty() {
            return;
        }
        code.gap();
        code.line(
            "/// Stores every input, and evaluates the one whose port is first in the alphabet.",
        );
        code.open(format!(
            "fn {on_input}(&self, cell: &mut {model}Cell) -> Option<{model}Change> {{"
        ));
        code.line("let at = cell.position();");
        for (number, (input, kept)) in space.inputs.iter().zip(kept_inputs).enumerate() {
            code.comment("//", &format!("The cell's port `{}`.", input.name));
            code.open(format!("let port_{number} = cell.inputs().iter().rev().find_map(|input| match (input, at) {{"));
            for (cell, port) in &input.links {
                code.line(format!(
                    "(&{}(value), {cell:?}) => Some(Real::new(value)),",
                    self.input(*port)
                ));
            }
            code.line("_ => None,");
            code.close("});");
            if let Some(field) = kept {
                code.open(format!("if let Some(value) = port_{number} {{"));
                code.line(format!("cell.memory().{field} = value;"));
                code.close("}");
            }
        }
        for (number, input) in space.inputs.iter().enumerate() {
            self.evaluate(number, input, code);
        }
        code.line("None");
        code.close("}");
    }

    fn evaluate(&self, number: usize, input: &CellPort, code: &mut Code) {
        let names = self.names;
        let mut cells: BTreeMap<Option<usize>, Vec<&Position>> = BTreeMap::new();
        for (cell, _) in &input.links {
            cells.entry(input.groups.get(cell).copied()).or_default().push(cell);
        }
        let answer = |group: Option<usize>| match group {
            Some(group) => Text::Word(names.call(group, "input")),
            None => {
                let delay =
                    Text::Word(format!("Duration::from_millis({})", names.space.default_delay));
                Text::call(
                    "",
                    state(names, vec![(0, Text::word("input"))]).into_iter().chain([delay]),
                )
                .around("Some(", ")")
            }
        };
        let is_read = cells.keys().any(|group| group.is_none_or(|group| names.takes_input[group]));
        code.open(if is_read {
            format!("if let Some(input) = port_{number} {{")
        } else {
            format!("if port_{number}.is_some() {{")
        });
        let (last, _) = cells.pop_first().unwrap_or_default();
        for (group, mut cells) in cells {
            cells.dedup();
            let cells = cells.iter().map(|cell| Text::Word(format!("{cell:?}")));
            let test = Text::List("if [".to_owned(), cells.collect(), "].contains(&at) {");
            code.open(test.lay_out(code.indent()));
            statement(answer(group), "return ", ";", code);
            code.close("}");
        }
        statement(answer(last), "return ", ";", code);
        code.close("}");
    }
}

fn variant(port: &str) -> String {
    devs_rules::camel_case(port.trim_start_matches("r#"))
}
