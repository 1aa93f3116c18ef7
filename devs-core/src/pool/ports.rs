//! A pool's ports: those of its members with an address around each message, and then its own.

use core::{any::type_name, fmt};

use super::{Id, Link, Member, New, Sent, To};
use crate::{
    Message,
    machinery::{
        base::fnv1a,
        outline::{
            Cause, Extent, PortOutline, TypeName,
            port::{Key, Maker, Port, PortName, Ports, Visitor},
        },
        verify::compile::warnings::NoWarning,
    },
    message::form::Form,
};

/// The most ports that a member may have in each direction.
const MOST_PORTS: usize = 120;
const CAPACITY: usize = MOST_PORTS + INPUTS.len();

/// A message at an input port of a [`Pool`](super::Pool).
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
pub enum PoolOutput<M: Member> {
    /// At `created`.
    Created(Id),
    /// At `removed`.
    Removed(Id),
    /// At one of the members' outputs.
    Sent(Sent<M::Output>),
}

/// One of a pool's own ports: its name, the name of its type, and its documentation.
type Own = (&'static str, &'static str, &'static str);

const INPUTS: [Own; 4] = [
    ("create", "New", "The parameters of a new member."),
    ("remove", "Id", "A member to remove."),
    ("link", "Link", "Links to make."),
    ("unlink", "Link", "Links to cut."),
];
const OUTPUTS: [Own; 2] =
    [("created", "Id", "Each new member."), ("removed", "Id", "Each member that has gone.")];

/// The hash that the macros give a port's name.
const fn key_of(name: &str) -> u64 {
    fnv1a(name.as_bytes())
}

/// A list that a generic constant can build.
struct List<T> {
    items: [T; CAPACITY],
    len: usize,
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

    const fn as_slice(&self) -> &[T] {
        self.items.split_at(self.len).0
    }
}

const fn outlines<P: Ports>(members: &[PortOutline], mut own: &[Own]) -> List<PortOutline> {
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

const fn names(members: &[PortName], mut own: &[Own]) -> List<PortName> {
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

/// Shows a visitor a member's message within its envelope.
struct Enveloping<V, E>(V, E);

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
struct Opening<'a, K, E>(K, &'a mut E);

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
