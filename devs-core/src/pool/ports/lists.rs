//! The list of a pool's ports, which the compiler works out from that of its members.

use crate::machinery::{
    base::fnv1a,
    outline::{
        Extent, PortOutline, TypeName,
        port::{PortName, Ports},
    },
};

/// The most ports that a member may have in each direction.
pub(super) const MOST_PORTS: usize = 120;
const CAPACITY: usize = MOST_PORTS + INPUTS.len();

/// One of a pool's own ports: its name, the name of its type, and its documentation.
type Own = (&'static str, &'static str, &'static str);

pub(super) const INPUTS: [Own; 4] = [
    ("create", "New", "The parameters of a new member."),
    ("remove", "Id", "A member to remove."),
    ("link", "Link", "Links to make."),
    ("unlink", "Link", "Links to cut."),
];
pub(super) const OUTPUTS: [Own; 2] =
    [("created", "Id", "Each new member."), ("removed", "Id", "Each member that has gone.")];

/// The hash that the macros give a port's name.
pub(super) const fn key_of(name: &str) -> u64 {
    fnv1a(name.as_bytes())
}

/// A list that a generic constant can build.
pub(super) struct List<T> {
    pub items: [T; CAPACITY],
    pub len: usize,
}

impl<T: Copy> List<T> {
    /// `items`, as far as they are allowed.
    const fn of(items: &[T], filler: T) -> Self {
        let mut list = Self { items: [filler; _], len: 0 };
        while list.len < items.len() && list.len < MOST_PORTS {
            list.items[list.len] = items[list.len];
            list.len += 1;
        }
        list
    }

    pub const fn as_slice(&self) -> &[T] {
        self.items.split_at(self.len).0
    }
}

pub(super) const fn outlines<P: Ports>(
    members: &[PortOutline],
    mut own: &[Own],
) -> List<PortOutline> {
    let (payload, size) = (TypeName::Written(""), Extent::One);
    let blank = PortOutline { name: "", key: 0, doc: "", payload, form: P::form, size };
    let mut list = List::of(members, blank);
    while let [(name, type_name, doc), rest @ ..] = own {
        let payload = TypeName::Written(type_name);
        list.items[list.len] = PortOutline { name, key: key_of(name), doc, payload, ..blank };
        (list.len, own) = (list.len + 1, rest);
    }
    list
}

pub(super) const fn names(members: &[PortName], mut own: &[Own]) -> List<PortName> {
    let blank = PortName { name: "", key: 0, number: 0, is_array: false, is_optional: true };
    let mut list = List::of(members, blank);
    while let [(name, ..), rest @ ..] = own {
        let (key, mut at) = (key_of(name), list.len);
        while at > 0 && list.items[at - 1].key > key {
            list.items[at] = list.items[at - 1];
            at -= 1;
        }
        list.items[at] = PortName { name, key, number: list.len, ..blank };
        (list.len, own) = (list.len + 1, rest);
    }
    list
}
