//! Matches the ports and values in a file to the model's.

use devs_core::description::Port;
use devs_files::error::{quote, refusal, unknown};

use crate::model::{Subject, erased::ModelType};

pub(crate) struct Ports<'a> {
    declared: &'a [Port],
    model: &'a dyn ModelType,
}

impl<'a> Ports<'a> {
    pub(crate) fn new(subject: &'a Subject) -> Self {
        Self { declared: &subject.top().inputs, model: &*subject.model }
    }

    /// The number and lane of `job` or `lane[2]`.
    pub(crate) fn find(&self, text: &str) -> Result<(usize, Option<usize>), String> {
        let indexed = text.strip_suffix(']').and_then(|rest| rest.split_once('['));
        let name = indexed.map_or(text, |(name, _)| name.trim_end());
        let port = self.named(name)?;
        let Port { name, len, .. } = &self.declared[port];
        match (indexed.map(|(_, index)| index.trim().parse()), len) {
            (None, None) => Ok((port, None)),
            (Some(Ok(lane)), Some(_)) => Ok((port, Some(lane))),
            (_, Some(_)) => Err(format!("{} needs an index, as in `{name}[0]`", quote(text))),
            (_, None) => {
                Err(format!("{} has an index, but `{name}` is no port array", quote(text)))
            }
        }
    }

    fn named(&self, name: &str) -> Result<usize, String> {
        let names = || self.declared.iter().map(|port| &*port.name);
        if let Some(exact) = names().position(|known| known == name) {
            return Ok(exact);
        }
        let lower = name.to_lowercase();
        let mut alike = names().enumerate().filter(|(_, known)| known.to_lowercase() == lower);
        match (alike.next(), alike.next()) {
            _ if name.is_empty() => Err("the port is missing".to_owned()),
            (Some((port, _)), None) => Ok(port),
            (Some((_, one)), Some((_, other))) => {
                Err(format!("{} could be the port `{one}` or `{other}`", quote(name)))
            }
            (None, _) => Err(unknown("input port", name, names())),
        }
    }

    /// Whether the text names a port, with or without an index.
    pub(crate) fn is_known(&self, text: &str) -> bool {
        let name = text.split('[').next().unwrap_or(text).trim_end().to_lowercase();
        self.declared.iter().any(|port| port.name.to_lowercase() == name)
    }

    /// Whether the port with this name takes the value as it stands.
    pub(crate) fn accepts(&self, port: &str, value: &str) -> bool {
        self.find(port).is_ok_and(|(port, lane)| self.model.check_input(port, lane, value).is_ok())
    }

    /// The value, if the port takes it.
    pub(crate) fn check(
        &self,
        port: usize,
        lane: Option<usize>,
        value: String,
    ) -> Result<String, String> {
        let Err(cause) = self.model.check_input(port, lane, &value) else { return Ok(value) };
        let Port { name, type_name, .. } = &self.declared[port];
        if value.is_empty() {
            return Err(format!("the value for the port `{name}` ({type_name}) is missing"));
        }
        Err(refusal(&format!("the port `{name}` ({type_name})"), &value, &cause))
    }
}
