//! The functions of an atomic model, each passed on to a Python process.

use std::{cell::RefCell, env, time};

use devs_core::{
    Context,
    message::{Datum, Message, ParseError},
    save::{Layout, Reader, Save, SaveError, Writer},
    time::{DurationIn, Ticks, TimeBase, TimeIn},
};
use serde_json::{Map, Value, json};

use crate::process::Process;

/// That of `devs_ms._guest`.
const VERSION: u64 = 1;
/// Importing a large library is no hang, however short the limit for an event.
const IMPORT_TIME: time::Duration = time::Duration::from_secs(60);

/// What a stub declares.
#[derive(Debug)]
pub struct Setup<'a> {
    pub model: &'a str,
    /// That of the crate, where modules are looked for first.
    pub folder: &'a str,
    pub unit: &'a str,
    pub timeout: &'a str,
    pub arguments: Vec<(&'a str, Datum)>,
    pub inputs: &'a [Port],
    pub outputs: &'a [Port],
}

/// A port's name, its type and, if it is an array, its length.
#[derive(Clone, Copy, Debug)]
pub struct Port(pub &'static str, pub &'static str, pub Option<usize>);

/// The number of a port, a lane, and a payload.
pub type Input = (usize, usize, Datum);

/// Reads a payload and sends it on a lane of a port.
type Send<'a> = dyn FnMut(usize, usize, &str) -> Result<(), ParseError> + 'a;

/// One lane of a port. Python knows it by its place among all of them.
#[derive(Debug)]
struct Lane {
    address: (usize, usize),
    name: String,
    type_name: &'static str,
}

/// The state of a stub: a process, from the start of the run on.
#[derive(Debug)]
pub struct Guest<B: TimeBase> {
    // `output` and statistics take `&self`, and cannot end the run themselves.
    process: RefCell<Result<Process, String>>,
    timeout: time::Duration,
    inputs: Vec<Lane>,
    outputs: Vec<Lane>,
    time_advance: DurationIn<B>,
}

impl<B: TimeBase> Default for Guest<B> {
    fn default() -> Self {
        Self {
            process: RefCell::new(Err("the run has not started".to_owned())),
            timeout: time::Duration::ZERO,
            inputs: Vec::new(),
            outputs: Vec::new(),
            time_advance: DurationIn::INFINITY,
        }
    }
}

const UNSAVED: &str =
    "its state lives in a Python process, which cannot be saved; write the model in Rust";

/// Only refuses, and says why.
impl<B: TimeBase> Save for Guest<B> {
    fn save(&self, to: &mut Writer) {
        to.refuse(UNSAVED);
    }

    fn load(_: &mut Reader<'_>) -> Result<Self, SaveError> {
        Err(SaveError::new(UNSAVED))
    }

    fn layout(layout: &mut Layout) {
        layout.refuse(UNSAVED);
    }
}

impl<B: TimeBase> Guest<B> {
    pub fn start(&mut self, setup: Setup, cx: &mut Context<B>) {
        let planned = self.try_start(setup, cx);
        self.plan(planned, cx);
    }

    #[must_use]
    pub fn time_advance(&self) -> DurationIn<B> {
        self.time_advance
    }

    /// A failure here ends the run in the transition that follows.
    pub fn output(&self, send: &mut Send) {
        let sent = self.call(&json!({"op": "output"})).and_then(|outputs| {
            outputs.as_array().into_iter().flatten().try_for_each(|output| {
                let number = output[0].as_u64().and_then(|number| usize::try_from(number).ok());
                let lane = number.and_then(|number| self.outputs.get(number));
                let Lane { address, name, type_name } = lane.ok_or("an output has no port")?;
                send(address.0, address.1, &message_text(&output[1])).map_err(|why| {
                    format!("the Python model sent no `{type_name}` on `{name}`: {why}")
                })
            })
        });
        if let Err(why) = sent {
            *self.process.borrow_mut() = Err(why);
        }
    }

    /// Any of the three transitions: the process knows whether it has given its output.
    pub fn transition(&mut self, inputs: Vec<Input>, cx: &mut Context<B>) {
        let numbered = inputs.into_iter().map(|(port, lane, value)| {
            let number = self.inputs.partition_point(|known| known.address < (port, lane));
            json!([number, json_of(value)])
        });
        let inputs = Vec::from_iter(numbered);
        let planned = self.call(&json!({"op": "transition", "now": now(cx), "inputs": inputs}));
        self.plan(planned, cx);
    }

