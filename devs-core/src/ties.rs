//! Testing whether a result depends on the order in which components are declared.
//!
//! [`check`] repeats a run under other legal orders: under Classic DEVS, of the ties that no select
//! rule decides, and under Parallel DEVS, of the senders in each bag. A [`Reorder`] replays one
//! [`Order`], also beside an observer of your own.
//!
//! ```
//! use devs_core::{prelude::*, ties};
//!
//! /// Sends its name after a second.
//! #[derive(Model)]
//! #[output(bid: u32)]
//! struct Bidder { name: Option<u32> }
//!
//! #[atomic]
//! impl Bidder {
//!     fn time_advance(&self) -> Duration {
//!         if self.name.is_some() { Duration::from_secs(1) } else { Duration::INFINITY }
//!     }
//!     fn output(&self, out: &mut impl BidderOutbox) { out.bid(self.name.unwrap()); }
//!     fn internal(&mut self) { self.name = None; }
//! }
//!
//! /// Sells to the first who bids.
//! #[derive(Model)]
//! #[input(bid: u32)]
//! struct Seller { #[statistic] buyer: Option<u32> }
//!
//! #[atomic]
//! impl Seller {
//!     #[on(bid)]
//!     fn bid(&mut self, name: u32) { self.buyer.get_or_insert(name); }
//! }
//!
//! coupled! {
//!     struct Auction {
//!         components { ann: Bidder, bob: Bidder, seller: Seller }
//!         couplings { ann.bid -> seller.bid; bob.bid -> seller.bid; }
//!         statistics { buyer: Option<u32> = seller.buyer }
//!     }
//! }
//!
//! let report = ties::check(20, |trial| {
//!     let (ann, bob) = (Bidder { name: Some(1) }, Bidder { name: Some(2) });
//!     let model = Auction { ann, bob, seller: Seller { buyer: None } };
//!     let observer = trial.observer(&model);
//!     let mut sim = Simulation::builder(model).observer(observer).build()?;
//!     sim.run_until(Time::INFINITY)?;
//!     sim.summary()
//! })?;
//!
//! assert_eq!(report.verdict, ties::Verdict::Mattered);
//! assert_eq!(report.first.unwrap().pin.unwrap().rule, "[ann, bob]");
//! # Ok::<(), devs_core::Error>(())
//! ```

// Every model's first build compiles this crate in full, with optimisation. So the code that only a
// check runs is `#[inline]`, which leaves it to the crate that calls it.
mod bags;
mod hierarchy;
mod order;
mod outputs;
mod referee;
mod reorder;
mod report;
mod rounding;
mod search;
mod selection;
mod text;

pub use self::{
    order::Order,
    reorder::Reorder,
    report::{Failure, MovedOutput, MovedStatistic, Pin, Report, Tie, Verdict},
    search::{Trial, check},
};
