//! The requests, and why one may get no answer.

use std::fmt::Display;

use devs_files::error::{Error, quote, unknown};
use serde_json::{Map, Value, json};

use crate::model::Failure;

/// One request. Times are text with a unit.
#[derive(Debug)]
pub(super) enum Call {
    Describe,
    Start(Keys),
    Schedule { time: String, message: Message },
    NextTime,
    Step,
    RunUntil { time: String },
    Outputs,
    Transition { time: Option<String>, inputs: Vec<Message> },
    Watched,
    Statistics,
    Finish,
}

/// A payload for a port, in the text that `Message::parse` reads.
#[derive(Debug)]
pub(super) struct Message {
    pub(super) port: String,
    pub(super) value: String,
}

/// The keys of an object that have not been read yet.
#[derive(Debug)]
pub(super) struct Keys(Map<String, Value>);

#[derive(Debug)]
pub(super) enum Fault {
    /// It changed nothing.
    Request(String),
    Model(Box<Failure>),
}

pub(super) type Answer<T = Value> = Result<T, Fault>;

const OPS: &str =
    "describe start schedule next_time step run_until outputs transition watched statistics finish";

impl Call {
    pub(super) fn parse(mut keys: Keys) -> Answer<Self> {
        let call = match &*keys.required("op")? {
            "describe" => Self::Describe,
            "start" => return Ok(Self::Start(keys)),
            "schedule" => Self::Schedule { time: keys.required("time")?, message: keys.message()? },
            "next_time" => Self::NextTime,
            "step" => Self::Step,
            "run_until" => Self::RunUntil { time: keys.required("time")? },
            "outputs" => Self::Outputs,
            "transition" => Self::Transition { time: keys.text("time"), inputs: keys.inputs()? },
            "watched" => Self::Watched,
            "statistics" => Self::Statistics,
            "finish" => Self::Finish,
            other => return Err(Fault::request(unknown("op", other, OPS.split(' ')))),
        };
        keys.none_left().map(|()| call)
    }
}

impl Keys {
    pub(super) fn of(value: Value, what: &str) -> Answer<Self> {
        match value {
            Value::Object(keys) => Ok(Self(keys)),
            other => Err(Fault::request(format!(
                "{what} must be a JSON object, not {}",
                quote(&other.to_string())
            ))),
        }
    }

    /// A key whose value is `null` counts as absent.
    pub(super) fn take(&mut self, key: &str) -> Option<Value> {
        self.0.shift_remove(key).filter(|value| !value.is_null())
    }

    pub(super) fn text(&mut self, key: &str) -> Option<String> {
        self.take(key).map(text_of)
    }

    pub(super) fn texts(self) -> impl Iterator<Item = (String, String)> {
        self.0.into_iter().map(|(key, value)| (key, text_of(value)))
    }

    pub(super) fn first_left(&self) -> Option<&str> {
        self.0.keys().next().map(String::as_str)
    }

    fn none_left(&self) -> Answer<()> {
        let unknown = |key| Fault::request(format!("this request takes no key {}", quote(key)));
        self.first_left().map_or(Ok(()), |key| Err(unknown(key)))
    }

    fn required(&mut self, key: &str) -> Answer<String> {
        self.text(key).ok_or_else(|| Fault::request(format!("the key `{key}` is missing")))
    }

    fn message(&mut self) -> Answer<Message> {
        let value = self.take("value");
        // No text at all is `()` and `None`, and unlike `null` it is not taken for a word.
        Ok(Message { port: self.required("port")?, value: value.map(text_of).unwrap_or_default() })
    }

    fn inputs(&mut self) -> Answer<Vec<Message>> {
        let Value::Array(inputs) = self.take("inputs").unwrap_or(json!([])) else {
            return Err(Fault::request("`inputs` must be a list"));
        };
        let message = |input| {
            let mut keys = Self::of(input, "an input")?;
            let message = keys.message()?;
            keys.none_left().map(|()| message)
        };
        inputs.into_iter().map(message).collect()
    }
}

fn text_of(value: Value) -> String {
    if let Value::String(text) = value { text } else { value.to_string() }
}

impl Fault {
    pub(super) fn request(message: impl Display) -> Self {
        Self::Request(message.to_string())
    }

    pub(super) fn to_json(&self) -> Value {
        match self {
            Self::Request(message) => json!({"kind": "request", "message": message}),
            Self::Model(failure) => {
                let Failure { message, time, path, location, .. } = &**failure;
                json!({
                    "kind": "model", "message": message, "time": time, "path": path,
                    "location": location,
                })
            }
        }
    }
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self::Model(Box::new(failure))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::request(error)
    }
}
