//! One Python module for the PyDEVS kernel that DEVSimPy bundles.

mod values;

use devs_core::description::{Permit, Size};

use super::{
    Export,
    code::{Code, prose},
    names::{Namer, Style, camel_case, itself, snake_case},
    notes::Notes,
};
use crate::resolved::{End, Field, Model, Operand, Pick, Resolved, Role, Wire};
use values::{annotation, literal, string};

const CLASS: Style = Style {
    spell: camel_case,
    claims: itself,
    reserved: &["None True False AtomicDEVS CoupledDEVS"],
    escape: "Model",
};

const ATTRIBUTE: Style = Style {
    spell: snake_case,
    claims: itself,
    reserved: &[
        "and as assert async await break class continue def del elif else except finally for from",
        "global if import in is lambda nonlocal not or pass raise return try while with yield",
        // What the constructor calls, and the kernel's attributes that could be taken for ours.
        "self super range math name parent state elapsed select poke peek peek_all",
    ],
    escape: "_",
};

const IMPORTS: &str = "\
import math

try:
    from DEVSKernel.PyDEVS.DEVS import AtomicDEVS, CoupledDEVS
except ImportError:
    from devsimpy.DEVSKernel.PyDEVS.DEVS import AtomicDEVS, CoupledDEVS
";

const BEHAVIOUR: [(&str, &str); 3] = [
    ("outputFnc", "send the outputs with self.poke(port, message)"),
    ("intTransition", "change self.state after the output"),
    ("extTransition", "change self.state, given self.peek(port) and self.elapsed"),
];

struct Names {
    class: String,
    inputs: Vec<String>,
    outputs: Vec<String>,
    /// State variables are keys of a dictionary, and have no name here.
    fields: Vec<String>,
    parts: Vec<String>,
}

pub(crate) fn export(resolved: &Resolved) -> Export {
    let mut notes = Notes::new(resolved);
    notes.add(
        "time is a floating-point number of seconds, so ties that are exact here may be missed",
    );
    notes.add("ports have no types in PyDEVS, and each carries one message at a time");
    let classes = notes.assign_models(&mut Namer::new(CLASS), resolved.description.models.iter());
    let names =
        resolved.models.iter().zip(classes).map(|(model, class)| names(model, class, &mut notes));
    let names: Vec<_> = names.collect();
    let mut writer = Writer { resolved, names: &names, code: Code::default() };
    for &number in &resolved.order {
        let model = &resolved.models[number];
        notes.add_beyond_classic(model.source, "PyDEVS");
        let mut permits =
            model.wires.iter().flat_map(|wire| &wire.permits).chain(&model.source.permits);
        if permits.any(|permit| *permit == Permit::RepeatedDelivery) {
            notes.add_in(
                model.source,
                "a message that reaches several ports of one component causes one transition",
            );
        }
        writer.class(number);
    }
    let (notes, heading) = notes.finish("#");
    Export { main: heading + IMPORTS + &writer.code.finish(), notes, ..Export::default() }
}

fn names(model: &Model, class: String, notes: &mut Notes) -> Names {
    let (source, mut namer) = (model.source, Namer::new(ATTRIBUTE));
    let [inputs, outputs] = [&source.inputs, &source.outputs]
        .map(|ports| notes.assign(&mut namer, source, ports.iter().map(|port| &port.name)));
    let fields = source.parameters.iter().chain(&source.constants).map(|field| &field.name);
    let fields = notes.assign(&mut namer, source, fields);
    let parts = notes.assign(&mut namer, source, model.parts.iter().map(|part| &part.name));
    Names { class, inputs, outputs, fields, parts }
}

struct Writer<'a> {
    resolved: &'a Resolved<'a>,
    names: &'a [Names],
    code: Code,
}

