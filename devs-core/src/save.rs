//! Keeping the state of a simulation, to carry on later or to branch from it.
//!
//! ```
//! use devs_core::{prelude::*, save::{Save, Snapshot}};
//!
//! // A type of your own needs one derive, unless it has `#[derive(Message)]`.
//! #[derive(Save, Default)]
//! enum Side {
//!     #[default]
//!     Left,
//!     Right,
//! }
//!
//! #[derive(Model, Default)]
//! struct Walker {
//!     side: Side,
//!     distance: f64,
//! }
//!
//! #[atomic]
//! impl Walker {
//!     fn time_advance(&self) -> Duration {
//!         Duration::from_secs(1)
//!     }
//!
//!     fn internal(&mut self, cx: &mut Context) {
//!         self.side = if cx.rng().chance(0.5) { Side::Left } else { Side::Right };
//!         self.distance += cx.rng().uniform();
//!     }
//! }
//!
//! let mut first = Simulation::new(Walker::default())?;
//! first.run_until(Time::from_secs(10))?;
//! let bytes = first.save()?.to_bytes();
//!
//! let mut second = Simulation::restore(Walker::default(), &Snapshot::from_bytes(&bytes)?)?;
//! first.run_until(Time::from_secs(20))?;
//! second.run_until(Time::from_secs(20))?;
//! assert_eq!(first.model().distance, second.model().distance);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bytes;
pub(crate) mod containers;
mod error;
mod layout;
mod scalars;
mod snapshot;

use core::{any::type_name, fmt};

pub use devs_macros::Save;

pub(crate) use self::layout::Refusal;
pub use self::{
    bytes::{Reader, Writer},
    error::SaveError,
    layout::Layout,
    snapshot::Snapshot,
};
use crate::machinery::base::shorten;

/// A value that a snapshot can hold, and give back exactly.
///
/// Numbers, text, the standard collections and this crate's own types have it, and so does each
/// type with `#[derive(Save)]` or `#[derive(Message)]`. Write it by hand around a type from another
/// crate:
///
/// ```
/// use devs_core::save::{Reader, Save, SaveError, Writer};
/// use std::cmp::Ordering;
///
/// struct Verdict(Ordering);
///
/// impl Save for Verdict {
///     fn save(&self, to: &mut Writer) {
///         to.put(&(self.0 as i8));
///     }
///
///     fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
///         Ok(Self(from.get::<i8>()?.cmp(&0)))
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be saved",
    note = "put `#[derive(Save)]`, from `devs_core::save`, on a type of your own"
)]
pub trait Save: Sized {
    /// Writes all of the value that can affect a run.
    fn save(&self, to: &mut Writer);

    /// Reads what [`save`](Self::save) wrote, in the same order.
    ///
    /// # Errors
    /// If the bytes are no such value.
    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError>;

    /// Says what the type is made of, so that a state that was saved with another type is refused.
    /// By default it is the type's name.
    fn layout(layout: &mut Layout) {
        layout.of_parts(&shorten(type_name::<Self>()), &[]);
    }
}

/// How a `T` is saved, where code cannot ask for `T: Save`.
///
/// A hand-written [`Message`](crate::Message) gives one as its `SAVING`.
pub struct Saving<T> {
    pub(crate) save: fn(&T, &mut Writer),
    pub(crate) load: fn(&mut Reader<'_>) -> Result<T, SaveError>,
    #[doc(hidden)]
    pub layout: fn(&mut Layout),
}

impl<T: Save> Saving<T> {
    /// As its [`Save`] says.
    pub const OF_SAVE: Self = Self { save: T::save, load: T::load, layout: T::layout };
}

impl<T> Saving<T> {
    /// Not at all, for the reason that `A` gives.
    pub(crate) const fn refused<A: Advice>() -> Self {
        Self {
            save: |_, to| to.refuse(&A::explain(&shorten(type_name::<T>()))),
            load: |_| Err(SaveError::new(A::explain(&shorten(type_name::<T>())))),
            layout: |layout| layout.refuse_as(&A::explain(&shorten(type_name::<T>())), true),
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn save(self, value: &T, to: &mut Writer) {
        (self.save)(value, to);
    }

    #[doc(hidden)]
    #[inline]
    pub fn load(self, from: &mut Reader<'_>) -> Result<T, SaveError> {
        (self.load)(from)
    }
}

/// Says why a type cannot be saved, and what to do about it.
pub(crate) trait Advice {
    fn explain(type_name: &str) -> alloc::string::String;
}

impl<T> Clone for Saving<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Saving<T> {}

impl<T> fmt::Debug for Saving<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Saving").finish_non_exhaustive()
    }
}
