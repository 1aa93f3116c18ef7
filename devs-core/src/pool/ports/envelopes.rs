//! Putting an address around a member's message, and taking it off, without knowing its type.

use crate::{
    Message,
    machinery::outline::port::{Maker, Visitor},
    pool::{Id, Sent, To},
};

/// Shows a visitor a member's message within its envelope.
pub(super) struct Enveloping<V, E>(pub V, pub E);

impl<V: Visitor> Visitor for Enveloping<V, To<()>> {
    type Output = V::Output;

    fn visit<T: Message>(self, port: usize, lane: Option<usize>, value: &T) -> V::Output {
        self.0.visit(port, lane, &self.1.map(|()| value.clone()))
    }
}

impl<V: Visitor> Visitor for Enveloping<V, Id> {
    type Output = V::Output;

    fn visit<T: Message>(self, port: usize, lane: Option<usize>, value: &T) -> V::Output {
        self.0.visit(port, lane, &Sent { by: self.1, message: value.clone() })
    }
}

/// Has a maker give a member's message within its envelope, and keeps the envelope.
pub(super) struct Opening<'a, K, E>(pub K, pub &'a mut E);

impl<K: Maker> Maker for Opening<'_, K, To<()>> {
    type Error = K::Error;

    fn make<T: Message>(self) -> Result<T, K::Error> {
        let message;
        (*self.1, message) = self.0.make::<To<T>>()?.open();
        Ok(message)
    }
}

impl<K: Maker> Maker for Opening<'_, K, Id> {
    type Error = K::Error;

    fn make<T: Message>(self) -> Result<T, K::Error> {
        let Sent { by, message } = self.0.make()?;
        *self.1 = by;
        Ok(message)
    }
}
