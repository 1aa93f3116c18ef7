//! A pool between two atomic models, under each formalism, as `docs/pools.md` gives it.
//!
//! Every atomic model is a [`Script`]. What the outer two and the members send on their first port
//! is an [`Order`] to the pool, and what members send on their second goes to both outer ones. The
//! first of those hears of each removal, and the second of each creation.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{
    Tree,
    dense::{Call, Pair, Running, STEP, Script, Style, after},
};
use crate::{
    machine::Message,
    network::{Coupled, Network},
    topology::End::{Child, Own},
};

/// How simultaneous events are treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// One step at a time.
    Classic,
    /// In rounds.
    Parallel,
    /// In rounds that are counted.
    SuperDense,
}

/// What a pool is asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// To create the member of this seed.
    Create(u64),
    /// To remove a member.
    Remove(u64),
    /// To make links, one way or both.
    Link(u64, u64, bool),
    /// To cut them.
    Unlink(u64, u64, bool),
    /// To pass a message on.
    Send(Address, Message),
}

/// Who a message is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    /// One member.
    One(u64),
    /// Every member.
    All,
    /// Those that this one has links to.
    Linked(u64),
}

impl Order {
    /// Members with higher ids create no others, so that every run comes to rest.
    const LAST_PARENT: u64 = 70;

    /// What a value means, when it comes from a member or from outside the pool.
    #[must_use]
    pub fn of(sender: Option<u64>, value: u64) -> Self {
        let own = sender.unwrap_or(value / 40);
        let (other, flag) =
            ((own + value / 16 % 9).saturating_sub(4), (value / 16).is_multiple_of(2));
        let message = (usize::from(flag), value);
        match value % 16 {
            0..=3 if own <= Self::LAST_PARENT => Self::Create(value),
            4 => Self::Remove(other),
            5..=8 => Self::Link(own, other, flag),
            9 => Self::Unlink(own, other, flag),
            10 if value < 200 => Self::Send(Address::All, message),
            10..=12 => Self::Send(Address::One(other), message),
            _ => Self::Send(Address::Linked(own), message),
        }
    }
}

/// An atomic model: the id of its member, if it is in one, and its position there or outside.
pub type Name = (Option<u64>, usize);

/// All that a run depends on.
#[derive(Clone, Copy, Debug)]
pub struct World {
    /// How ties are resolved.
    pub rules: Rules,
    /// Whether the members are coupled models.
    pub is_coupled: bool,
    /// Decides every script.
    pub seed: u64,
}

/// What a run gave.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    /// The transitions of each atomic model that ever was.
    pub calls: BTreeMap<Name, Vec<Call>>,
    /// Each living member at the end, with those that it has links to.
    pub living: Vec<(u64, Vec<u64>)>,
    /// The orders that named a member who was not there.
    pub lost: u64,
}

impl World {
    /// The seeds of the first members.
    pub fn founders(self) -> impl Iterator<Item = u64> {
        0..self.seed % 5 * 9
    }

    /// The script at a position in the member of some seed, or with no seed outside the pool.
    #[must_use]
    pub fn script(self, seed: Option<u64>, position: usize) -> Script {
        let style = match position {
            0 if seed.is_none() || self.is_coupled => Style::Confluent,
            1 if seed.is_some() && self.rules == Rules::SuperDense => Style::Update,
            _ => Style::OneByOne,
        };
        let key = (self.seed * 1001 + seed.unwrap_or(1000)) * 4 + position as u64;
        let script = Script::new(style, Rng::with_seed(key));
        if self.rules == Rules::SuperDense { script } else { script.in_plain_time() }
    }

    /// Whether the atomic model at `position` takes its member out of the pool after so many `calls`.
    #[must_use]
    pub fn leaves(self, seed: u64, position: usize, calls: usize) -> bool {
        position == usize::from(self.is_coupled) && calls as u64 > seed % 13
    }

    /// The number of atomic models in a coupled member: two, and then a `Vec`.
    #[must_use]
    pub fn size(seed: u64) -> usize {
        2 + seed as usize % 3
    }

    fn network(self, seed: u64) -> Network {
        if !self.is_coupled {
            return Network::Atomic;
        }
        let mut member = Coupled::default();
        let all = member.add_all(vec![Network::Atomic; Self::size(seed)]);
        member.link(Own(0), Child(0, 0));
        member.link(Own(1), Child(1, 1));
        member.link(Child(0, 0), Child(1, 0));
        member.link(Child(0, 1), Own(0));
        member.link(Child(1, 1), Own(1));
        member.link(Child(1, 0), Own(0));
        for other in 2..all.end {
            member.link(Own(0), Child(other, 0));
            member.link(Child(other, 0), Own(0));
            member.link(Child(other, 1), Child(0, 1));
        }
        member.rule([2..all.end, 0..1]);
        member.rule([1..2, 0..1]);
        Network::Coupled(member)
    }

