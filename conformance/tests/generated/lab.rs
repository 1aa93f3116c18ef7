//! Puts the interpreter's machines inside real atomic models, so that any difference between the
//! two runs lies in the simulators.

use std::{cell::RefCell, rc::Rc};

use conformance::{
    interpreter::Outcome,
    machine::{Machine, Message, Reception},
    topology::Kind,
};
use devs_core::{
    save::{Reader, Save, SaveError, Writer},
    time::{DurationIn, Ticks, TimeBase, TimeIn},
};

/// How the interpreter's times map to the kernel's.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub ticks_per_unit: u128,
    /// The tick at which the run starts.
    pub start: u128,
}

impl Clock {
    pub fn duration<B: TimeBase>(self, units: u64) -> DurationIn<B> {
        DurationIn::from_ticks(
            B::Ticks::from_u128(u128::from(units) * self.ticks_per_unit).unwrap(),
        )
    }

    pub fn time<B: TimeBase>(self, units: u64) -> TimeIn<B> {
        TimeIn::from_ticks(B::Ticks::from_u128(self.start).unwrap()) + self.duration::<B>(units)
    }

    pub fn units<B: TimeBase>(self, duration: DurationIn<B>) -> u64 {
        let ticks = duration.ticks().to_u128();
        assert_eq!(ticks % self.ticks_per_unit, 0, "{duration} is not a whole number of units");
        (ticks / self.ticks_per_unit).try_into().unwrap()
    }

    pub fn since_start<B: TimeBase>(self, time: TimeIn<B>) -> u64 {
        self.units(time - self.time::<B>(0))
    }
}

/// The machines that an atomic model can hold.
#[derive(Clone, Copy, Debug)]
pub struct Socket {
    pub kinds: &'static [Kind],
    pub reception: Reception,
    /// The number of ports that the machine's output is dealt over, if not its own.
    pub lanes: Option<usize>,
}

/// A model that can be made from probes alone.
pub trait Probed {
    fn new(lab: &mut Lab) -> Self;
}

/// Hands out a probe to each atomic model, which must ask in depth-first order.
#[derive(Clone)]
pub struct Lab {
    pub clock: Clock,
    pub sockets: Vec<Socket>,
    record: Rc<RefCell<Record>>,
}

#[derive(Default)]
struct Record {
    machines: Vec<Machine>,
    firings: Vec<(Option<u64>, usize)>,
}

impl Lab {
    pub fn new(clock: Clock) -> Self {
        Self { clock, sockets: Vec::new(), record: Rc::default() }
    }

    pub fn place<M: Probed>(&mut self) -> M {
        M::new(self)
    }

    pub fn place_many<M: Probed>(&mut self, count: usize) -> Vec<M> {
        (0..count).map(|_| self.place()).collect()
    }

    pub fn probe(&mut self, socket: Socket) -> Probe {
        self.sockets.push(socket);
        Probe { atomic: self.sockets.len() - 1, clock: self.clock, record: self.record.clone() }
    }

    /// Gives each probe its machine.
    pub fn load(&self, machines: &[Machine]) {
        assert_eq!(machines.len(), self.sockets.len(), "each probe needs one machine");
        self.record.borrow_mut().machines = machines.to_vec();
    }

    /// Takes the machines of another lab as they are now, for a simulation that was restored.
    pub fn take_over(&self, other: &Self) {
        self.record.swap(&other.record);
    }

    /// The part of an outcome that the machines know.
    pub fn outcome(&self) -> Outcome {
        let record = self.record.borrow();
        Outcome {
            summaries: record.machines.iter().map(Machine::summary).collect(),
            firings: record.firings.clone(),
            ..Outcome::default()
        }
    }
}

/// An atomic model's handle on its machine.
pub struct Probe {
    atomic: usize,
    clock: Clock,
    record: Rc<RefCell<Record>>,
}

/// The machine stays in the lab. What is under test is the state of the kernel around it.
impl Save for Probe {
    fn save(&self, _: &mut Writer) {}

    fn load(_: &mut Reader<'_>) -> Result<Self, SaveError> {
        unreachable!("a field that is as it was saved stays")
    }
}

impl Probe {
    fn with<T>(&self, action: impl FnOnce(&mut Machine) -> T) -> T {
        action(&mut self.record.borrow_mut().machines[self.atomic])
    }

    fn note_firing<B: TimeBase>(&self, now: Option<TimeIn<B>>) {
        let now = now.filter(|_| self.with(|machine| machine.reads_clock()));
        let firing = (now.map(|now| self.clock.since_start(now)), self.atomic);
        self.record.borrow_mut().firings.push(firing);
    }

    pub fn initial_elapsed<B: TimeBase>(&self) -> DurationIn<B> {
        self.clock.duration(self.with(|machine| machine.initial_elapsed()))
    }

    pub fn time_advance<B: TimeBase>(&self) -> DurationIn<B> {
        let units = self.with(|machine| machine.time_advance());
        units.map_or(DurationIn::INFINITY, |units| self.clock.duration(units))
    }

    pub fn output(&self) -> Vec<Message> {
        self.with(|machine| machine.output())
    }

    pub fn internal<B: TimeBase>(&self, now: Option<TimeIn<B>>) {
        self.note_firing(now);
        self.with(Machine::internal);
    }

    pub fn external<B: TimeBase>(&self, elapsed: DurationIn<B>, bag: &[Message]) {
        self.with(|machine| machine.external(self.clock.units(elapsed), bag));
    }

    pub fn confluent<B: TimeBase>(&self, now: TimeIn<B>, bag: &[Message]) {
        self.note_firing(Some(now));
        self.with(|machine| machine.confluent(bag));
    }

    /// Any transition, for a model that stands in for machines of every reception.
    pub fn transition<B: TimeBase>(
        &self,
        fired: Option<TimeIn<B>>,
        elapsed: DurationIn<B>,
        bag: &[Message],
    ) {
        if fired.is_some() {
            self.note_firing(fired);
        }
        self.with(|machine| machine.transition(fired.is_some(), self.clock.units(elapsed), bag));
    }
}
