//! The only code that is generic over the model.
//!
//! It is compiled in the modeller's crate at every rebuild, so it does no more than pass calls
//! on. The event loop runs behind one call per slice of a run, and is that of `Simulation`.

use std::{fmt::Display, marker::PhantomData};

use devs_core::{
    __private::{Outline, Ports, Visitor},
    Builder, Construct, ErrorKind, Model, ParameterError, Parameters, PortValue, Simulation,
    construction_stream,
    description::Description,
    inspect::{Parts, Record},
    message::{Datum, Message, ParseError},
    observe::{AnySpace, Direction, Observer},
    save::{SaveError, Snapshot},
    statistics::Summary,
    time::{TimeBase, TimeIn},
};

use crate::model::{
    Failure, RunId, Stop,
    clock::{Clock, Ticks, erase, restore},
    listen::{Forwarder, Listener, Payload, Sent},
    panics,
};

/// A model's type.
pub trait ModelType: Send + Sync {
    fn clock(&self) -> Clock;
    /// Without an instance, so every `Vec` is empty.
    fn description(&self) -> Description;
    fn outline(&self) -> &'static Outline;
    /// In bytes. A model passes through the stack on its way to the heap.
    fn stack_to_construct(&self) -> usize;
    fn default_parameters(&self) -> Vec<(&'static str, String)>;
    fn check_parameter(&self, name: &str, text: &str) -> Result<(), ParameterError>;
    fn check_input(&self, port: usize, lane: Option<usize>, text: &str) -> Result<(), ParseError>;
    /// Panics unless every parameter passes `check_parameter`.
    fn construct(&self, parameters: &[(&str, &str)], options: RunOptions) -> Box<dyn Instance>;
}

/// A model that has been constructed and not yet started.
pub trait Instance {
    fn description(&self) -> Description;
    fn parts(&self) -> Parts<'_>;
    fn start<'a>(
        self: Box<Self>,
        listener: Option<&'a mut dyn Listener>,
        is_recording: bool,
    ) -> Started<'a>;
    fn restore<'a>(
        self: Box<Self>,
        listener: Option<&'a mut dyn Listener>,
        snapshot: &Snapshot,
    ) -> Restored<'a>;
}

pub type Started<'a> = Result<Box<dyn Running + 'a>, Failure>;

pub type Restored<'a> = Result<Box<dyn Running + 'a>, SaveError>;
pub type Stepped = Result<Option<Stop>, Failure>;

/// A simulation.
pub trait Running {
    /// Panics unless the input passes `check_input`.
    fn schedule(&mut self, input: &Input) -> Result<(), Failure>;
    /// The length of an array of input ports.
    fn lanes(&self, port: usize) -> usize;
    /// Runs the events before `limit`, and leaves the clock at the last of them.
    fn run_before(&mut self, limit: Ticks, outputs: Option<&mut Outputs>) -> Result<Stop, Failure>;
    /// Takes one step. It gives a reason to stop if a model asked to, or nothing was left to do.
    /// Only a Parallel run with a listener calls `late`, whose inputs must pass `check_input`.
    fn step(&mut self, outputs: &mut Outputs, late: Option<&mut Late>) -> Stepped;
    /// Moves the clock, when no event is left before `end`.
    fn move_to(&mut self, end: Ticks) -> Result<Stop, Failure>;
    fn end_warm_up(&mut self) -> Result<(), Failure>;
    fn finish(&mut self) -> Result<Summary, Failure>;
    fn summary(&self) -> Result<Summary, Failure>;
    fn parts(&self) -> Parts<'_>;
    fn ended_in_warm_up(&self) -> bool;
    fn now(&self) -> Ticks;
    fn next_time(&self) -> Ticks;
    fn events(&self) -> u64;
    fn spaces(&self) -> Vec<(String, &dyn AnySpace)>;
    fn inner_summary(&self, is_wanted: &dyn Fn(&str) -> bool) -> Result<Summary, Failure>;
    fn start_recording(&mut self);
    /// Hands out each record's time, the number of its model, and the record.
    fn take_records(&mut self, each: &mut dyn FnMut(Ticks, (usize, String), Datum));
    fn check_saving(&mut self) -> Result<(), SaveError>;
    /// Leaves out the inputs that wait, which a restored run is fed again.
    fn save(&mut self) -> Result<Snapshot, SaveError>;
    fn reseed(&mut self, seed: u64, replication: u64) -> Result<(), SaveError>;
}

