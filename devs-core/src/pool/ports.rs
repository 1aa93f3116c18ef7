//! A pool's ports: those of its members with an address around each message, and then its own.

mod envelopes;
mod lists;

use core::{any::type_name, fmt};

use self::{
    envelopes::{Enveloping, Opening},
    lists::{INPUTS, List, MOST_PORTS, OUTPUTS, key_of, names, outlines},
};
use super::{Id, Link, Member, New, Sent, To};
use crate::{
    Message,
    machinery::{
        outline::{
            Cause, Outline, PortOutline, TypeName,
            port::{Key, Maker, Port, PortName, Ports, Visitor},
        },
        verify::compile::warnings::NoWarning,
    },
    message::form::Form,
};

/// A message at an input port of a [`Pool`](super::Pool).
#[non_exhaustive]
pub enum PoolInput<M: Member> {
    /// At `create`.
    Create(New<M::Parameters>),
    /// At `remove`.
    Remove(Id),
    /// At `link`.
    Link(Link),
    /// At `unlink`.
    Unlink(Link),
    /// At one of the members' inputs.
    Send(To<M::Input>),
}

/// A message at an output port of a [`Pool`](super::Pool).
#[non_exhaustive]
pub enum PoolOutput<M: Member> {
    /// At `created`.
    Created(Id),
    /// At `removed`.
    Removed(Id),
    /// At one of the members' outputs.
    Sent(Sent<M::Output>),
}

/// Whether an input of a `pool` is one of its own, and not one of its members'.
pub(crate) fn is_own_input(pool: &Outline, port: usize) -> bool {
    port + INPUTS.len() >= pool.inputs.len()
}

/// Why `M` cannot lend its ports to a pool, if it cannot.
pub(super) const fn fault_of<M: Member>() -> Option<Cause> {
    const fn repeated(mut sorted: &[PortName]) -> Option<&'static str> {
        while let [first, rest @ ..] = sorted {
            if matches!(rest, [second, ..] if second.key == first.key) {
                return Some(first.name);
            }
            sorted = rest;
        }
        None
    }
    let declaration = M::SHAPE.declaration;
    let member = declaration.name;
    if declaration.varies
        || M::Input::NAMES.len() > MOST_PORTS
        || M::Output::NAMES.len() > MOST_PORTS
    {
        return Some(Cause::UnfitPorts { member, most: MOST_PORTS });
    }
    match (repeated(PoolInput::<M>::NAMES), repeated(PoolOutput::<M>::NAMES)) {
        (Some(port), _) | (_, Some(port)) => Some(Cause::TakenPort { member, port }),
        _ => None,
    }
}

impl<M: Member> PoolInput<M> {
    const OUTLINES: &'static List<PortOutline> = &{
        let mut list = outlines::<Self>(M::Input::PORTS, &INPUTS);
        let create = &mut list.items[list.len - INPUTS.len()];
        create.payload = TypeName::Instance(type_name::<New<M::Parameters>>);
        list
    };
    const SORTED: &'static List<PortName> = &names(M::Input::NAMES, &INPUTS);
    const FIRST_OWN: usize = M::Input::NAMES.len();
}

impl<M: Member> Ports for PoolInput<M> {
    const PORTS: &'static [PortOutline] = Self::OUTLINES.as_slice();
    const NAMES: &'static [PortName] = Self::SORTED.as_slice();

    fn visit<V: Visitor>(&self, visitor: V) -> V::Output {
        match self {
            Self::Create(new) => visitor.visit(Self::FIRST_OWN, None, new),
            Self::Remove(id) => visitor.visit(Self::FIRST_OWN + 1, None, id),
            Self::Link(link) => visitor.visit(Self::FIRST_OWN + 2, None, link),
            Self::Unlink(link) => visitor.visit(Self::FIRST_OWN + 3, None, link),
            Self::Send(to) => {
                let (address, input) = to.as_ref().open();
                input.visit(Enveloping(visitor, address))
            }
        }
    }

    fn form(port: usize) -> Form {
        if port >= Self::FIRST_OWN + 2 { Link::__form() } else { <()>::__form() }
    }

    fn make<K: Maker>(port: usize, lane: usize, maker: K) -> Option<Result<Self, K::Error>> {
        Some(match port.checked_sub(Self::FIRST_OWN) {
            Some(0) => maker.make().map(Self::Create),
            Some(1) => maker.make().map(Self::Remove),
            Some(2) => maker.make().map(Self::Link),
            Some(3) => maker.make().map(Self::Unlink),
            Some(_) => return None,
            None => {
                let mut address = To::All(());
                let input = M::Input::make(port, lane, Opening(maker, &mut address))?;
                input.map(|input| Self::Send(address.map(|()| input)))
            }
        })
    }
}

impl<M: Member> PoolOutput<M> {
    const OUTLINES: &'static List<PortOutline> = &outlines::<Self>(M::Output::PORTS, &OUTPUTS);
    const SORTED: &'static List<PortName> = &names(M::Output::NAMES, &OUTPUTS);
    const FIRST_OWN: usize = M::Output::NAMES.len();
}

impl<M: Member> Ports for PoolOutput<M> {
    const PORTS: &'static [PortOutline] = Self::OUTLINES.as_slice();
    const NAMES: &'static [PortName] = Self::SORTED.as_slice();

