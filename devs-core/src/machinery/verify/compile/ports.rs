//! Looking up a port that a coupling or a handler names in another item.

use super::{
    names::Names,
    text::{Text, refuse, text},
};
use crate::machinery::{
    base::Direction,
    outline::port::{PortName, Ports},
};

/// The ports of one model, each list in the order of its keys.
#[derive(Clone, Copy)]
pub struct PortLists {
    pub inputs: &'static [PortName],
    pub outputs: &'static [PortName],
}

/// A port as the modeller named it.
#[derive(Clone, Copy)]
pub struct Mention {
    /// The ports of its owner.
    pub ports: Option<PortLists>,
    /// The component, or for a handler the model.
    pub owner: &'static str,
    pub port: &'static str,
    pub key: u64,
    /// Whether it comes with an index.
    pub indexed: bool,
}

#[inline]
pub(super) const fn find(mut ports: &'static [PortName], key: u64) -> Option<&'static PortName> {
    while let (before, [middle, after @ ..]) = ports.split_at(ports.len() / 2) {
        if middle.key == key {
            return Some(middle);
        }
        ports = if key < middle.key { before } else { after };
    }
    None
}

/// The number of a port, if there is one with this key.
#[must_use]
#[inline]
pub const fn port_number(ports: &'static [PortName], key: u64) -> Option<usize> {
    match find(ports, key) {
        Some(port) => Some(port.number),
        None => None,
    }
}

#[inline]
pub(super) const fn word(direction: Direction) -> &'static str {
    match direction {
        Direction::Input => "input",
        Direction::Output => "output",
    }
}

impl PortLists {
    #[must_use]
    #[inline]
    pub const fn new<I: Ports, O: Ports>() -> Self {
        Self { inputs: I::NAMES, outputs: O::NAMES }
    }

    #[inline]
    pub(super) const fn of(self, direction: Direction) -> &'static [PortName] {
        match direction {
            Direction::Input => self.inputs,
            Direction::Output => self.outputs,
        }
    }
}

impl Mention {
    /// Whether it is a port of this direction only.
    #[inline]
    pub(super) const fn is_only(self, direction: Direction) -> bool {
        let Some(ports) = self.ports else { return false };
        find(ports.of(direction), self.key).is_some()
            && find(ports.of(direction.opposite()), self.key).is_none()
    }

    /// Finds the port. `misuse` completes the message for one of the other direction.
    #[track_caller]
    #[inline]
    pub(super) const fn look_up(
        self,
        direction: Direction,
        misuse: &str,
    ) -> Option<&'static PortName> {
        let Self { ports: Some(ports), owner, port, key, .. } = self else { return None };
        if let found @ Some(_) = find(ports.of(direction), key) {
            return found;
        }
        let hint = suggestion(port, ports.of(direction), direction);
        if self.is_only(direction.opposite()) {
            let actual = word(direction.opposite());
            refuse!(
                "`{0}` is an {1} of `{2}`, so {3}",
                "{4}",
                port,
                actual,
                owner,
                misuse,
                hint.as_str()
            );
        }
        refuse!("`{0}` has no {1} port `{2}`", "{3}", owner, word(direction), port, hint.as_str())
    }
}

/// A hint for an unknown `name`: the nearest port, or else the list of them.
#[inline]
pub(super) const fn suggestion(
    name: &str,
    ports: &'static [PortName],
    direction: Direction,
) -> Text {
    if let Some(near) = Names::Ports(ports).nearest(name) {
        return text!("did you mean `{0}`?", near);
    }
    if ports.is_empty() {
        return text!("it has no {0} ports", word(direction));
    }
    text!("its {0} ports are: {1}", word(direction), Names::Ports(ports).list().as_str())
}
