//! Structure that changes during a run: a [`Pool`], whose members are created and removed.
//!
//! ```
//! use devs_core::blocks::Source;
//! use devs_core::pool::Pool;
//! use devs_core::prelude::*;
//!
//! #[derive(Model, Default)]
//! struct Visitor;
//!
//! #[atomic(handlers)]
//! impl Visitor {
//!     fn initialize(&mut self) -> Duration {
//!         Duration::from_secs(60)
//!     }
//!
//!     fn planned(&mut self, cx: &mut Context) -> Duration {
//!         cx.leave();
//!         Duration::INFINITY
//!     }
//! }
//!
//! coupled! {
//!     struct Museum {
//!         components { door: Source {}, visitors: Pool<Visitor> }
//!         couplings { door.job -> visitors.create via |_| (); }
//!         statistics { inside: f64 = visitors.population.mean(cx.now()) }
//!     }
//! }
//! ```
//!
//! | Port | Carries | |
//! |---|---|---|
//! | input `create` | [`New`] | the parameters of a new member |
//! | input `remove` | [`Id`] | |
//! | inputs `link`, `unlink` | [`Link`] | |
//! | each input of the members | [`To`] | a message for one member, for all, or along links |
//! | outputs `created`, `removed` | [`Id`] | |
//! | each output of the members | [`Sent`] | a message with its sender |
//!
//! Unlike any other component, a pool may be coupled to itself. That is how members send to each
//! other, and create, link and remove each other.

mod books;
mod changes;
pub(crate) mod driving;
mod links;
mod messages;
mod model;
mod ports;
mod roster;
mod saving;
mod sending;
pub(crate) mod state;
mod work;

use alloc::vec::Vec;
use core::fmt;

pub(crate) use self::ports::is_own_input;
use self::roster::Roster;
pub use self::{
    books::PoolStatistics,
    messages::{Link, New, Sent, To},
    ports::{PoolInput, PoolOutput},
};
use crate::{Construct, Model, random::Stream};
pub use crate::{context::Id, statistics::Totals};

/// A model that can be made from parameters that can be sent. Every such model implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the member of a pool",
    label = "not a model that can be made from parameters",
    note = "an atomic model needs `#[derive(Model)]`, an `#[atomic]` impl, and either `Default` or \
            `#[parameter]` and `#[initial(..)]` on its fields",
    note = "its parameters travel in a message, so each must be `Clone`"
)]
pub trait Member: Model + Construct<Parameters: Clone> {}

#[diagnostic::do_not_recommend]
impl<M: Model + Construct<Parameters: Clone>> Member for M {}

/// A component whose members, all of the model `M`, come and go. See the [module](self).
///
/// It starts empty, unless it is collected from the parameters of its first members.
pub struct Pool<M: Member> {
    roster: Roster<M>,
    /// The members to create at the start.
    founders: Vec<M::Parameters>,
}

impl<M: Member> Pool<M> {
    /// The number of living members.
    #[must_use]
    pub fn len(&self) -> usize {
        self.roster.population
    }

    /// Whether no member is alive.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A living member.
    #[must_use]
    pub fn get(&self, id: Id) -> Option<&M> {
        Some(&self.roster.get(id)?.model)
    }

    /// The living members, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (Id, &M)> {
        self.roster.iter().map(|(id, _, tenant)| (id, &tenant.model))
    }

    /// The members that `id` has a link to, oldest first.
    pub fn links(&self, id: Id) -> impl Iterator<Item = Id> {
        self.roster.get(id).into_iter().flat_map(|tenant| tenant.links.targets())
    }
}

impl<M: Member> Default for Pool<M> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<M: Member> FromIterator<M::Parameters> for Pool<M> {
    fn from_iter<I: IntoIterator<Item = M::Parameters>>(founders: I) -> Self {
        Self { roster: Roster::default(), founders: founders.into_iter().collect() }
    }
}

#[diagnostic::do_not_recommend]
impl<M: Member> Construct for Pool<M> {
    type Parameters = ();

    fn construct((): (), _: &mut Stream) -> Self {
        Self::default()
    }
}

impl<M: Member + Clone> Clone for Pool<M> {
    fn clone(&self) -> Self {
        Self { roster: self.roster.clone(), founders: self.founders.clone() }
    }
}

impl<M: Member + fmt::Debug> fmt::Debug for Pool<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
