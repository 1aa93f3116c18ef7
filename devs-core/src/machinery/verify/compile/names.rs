//! The names that exist, for the hint about one that does not.

use super::text::{Text, same, text, within_edits};
use crate::machinery::outline::port::PortName;

/// The most names that a hint lists.
const LISTED: usize = 12;

/// Two lists that are read as one, since a generic constant cannot join them.
pub type NameLists = [&'static [&'static str]; 2];

#[derive(Clone, Copy)]
pub(super) enum Names {
    Plain(NameLists),
    Ports(&'static [PortName]),
}

/// The port that was declared in this place.
#[inline]
pub(super) const fn numbered(mut ports: &'static [PortName], number: usize) -> &'static PortName {
    while let [port, rest @ ..] = ports
        && port.number != number
    {
        ports = rest;
    }
    &ports[0]
}

#[inline]
pub(super) const fn is_listed(name: &str, mut names: &[&str]) -> bool {
    while let [first, rest @ ..] = names
        && !same(first, name)
    {
        names = rest;
    }
    !names.is_empty()
}

#[inline]
const fn nth([first, second]: NameLists, at: usize) -> &'static str {
    if at < first.len() { first[at] } else { second[at - first.len()] }
}

impl Names {
    #[inline]
    pub const fn len(self) -> usize {
        match self {
            Self::Plain([first, second]) => first.len() + second.len(),
            Self::Ports(ports) => ports.len(),
        }
    }

    /// The one that `name` is most likely a slip for, if any is close enough.
    #[inline]
    pub const fn nearest(self, name: &str) -> Option<&'static str> {
        // Among very many names, a wide search would exceed the compiler's limit on steps.
        let most = if self.len() > 100 { 1 } else { 3 };
        let mut edits = 0;
        while edits <= most && edits <= (name.len() + 1) / 3 {
            let mut at = 0;
            while at < self.len() {
                let candidate = match self {
                    Self::Plain(names) => nth(names, at),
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
    #[inline]
    pub const fn list(self) -> Text {
        let (mut list, mut count) = (Text::EMPTY, 0);
        while count < self.len() && count < LISTED {
            list.add_name(match self {
                Self::Plain(names) => nth(names, count),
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