    /// Runs until nothing is left to happen.
    #[must_use]
    pub fn interpret(self) -> Record {
        let mut run = Run { world: self, now: (0, 0), state: State::default() };
        for position in 0..2 {
            let script = self.script(None, position);
            run.state.atomics.insert((None, position), Running { script, last: (0, 0) });
        }
        self.founders().for_each(|seed| run.change(Order::Create(seed)));
        while if self.rules == Rules::Classic { run.step() } else { run.round() } {}
        let State { atomics, members, links, mut record, .. } = run.state;
        record.calls.extend(atomics.into_iter().map(|(name, it)| (name, it.script.calls)));
        let targets = |id| links.iter().filter(|link| link.0 == id).map(|link| link.1).collect();
        Record { living: members.keys().map(|&id| (id, targets(id))).collect(), ..record }
    }
}

struct Member {
    seed: u64,
    network: Network,
    has_left: bool,
    /// Whether it only waits to send what it holds.
    is_closed: bool,
}

#[derive(Default)]
struct State {
    atomics: BTreeMap<Name, Running>,
    members: BTreeMap<u64, Member>,
    next_id: u64,
    links: BTreeSet<(u64, u64)>,
    /// What the pool has yet to tell the outer models.
    news: Vec<(Name, Message)>,
    record: Record,
}

struct Run {
    world: World,
    now: Pair,
    state: State,
}

/// Where a message that has been sent goes.
enum Effect {
    Input(Name, Message),
    Order(Order),
}

const BEFORE: Name = (None, 0);
const AFTER: Name = (None, 1);

impl Run {
    /// The atomic models in the order of their declaration. `None` is the pool itself.
    fn in_order(&self) -> Vec<Option<Name>> {
        let members = self.state.atomics.keys().copied().filter(|name| name.0.is_some());
        [Some(BEFORE), None].into_iter().chain(members.chain([AFTER]).map(Some)).collect()
    }

    fn route(&self, (member, position): Name, message: Message) -> Vec<Effect> {
        let Some(id) = member else {
            let order = (message.0 == 0).then(|| Effect::Order(Order::of(None, message.1)));
            return order.into_iter().collect();
        };
        let arrivals = Tree::new(&self.state.members[&id].network).route(Some(position), message);
        let effects = |(receiver, (port, value))| match receiver {
            Some(position) => vec![Effect::Input((member, position), (port, value))],
            None if port == 0 => vec![Effect::Order(Order::of(member, value))],
            None => vec![Effect::Input(BEFORE, (0, value)), Effect::Input(AFTER, (0, value))],
        };
        arrivals.into_iter().flat_map(effects).collect()
    }

    fn takes_input(&self, id: u64) -> bool {
        let is_classic = self.world.rules == Rules::Classic;
        self.state.members.get(&id).is_some_and(|it| !(it.is_closed || is_classic && it.has_left))
    }

    /// The atomic models that a message for members reaches.
    fn receivers(&mut self, address: Address, message: Message) -> Vec<(Name, Message)> {
        let State { members, links, .. } = &self.state;
        let (ids, is_lost): (Vec<_>, _) = match address {
            Address::One(id) => (vec![id], !self.takes_input(id)),
            Address::All => (members.keys().copied().collect(), false),
            Address::Linked(id) => {
                let targets = links.iter().filter(|link| link.0 == id).map(|link| link.1);
                (targets.collect(), !members.contains_key(&id))
            }
        };
        let mut arrivals = Vec::new();
        for id in ids.into_iter().filter(|&id| self.takes_input(id)) {
            let inside = Tree::new(&members[&id].network).route(None, message);
            arrivals.extend(inside.into_iter().filter_map(|(at, it)| Some(((Some(id), at?), it))));
        }
        self.state.record.lost += u64::from(is_lost);
        arrivals
    }

    fn change(&mut self, order: Order) {
        let State { atomics, members, next_id, links, news, record } = &mut self.state;
        match order {
            Order::Create(seed) => {
                let (id, network) = (*next_id, self.world.network(seed));
                for position in 0..Tree::new(&network).atomics() {
                    let script = self.world.script(Some(seed), position);
                    atomics.insert((Some(id), position), Running { script, last: self.now });
                }
                members.insert(id, Member { seed, network, has_left: false, is_closed: false });
                news.push((AFTER, (1, id)));
                *next_id += 1;
            }
            Order::Remove(id) if members.remove(&id).is_some() => {
                let gone = atomics.extract_if(.., |name, _| name.0 == Some(id));
                record.calls.extend(gone.map(|(name, it)| (name, it.script.calls)));
                links.retain(|link| link.0 != id && link.1 != id);
                news.push((BEFORE, (1, id)));
            }
            Order::Link(from, to, both) | Order::Unlink(from, to, both)
                if members.contains_key(&from) && members.contains_key(&to) =>
            {
                for link in [(from, to)].into_iter().chain(both.then_some((to, from))) {
                    if matches!(order, Order::Link(..)) {
                        links.insert(link)
                    } else {
                        links.remove(&link)
                    };
                }
            }
            _ => record.lost += 1,
        }
    }

