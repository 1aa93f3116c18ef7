//! The names that exist, for the hint about one that does not.

use super::text::{Text, text, within_edits};
use crate::machinery::outline::port::PortName;

/// The most names that a hint lists.
const LISTED: usize = 12;

#[derive(Clone, Copy)]
pub(super) enum Names {
    Plain(&'static [&'static str]),
    Ports(&'static [PortName]),
}

/// The port that was declared in this place.
pub(super) const fn numbered(mut ports: &'static [PortName], number: usize) -> &'static PortName {
    while let [port, rest @ ..] = ports
        && port.number != number
    {
        ports = rest;
    }
    &ports[0]
}

impl Names {
    const fn len(self) -> usize {
        match self {
            Self::Plain(names) => names.len(),
            Self::Ports(ports) => ports.len(),
        }
    }

    /// The one that `name` is most likely a slip for, if any is close enough.
    pub const fn nearest(self, name: &str) -> Option<&'static str> {
        // Among very many names, a wide search would exceed the compiler's limit on steps.
        let most = if self.len() > 100 { 1 } else { 3 };
        let mut edits = 0;
        while edits <= most && edits <= (name.len() + 1) / 3 {
            let mut at = 0;
            while at < self.len() {
                let candidate = match self {
                    Self::Plain(names) => names[at],
                    Self::Ports(ports) => ports[at].name,
                };
                if within_edits(name.as_bytes(), candidate.as_bytes(), edits) {
                    return Some(candidate);
                }
                at += 1;
            }
            edits += 1;
        }
        None
    }

    /// The first few, in the order of their declaration.
    pub const fn list(self) -> Text {
        let (mut list, mut count) = (Text::EMPTY, 0);
        while count < self.len() && count < LISTED {
            list.add_name(match self {
                Self::Plain(names) => names[count],
                Self::Ports(ports) => numbered(ports, count).name,
            });
            count += 1;
        }
        if count == self.len() {
            return list;
        }
        text!(
            "{0} and {1} more",
            list.as_str(),
            Text::number((self.len() - count) as i128).as_str()
        )
    }
}
