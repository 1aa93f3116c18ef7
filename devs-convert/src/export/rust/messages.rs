//! The definitions of a generated module's message types.

use std::collections::{HashMap, HashSet};

use devs_core::description::{Field, MessageType};
use devs_files::error::quote;

use super::spelling::{self, Types};
use crate::{
    export::{code::Code, notes::Notes},
    structure::syntax::Type,
};

/// Defines each type that has been spelled, and those that their fields need in turn.
pub(super) fn write(known: &[MessageType], mut types: Types, code: &mut Code, notes: &mut Notes) {
    let definitions = Definitions::new(known);
    let mut written = 0;
    while let Some((words, name)) = types.made_up(written) {
        written += 1;
        code.blank();
        match definitions.find(&words).filter(|_| !definitions.holds_itself(&words)) {
            Some(message) if message.variants.is_empty() => {
                let fields = fields(&message.fields, "pub ", &mut types);
                code.line("#[derive(Message, Clone, Debug, Default)]");
                write_case(&format!("pub struct {name}"), &fields, ";", code);
            }
            Some(message) => write_enum(&name, message, &mut types, code),
            None => {
                notes.add(format!(
                    "the type {} is not defined in the file: `{name}` stands in for it",
                    quote(&words)
                ));
                code.line("// TODO: define this type.");
                code.line("#[derive(Message, Clone, Debug, Default)]");
                code.line(format!("pub struct {name};"));
            }
        }
    }
}

/// The message types by their words, and by their first word. Two of one name give `None`.
struct Definitions<'a>(HashMap<String, Option<&'a MessageType>>);

impl<'a> Definitions<'a> {
    fn new(known: &'a [MessageType]) -> Self {
        let (mut exact, mut bare) = (HashMap::new(), HashMap::new());
        for message in known {
            let Type::Foreign(words) = Type::parse(&message.name) else { continue };
            // A port may leave out the arguments that have defaults.
            let first = words.split(' ').next().unwrap_or_default().to_owned();
            for (map, key) in [(&mut bare, first), (&mut exact, words)] {
                map.entry(key).and_modify(|found| *found = None).or_insert(Some(message));
            }
        }
        bare.extend(exact);
        Self(bare)
    }

    fn find(&self, words: &str) -> Option<&'a MessageType> {
        *self.0.get(words)?
    }

    /// Whether it would be of infinite size, as only a file that was written by hand can say.
    fn holds_itself(&self, words: &str) -> bool {
        let (mut seen, mut waiting) = (HashSet::new(), vec![Type::Foreign(words.to_owned())]);
        while let Some(of) = waiting.pop() {
            match of {
                Type::Foreign(inner) if inner == words && !seen.is_empty() => return true,
                Type::Foreign(inner) => {
                    let Some(message) = self.find(&inner).filter(|_| seen.insert(inner.clone()))
                    else {
                        continue;
                    };
                    let variants = message.variants.iter().flat_map(|variant| &variant.fields);
                    let fields = message.fields.iter().chain(variants);
                    waiting.extend(fields.map(|field| Type::parse(&field.type_name)));
                }
                Type::Option(item) | Type::Array(item, _) => waiting.push(*item),
                Type::Tuple(items) => waiting.extend(items),
                _ => {}
            }
        }
        false
    }
}

/// The fields of a struct or a variant, as they are declared.
enum Fields {
    Named(Vec<String>),
    Unnamed(Vec<String>),
}

fn fields(fields: &[Field], visibility: &str, types: &mut Types) -> Fields {
    let spelled = fields.iter().map(|field| types.spell(&Type::parse(&field.type_name)));
    if fields.iter().all(|field| field.name.is_empty()) {
        return Fields::Unnamed(spelled.map(|of| format!("{visibility}{of}")).collect());
    }
    let names = spelling::fields(&Vec::from_iter(fields.iter().map(|field| &field.name)));
    let named = names.iter().zip(spelled);
    Fields::Named(named.map(|(name, of)| format!("{visibility}{name}: {of},")).collect())
}

fn write_case(head: &str, fields: &Fields, end: &str, code: &mut Code) {
    match fields {
        Fields::Unnamed(types) if types.is_empty() => code.line(format!("{head}{end}")),
        Fields::Unnamed(types) => code.line(format!("{head}({}){end}", types.join(", "))),
        Fields::Named(lines) => {
            let flat = format!("{head} {{ {} }}{end}", lines.join(" ").trim_end_matches(','));
            if end != ";" && code.fits(flat.len()) {
                return code.line(flat);
            }
            code.open(format!("{head} {{"));
            lines.iter().for_each(|line| code.line(line));
            code.close(if end == "," { "}," } else { "}" });
        }
    }
}

/// State of this type starts at its default, which is the first variant.
fn write_enum(name: &str, message: &MessageType, types: &mut Types, code: &mut Code) {
    let names = spelling::variants(&Vec::from_iter(message.variants.iter().map(|it| &it.name)));
    let first = &message.variants[0].fields;
    let default = if first.is_empty() { ", Default" } else { "" };
    code.line(format!("#[derive(Message, Clone, Debug{default})]"));
    code.open(format!("pub enum {name} {{"));
    if first.is_empty() {
        code.line("#[default]");
    }
    for (variant, name) in message.variants.iter().zip(&names) {
        write_case(name, &fields(&variant.fields, "", types), ",", code);
    }
    code.close("}");
    let values = match fields(first, "", types) {
        Fields::Unnamed(types) if types.is_empty() => return,
        Fields::Unnamed(types) => Fields::Unnamed(vec!["Default::default()".into(); types.len()]),
        Fields::Named(lines) => {
            let names = lines.iter().filter_map(|line| Some(line.split_once(':')?.0));
            Fields::Named(names.map(|name| format!("{name}: Default::default(),")).collect())
        }
    };
    code.blank();
    code.open(format!("impl Default for {name} {{"));
    code.open("fn default() -> Self {");
    write_case(&format!("Self::{}", names[0]), &values, "", code);
    code.close("}");
    code.close("}");
}