    /// Notes whether an atomic model has asked to leave in the transition that it has just made.
    fn note_leaving(&mut self, name @ (id, position): Name) {
        let script = &mut self.state.atomics.get_mut(&name).expect("it has just acted").script;
        if let Some(member) = id.and_then(|id| self.state.members.get_mut(&id))
            && self.world.leaves(member.seed, position, script.calls.len())
        {
            (member.has_left, script.advance) = (true, None);
        }
    }

    fn remove_leavers(&mut self) {
        let leavers = self.state.members.iter().filter(|(_, it)| it.has_left);
        for id in leavers.map(|(&id, _)| id).collect::<Vec<_>>() {
            let script =
                &self.state.atomics[&(Some(id), usize::from(self.world.is_coupled))].script;
            if script.style == Style::Update && !script.messages.is_empty() {
                self.state.members.entry(id).and_modify(|member| member.is_closed = true);
            } else {
                self.change(Order::Remove(id));
            }
        }
    }

    /// One Classic step, if any is left.
    fn step(&mut self) -> bool {
        let due = |name: &Option<Name>| match name {
            Some(name) => self.state.atomics[name].due().map(|(time, _)| time),
            None => (!self.state.news.is_empty()).then_some(self.now.0),
        };
        let order = self.in_order();
        let Some(now) = order.iter().filter_map(due).min() else { return false };
        let imminent: Vec<_> = order.into_iter().filter(|name| due(name) == Some(now)).collect();
        self.now = (now, 0);
        let Some(mut chosen) = imminent[0] else {
            std::mem::take(&mut self.state.news)
                .into_iter()
                .for_each(|(to, it)| self.call(to, Some(it)));
            return true;
        };
        if let Some(id) = chosen.0 {
            let inside = imminent.iter().flatten().filter(|name| name.0 == chosen.0);
            let positions: Vec<_> = inside.map(|name| name.1).collect();
            chosen.1 = Tree::new(&self.state.members[&id].network).select(&positions);
        }
        let messages = self.state.atomics[&chosen].script.messages.clone();
        self.call(chosen, None);
        // What a member sends to its own pool waits until it has sent everything.
        let mut orders = Vec::new();
        for effect in messages.into_iter().flat_map(|it| self.route(chosen, it)).collect::<Vec<_>>()
        {
            match effect {
                Effect::Input(name, message) => self.call(name, Some(message)),
                Effect::Order(order) => orders.push(order),
            }
        }
        for order in orders {
            if let Order::Send(address, message) = order {
                self.receivers(address, message)
                    .into_iter()
                    .for_each(|(to, it)| self.call(to, Some(it)));
            } else {
                self.change(order);
            }
            if chosen.0.is_none() {
                self.remove_leavers();
            }
        }
        self.remove_leavers();
        true
    }

    /// A Classic transition, internal unless it has an input.
    fn call(&mut self, name: Name, input: Option<Message>) {
        let Running { script, last } = self.state.atomics.get_mut(&name).expect("it is alive");
        let elapsed = (self.now.0 - std::mem::replace(last, self.now).0, 0);
        script.call(Call {
            instant: self.now,
            imminent: input.is_none(),
            elapsed,
            bag: Vec::from_iter(input),
        });
        self.note_leaving(name);
    }

    /// One Parallel round, if any is left. On plain time too, it is counted as a super-dense one.
    fn round(&mut self) -> bool {
        let planned = self.state.atomics.values().flat_map(|it| [it.due(), it.arrival()]).flatten();
        let news = (!self.state.news.is_empty()).then(|| after(self.now, STEP));
        let Some(now) = planned.chain(news).min() else { return false };
        self.now = now;
        let (mut inputs, mut changes) = (Vec::new(), Vec::new());
        for sender in self.in_order() {
            let Some(name) = sender else {
                inputs.extend(self.state.news.drain(..).map(|(to, it)| (to, it, false)));
                continue;
            };
            let atomic = self.state.atomics.get_mut(&name).expect("it is alive");
            if atomic.arrival() != Some(now) {
                continue;
            }
            let messages = std::mem::take(&mut atomic.script.messages);
            for effect in
                messages.into_iter().flat_map(|it| self.route(name, it)).collect::<Vec<_>>()
            {
                match effect {
                    Effect::Input(name, message) => inputs.push((name, message, false)),
                    Effect::Order(Order::Send(address, message)) => {
                        let arrivals = self.receivers(address, message).into_iter();
                        inputs.extend(arrivals.map(|(to, it)| (to, it, name != BEFORE)));
                    }
                    Effect::Order(order) => changes.push(order),
                }
            }
        }
        // What passes through the pool from a member follows what stays within members.
        inputs.sort_by_key(|&(.., is_late)| is_late);
        for name in self.in_order().into_iter().flatten() {
            let bag = inputs.iter().filter(|input| input.0 == name).map(|input| input.1).collect();
            self.state.atomics.get_mut(&name).expect("it is alive").transition(now, bag);
            self.note_leaving(name);
        }
        self.remove_leavers();
        changes.into_iter().for_each(|order| self.change(order));
        true
    }
}