    fn visit<V: Visitor>(&self, visitor: V) -> V::Output {
        match self {
            Self::Created(id) => visitor.visit(Self::FIRST_OWN, None, id),
            Self::Removed(id) => visitor.visit(Self::FIRST_OWN + 1, None, id),
            Self::Sent(Sent { by, message }) => message.visit(Enveloping(visitor, *by)),
        }
    }

    fn form(_: usize) -> Form {
        Id::__form()
    }

    fn make<K: Maker>(port: usize, lane: usize, maker: K) -> Option<Result<Self, K::Error>> {
        Some(match port.checked_sub(Self::FIRST_OWN) {
            Some(0) => maker.make().map(Self::Created),
            Some(1) => maker.make().map(Self::Removed),
            Some(_) => return None,
            None => {
                let mut by = Id(0);
                let message = M::Output::make(port, lane, Opening(maker, &mut by))?;
                message.map(|message| Self::Sent(Sent { by, message }))
            }
        })
    }
}

macro_rules! own_ports {
    ($($ports:ident::$variant:ident($payload:ty) = $list:ident[$at:literal];)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Member> Port<Key<{ key_of($list[$at].0) }, true>> for $ports<M> {
            type Payload = $payload;
            type Unfed = NoWarning;
            const NUMBER: usize = Self::FIRST_OWN + $at;

            #[inline(always)]
            fn wrap(_: usize, payload: $payload) -> Self {
                Self::$variant(payload)
            }

            #[inline(always)]
            fn open(value: Self) -> Result<(usize, $payload), Self> {
                if let Self::$variant(payload) = value { Ok((0, payload)) } else { Err(value) }
            }
        }
    )*};
}

own_ports! {
    PoolInput::Create(New<M::Parameters>) = INPUTS[0];
    PoolInput::Remove(Id) = INPUTS[1];
    PoolInput::Link(Link) = INPUTS[2];
    PoolInput::Unlink(Link) = INPUTS[3];
    PoolOutput::Created(Id) = OUTPUTS[0];
    PoolOutput::Removed(Id) = OUTPUTS[1];
}

#[diagnostic::do_not_recommend]
impl<M: Member<Input: Port<Key<HASH>>>, const HASH: u64> Port<Key<HASH>> for PoolInput<M> {
    type Payload = To<<M::Input as Port<Key<HASH>>>::Payload>;
    type Unfed = <M::Input as Port<Key<HASH>>>::Unfed;
    const NUMBER: usize = M::Input::NUMBER;

    #[inline(always)]
    fn wrap(lane: usize, payload: Self::Payload) -> Self {
        Self::Send(payload.map(|payload| Port::wrap(lane, payload)))
    }

    #[inline(always)]
    fn open(value: Self) -> Result<(usize, Self::Payload), Self> {
        let Self::Send(to) = value else { return Err(value) };
        let (address, input) = to.open();
        match Port::open(input) {
            Ok((lane, payload)) => Ok((lane, address.map(|()| payload))),
            Err(input) => Err(Self::Send(address.map(|()| input))),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<M: Member<Output: Port<Key<HASH>>>, const HASH: u64> Port<Key<HASH>> for PoolOutput<M> {
    type Payload = Sent<<M::Output as Port<Key<HASH>>>::Payload>;
    type Unfed = NoWarning;
    const NUMBER: usize = M::Output::NUMBER;

    #[inline(always)]
    fn wrap(lane: usize, Sent { by, message }: Self::Payload) -> Self {
        Self::Sent(Sent { by, message: Port::wrap(lane, message) })
    }

    #[inline(always)]
    fn open(value: Self) -> Result<(usize, Self::Payload), Self> {
        let Self::Sent(Sent { by, message }) = value else { return Err(value) };
        match Port::open(message) {
            Ok((lane, message)) => Ok((lane, Sent { by, message })),
            Err(message) => Err(Self::Sent(Sent { by, message })),
        }
    }
}

impl<M: Member> Clone for PoolInput<M> {
    fn clone(&self) -> Self {
        match self {
            Self::Create(new) => Self::Create(new.clone()),
            Self::Remove(id) => Self::Remove(*id),
            Self::Link(link) => Self::Link(*link),
            Self::Unlink(link) => Self::Unlink(*link),
            Self::Send(to) => Self::Send(to.clone()),
        }
    }
}

impl<M: Member> Clone for PoolOutput<M> {
    fn clone(&self) -> Self {
        match self {
            Self::Created(id) => Self::Created(*id),
            Self::Removed(id) => Self::Removed(*id),
            Self::Sent(sent) => Self::Sent(sent.clone()),
        }
    }
}

/// As in `verdict: One(3, true)`.
fn debug<P: Ports>(value: &P, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    use crate::PortValue;
    f.write_str(P::PORTS[value.port()].name)?;
    value.lane().map_or(Ok(()), |lane| write!(f, "[{lane}]"))?;
    f.write_str(": ")?;
    value.show(f)
}

impl<M: Member> fmt::Debug for PoolInput<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug(self, f)
    }
}

impl<M: Member> fmt::Debug for PoolOutput<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug(self, f)
    }
}
