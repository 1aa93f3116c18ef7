//! The pivot: a model's description as versioned JSON.

mod layout;
mod locate;

use devs_core::description::{Description, MessageType, ModelDescription};
use serde::{Deserialize, Serialize};

pub use locate::{Locator, Step};

/// The JSON Schema of the format.
pub const SCHEMA: &str = include_str!("../schema/pivot.schema.json");

const FORMAT: &str = "devs-pivot";
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a pivot file")]
struct Document<Models> {
    #[serde(rename = "$schema")]
    schema: Option<String>,
    format: String,
    version: u64,
    top: String,
    tick: Option<String>,
    models: Models,
    #[serde(default)]
    messages: Vec<MessageType>,
}

/// What every version starts with. It is read first, as a later one may differ in all the rest.
#[derive(Deserialize)]
#[serde(expecting = "a pivot file, which is an object")]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

/// Why a text is no pivot file.
#[derive(Debug)]
pub struct Malformed {
    pub message: String,
    /// In bytes from the start of the text.
    pub offset: usize,
}

/// Writes a description, leaving out what is empty.
// Inline, so that the serializers are compiled by the caller, which need not be optimised.
#[inline]
pub fn write(description: &Description) -> String {
    let document = Document {
        schema: None,
        format: FORMAT.to_owned(),
        version: VERSION,
        top: description.top.clone(),
        tick: Some(description.tick.clone()),
        models: &description.models,
        messages: description.messages.clone(),
    };
    layout::pretty(serde_json::to_value(document).expect("a description has only text keys"))
}

/// Reads a description, without checking that its parts fit together.
// Inline, so that the deserializers are compiled by the caller and not in every model's build.
#[inline]
pub fn read(text: &str) -> Result<Description, Malformed> {
    let at_key = |key, message| {
        let offset = Locator::new(text).find([Step::Key(key)]).start;
        Err(Malformed { message, offset })
    };
    let header: Header = parse(text)?;
    if header.format.as_deref() != Some(FORMAT) {
        return at_key("format", format!(r#"not a pivot file: it lacks "format": "{FORMAT}""#));
    }
    if let Some(other) = header.version.filter(|&version| version != VERSION) {
        let message =
            format!("the file has version {other}, and this program reads version {VERSION}");
        return at_key("version", message);
    }
    let document: Document<Vec<ModelDescription>> = parse(text)?;
    let mut description = Description::default();
    description.top = document.top;
    description.tick = document.tick.unwrap_or_else(|| "1ns".to_owned());
    description.models = document.models;
    description.messages = document.messages;
    Ok(description)
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Malformed> {
    serde_json::from_str(text).map_err(|error| {
        let (line, column) = (error.line(), error.column());
        let before: usize =
            text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let message = error.to_string().replace(&format!(" at line {line} column {column}"), "");
        Malformed { message, offset: text.floor_char_boundary(before + column.saturating_sub(1)) }
    })
}

#[cfg(test)]
mod tests {
    use devs_core::description::{
        Component, Coupling, Endpoint, Field, Handler, Member, Port, Stretch, Variable, Variant,
    };
    use serde_json::Value;

    use super::*;

    #[test]
    fn the_schema_has_the_fields_of_the_description() {
        fn fields<T: Default + Serialize>() -> Value {
            serde_json::to_value(T::default()).unwrap()
        }
        let schema: Value = serde_json::from_str(SCHEMA).unwrap();
        let keys = |object: &Value| Vec::from_iter(object.as_object().unwrap().keys().cloned());
        let mut pool = ModelDescription::default();
        pool.member = Some("Call".into());
        for (name, fields) in [
            ("model", serde_json::to_value(pool).unwrap()),
            ("message", fields::<MessageType>()),
            ("variant", fields::<Variant>()),
            ("field", fields::<Field>()),
            ("port", fields::<Port>()),
            ("variable", fields::<Variable>()),
            ("handler", fields::<Handler>()),
            ("component", fields::<Component>()),
            ("stretch", fields::<Stretch>()),
            ("coupling", fields::<Coupling>()),
            ("endpoint", fields::<Endpoint>()),
            ("member", fields::<Member>()),
        ] {
            assert_eq!(keys(&schema["$defs"][name]["properties"]), keys(&fields), "{name}");
        }
        assert_eq!(keys(&schema["properties"])[3..], keys(&fields::<Description>()));
    }
}
