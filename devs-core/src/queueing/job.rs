//! What travels between the blocks.

use alloc::{string::String, vec::Vec};
use core::{
    any::type_name,
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    num::NonZeroU32,
};

use crate::{
    blocks,
    message::{
        Datum, Message, ParseError, derive,
        form::Form,
        syntax::{entry, inside, parts, unquote},
    },
    save::{Save, Saving},
    time::{Nanos, TimeBase, TimeIn},
};

/// A customer, a patient, a part or a packet.
///
/// `A` is the type of its `data`, which is yours to choose. A coupling from a port of type `A`
/// makes the job by itself; `via |job| job.data` is the way back.
#[derive(Save, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Job<A = (), B: TimeBase = Nanos> {
    /// Its place among the jobs of its source, from 0.
    pub id: u64,
    /// Its kind, from 0. Service, priority, routing and statistics can go by class.
    pub class: usize,
    /// When it entered the system. Infinite until it reaches a block.
    pub created: TimeIn<B>,
    /// Its other attributes.
    pub data: A,
    ticket: Ticket<B>,
}

/// The data of a job that stands for several, as a [`Batch`](super::Batch) makes it.
pub type Lot<A = (), B = Nanos> = Vec<Job<A, B>>;

impl<A, B: TimeBase> Job<A, B> {
    /// Job 0 of class 0. The first block that it reaches sets `created`.
    pub fn new(data: A) -> Self {
        Self { id: 0, class: 0, created: TimeIn::INFINITY, data, ticket: Ticket::NONE }
    }

    /// The same job with another number.
    #[must_use]
    pub fn with_id(self, id: u64) -> Self {
        Self { id, ..self }
    }

    /// The same job in another class, as in `via |job| job.with_class(1)`.
    #[must_use]
    pub fn with_class(self, class: usize) -> Self {
        Self { class, ..self }
    }

    /// The same job with other data, which may be of another type.
    pub fn with_data<D>(self, data: D) -> Job<D, B> {
        Job { id: self.id, class: self.class, created: self.created, data, ticket: self.ticket }
    }

    /// A lot of so many copies, for a [`Split`](super::Split) to send on one by one.
    pub fn copies(self, count: usize) -> Job<Lot<A, B>, B>
    where
        A: Clone,
    {
        let copies = alloc::vec![Self { ticket: Ticket::NONE, ..self.clone() }; count];
        self.with_data(copies)
    }

    /// A block takes the job in. Returns the claim of a station that is holding a server for it.
    #[inline]
    pub(super) fn enter(&mut self, now: TimeIn<B>) -> Option<Claim> {
        self.stamp(now);
        let Ticket { claim, issued } = core::mem::replace(&mut self.ticket, Ticket::NONE);
        claim.filter(|_| issued == now)
    }

    #[inline]
    pub(super) fn stamp(&mut self, now: TimeIn<B>) {
        if !self.created.is_finite() {
            self.created = now;
        }
    }

    pub(super) fn claim(&self) -> Option<Claim> {
        self.ticket.claim.filter(|claim| !claim.is_introduction())
    }

    #[inline]
    pub(super) fn attach(&mut self, claim: Claim, now: TimeIn<B>) {
        self.ticket = Ticket { claim: Some(claim), issued: now };
    }

    /// What stays the same through a job's life, and is shared by its copies.
    pub(super) fn identity(&self) -> (TimeIn<B>, u64) {
        (self.created, self.id)
    }
}

impl<A, B: TimeBase> From<A> for Job<A, B> {
    fn from(data: A) -> Self {
        Self::new(data)
    }
}

impl<B: TimeBase> From<blocks::Job<B>> for Job<(), B> {
    fn from(blocks::Job { id, created }: blocks::Job<B>) -> Self {
        Self { id, created, ..Self::new(()) }
    }
}

