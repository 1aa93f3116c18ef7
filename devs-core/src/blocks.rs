//! Ready-made models for queueing networks, on any time base and under any formalism.
//!
//! Jobs enter each block by its port `job`. They are [`Job`]s unless you name another message:
//! `Queue<Packet>`, or `Queue<Packet, Picos>` on another base.
//!
//! A block may gain parameters, so end a literal such as [`QueueParameters`] with
//! `..Default::default()`, as `coupled!` does for you.
//!
//! ```
//! use devs_core::blocks::{Queue, Sink, Source};
//! use devs_core::prelude::*;
//!
//! coupled! {
//!     pub struct Kiosk {
//!         components {
//!             street: Source { interval: Distribution::constant(2.0), limit: Some(3) },
//!             counter: Queue { service: Distribution::constant(3.0) },
//!             home: Sink,
//!         }
//!         couplings {
//!             street.job -> counter.job;
//!             counter.done -> home.job;
//!         }
//!         statistics { wait: f64 = counter.wait.mean() }
//!     }
//! }
//!
//! let kiosk = Kiosk::construct(Default::default(), &mut construction_stream(0, 0));
//! let mut simulation = Simulation::new(kiosk)?;
//! simulation.run_until(Time::from_secs(60))?;
//! assert_eq!(simulation.statistics()?.wait, 1.0); // 0 s, 1 s and 2 s
//! # Ok::<(), devs_core::Error>(())
//! ```

mod agenda;
mod delay;
mod job;
pub(crate) mod lineup;
mod queue;
mod router;
mod sink;
mod source;
mod transducer;

pub use delay::{Delay, DelayInput, DelayOutput, DelayParameters};
pub use job::Job;
pub use queue::{Queue, QueueInput, QueueOutput, QueueParameters};
pub use router::{Router, RouterInput, RouterOutput, RouterParameters, Routing};
pub use sink::{Sink, SinkInput};
pub use source::{Source, SourceOutput, SourceParameters};
pub use transducer::{Transducer, TransducerInput};
