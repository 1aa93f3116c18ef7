//! Saving messages that are on their way to or from a port.

use alloc::vec::Vec;

use super::{Maker, Ports, Visitor};
use crate::{
    message::Message,
    save::{
        Layout, Reader, SaveError, Saving, Writer,
        containers::{Container, Way},
    },
};

/// How a list of messages at the ports `P` is saved.
pub(crate) const fn list_saving<P: Ports>() -> Saving<Vec<P>> {
    <Vec<P> as Container<ByPort>>::SAVING
}

/// How one such message is saved.
#[must_use]
pub const fn port_saving<P: Ports>() -> Saving<P> {
    ByPort::SAVING
}

struct ByPort;

impl<P: Ports> Way<P> for ByPort {
    const SAVING: Saving<P> = Saving {
        save: |message, to| message.visit(to),
        load: |from| {
            let (port, lane) = from.get()?;
            P::make(port, lane, from).unwrap_or_else(|| Err(SaveError::unreadable()))
        },
        layout: |layout| {
            for (number, port) in P::PORTS.iter().enumerate() {
                if let Some(Err(payload)) = P::make(number, 0, PayloadLayout) {
                    layout.of_parts(port.name, &[payload]);
                }
            }
        },
    };
}

impl Visitor for &mut Writer {
    type Output = ();

    fn visit<T: Message>(self, port: usize, lane: Option<usize>, value: &T) {
        self.put(&(port, lane.unwrap_or(0)));
        T::SAVING.save(value, self);
    }
}

impl Maker for &mut Reader<'_> {
    type Error = SaveError;

    fn make<T: Message>(self) -> Result<T, SaveError> {
        T::SAVING.load(self)
    }
}

/// Makes no payload, and gives the layout of its type instead.
struct PayloadLayout;

impl Maker for PayloadLayout {
    type Error = fn(&mut Layout);

    fn make<T: Message>(self) -> Result<T, Self::Error> {
        Err(T::SAVING.layout)
    }
}
