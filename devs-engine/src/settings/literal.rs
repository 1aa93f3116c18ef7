//! A value as a person types it.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Number, Value};

/// The text of a value. In JSON it is a number or a flag where that reads back as the same text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal(pub String);

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl Serialize for Literal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Typed { text: &self.0, type_name: "" }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Literal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(match Value::deserialize(deserializer)? {
            Value::String(text) => text,
            other => other.to_string(),
        }))
    }
}

/// The text of a value of a known type. It serializes as a [`Literal`], unless that type is text.
pub struct Typed<'a> {
    pub text: &'a str,
    pub type_name: &'a str,
}

impl Serialize for Typed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut words = self.type_name.split(|letter: char| !letter.is_alphanumeric());
        let is_text = words.any(|word| matches!(word, "String" | "str" | "char"));
        match (self.text.parse::<bool>(), self.text.parse::<Number>()) {
            (Ok(flag), _) if !is_text => flag.serialize(serializer),
            (_, Ok(number)) if !is_text && number.to_string() == self.text => {
                number.serialize(serializer)
            }
            _ => self.text.serialize(serializer),
        }
    }
}
