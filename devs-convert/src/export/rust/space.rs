//! A whole cell space: a `Rule` of `devs_core::cells`, which computes with `devs-cdpp`.

mod bytes;
mod expression;
mod group;
mod names;
mod ports;
mod table;

use super::{Writer, layout::Text};
use crate::{
    export::code::Code,
    structure::behaviour::{Colour, Space, Zone},
};
use group::statement;
use names::SpaceNames;
use ports::Ports;

/// The type of a component that is this space.
pub(super) fn type_name(model: &str, space: &Space) -> String {
    generic("Space", [model.to_owned()], &SpaceNames::new(model, space))
}

fn generic(name: &str, first: impl IntoIterator<Item = String>, names: &SpaceNames) -> String {
    let arguments = first.into_iter().chain(names.arguments()).collect::<Vec<_>>().join(", ");
    if arguments.is_empty() { name.to_owned() } else { format!("{name}<{arguments}>") }
}

impl Writer<'_> {
    pub(super) fn space(&mut self, number: usize, space: &Space) {
        let outer = &self.names[number];
        let (model, names) = (&outer.model, &SpaceNames::new(&outer.model, space));
        self.code.comment("///", &self.resolved.models[number].source.doc);
        self.code.line("#[derive(Model, Default)]");
        for (open, are_inputs) in [("#[input(", true), ("#[output(", false)] {
            let ports = self.ports(self.resolved, number, are_inputs);
            self.list(open, &ports, ")]");
        }
        let (code, ports) = (&mut self.code, Ports { names, outer });
        code.line(format!("pub struct {model} {{}}\n"));
        types(names, code);

        code.open(format!("impl {} for {model} {{", generic("Rule", [], names)));
        grid(names, code);
        initial(names, code);
        next(names, code);
        ports.receivers(code);
        ports.forward_changes(code);
        palette(&self.behaviour.palette, code);
        code.close("}\n");

        code.open(format!("impl {model} {{"));
        for group in 0..space.groups.len() {
            code.gap();
            group::write(names, group, code);
        }
        ports.on_input(code);
        ports.senders(code);
        code.close("}");
    }
}

fn types(names: &SpaceNames, code: &mut Code) {
    let model = names.model;
    if names.has_ports() {
        code.open("ports! {");
        code.line("/// What a cell's neighbours see of it.");
        let fields = names.ports.iter().map(Text::word).collect();
        statement(Text::List(format!("pub struct {model}Ports {{ "), fields, " }"), "", "", code);
        code.close("}\n");
    }
    if names.has_memory() {
        code.line("/// What a cell keeps to itself.");
        code.line("#[derive(Save, Clone, Copy, Debug, Default)]");
        code.open(format!("pub struct {model}Memory {{"));
        names.memory_fields().for_each(|field| code.line(format!("pub {field}: Real,")));
        code.close("}\n");
    }
    code.line(format!(
        "type {model}Cell<'a> = {};",
        generic("Cell", ["'a".to_owned(), model.to_owned()], names)
    ));
    code.line(format!("type {model}Change = ({}, Duration);\n", names.state()));
}

/// A state that has this value on every port.
fn on_all_ports(names: &SpaceNames, value: &str) -> String {
    if names.has_ports() { format!("Ports::all({value})") } else { value.to_owned() }
}

fn grid(names: &SpaceNames, code: &mut Code) {
    let Space { shape, neighbours, .. } = names.space;
    let (state, axes) = (names.state(), shape.len());
    code.line(format!("type State = {state};"));
    let offsets = neighbours.iter().map(|offset| Text::Word(format!("{offset:?}"))).collect();
    statement(
        Text::List("&[".to_owned(), offsets, "]"),
        &format!("const NEIGHBOURS: &[[i32; {axes}]] = "),
        ";",
        code,
    );
    if names.space.is_inertial {
        code.line("const INERTIAL: bool = true;");
    } else {
        code.line("const QUEUES_RETURNS: bool = false;");
    }
    if names.has_memory() {
        code.line(format!("const MEMORY_SAVING: Saving<{}Memory> = Saving::OF_SAVE;", names.model));
    }
    code.blank();
    code.open(format!("fn grid(&self) -> Grid<{state}, {axes}> {{"));
    code.line(if names.space.is_wrapped {
        format!("Grid::wrapped({shape:?})")
    } else if names.has_bytes {
        format!("Grid::bounded({shape:?}, {})", bytes::literal(f32::NAN))
    } else {
        format!("Grid::bounded({shape:?}, {})", on_all_ports(names, "UNDEFINED"))
    });
    code.close("}");
}

