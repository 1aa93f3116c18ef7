//! Matches the ports and values in a file to the model's.

use std::cell::OnceCell;

use devs_core::{Message, description::Port};
use devs_files::error::{quote, refusal, unknown};

use crate::model::{Subject, erased::ModelType};

pub struct Ports<'a> {
    pub(super) declared: &'a [Port],
    model: &'a dyn ModelType,
    /// For each port, the fields of its struct.
    fields: Vec<OnceCell<Vec<String>>>,
}

/// A port, or one lane of an array of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub port: usize,
    pub lane: Option<usize>,
}

impl<'a> Ports<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        let declared = &subject.top().inputs;
        Self { declared, model: &*subject.model, fields: vec![OnceCell::new(); declared.len()] }
    }

    /// The number and lane of `job` or `lane[2]`.
    pub fn find(&self, text: &str) -> Result<Address, String> {
        let exact = self.declared.iter().position(|port| port.name == text);
        if let Some(to) = exact.and_then(|port| self.sole_address(port)) {
            return Ok(to);
        }
        let indexed = text.strip_suffix(']').and_then(|rest| rest.split_once('['));
        let name = indexed.map_or(text, |(name, _)| name.trim_end());
        let port = self.named(name)?;
        let Port { name, len, .. } = &self.declared[port];
        match (indexed.map(|(_, index)| index.trim().parse()), len) {
            (None, None) => Ok(Address { port, lane: None }),
            (Some(Ok(lane)), Some(_)) => Ok(Address { port, lane: Some(lane) }),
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
    pub(super) fn is_known(&self, text: &str) -> bool {
        let name = text.split('[').next().unwrap_or(text).trim_end().to_lowercase();
        self.declared.iter().any(|port| port.name.to_lowercase() == name)
    }

    /// `None` for an array of ports.
    pub(super) fn sole_address(&self, port: usize) -> Option<Address> {
        self.declared[port].len.is_none().then_some(Address { port, lane: None })
    }

    /// The fields of the port's struct, in their order. Empty for any other type.
    pub(super) fn fields(&self, port: usize) -> &[String] {
        self.fields[port].get_or_init(|| {
            let Address { port, lane } = self.first_address(port);
            let refusal = self.model.check_input(port, lane, "{}").err();
            refusal.map(|refusal| refusal.missing_fields().to_vec()).unwrap_or_default()
        })
    }

    /// Whether the port's messages hold nothing, as `()` does. Text, lists and options may be empty,
    /// but need not be.
    pub(super) fn is_signal(&self, port: usize) -> bool {
        let accepts = |text| self.accepts(self.first_address(port), text);
        accepts("()") && accepts("") && !accepts("[]") && !accepts("None")
    }

    /// Whether the port takes a `Job` of the queueing blocks, under whatever name. Only a job reads
    /// `class` as a number and gives any other key to its data.
    pub(super) fn takes_jobs(&self, port: usize) -> bool {
        let Address { port, lane } = self.first_address(port);
        let no_number = usize::parse("x").map(drop);
        let wants_number = |text| self.model.check_input(port, lane, text) == no_number;
        wants_number("{class: x, data: ()}") && !wants_number("{other: x, data: ()}")
    }

    fn first_address(&self, port: usize) -> Address {
        Address { port, lane: self.declared[port].len.map(|_| 0) }
    }

    pub(super) fn accepts(&self, to: Address, value: &str) -> bool {
        self.model.check_input(to.port, to.lane, value).is_ok()
    }

    /// Whether the first fault in a struct's text lies in the field with this path.
    pub(super) fn refuses_field(&self, to: Address, value: &str, path: &[String]) -> bool {
        self.model.check_input(to.port, to.lane, value).is_err_and(|cause| {
            let place: String = path.iter().map(|name| format!("in `{name}`: ")).collect();
            cause.to_string().to_lowercase().starts_with(&place.to_lowercase())
        })
    }

    /// Says why the port does not take the value.
    pub fn check(&self, Address { port, lane }: Address, value: &str) -> Result<(), String> {
        let Err(cause) = self.model.check_input(port, lane, value) else { return Ok(()) };
        let Port { name, type_name, .. } = &self.declared[port];
        if value.is_empty() {
            return Err(format!("the value for the port `{name}` ({type_name}) is missing"));
        }
        Err(refusal(&format!("the port `{name}` ({type_name})"), value, &cause))
    }
}