impl Writer<'_> {
    fn class(&mut self, number: usize) {
        let (model, names) = (&self.resolved.models[number], &self.names[number]);
        self.code.blank();
        self.code.blank();
        let base = if model.is_coupled() { "CoupledDEVS" } else { "AtomicDEVS" };
        self.code.open(format!("class {}({base}):", names.class));
        let doc = prose(&model.source.doc.replace('\\', r"\\").replace('"', "\\\""), 88);
        match &doc[..] {
            [] => {}
            [line] => self.code.line(format!(r#""""{line}""""#)),
            lines => {
                self.code.line(r#"""""#);
                lines.iter().for_each(|line| {
                    if line.is_empty() { self.code.blank() } else { self.code.line(line) }
                });
                self.code.line(r#"""""#);
            }
        }
        self.constructor(number);
        if model.is_coupled() {
            self.select(number)
        } else {
            self.behaviour()
        }
        self.code.close("");
    }

    fn constructor(&mut self, number: usize) {
        let (model, names) = (&self.resolved.models[number], &self.names[number]);
        let mut arguments = vec!["self".to_owned(), format!(r#"name: str = "{}""#, names.class)];
        arguments.extend(model.fields_with(Role::Parameter).map(|(position, field)| {
            let of = annotation(&field.of);
            let is_open = field.value.is_none() && !of.ends_with("None") && of != "object";
            let value =
                field.value.as_ref().map_or("None".to_owned(), |value| self.operand(number, value));
            format!(
                "{}: {of}{} = {value}",
                names.fields[position],
                if is_open { " | None" } else { "" }
            )
        }));
        self.code.gap();
        let flat = format!("def __init__({}) -> None:", arguments.join(", "));
        if self.code.fits(flat.len()) {
            self.code.open(flat);
        } else {
            self.code.open("def __init__(");
            arguments.iter().for_each(|argument| self.code.line(format!("{argument},")));
            self.code.close("");
            self.code.open(") -> None:");
        }
        self.code.line("super().__init__(name)");
        for (field, name) in model.fields.iter().zip(&names.fields) {
            let value = self.initial(number, field);
            self.code.line(format!(
                "self.{name} = {}",
                if field.role == Role::Parameter { name } else { &value }
            ));
        }
        for (ports, names, add) in [
            (&model.source.inputs, &names.inputs, "addInPort"),
            (&model.source.outputs, &names.outputs, "addOutPort"),
        ] {
            for (port, name) in ports.iter().zip(names) {
                self.code.comment("#", &port.doc);
                self.attribute(name, port.len, |label| format!("self.{add}({label})"));
            }
        }
        if model.fields_with(Role::State).next().is_some() {
            self.code.open("self.state = {");
            for (_, field) in model.fields_with(Role::State) {
                let value = self.initial(number, field);
                self.code.line(format!("{}: {value},", string(&field.source.name)));
            }
            self.code.close("}");
        }
        for (part, name) in model.parts.iter().zip(&names.parts) {
            let inner = &self.names[part.model];
            let settings = part.settings.iter().map(|(field, value)| {
                format!(", {}={}", inner.fields[*field], self.operand(number, value))
            });
            let settings: String = settings.collect();
            if let Some(text) = &part.untranslated {
                self.code.comment("#", &format!("TODO: this was made by {text}"));
            }
            self.code.comment("#", &part.doc);
            let len = (part.size != Size::One).then(|| part.size.count());
            self.attribute(name, len, |label| {
                format!("self.addSubModel({}({label}{settings}))", inner.class)
            });
        }
        model.wires.iter().for_each(|wire| self.connect(number, wire));
        self.code.close("");
    }

    /// Writes the comments of a field, and gives its first value.
    fn initial(&mut self, number: usize, field: &Field) -> String {
        self.code.comment("#", &field.source.doc);
        match (&field.value, &field.source.value) {
            (Some(value), _) => return self.operand(number, value),
            (None, Some(text)) => self.code.comment("#", &format!("TODO: the value was {text}")),
            (None, None) => {}
        }
        let empty = match annotation(&field.of).as_str() {
            "int" => "0",
            "float" => "0.0",
            "bool" => "False",
            "str" => r#""""#,
            "list[object]" => "[]",
            _ => "None",
        };
        empty.to_owned()
    }

    /// Sets an attribute to one object or a list of them, each made from its label.
    fn attribute(&mut self, name: &str, len: Option<usize>, make: impl Fn(String) -> String) {
        self.code.line(match len {
            None => format!("self.{name} = {}", make(string(name))),
            Some(len) => format!(
                "self.{name} = [{} for i in range({len})]",
                make(format!(r#"f"{name}[{{i}}]""#))
            ),
        });
    }

    fn connect(&mut self, number: usize, wire: &Wire) {
        if let Some(via) = &self.resolved.models[number].source.couplings[wire.origin].via {
            self.code.comment("#", &format!("TODO: messages went through {via}"));
        }
        let mut loops = Vec::new();
        let mut index = |pick| match pick {
            Pick::Only => String::new(),
            Pick::At(at) => format!("[{at}]"),
            Pick::All(len) => {
                let variable = ['i', 'j', 'k', 'm'][loops.len()];
                loops.push(format!("for {variable} in range({len}):"));
                format!("[{variable}]")
            }
        };
        let mut port = |end: End, is_target| {
            let (owner, is_input) = self.resolved.owner(number, end, is_target);
            let ports =
                if is_input { &self.names[owner].inputs } else { &self.names[owner].outputs };
            let part = end.part.map(|part| format!(".{}", self.names[number].parts[part]));
            format!(
                "self{}{}.{}{}",
                part.unwrap_or_default(),
                index(end.element),
                ports[end.port],
                index(end.lane)
            )
        };
        let call =
            format!("self.connectPorts({}, {})", port(wire.from, false), port(wire.to, true));
        loops.iter().for_each(|head| self.code.open(head));
        self.code.line(call);
        loops.iter().for_each(|_| self.code.close(""));
    }

    fn select(&mut self, number: usize) {
        let (model, names) = (&self.resolved.models[number], &self.names[number]);
        // Whether a member is due, and the child that it then stands for.
        let member = |&(part, element): &(usize, Option<usize>)| {
            let child = format!("self.{}", names.parts[part]);
            if element.is_none() && model.parts[part].size != Size::One {
                return (
                    format!("due.intersection({child})"),
                    format!("next(c for c in {child} if c in due)"),
                );
            }
            let child = element.map_or(child.clone(), |at| format!("{child}[{at}]"));
            (format!("{child} in due"), child)
        };
        self.code.gap();
        self.code.open("def select(self, immList: list[object]) -> object:");
        self.code.line("due = set(immList)");
        for rule in &model.select {
            let (tests, children): (Vec<_>, Vec<_>) = rule.iter().map(member).unzip();
            self.code.open(format!("if {}:", tests.join(" and ")));
            self.code.line(format!("return {}", children[0]));
            self.code.close("");
        }
        self.code.line("return next(c for c in self.componentSet if c in due)");
        self.code.close("");
    }

    fn behaviour(&mut self) {
        self.code.gap();
        self.code.open("def timeAdvance(self) -> float:");
        self.code.line("# TODO: return the seconds until the next internal transition.");
        self.code.line("return math.inf");
        self.code.close("");
        for (method, task) in BEHAVIOUR {
            self.code.gap();
            self.code.open(format!("def {method}(self) -> None:"));
            self.code.line(format!("# TODO: {task}."));
            self.code.line("pass");
            self.code.close("");
        }
    }

    fn operand(&self, scope: usize, operand: &Operand) -> String {
        match operand {
            Operand::Literal(value) => literal(value),
            Operand::Field(field) => format!("self.{}", self.names[scope].fields[*field]),
        }
    }
}