/// A message for one of the top model's ports.
#[derive(Debug, Default)]
pub struct Input {
    pub time: Ticks,
    pub port: usize,
    pub lane: Option<usize>,
    pub value: String,
    /// The line of the input file, for errors.
    pub line: usize,
}

/// Takes the outputs of the top model: time, port, lane and value.
pub type Outputs<'a> = dyn FnMut(Ticks, usize, Option<usize>, &dyn Payload) + 'a;

/// Gives the inputs of a round, one at a time, after its outputs.
pub type Late<'a> = dyn FnMut() -> Option<Input> + 'a;

/// What the simulation's builder is told.
#[derive(Clone, Copy, Debug)]
pub struct RunOptions {
    pub seed: u64,
    pub replication: u64,
    pub livelock_limit: Option<u64>,
}

pub struct TypeOf<M>(pub PhantomData<fn() -> M>);

impl<M: Model + Construct + 'static> ModelType for TypeOf<M> {
    fn clock(&self) -> Clock {
        Clock::of::<M::Base>()
    }

    fn description(&self) -> Description {
        Description::of_type::<M>()
    }

    fn outline(&self) -> &'static Outline {
        M::outline()
    }

    fn stack_to_construct(&self) -> usize {
        // A debug build copies the model at each move, and each level moves its components.
        size_of::<M>().saturating_mul(16 + 8 * M::SHAPE.height)
    }

    fn default_parameters(&self) -> Vec<(&'static str, String)> {
        M::Parameters::default().values()
    }

    fn check_parameter(&self, name: &str, text: &str) -> Result<(), ParameterError> {
        M::Parameters::default().set(name, text)
    }

    fn check_input(&self, port: usize, lane: Option<usize>, text: &str) -> Result<(), ParseError> {
        M::Input::parse(port, lane, text).map(drop)
    }

    fn construct(&self, given: &[(&str, &str)], options: RunOptions) -> Box<dyn Instance> {
        let mut parameters = M::Parameters::default();
        for (name, text) in given {
            parameters.set(name, text).expect("the parameter was checked");
        }
        let rng = &mut construction_stream(options.seed, options.replication);
        Box::new(Constructed { model: M::construct(parameters, rng), options })
    }
}

struct Constructed<M> {
    model: M,
    options: RunOptions,
}

impl<M: Model + 'static> Instance for Constructed<M> {
    fn description(&self) -> Description {
        Description::of(&self.model)
    }

    fn parts(&self) -> Parts<'_> {
        Parts::of(&self.model)
    }

    fn start<'a>(
        self: Box<Self>,
        listener: Option<&'a mut dyn Listener>,
        is_recording: bool,
    ) -> Started<'a> {
        let builder = self.builder().record(is_recording);
        Ok(match listener {
            None => Box::new(builder.build()?),
            Some(listener) => Box::new(builder.observer(Forwarder(listener)).build()?),
        })
    }

    fn restore<'a>(
        self: Box<Self>,
        listener: Option<&'a mut dyn Listener>,
        snapshot: &Snapshot,
    ) -> Restored<'a> {
        let builder = self.builder();
        Ok(match listener {
            None => Box::new(builder.restore(snapshot)?),
            Some(listener) => Box::new(builder.observer(Forwarder(listener)).restore(snapshot)?),
        })
    }
}

impl<M: Model> Constructed<M> {
    fn builder(self) -> Builder<M> {
        let RunOptions { seed, replication, livelock_limit } = self.options;
        let builder = Simulation::builder(self.model).seed(seed).replication(replication);
        match livelock_limit {
            Some(limit) => builder.livelock_limit(limit),
            None => builder,
        }
    }
}

impl<M: Model, O: Observer<M::Base>> Running for Simulation<M, O> {
    fn schedule(&mut self, input: &Input) -> Result<(), Failure> {
        Ok(self.schedule(restore(input.time), typed::<M>(input))?)
    }

    fn lanes(&self, port: usize) -> usize {
        M::lanes(self.model(), Direction::Input, port)
    }