impl<A, B: TimeBase> From<Job<A, B>> for blocks::Job<B> {
    fn from(Job { id, created, .. }: Job<A, B>) -> Self {
        Self { id, created }
    }
}

const FIELDS: [&str; 4] = ["id", "class", "created", "data"];

/// It is read from any of its fields, as in `class: 1`, or from its data alone.
#[diagnostic::do_not_recommend]
impl<A: Message, B: TimeBase> Message for Job<A, B> {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values: [&dyn fmt::Display; 4] =
            [&self.id, &self.class, &self.created, &A::CODEC.part(&self.data)];
        derive::show(f, "Job", &FIELDS, &values)
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        // Data may have fields of the same names, and is meant if the job would otherwise lack it.
        let is_whole = |[.., data]: &[Option<String>; 4]| data.is_some() || A::parse("").is_ok();
        let Some([id, class, created, data]) = field_texts(text).filter(is_whole) else {
            return A::parse(text).map(Self::new);
        };
        Ok(Self {
            id: id.as_deref().map_or(Ok(0), Message::parse)?,
            class: class.as_deref().map_or(Ok(0), Message::parse)?,
            created: created.as_deref().map_or(Ok(TimeIn::INFINITY), Message::parse)?,
            ..Self::new(A::parse(data.as_deref().unwrap_or_default())?)
        })
    }

    fn datum_of(Self { id, class, created, data, .. }: &Self) -> Datum {
        let mut values = [Datum::of(id), Datum::of(class), Datum::of(created), Datum::of(data)];
        derive::datum("Job", false, &FIELDS, &mut values)
    }

    fn __form() -> Form {
        let forms = [u64::__form, usize::__form, TimeIn::<B>::__form, A::__form];
        Form::derived(type_name::<Self>(), false, &[("Job", &FIELDS, &forms)])
    }
}

/// `None` unless the text is a list of a job's own fields.
fn field_texts(text: &str) -> Option<[Option<String>; 4]> {
    let body = derive::body(text, "Job");
    let mut texts = [const { None }; 4];
    for part in parts(inside(body, '{', '}').unwrap_or(body)).ok()? {
        let (name, value) = entry(part).ok()?;
        let name = unquote(name).ok()?;
        let text = &mut texts[FIELDS.iter().position(|field| *field == name)?];
        if text.replace(unquote(value).ok()?.into_owned()).is_some() {
            return None;
        }
    }
    Some(texts)
}

/// Names one server that a station is holding for a finished job.
#[derive(crate::Message, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim {
    pub station: StationId,
    pub serial: u64,
    /// How far this serial number is ahead of the oldest that the station still held.
    pub lead: u32,
}

impl Claim {
    /// One that holds no server, and only asks the next station to say hello.
    pub fn introduction(station: StationId) -> Self {
        Self { station, serial: 0, lead: 0 }
    }

    #[inline]
    pub fn is_introduction(self) -> bool {
        self.serial == 0
    }

    /// Whether its station had given up the `earlier` claim when it made this one.
    pub fn outlives(self, earlier: Self) -> bool {
        self.lead < u32::MAX && earlier.serial + u64::from(self.lead) < self.serial
    }
}

/// A station's slot, plus one.
pub(super) type StationId = NonZeroU32;

/// A claim, which holds only in the instant in which its job left. It is no part of the job's
/// value, so all tickets are equal.
#[derive(Save, Clone, Copy, Debug)]
struct Ticket<B: TimeBase> {
    claim: Option<Claim>,
    issued: TimeIn<B>,
}

impl<B: TimeBase> Ticket<B> {
    const NONE: Self = Self { claim: None, issued: TimeIn::ZERO };
}

impl<B: TimeBase> PartialEq for Ticket<B> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<B: TimeBase> Eq for Ticket<B> {}

impl<B: TimeBase> PartialOrd for Ticket<B> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<B: TimeBase> Ord for Ticket<B> {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl<B: TimeBase> Hash for Ticket<B> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
