//! The bound that a coupling puts on a component whose type is a parameter.
//!
//! `PayloadOf<A, K>: ConvertsTo<PayloadOf<B, L>>` would say the same. But rustc compares an impl's
//! methods with the trait's before it has resolved the associated types in the impl's bounds, and
//! so cannot use a bound that names the payload of a known model. These types name none.

use core::marker::PhantomData;

use super::ConvertsTo;
use crate::{Model, machinery::outline::port::Port};

/// A model with the input `K`. Written out in an impl's bounds, `M::Input: Port<K>` would have
/// rustc resolve every level below `M` each time that it looks at the impl.
pub trait HasInput<K>: Model<Input: Port<K>> {}
/// A model with the output `K`.
pub trait HasOutput<K>: Model<Output: Port<K>> {}

impl<M: Model<Input: Port<K>>, K> HasInput<K> for M {}
impl<M: Model<Output: Port<K>>, K> HasOutput<K> for M {}

/// The input `K` of the component `M`.
pub struct InputEnd<M, K>(PhantomData<(M, K)>);
/// The output `K` of the component `M`.
pub struct OutputEnd<M, K>(PhantomData<(M, K)>);
/// The port `K` of the coupled model's own enum `E`.
pub struct OwnEnd<E, K>(PhantomData<(E, K)>);

/// One end of a coupling.
pub trait End {
    type Payload;
}

impl<M: Model<Input: Port<K>>, K> End for InputEnd<M, K> {
    type Payload = <M::Input as Port<K>>::Payload;
}

impl<M: Model<Output: Port<K>>, K> End for OutputEnd<M, K> {
    type Payload = <M::Output as Port<K>>::Payload;
}

impl<E: Port<K>, K> End for OwnEnd<E, K> {
    type Payload = E::Payload;
}

/// An end whose payload converts to that of `Target`.
pub trait Feeds<Target> {
    /// As a supertrait, `End` would hide from generic code what the payloads are.
    fn convert(payload: Self::Payload) -> Target::Payload
    where
        Self: End,
        Target: End;
}

impl<Source: End<Payload: ConvertsTo<Target::Payload>>, Target: End> Feeds<Target> for Source {
    #[inline(always)]
    fn convert(payload: Source::Payload) -> Target::Payload {
        ConvertsTo::convert(payload)
    }
}
