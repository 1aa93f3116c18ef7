//! The parameters of a class, which a `.ma` file gives only as values for each instance.

use std::collections::HashSet;

use devs_core::description::{ModelDescription, Variable};
use devs_files::cdpp::{clock, is_blank};
use indexmap::IndexMap;

use super::{sections::Section, words::Word};
use crate::structure::{
    described,
    syntax::{Type, Value},
};

/// One use of a class.
pub(super) struct Instance<'a> {
    pub(super) name: Word<'a>,
    pub(super) parent: usize,
    pub(super) position: usize,
    pub(super) section: Option<&'a Section<'a>>,
}

/// One key, and its text in each instance that has it.
struct Column {
    key: String,
    texts: IndexMap<usize, Vec<String>>,
}

/// Gives the class a parameter for each key, and each instance its values.
///
/// The default is the first value. A key that some instances lack is optional, since their values
/// are in the C++ source.
pub(super) fn declare(models: &mut [ModelDescription], class: usize, instances: &[Instance]) {
    let mut columns: IndexMap<String, Column> = IndexMap::new();
    for (number, instance) in instances.iter().enumerate() {
        for entry in instance.section.iter().flat_map(|section| &section.entries) {
            let new = || Column { key: identifier(entry.key.text), texts: IndexMap::new() };
            let words = columns.entry(entry.key.folded()).or_insert_with(new).texts.entry(number);
            let parts = entry.values.chunk_by(|word, next| word.end() == next.start);
            words.or_default().extend(parts.map(|parts| {
                parts.iter().map(|part| part.text.replace(is_blank, "")).collect::<String>()
            }));
        }
    }

    let (mut settings, mut taken) = (vec![Vec::new(); instances.len()], HashSet::new());
    for (position, Column { key: mut name, texts }) in columns.into_values().enumerate() {
        while !taken.insert(name.clone()) {
            name += &format!("_{position}");
        }
        let (type_name, values) = typed(texts.values().map(|words| words.join(" ")).collect());
        let is_optional = texts.len() < instances.len();
        for (&number, value) in texts.keys().zip(&values) {
            settings[number].push(if is_optional {
                format!("{name}: Some({value})")
            } else {
                format!("{name}: {value}")
            });
        }
        let (type_name, value) = if is_optional {
            (format!("Option<{type_name}>"), Some("None".to_owned()))
        } else {
            (type_name.to_owned(), values.into_iter().next())
        };
        models[class].parameters.push(described!(Variable { name, type_name, value }));
    }
    let class = identifier(&models[class].name);
    for (instance, settings) in instances.iter().zip(settings).filter(|(_, list)| !list.is_empty())
    {
        let value = format!("{class} {{ {} }}", settings.join(", "));
        models[instance.parent].components[instance.position].value = Some(value);
    }
}

/// The narrowest type that holds every text, and each as Rust source.
fn typed(texts: Vec<String>) -> (&'static str, Vec<String>) {
    let real =
        |text: &str| text.parse().ok().filter(|real: &f64| real.is_finite()).map(Value::Real);
    let time = |text: &str| {
        let nanos = u64::try_from(clock::parse(text)?).ok()?;
        Some(Value::Nanos(nanos))
    };
    let all = |of: Type, read: &dyn Fn(&str) -> Option<Value>| {
        texts.iter().map(|text| Some(read(text)?.to_rust(&of))).collect::<Option<Vec<_>>>()
    };
    let words =
        || texts.iter().map(|text| Value::Text(text.clone()).to_rust(&Type::String)).collect();
    let numbers = all(Type::F64, &real).map(|values| ("f64", values));
    let times = || all(Type::Duration, &time).map(|values| ("Duration", values));
    numbers.or_else(times).unwrap_or_else(|| ("String", words()))
}

/// A name must be one word to stand in `Class { name: value }`.
fn identifier(name: &str) -> String {
    let word = name.replace(|letter: char| !letter.is_alphanumeric(), "_");
    if word.starts_with(|letter: char| letter.is_ascii_digit()) { format!("_{word}") } else { word }
}
