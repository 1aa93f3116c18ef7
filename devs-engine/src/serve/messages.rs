//! The top model's inputs and outputs as JSON.

use devs_core::description::{ModelDescription, Port};
use serde_json::{Value, json};

use super::call::{Answer, Fault, Message};
use crate::{
    inputs::ports::{Address, Ports},
    model::{
        Subject,
        clock::{Clock, Ticks},
        erased::Input,
        listen::{Payload, PortName, write_text},
    },
};

/// The ports of the top model, with the lengths that they have in this run.
pub(super) struct Border {
    pub(super) subject: Subject,
    pub(super) top: ModelDescription,
    pub(super) clock: Clock,
}

impl Border {
    /// Each port, and each lane of a port array.
    pub(super) fn names(&self) -> Value {
        let lanes = |port: &Port| match port.len {
            None => vec![port.name.clone()],
            Some(len) => (0..len).map(|lane| PortName(port, Some(lane)).to_string()).collect(),
        };
        let names = |ports: &[Port]| Vec::from_iter(ports.iter().flat_map(lanes));
        json!({"inputs": names(&self.top.inputs), "outputs": names(&self.top.outputs)})
    }

    pub(super) fn input(&self, time: Ticks, message: Message) -> Answer<Input> {
        let ports = Ports::new(&self.subject);
        let to @ Address { port, lane } = ports.find(&message.port).map_err(Fault::Request)?;
        let Port { name, len, .. } = &self.top.inputs[port];
        if let Some((lane, len)) = lane.zip(*len).filter(|(lane, len)| lane >= len) {
            return Err(Fault::request(format!(
                "the index {lane} is out of range: the length of `{name}` is {len}"
            )));
        }
        ports.check(to, &message.value).map_err(Fault::Request)?;
        Ok(Input { time, port, lane, value: message.value, line: 0 })
    }

    pub(super) fn inputs(&self, time: Ticks, messages: Vec<Message>) -> Answer<Vec<Input>> {
        messages.into_iter().map(|message| self.input(time, message)).collect()
    }

    pub(super) fn output(
        &self,
        time: Ticks,
        port: usize,
        lane: Option<usize>,
        payload: &dyn Payload,
    ) -> Value {
        // An integer past 64 bits is no JSON value to most readers, and so is its text.
        let value = serde_json::to_value(payload.datum().with_exact_times()).unwrap_or_else(|_| {
            let mut text = String::new();
            write_text(&mut text, payload);
            text.into()
        });
        json!({
            "time": self.clock.show(time).to_string(),
            "seconds": self.clock.seconds(time),
            "port": PortName(&self.top.outputs[port], lane).to_string(),
            "value": value,
        })
    }
}