    pub fn finish(&self, cx: &mut Context<B>) {
        if let Err(why) = self.call(&json!({"op": "finish"})) {
            cx.fail(why);
        }
    }

    /// # Panics
    /// If the Python model has no such attribute, or it is no `T`. The run makes that an error.
    #[must_use]
    pub fn statistic<T: Message>(&self, name: &str) -> T {
        let value = self.call(&json!({"op": "statistic", "name": name}));
        let value =
            value.and_then(|it| T::parse(&message_text(&it)).map_err(|why| why.to_string()));
        value.unwrap_or_else(|why| panic!("cannot read the statistic `{name}`: {why}"))
    }

    fn try_start(&mut self, setup: Setup, cx: &mut Context<B>) -> Result<Value, String> {
        let timeout = env::var("DEVS_PYTHON_TIMEOUT").unwrap_or_else(|_| setup.timeout.to_owned());
        self.timeout = match timeout.trim() {
            "inf" => time::Duration::MAX,
            finite => Message::parse(finite).map_err(|why| format!("in the timeout: {why}"))?,
        };
        (self.inputs, self.outputs) = (lanes(setup.inputs), lanes(setup.outputs));
        let (mut arguments, mut times) = (Map::new(), Map::new());
        for (name, value) in setup.arguments {
            let kind = if matches!(value, Datum::Time(_)) { &mut times } else { &mut arguments };
            kind.insert(name.to_owned(), json_of(value));
        }
        let declared = |lanes: &[Lane]| {
            Vec::from_iter(lanes.iter().map(|lane| json!([lane.name, lane.type_name])))
        };
        let import_time = self.timeout.max(IMPORT_TIME);
        let request = json!({
            "op": "start", "version": VERSION, "model": setup.model, "folder": setup.folder,
            "tick": B::TICK.label(), "unit": setup.unit, "now": now(cx),
            "timeout": self.timeout.as_secs_f64(), "import_timeout": import_time.as_secs_f64(),
            "seed": cx.rng().below(u64::MAX), "arguments": arguments, "times": times,
            "inputs": declared(&self.inputs), "outputs": declared(&self.outputs),
        });
        let mut process = Process::start()?;
        let planned = process.call(&request, import_time.saturating_add(self.timeout));
        self.process = RefCell::new(Ok(process));
        planned
    }

    fn call(&self, request: &Value) -> Result<Value, String> {
        let mut process = self.process.borrow_mut();
        process.as_mut().map_err(|why| why.clone())?.call(request, self.timeout)
    }

    /// Takes the tick of the next event from an answer.
    fn plan(&mut self, answer: Result<Value, String>, cx: &mut Context<B>) {
        let next = answer.and_then(|next| {
            let Some(text) = next.as_str() else { return Ok(TimeIn::INFINITY) };
            let ticks = text.parse().ok().and_then(B::Ticks::from_u128);
            let too_late = || format!("the Python model planned tick {text}, past the end of time");
            ticks.map(TimeIn::from_ticks).ok_or_else(too_late)
        });
        match next {
            Ok(next) => self.time_advance = next - cx.now(),
            Err(why) => cx.fail(why),
        }
    }
}

fn lanes(ports: &[Port]) -> Vec<Lane> {
    let lanes_of = |(port, &Port(name, type_name, len)): (usize, &Port)| {
        (0..len.unwrap_or(1)).map(move |lane| {
            let name = if len.is_some() { format!("{name}[{lane}]") } else { name.to_owned() };
            Lane { address: (port, lane), name, type_name }
        })
    };
    ports.iter().enumerate().flat_map(lanes_of).collect()
}

/// In ticks, and as text since it may have 128 bits.
fn now<B: TimeBase>(cx: &Context<B>) -> String {
    cx.now().ticks().to_u128().to_string()
}

fn json_of(value: Datum) -> Value {
    let value = value.with_exact_times();
    serde_json::to_value(&value).expect("a payload's integers fit in 64 bits")
}

/// What `Message::parse` reads. No text at all is `()` and `None`.
fn message_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
