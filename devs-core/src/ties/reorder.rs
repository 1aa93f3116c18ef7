//! The observer that decides ties by an [`Order`].

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};
use core::fmt::{self, Write};

use super::{
    Order, Pin, Tie,
    bags::{Arrival, Bag},
    hierarchy::Hierarchy,
    outputs::Outputs,
    referee::{Choice, Referee, Rivals},
    selection::Due,
};
use crate::{
    Model,
    inspect::Parts,
    machinery::{
        base::{Direction, Formalism, Place},
        outline::Outline,
        reflect::each_model,
    },
    message::{AnyTime, Message},
    observe::{AnyMember, Arbiter, MemberEvent, MessageEvent, NextDue, Observer},
    pool::{Id, is_own_input},
    time::{DenseTimeIn, Ticks, TimeBase},
};

/// An observer that makes a run decide its ties in another [`Order`].
///
/// Pair it with your own, as `(reorder, yours)`, to watch that run.
pub struct Reorder {
    pub(super) referee: Referee,
    /// The top model and each living member of a pool, by the number of its first atomic model.
    hierarchies: BTreeMap<usize, Hierarchy>,
    /// The members that have left in this step. What they sent may still be in a bag.
    leavers: Vec<usize>,
    top: Place,
    pub(super) time: fn(u128) -> AnyTime,
    /// The last tie that the order decides, once it has changed that one.
    pub(super) last: Option<Tie>,
    /// Whether a select rule picked the atomic model or the pool that was last chosen.
    is_ruled: bool,
    /// How many messages have been sent.
    messages: u64,
    /// What has reached each atomic model in this step. Classic DEVS has no bags.
    bags: Option<BTreeMap<usize, Bag>>,
    /// Kept only for a check.
    pub(super) outputs: Option<Outputs>,
}

impl Reorder {
    /// For one run of `model`.
    pub fn new<M: Model>(model: &M, order: Order) -> Self {
        Self::of_parts(Parts::of(model), AnyTime::of::<M::Base>, order)
    }

    #[doc(hidden)]
    #[must_use]
    pub fn of_parts(Parts(top): Parts<'_>, time: fn(u128) -> AnyTime, order: Order) -> Self {
        let has_bags =
            top.shape().formalism.is_some_and(|formalism| formalism != Formalism::Classic);
        let mut hierarchy = Hierarchy::new(String::new());
        each_model(top, 0, &mut |_, _, route, _| hierarchy.add(top.outline(), route));
        Self {
            referee: Referee::new(order),
            hierarchies: BTreeMap::from([(0, hierarchy.finish())]),
            leavers: Vec::new(),
            top: Place { first: 0, height: top.shape().height },
            time,
            last: None,
            is_ruled: false,
            messages: 0,
            bags: has_bags.then(BTreeMap::new),
            outputs: None,
        }
    }

    /// [`Observer::step`], on any time base.
    #[doc(hidden)]
    pub fn note_step(&mut self, now: u128) {
        self.referee.move_to(now);
        self.bags.iter_mut().for_each(BTreeMap::clear);
        self.leavers.drain(..).for_each(|first| _ = self.hierarchies.remove(&first));
    }

    /// [`Observer::message`], on any time base.
    #[doc(hidden)]
    pub fn note_message(
        &mut self,
        sender: Option<usize>,
        (place, direction): (Place, Direction),
        (port, lane): (usize, Option<usize>),
        write: &dyn Fn(&mut String),
    ) {
        let (is_top, is_input) = (place == self.top, direction == Direction::Input);
        if is_top
            && !is_input
            && let Some(outputs) = &mut self.outputs
        {
            outputs.push(self.referee.now, port, lane, write);
        }
        if self.bags.is_none() {
            return;
        }
        let atomic = place.as_atomic();
        let pool = atomic.map(|atomic| self.outline(atomic)).filter(|it| it.member.is_some());
        // What a pool sends to itself arrives long after it was sent, so it is counted anew.
        let is_new = if is_input { is_top || pool.is_some() } else { atomic.is_some() };
        self.messages += u64::from(is_new);
        if is_input
            && pool.is_none_or(|pool| is_own_input(pool, port))
            && let (Some(atomic), Some(bags)) = (atomic, &mut self.bags)
        {
            bags.entry(atomic).or_default().push(Arrival { sender, message: self.messages, port });
        }
    }

    /// [`Observer::member_joined`], on any time base.
    #[doc(hidden)]
    pub fn note_joining(&mut self, pool: usize, id: Id, member: &dyn AnyMember) {
        let outline = self.outline(pool).member.expect("only a pool has members")();
        let (mut hierarchy, mut first) = (Hierarchy::new(self.path_of_member(pool, id)), None);
        member.each_model(&mut |place, _, route| {
            first.get_or_insert(place.first);
            hierarchy.add(outline, route);
        });
        self.hierarchies.extend(first.map(|first| (first, hierarchy.finish())));
    }

    /// [`Observer::member_left`], on any time base.
    #[doc(hidden)]
    pub fn note_leaving(&mut self, first: usize) {
        self.leavers.push(first);
    }

