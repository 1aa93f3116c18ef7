//! DEVS models, checked by the compiler and compiled to a flat simulator.
//!
//! A model is a tree. Its leaves are *atomic* models, which hold state and say when they next act.
//! Its branches are *coupled* models, which say whose outputs go to whose inputs. This page builds
//! and runs one: a clock that sends jobs to a worker.
//!
//! ```
//! use devs_core::prelude::*;
//!
//! // The struct holds the state, and its attributes declare the ports.
//! #[derive(Model, Default)]
//! #[output(job: u32)]
//! struct Clock {
//!     next: u32,
//! }
//!
//! // The impl holds the behaviour.
//! #[atomic]
//! impl Clock {
//!     // How long it stays in this state if nothing interrupts it.
//!     fn time_advance(&self) -> Duration {
//!         Duration::from_secs(2)
//!     }
//!
//!     // What it sends when that time is up...
//!     fn output(&self, out: &mut impl ClockOutbox) {
//!         out.job(self.next);
//!     }
//!
//!     // ...and how its state then changes.
//!     fn internal(&mut self) {
//!         self.next += 1;
//!     }
//! }
//!
//! /// Takes three seconds over a job, and drops those that come meanwhile.
//! #[derive(Model, Default)]
//! #[input(job: u32)]
//! #[output(done: u32)]
//! struct Worker {
//!     job: Option<u32>,
//!     left: Duration,
//!     dropped: u32,
//! }
//!
//! #[atomic]
//! impl Worker {
//!     // Each input port has a handler. The context tells the time.
//!     #[on(job)]
//!     fn take(&mut self, job: u32, cx: &mut Context) {
//!         if self.job.is_some() {
//!             self.left -= cx.elapsed();
//!             self.dropped += 1;
//!         } else {
//!             (self.job, self.left) = (Some(job), Duration::from_secs(3));
//!         }
//!     }
//!
//!     fn time_advance(&self) -> Duration {
//!         if self.job.is_some() { self.left } else { Duration::INFINITY }
//!     }
//!
//!     fn output(&self, out: &mut impl WorkerOutbox) {
//!         out.done(self.job.unwrap());
//!     }
//!
//!     fn internal(&mut self) {
//!         self.job = None;
//!     }
//! }
//!
//! // The compiler checks every name, direction and type in here.
//! coupled! {
//!     struct Workshop {
//!         inputs { rush: u32 }
//!         outputs { done: u32 }
//!         components { clock: Clock, worker: Worker }
//!         couplings {
//!             self.rush -> worker.job;
//!             clock.job -> worker.job;
//!             worker.done -> self.done;
//!         }
//!     }
//! }
//!
//! let mut sim = Simulation::new(Workshop { clock: Clock::default(), worker: Worker::default() })?;
//! sim.schedule(Time::ZERO, WorkshopInput::Rush(99))?;
//! let mut done = Vec::new();
//! sim.run_until_with(Time::from_secs(12), |time, WorkshopOutput::Done(job)| {
//!     done.push((time.as_secs(), job));
//! })?;
//!
//! assert_eq!(done, [(3, 99), (7, 1), (11, 3)]);
//! assert_eq!(sim.model().worker.dropped, 3);
//! # Ok::<(), devs_core::Error>(())
//! ```
//!
//! # Where to go next
//!
//! | To | See |
//! |---|---|
//! | write an atomic model, in any of three styles | [`derive@Model`], [`macro@atomic`], [`Context`] |
//! | wire models, also in arrays and under Parallel DEVS | [`coupled!`] |
//! | run one | [`Simulation`], [`Builder`], [`Error`] |
//! | count time in another unit | [`time`] |
//! | build a queueing network from ready-made parts | [`queueing`], or the simpler [`blocks`] |
//! | fill a grid with cells that follow one rule | [`cells`] |
//! | create and remove models during a run | [`pool`] |
//! | keep several deadlines in one model | [`timers`] |
//! | send your own types | [`mod@message`] |
//! | draw random numbers, and collect results | [`random`], [`statistics`] |
//! | save a run, to carry on or to branch from it | [`save`] |
//! | sample a run, or keep its records | [`inspect`] |
//! | keep a run in step with a clock | [`real_time`] |
//! | test whether declaration order decides a result | [`ties`] |
//! | watch a run, or list a model's parts | [`observe`], [`description`] |
//!
//! The crate `devs-run` gives any model a command line with experiments, traces and reports.
//!
//! # Features
//!
//! - `std`, on by default: a model's panic becomes an [`Error`] with its time and path. Without it
//!   the crate needs only `alloc`.
//! - `serde`: a [`description::Description`] implements the traits of `serde` 1, and a
//!   [`message::Datum`] can be serialized.
//!
//! # Stability
//!
//! What these pages show keeps working. Hidden items serve generated code, and change with it.
//!
//! A [`queueing`] block may gain parameters and ports. So end a literal of its parameters with
//! `..Default::default()`, and give a `match` on its inputs or outputs a `_` arm.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Generated code names this crate, here too.
extern crate self as devs_core;

pub mod blocks;
pub mod cells;
mod constant;
mod construct;
mod context;
pub mod description;
mod error;
pub mod inspect;
pub mod message;
mod model;
pub mod observe;
pub mod pool;
pub mod prelude;
pub mod queueing;
pub mod random;
pub mod real_time;
pub mod save;
mod simulation;
pub mod statistics;
pub mod ties;
pub mod time;
pub mod timers;

// Generated code reaches it through `__private`, and nothing else may.
#[expect(missing_docs)]
mod machinery;

#[doc(hidden)]
#[path = "machinery/exports/requirements.rs"]
pub mod requirements;
// After `requirements`, as the compiler names an item by the first hidden module that has it.
#[doc(hidden)]
#[path = "machinery/exports/private.rs"]
pub mod __private;
/// The former name of `requirements`. The compiler suggested bounds by it, so models may hold it.
#[doc(hidden)]
pub mod checks {
    pub use crate::requirements::{TimeAdvance as Delay, *};
}

pub use constant::Constant;
pub use construct::{Construct, DEFAULT_SEED, ParameterError, Parameters, construction_stream};
pub use context::Context;
pub use devs_macros::{Message, Model, atomic, coupled, on, statistic};
pub use error::{Error, ErrorKind};
pub use machinery::outline::port::PortValue;
pub use message::Message;
pub use model::Model;
pub use simulation::{Builder, Simulation, Stop};
