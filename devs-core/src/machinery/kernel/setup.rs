//! What a kernel is compiled for.

use core::marker::PhantomData;

use crate::{Model, machinery::base::Formalism, observe::Observer, time::TimeBase};

/// All that the kernel is specialised for.
pub trait Setup {
    type Base: TimeBase;
    type Observer: Observer<Self::Base>;
    const FORMALISM: Formalism;
    /// The number of slots, if no `Vec` has a say in it.
    const SLOTS: Option<usize>;
    /// How many of the slots can wait for a finite time.
    const TIMERS: usize;
    /// Whether some model may wait for the second half of a Parallel round.
    const SETTLES: bool;
    /// Whether the model holds a pool.
    const HAS_POOLS: bool = false;

    const OBSERVED: bool = <Self::Observer as Observer<Self::Base>>::ACTIVE;
    const CLASSIC: bool = matches!(Self::FORMALISM, Formalism::Classic);
    const DENSE: bool = matches!(Self::FORMALISM, Formalism::SuperDense);
    /// Whether one word has a bit for every slot.
    const SMALL: bool = matches!(Self::SLOTS, Some(..=64));
    /// Whether a round with several imminent models changes the schedule in one batch.
    const BATCHES: bool = !Self::CLASSIC && !Self::SMALL;
}

/// The setup for the top model `M` and the observer `O`.
pub(crate) struct Top<M, O>(PhantomData<(M, O)>);

impl<M: Model, O: Observer<M::Base>> Setup for Top<M, O> {
    type Base = M::Base;
    type Observer = O;
    const FORMALISM: Formalism = match M::SHAPE.formalism {
        Some(formalism) => formalism,
        None => Formalism::Classic,
    };
    // A pool lends the kernel a schedule of any size.
    const SLOTS: Option<usize> = if Self::HAS_POOLS { None } else { M::SHAPE.slots };
    const HAS_POOLS: bool = M::SHAPE.has_pools;
    const TIMERS: usize = M::SHAPE.timers;
    const SETTLES: bool = M::SHAPE.may_settle(O::ACTIVE, Self::BATCHES);
}

pub(crate) type TicksOf<C> = <<C as Setup>::Base as TimeBase>::Ticks;

/// A setup for testing the kernel's parts without a model.
#[cfg(test)]
pub(super) struct OfSize<const SLOTS: usize>;

#[cfg(test)]
impl<const SLOTS: usize> Setup for OfSize<SLOTS> {
    type Base = crate::time::Nanos;
    type Observer = ();
    const FORMALISM: Formalism = Formalism::Parallel;
    const SLOTS: Option<usize> = Some(SLOTS);
    const TIMERS: usize = SLOTS;
    const SETTLES: bool = false;
}
