//! A header and a source file for each atomic class, and the file that registers them.
//!
//! The classes stand in a namespace and their members have suffixes, since CD++ itself has a
//! `Processor` and a `Queue`, and its models a `state` and an `id`.

use devs_files::{cdpp::format_time, error::quote};

use super::Names;
use crate::{
    export::{code::Code, notes::Notes},
    resolved::{Field, Model, Operand, Resolved, Role},
    structure::syntax::{Type, Value},
};

const HEADING: &str =
    "// Written by `devs convert`. Behaviour is not translated: each place for it is marked TODO.";

/// Each function, the message that it takes, and what is to be written there.
const BEHAVIOUR: [(&str, &str, &str); 4] = [
    ("initFunction", "", "plan the first event with holdIn(AtomicState::active, time)"),
    (
        "externalFunction",
        "const ExternalMessage &",
        "change the state, given the message's port() and value()",
    ),
    ("internalFunction", "const InternalMessage &", "change the state after the output"),
    (
        "outputFunction",
        "const CollectMessage &",
        "send the outputs with sendOutput(time, port, value)",
    ),
];

pub(super) fn write(
    resolved: &Resolved,
    names: &[Names],
    notes: &mut Notes,
) -> Vec<(String, String)> {
    let (mut files, mut classes) = (Vec::new(), Vec::new());
    for (model, names) in resolved.models.iter().zip(names).filter(|(model, _)| !model.is_coupled())
    {
        for field in model.fields.iter().filter(|field| cpp_type(field).is_none()) {
            let [name, of] = [&field.source.name, &field.source.type_name].map(|text| quote(text));
            notes.add_in(
                model.source,
                format!("{name} is left to be declared in C++: its type is {of}"),
            );
        }
        notes.add("the ports of an atomic model are declared in its class, and a `.ma` file names only those that are linked");
        let class = Class { model, names, stem: format!("{}_model", names.class.to_lowercase()) };
        files.push((format!("{}.h", class.stem), class.header()));
        files.push((format!("{}.cpp", class.stem), class.source()));
        classes.push(class);
    }
    files.push(("register.cpp".to_owned(), register(&classes)));
    files
}

fn register(classes: &[Class]) -> String {
    let mut code = Code::default();
    code.line("// Written by `devs convert`. Build CD++ with -DREGISTER_ATOMICS, and link this with it.\n#include \"pmodeladm.h\"\n#include \"register.h\"\n");
    classes.iter().for_each(|class| code.line(format!("#include \"{}.h\"", class.stem)));
    code.blank();
    code.open("void register_atomics_on(ParallelModelAdmin &admin) {");
    for Names { class, .. } in classes.iter().map(|class| class.names) {
        code.line(format!(
            r#"admin.registerAtomic(NewAtomicFunction<models::{class}>(), "{class}");"#
        ));
    }
    code.close("}");
    code.finish()
}

struct Class<'a> {
    model: &'a Model<'a>,
    names: &'a Names,
    stem: String,
}

