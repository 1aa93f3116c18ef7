//! Values and types in Python.

use crate::structure::syntax::{Type, Value};

pub(super) fn literal(value: &Value) -> String {
    match value {
        Value::Integer(value) => value.to_string(),
        Value::Real(value) => format!("{value:?}"),
        Value::Bool(value) => if *value { "True" } else { "False" }.to_owned(),
        Value::Char(letter) => string(&letter.to_string()),
        Value::Text(text) => string(text),
        Value::Nanos(nanos) => format!("{:?}", *nanos as f64 / 1e9),
        Value::Never => "math.inf".to_owned(),
        Value::Some(value) => literal(value),
        Value::None | Value::Name(_) => "None".to_owned(),
    }
}

/// A string literal in which nothing is hidden from the reader.
pub(super) fn string(text: &str) -> String {
    let letters = text.chars().map(|letter| match letter {
        '"' | '\\' => format!("\\{letter}"),
        _ if letter.is_alphanumeric() || (' '..='~').contains(&letter) => letter.to_string(),
        _ => format!("\\U{:08x}", u32::from(letter)),
    });
    format!("\"{}\"", letters.collect::<String>())
}

pub(super) fn annotation(of: &Type) -> String {
    let name = match of {
        Type::Integer { .. } => "int",
        Type::F32 | Type::F64 | Type::Duration | Type::Time => "float",
        Type::Bool => "bool",
        Type::Char | Type::String => "str",
        Type::Option(item) => {
            return annotation(item).trim_end_matches(" | None").to_owned() + " | None";
        }
        Type::Vec(_) | Type::Deque(_) => "list[object]",
        Type::Array(..) | Type::Tuple(_) | Type::Foreign(_) => "object",
    };
    name.to_owned()
}
