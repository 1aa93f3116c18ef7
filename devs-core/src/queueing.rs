//! Parts for queueing studies: hospitals, factories, call centres and networks.
//!
//! | Block | Does |
//! |---|---|
//! | [`Arrivals`] | makes jobs, at a rate that may follow a [`Schedule`], at intervals or at given times |
//! | [`Station`] | serves them, with priorities, patience, shifts, breakdowns, loss or blocking |
//! | [`Router`] | sends each one way of several |
//! | [`Resource`] | lends units that a job keeps over several steps |
//! | [`Batch`], [`Split`] | join jobs, and part them again |
//! | [`Gate`] | holds jobs while it is shut |
//! | [`Stock`] | holds an amount that jobs fill and draw |
//! | [`Exit`] | measures their time in the system |
//!
//! All carry a [`Job`], which has a class and may hold data of your own: `Station<Parcel>` serves
//! `Job<Parcel>`s. They run under every formalism, and on any time base: `Station<(), Picos>`.
//!
//! ```
//! use devs_core::{prelude::*, queueing::*};
//!
//! coupled! {
//!     /// A finished part stays on the lathe until the oven has room.
//!     pub struct Works {
//!         components {
//!             orders: Arrivals { interval: Duration::from_mins(1), limit: 3 },
//!             lathe: Station { service: Duration::from_mins(1) },
//!             oven: Station { service: Duration::from_mins(3), capacity: 1 },
//!         }
//!         couplings {
//!             orders.job -> lathe.job;
//!             lathe.done -> oven.job;
//!             oven.taken -> lathe.release;
//!         }
//!         statistics { blocked: f64 = lathe.blocked.total() }
//!     }
//! }
//!
//! let works = Works::construct(Default::default(), &mut construction_stream(0, 0));
//! let mut simulation = Simulation::new(works)?;
//! simulation.run_until(Time::INFINITY)?;
//! assert_eq!(simulation.statistics()?.blocked, 240.0); // two parts, for two minutes each
//! # Ok::<(), devs_core::Error>(())
//! ```

/// Returns this message as the error, unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(crate::queueing::plan::fault(format_args!($($message)*)));
        }
    };
}

/// Declares `Streams`, with a random stream for each purpose. Two scenarios then draw the same
/// numbers for one purpose, whatever they draw for another.
macro_rules! streams {
    ($($purpose:ident),*) => {
        #[derive(crate::save::Save, Clone, Debug)]
        struct Streams {
            $($purpose: crate::random::Stream,)*
        }

        impl Streams {
            fn of(block: &crate::random::Stream) -> Self {
                Self { $($purpose: block.fork(stringify!($purpose)),)* }
            }
        }

        /// Stands in until the run starts and the block has its own stream.
        impl Default for Streams {
            fn default() -> Self {
                let unused = crate::random::Stream::new(0, 0);
                Self { $($purpose: unused.clone(),)* }
            }
        }
    };
}

mod arrivals;
mod batch;
mod by_class;
mod exit;
mod gate;
mod job;
mod job_fn;
mod line;
mod order;
mod per_job;
mod plan;
mod reply;
mod resource;
mod router;
mod schedule;
mod slab;
mod split;
mod station;
mod stock;
mod weights;

pub use arrivals::{Arrivals, ArrivalsOutput, ArrivalsParameters};
pub use batch::{Batch, BatchInput, BatchOutput, BatchParameters, Together};
pub use by_class::ByClass;
pub use exit::{Exit, ExitInput};
pub use gate::{Gate, GateInput, GateOutput, GateParameters};
pub use job::{Job, Lot};
pub use job_fn::{JobFn, by_job};
pub use order::Order;
pub use per_job::PerJob;
pub use reply::Reply;
pub use resource::{Resource, ResourceInput, ResourceOutput, ResourceParameters};
pub use router::{Route, Router, RouterInput, RouterOutput, RouterParameters};
pub use schedule::Schedule;
pub use split::{Split, SplitInput, SplitOutput};
pub use station::{
    ClassStatistics, Resumption, ShiftChange, Station, StationInput, StationOutput,
    StationParameters, UNLIMITED,
};
pub use stock::{Stock, StockInput, StockOutput, StockParameters};
