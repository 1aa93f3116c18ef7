//! The only code that is generic over the model.
//!
//! It is compiled in the modeller's crate at every rebuild, so it does no more than pass calls
//! on. The event loop runs behind one call per slice of a run, and is that of `Simulation`.

use std::{fmt, marker::PhantomData};

use devs_core::{
    __private::Outline,
    Construct, ErrorKind, Model, ParameterError, Parameters, PortValue, Simulation,
    construction_stream,
    description::Description,
    message::ParseError,
    observe::{AnySpace, Direction, Observer},
    statistics::Summary,
    time::{TimeBase, TimeIn},
};

use crate::model::{
    Failure, RunId, Stop,
    clock::{Clock, Ticks, erase, restore},
    listen::{Forwarder, Listener},
    panics,
};

/// A model's type.
pub(crate) trait ModelType: Send + Sync {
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
pub(crate) trait Instance {
    fn description(&self) -> Description;
    fn start<'a>(self: Box<Self>, listener: Option<&'a mut dyn Listener>) -> Started<'a>;
}

pub(crate) type Started<'a> = Result<Box<dyn Running + 'a>, Failure>;

/// A simulation.
pub(crate) trait Running {
    /// Panics unless the input passes `check_input`.
    fn schedule(&mut self, input: &Input) -> Result<(), Failure>;
    /// The length of an array of input ports.
    fn lanes(&self, port: usize) -> usize;
    /// Runs the events before `limit`, and leaves the clock at the last of them.
    fn run_before(&mut self, limit: Ticks, outputs: Option<&mut Outputs>) -> Result<Stop, Failure>;
    /// Moves the clock, when no event is left before `end`.
    fn move_to(&mut self, end: Ticks) -> Result<Stop, Failure>;
    fn end_warm_up(&mut self) -> Result<(), Failure>;
    fn finish(&mut self) -> Result<Summary, Failure>;
    fn ended_in_warm_up(&self) -> bool;
    fn now(&self) -> Ticks;
    fn next_time(&self) -> Ticks;
    fn events(&self) -> u64;
    fn spaces(&self) -> Vec<(String, &dyn AnySpace)>;
}

/// A message for one of the top model's ports.
#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) time: Ticks,
    pub(crate) port: usize,
    pub(crate) lane: Option<usize>,
    pub(crate) value: String,
    /// The line of the input file, for errors.
    pub(crate) line: usize,
}

/// Takes the outputs of the top model: time, port, lane and value.
pub(crate) type Outputs<'a> = dyn FnMut(Ticks, usize, Option<usize>, &dyn fmt::Display) + 'a;

/// What the simulation's builder is told.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunOptions {
    pub(crate) seed: u64,
    pub(crate) replication: u64,
    pub(crate) livelock_limit: Option<u64>,
}

pub(crate) struct TypeOf<M>(pub(crate) PhantomData<fn() -> M>);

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

    fn start<'a>(self: Box<Self>, listener: Option<&'a mut dyn Listener>) -> Started<'a> {
        let RunOptions { seed, replication, livelock_limit } = self.options;
        let mut builder = Simulation::builder(self.model).seed(seed).replication(replication);
        if let Some(limit) = livelock_limit {
            builder = builder.livelock_limit(limit);
        }
        Ok(match listener {
            None => Box::new(builder.build()?),
            Some(listener) => Box::new(builder.observer(Forwarder(listener)).build()?),
        })
    }
}

impl<M: Model, O: Observer<M::Base>> Running for Simulation<M, O> {
    fn schedule(&mut self, input: &Input) -> Result<(), Failure> {
        let value = M::Input::parse(input.port, input.lane, &input.value);
        Ok(self.schedule(restore(input.time), value.expect("the input was checked"))?)
    }

    fn lanes(&self, port: usize) -> usize {
        M::lanes(self.model(), Direction::Input, port)
    }

    fn run_before(&mut self, limit: Ticks, outputs: Option<&mut Outputs>) -> Result<Stop, Failure> {
        Ok(self.run_before(restore(limit), forward::<M>(outputs))?.into())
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
}

/// The simulator is compiled once for each type of callback, so every call uses this one.
fn forward<M: Model>(mut outputs: Option<&mut Outputs>) -> impl FnMut(TimeIn<M::Base>, M::Output) {
    move |time, output| {
        if let Some(outputs) = &mut outputs {
            outputs(erase(time), output.port(), output.lane(), &fmt::from_fn(|f| output.show(f)));
        }
    }
}

impl<B: TimeBase> From<devs_core::Error<B>> for Failure {
    fn from(error: devs_core::Error<B>) -> Self {
        Self {
            id: RunId::default(),
            time: (error.kind() != ErrorKind::Structure).then(|| error.time().to_string()),
            path: error.path().to_owned(),
            message: error.message().to_owned(),
            location: panics::take_location(),
        }
    }
}