impl Class<'_> {
    fn header(&self) -> String {
        let (Names { class, inputs, outputs, fields }, source) = (self.names, self.model.source);
        let mut code = Code::default();
        code.line(format!("{HEADING}\n#pragma once\n\n#include <string>\n\n#include \"atomic.h\"\n\nnamespace models {{\n"));
        code.comment("//", &source.doc);
        code.line(format!("class {class} : public Atomic {{"));
        code.open("public:");
        code.line(format!(r#"{class}(const std::string &name = "{class}");"#));
        code.line(format!(r#"virtual std::string className() const {{ return "{class}"; }}"#));
        code.close("");
        code.open("\nprotected:");
        BEHAVIOUR
            .iter()
            .for_each(|(name, message, _)| code.line(format!("Model &{name}({message});")));
        code.close("");
        code.open("\nprivate:");
        for (ports, names, of) in
            [(&source.inputs, inputs, "const Port"), (&source.outputs, outputs, "Port")]
        {
            for (port, lanes) in ports.iter().zip(names) {
                code.comment("//", &port.doc);
                lanes.iter().for_each(|lane| code.line(format!("{of} &{lane}_port;")));
            }
        }
        for (field, name) in self.model.fields.iter().zip(fields) {
            code.comment("//", &field.source.doc);
            if let (Some(text), None) = (&field.source.value, &field.value) {
                code.comment("//", &format!("TODO: the value was {text}"));
            }
            match cpp_type(field) {
                Some(of) => code.line(format!("{of} {name}_;")),
                None => code.comment(
                    "//",
                    &format!("TODO: declare {name}_, which was a {}", field.source.type_name),
                ),
            }
        }
        code.close("};\n\n} // namespace models");
        code.finish()
    }

    fn source(&self) -> String {
        let Names { class, inputs, outputs, fields } = self.names;
        let mut code = Code::default();
        code.line(format!("{HEADING}\n#include \"{}.h\"\n\n#include <cstdlib>\n", self.stem));
        code.line("#include \"message.h\"\n#include \"parsimu.h\"\n\nnamespace models {\n");
        code.open(format!("{class}::{class}(const std::string &name)"));
        code.line(": Atomic(name)");
        for (ports, add) in [(inputs, "addInputPort"), (outputs, "addOutputPort")] {
            ports
                .iter()
                .flatten()
                .for_each(|port| code.line(format!(r#", {port}_port({add}("{port}"))"#)));
        }
        let members = || {
            self.model
                .fields
                .iter()
                .zip(fields)
                .filter_map(|(field, name)| Some((field, name, cpp_type(field)?)))
        };
        for (field, name, _) in members() {
            let value = if let Some(Operand::Literal(value)) = &field.value {
                literal(value)
            } else {
                String::new()
            };
            code.line(format!(", {name}_({value})"));
        }
        code.close("");
        code.open("{");
        for (field, name, of) in members() {
            if field.role == Role::Parameter {
                let text = format!(
                    r#"ParallelMainSimulator::Instance().getParameter(description(), "{name}")"#
                );
                code.open(format!(
                    r#"if (ParallelMainSimulator::Instance().existsParameter(description(), "{name}"))"#
                ));
                code.line(match of {
                    "double" => format!("{name}_ = std::atof({text}.c_str());"),
                    "long long" | "bool" => format!("{name}_ = std::atoll({text}.c_str());"),
                    _ => format!("{name}_ = {text};"),
                });
                code.close("");
            } else if let Some(Operand::Field(other)) = field.value {
                code.line(format!("{name}_ = {}_;", fields[other]));
            }
        }
        code.close("}");
        for (name, message, task) in BEHAVIOUR {
            code.blank();
            code.open(format!("Model &{class}::{name}({message}) {{"));
            code.line(format!("// TODO: {task}."));
            if name != "outputFunction" {
                code.line("passivate();");
            }
            code.line("return *this;");
            code.close("}");
        }
        code.line("\n} // namespace models");
        code.finish()
    }
}

fn cpp_type(field: &Field) -> Option<&'static str> {
    // A parameter that is absent keeps its first value.
    let of = match &field.of {
        Type::Option(item) if field.role == Role::Parameter => item,
        of => of,
    };
    Some(match of {
        Type::Integer { .. } => "long long",
        Type::F32 | Type::F64 => "double",
        Type::Bool => "bool",
        Type::Char | Type::String => "std::string",
        Type::Duration | Type::Time => "VTime",
        _ => return None,
    })
}

/// What stands between the parentheses of a member's initialiser.
fn literal(value: &Value) -> String {
    let string = |text: &str| {
        let bytes = text.bytes().map(|byte| match byte {
            b' '..=b'~' if !br#""\?"#.contains(&byte) => char::from(byte).to_string(),
            _ => format!("\\{byte:03o}"),
        });
        format!("\"{}\"", bytes.collect::<String>())
    };
    match value {
        Value::Integer(value) => (*value).clamp((-i64::MAX).into(), i64::MAX.into()).to_string(),
        Value::Real(value) => format!("{value:?}"),
        Value::Bool(value) => value.to_string(),
        Value::Char(letter) => string(&letter.to_string()),
        Value::Text(text) => string(text),
        Value::Nanos(nanos) => format!("std::string({})", string(&format_time(*nanos))),
        Value::Never => "VTime::Inf".to_owned(),
        Value::Some(value) => literal(value),
        Value::None | Value::Name(_) => String::new(),
    }
}