    fn run_before(&mut self, limit: Ticks, outputs: Option<&mut Outputs>) -> Result<Stop, Failure> {
        Ok(self.run_before(restore(limit), forward::<M>(outputs))?.into())
    }

    fn step(&mut self, outputs: &mut Outputs, mut late: Option<&mut Late>) -> Stepped {
        let late = &mut || Some(typed::<M>(&late.as_mut()?()?));
        let time = self.step_in_halves(forward::<M>(Some(outputs)), late)?;
        Ok(if self.stop_requested() {
            Some(Stop::Requested)
        } else {
            time.map_or(Some(Stop::Idle), |_| None)
        })
    }

    fn move_to(&mut self, end: Ticks) -> Result<Stop, Failure> {
        Ok(self.run_until_with(restore(end), forward::<M>(None))?.into())
    }

    fn end_warm_up(&mut self) -> Result<(), Failure> {
        Ok(self.end_warm_up()?)
    }

    fn finish(&mut self) -> Result<Summary, Failure> {
        self.finish()?;
        Ok(self.summary()?)
    }

    fn summary(&self) -> Result<Summary, Failure> {
        Ok(self.summary()?)
    }

    fn parts(&self) -> Parts<'_> {
        Parts::of(self.model())
    }

    fn ended_in_warm_up(&self) -> bool {
        self.ended_in_warm_up()
    }

    fn now(&self) -> Ticks {
        erase(self.now())
    }

    fn next_time(&self) -> Ticks {
        erase(self.next_time())
    }

    fn events(&self) -> u64 {
        self.events()
    }

    fn spaces(&self) -> Vec<(String, &dyn AnySpace)> {
        self.spaces()
    }

    fn inner_summary(&self, is_wanted: &dyn Fn(&str) -> bool) -> Result<Summary, Failure> {
        Ok(self.inner_summary(is_wanted)?)
    }

    fn start_recording(&mut self) {
        self.set_recording(true);
    }

    fn take_records(&mut self, each: &mut dyn FnMut(Ticks, (usize, String), Datum)) {
        hand_out(self.take_records(), each);
    }

    fn check_saving(&mut self) -> Result<(), SaveError> {
        self.check_saving()
    }

    fn save(&mut self) -> Result<Snapshot, SaveError> {
        self.save_without_inputs()
    }

    fn reseed(&mut self, seed: u64, replication: u64) -> Result<(), SaveError> {
        self.reseed(seed, replication)
    }
}

/// The simulator is compiled once for each type of callback, so every call uses this one.
fn forward<M: Model>(mut outputs: Option<&mut Outputs>) -> impl FnMut(TimeIn<M::Base>, M::Output) {
    move |time, output| {
        if let Some(outputs) = &mut outputs {
            output.visit(PassOn(erase(time), &mut **outputs));
        }
    }
}

/// Gives an output of any type to the callback, with its time.
struct PassOn<'a, 'b>(Ticks, &'a mut Outputs<'b>);

impl Visitor for PassOn<'_, '_> {
    type Output = ();

    fn visit<T: Message>(self, port: usize, lane: Option<usize>, value: &T) {
        (self.1)(self.0, port, lane, &Sent(value));
    }
}

#[inline(never)]
fn hand_out<B: TimeBase>(
    records: Vec<Record<B>>,
    each: &mut dyn FnMut(Ticks, (usize, String), Datum),
) {
    for record in records {
        each(erase(record.time), (record.atomic, record.member), record.datum);
    }
}

fn typed<M: Model>(input: &Input) -> M::Input {
    M::Input::parse(input.port, input.lane, &input.value).expect("the input was checked")
}

impl<B: TimeBase> From<devs_core::Error<B>> for Failure {
    #[inline(never)]
    fn from(error: devs_core::Error<B>) -> Self {
        failure(error.kind(), &error.time(), error.path(), error.message())
    }
}

fn failure(kind: ErrorKind, time: &dyn Display, path: &str, message: &str) -> Failure {
    Failure {
        id: RunId::default(),
        time: (kind != ErrorKind::Structure).then(|| time.to_string()),
        path: path.to_owned(),
        message: message.to_owned(),
        location: panics::take_location(),
    }
}