    /// The hierarchy that holds an atomic model, and the model's place in it.
    fn find(&self, atomic: usize) -> (&Hierarchy, usize) {
        let holder = self.hierarchies.range(..=atomic).next_back();
        let (first, hierarchy) = holder.expect("the top model's numbers begin at 0");
        (hierarchy, atomic - first)
    }

    fn outline(&self, atomic: usize) -> &'static Outline {
        let (hierarchy, atomic) = self.find(atomic);
        hierarchy.atomics[atomic]
    }

    fn path(&self, atomic: usize) -> String {
        let (hierarchy, atomic) = self.find(atomic);
        hierarchy.path(atomic)
    }

    fn path_of_member(&self, pool: usize, id: Id) -> String {
        format!("{}[{id}]", self.path(pool))
    }

    fn tie(&self, components: Vec<String>, ports: Vec<String>, pin: Option<Pin>) -> Tie {
        let Referee { now, order, .. } = self.referee;
        Tie { time: (self.time)(now), components, ports, pin, order }
    }

    fn describe_bag(&self, atomic: usize, contenders: &[Arrival]) -> Tie {
        let (receiver, inputs) = (self.path(atomic), self.outline(atomic).inputs);
        let (mut components, mut ports, mut named) = (Vec::new(), Vec::new(), BTreeSet::new());
        for &Arrival { sender, port, .. } in contenders {
            components.extend(sender.filter(|&it| named.insert(it)).map(|it| self.path(it)));
            let port = format!("{receiver}.{}", inputs[port].name);
            if !ports.contains(&port) {
                ports.push(port);
            }
        }
        self.tie(components, ports, None)
    }
}

impl Arbiter for Reorder {
    fn choose(&mut self, now: u128, first: usize, next_due: NextDue<'_>) -> usize {
        self.referee.move_to(now);
        self.is_ruled = false;
        let hierarchy = &self.hierarchies[&first];
        let (mut atomic, mut next) = (0, (!hierarchy.levels.is_empty()).then_some(0));
        while let Some(number) = next {
            let level = &hierarchy.levels[number];
            let by_rule = level.winner_by_rule(next_due);
            let Choice { winner, passed } = by_rule.map(Choice::of).unwrap_or_else(|| {
                let first_from = &mut |child| level.first_due_from(child, next_due);
                let due = Due { count: level.children.len(), first_from };
                self.referee.choose(Rivals::Children { first, level: number }, due)
            });
            if let Some(children) = passed.map(|passed| [passed, winner]) {
                let paths = children.map(|child| hierarchy.path_of_due(level, child, next_due));
                self.last = Some(self.tie(paths.into(), Vec::new(), Some(level.pin(children))));
            }
            let child = &level.children[winner];
            (atomic, next, self.is_ruled) = (child.atomics.start, child.level, by_rule.is_some());
        }
        atomic
    }

    fn choose_member(&mut self, pool: usize, ids: usize, next_due: NextDue<'_>) -> usize {
        // As with the elements of an array, a rule that the pool wins keeps its members in order.
        if self.is_ruled {
            return next_due(0);
        }
        let due =
            Due { count: ids, first_from: &mut |id| Some(next_due(id)).filter(|&id| id < ids) };
        let Choice { winner, passed } = self.referee.choose(Rivals::Members { pool }, due);
        if let Some(passed) = passed {
            let paths = [passed, winner].map(|id| self.path_of_member(pool, Id(id as u64)));
            let (hierarchy, pool) = self.find(pool);
            self.last = Some(self.tie(paths.into(), Vec::new(), hierarchy.pin_of_pool(pool)));
        }
        winner
    }

    fn arrange(&mut self, atomic: usize, takes_bag: bool, swap: &mut dyn FnMut(usize, usize)) {
        let Some(bag) = self.bags.as_mut().and_then(|bags| bags.remove(&atomic)) else { return };
        let contenders = bag.contenders(takes_bag);
        if contenders.is_empty() || !self.referee.takes_tie() {
            return;
        }
        bag.reorder(&mut |items| self.referee.permute(items), swap);
        if self.referee.is_at_last_tie() {
            self.last = Some(self.describe_bag(atomic, &contenders));
        }
    }
}

impl<B: TimeBase> Observer<B> for Reorder {
    fn step(&mut self, instant: DenseTimeIn<B>) {
        self.note_step(instant.real().ticks().to_u128());
    }

    fn message<T: Message>(&mut self, event: MessageEvent<B>, value: &T) {
        let MessageEvent { sender, place, direction, port, lane, .. } = event;
        let write = |text: &mut String| _ = write!(text, "{}", fmt::from_fn(|f| value.show(f)));
        self.note_message(sender, (place, direction), (port, lane), &write);
    }

    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        Some(self)
    }

    fn member_joined(&mut self, event: MemberEvent<B>, member: &dyn AnyMember) {
        self.note_joining(event.pool, event.id, member);
    }

    fn member_left(&mut self, event: MemberEvent<B>) {
        self.note_leaving(event.first);
    }
}

impl fmt::Debug for Reorder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reorder").field("order", &self.referee.order).finish_non_exhaustive()
    }
}