fn initial(names: &SpaceNames, code: &mut Code) {
    let Space { shape, initial, variables, .. } = names.space;
    let at =
        |is_uniform| format!("{}: [usize; {}]", if is_uniform { "_" } else { "at" }, shape.len());
    code.blank();
    code.open(format!(
        "fn initial(&self, {}, _: &mut Stream) -> {} {{",
        at(initial.others.is_empty()),
        names.state()
    ));
    let value = table::write(initial, shape, "VALUES", code);
    code.line(if names.has_bytes {
        format!("{value}.get() as u8")
    } else {
        on_all_ports(names, &value)
    });
    code.close("}");
    if !names.has_memory() {
        return;
    }
    let (memory, is_uniform) = (
        format!("{}Memory", names.model),
        variables.iter().all(|(_, table)| table.others.is_empty()),
    );
    code.blank();
    code.open(format!("fn memory(&self, {}) -> {memory} {{", at(is_uniform)));
    let mut fields = Vec::new();
    for ((_, table), name) in variables.iter().zip(&names.variables) {
        let table_name = format!("FIRST_{}", name.trim_start_matches("r#").to_uppercase());
        fields
            .push(Text::Word(format!("{name}: {}", table::write(table, shape, &table_name, code))));
    }
    fields.extend(
        names.kept_inputs.iter().flatten().map(|name| Text::Word(format!("{name}: UNDEFINED"))),
    );
    statement(Text::List(format!("{memory} {{ "), fields, " }"), "", "", code);
    code.close("}");
}

fn next(names: &SpaceNames, code: &mut Code) {
    let (space, model) = (names.space, names.model);
    code.blank();
    code.line("#[inline]");
    code.open(format!("fn next(&self, cell: &mut {model}Cell) -> Option<{model}Change> {{"));
    let (before, after) =
        if names.has_ports() { ("let (results, delay) = ", "?;") } else { ("", "") };
    let local = space
        .local_group
        .map_or("no_zone(cell)".to_owned(), |group| names.call(group, "UNDEFINED"));
    if space.zones.is_empty() && space.inputs.is_empty() {
        code.line(format!("{before}{local}{after}"));
    } else if space.zones.is_empty() {
        code.open(format!("{before}match cell.inputs() {{"));
        code.line(format!("[] => {local},"));
        code.line(format!("_ => self.{}(cell),", names.on_input));
        code.close(&format!("}}{after}"));
    } else {
        if space.zones.len() > 1 {
            code.line("// A zone may lie wholly under later ones, which come first here.");
            code.line("#[allow(unreachable_patterns)]");
        }
        code.open(format!("{before}match cell.position() {{"));
        if !space.inputs.is_empty() {
            code.line(format!("_ if !cell.inputs().is_empty() => self.{}(cell),", names.on_input));
        }
        for zone in space.zones.iter().rev() {
            code.line(format!("{} => {},", pattern(zone), names.call(zone.group, "UNDEFINED")));
        }
        code.line(format!("_ => {local},"));
        code.close(&format!("}}{after}"));
    }
    match (names.has_ports(), space.is_inertial) {
        (true, true) => code.line("Some((results.over(*cell.planned()), delay))"),
        (true, false) => code.line("Some((results.changes_to(*cell.state())?, delay))"),
        (false, _) => {}
    }
    code.close("}");
    if names.has_ports() && !space.is_inertial {
        code.blank();
        code.open(format!("fn apply(state: &mut {0}, change: {0}) {{", names.state()));
        code.line("state.apply(change);");
        code.close("}");
    }
}

fn pattern(zone: &Zone) -> String {
    let range = |(first, last)| {
        if first == last { format!("{first}") } else { format!("{first}..={last}") }
    };
    format!("[{}]", zone.first.iter().zip(&zone.last).map(range).collect::<Vec<_>>().join(", "))
}

fn palette(colours: &[Colour], code: &mut Code) {
    if colours.is_empty() {
        return;
    }
    code.blank();
    code.open("fn palette(&self) -> Palette {");
    let ranges =
        colours.iter().fold(Text::word("Palette::new()"), |palette, Colour { low, high, rgb }| {
            palette.method("range", [Text::Word(format!("{low:?}, {high:?}, {rgb:?}"))])
        });
    statement(ranges, "", "", code);
    code.close("}");
}
