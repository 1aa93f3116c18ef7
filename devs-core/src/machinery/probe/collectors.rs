//! Starting and resetting the collectors in a value, whatever its type.
//!
//! For a field of the type `Vec<(Phase, Tally)>`, generated code follows the type as it is written:
//!
//! ```text
//! restart.visit(field).on_own_base().part::<0>().visit_each(|pair| {
//!     restart.visit(pair).on_own_base()
//!         .part::<0>().visit_each(|phase| restart.visit(phase).on_own_base().on_other_base().choose_base())
//!         .part::<1>().visit_each(|tally| restart.visit(tally).on_own_base().on_other_base().choose_base())
//! })
//! ```
//!
//! A step that does not apply to the type, or follows one that did, does nothing.

use core::{marker::PhantomData, ops::Deref};

use crate::{
    machinery::base::Phase,
    statistics::{Collector, containers::Holds},
    time::{EveryBase, Nanos, Ticks, TimeBase, TimeIn},
};

/// The start of the run, or the end of its warm-up.
#[derive(Clone, Copy)]
pub struct Restart<B: TimeBase> {
    pub now: TimeIn<B>,
    pub phase: Phase,
}

impl<B: TimeBase> Restart<B> {
    pub fn visit<T: ?Sized>(self, value: &mut T) -> Visit<'_, T, B, Unreached> {
        Visit { restart: self, value, state: PhantomData }
    }

    fn apply<C: TimeBase>(self, collector: &mut (impl Collector<C> + ?Sized)) {
        let now = TimeIn::at_or_before(self.now.ticks().to_u128(), B::TICK);
        if self.phase == Phase::Start { collector.start(now) } else { collector.reset(now) }
    }
}

/// One value on its way through the steps. The state `S` says what they have done with it.
pub struct Visit<'a, T: ?Sized, B: TimeBase, S> {
    restart: Restart<B>,
    value: &'a mut T,
    state: PhantomData<S>,
}

/// No step has applied so far.
pub struct Unreached;
/// It is a container, whose parts get visits of their own.
pub struct Entered;
/// It is a collector, and has been restarted.
pub struct Restarted;

/// The states in which the parts of a value are still to be visited.
pub trait Open {}
impl Open for Unreached {}
impl Open for Entered {}

impl<'a, T: ?Sized, B: TimeBase, S> Visit<'a, T, B, S> {
    fn into_state<Next>(self) -> Visit<'a, T, B, Next> {
        Visit { restart: self.restart, value: self.value, state: PhantomData }
    }

    fn restart_on<C: TimeBase>(self) -> Visit<'a, T, B, Restarted>
    where
        T: Collector<C>,
    {
        self.restart.apply(self.value);
        self.into_state()
    }

    /// Turns to the values of the `N`th type argument.
    pub fn part<const N: usize>(self) -> PartVisit<Self, N> {
        PartVisit(self)
    }

    /// Ends the steps, given whether the type is known to have a collector inside.
    pub fn verdict<const HAS_COLLECTOR: bool>(&self) -> Verdict<S, HAS_COLLECTOR> {
        Verdict(PhantomData)
    }
}

impl<'a, T: Collector<B> + ?Sized, B: TimeBase> Visit<'a, T, B, Unreached> {
    pub fn on_own_base(self) -> Visit<'a, T, B, Restarted> {
        self.restart_on::<B>()
    }
}

/// Restarts a collector on a time base `C` that the compiler infers.
pub trait WhenOtherBase<C> {
    type Next;

    fn on_other_base(self) -> Self::Next;
}

impl<T: Collector<C> + ?Sized, B: TimeBase, C: TimeBase> WhenOtherBase<C>
    for Visit<'_, T, B, Unreached>
{
    // `impl Collector for Mine` means `Nanos`, so that is the likeliest.
    type Next = Candidates<T, C, (Nanos, EveryBase)>;

    fn on_other_base(self) -> Self::Next {
        self.restart_on::<C>();
        Candidates(PhantomData, PhantomData)
    }
}

/// The time bases that `C` may be, as a list `(First, (Second, ..))`.
///
/// The compiler cannot infer `C` if `T` is a collector on several bases. A call of `choose_base`
/// dereferences its way along the list, and so makes `C` the first base that suits `T`.
pub struct Candidates<T: ?Sized, C, List>(PhantomData<T>, PhantomData<(C, List)>);

impl<T: Collector<C> + ?Sized, C: TimeBase, Rest> Candidates<T, C, (C, Rest)> {
    pub fn choose_base(&self) -> Restarted {
        Restarted
    }
}

/// The base is in no list if it is a type parameter.
impl<T: ?Sized, C> Candidates<T, C, ()> {
    pub fn choose_base(&self) -> Restarted {
        Restarted
    }
}

impl<T: ?Sized, C, First, Rest> Deref for Candidates<T, C, (First, Rest)> {
    type Target = Candidates<T, C, Rest>;

    fn deref(&self) -> &Self::Target {
        &Candidates(PhantomData, PhantomData)
    }
}

impl Restarted {
    pub fn is_restarted(&self) -> bool {
        true
    }

    pub fn verdict<const HAS_COLLECTOR: bool>(&self) -> Verdict<Self, HAS_COLLECTOR> {
        Verdict(PhantomData)
    }
}

impl<T: ?Sized, B: TimeBase> Visit<'_, T, B, Restarted> {
    pub fn is_restarted(&self) -> bool {
        true
    }
}

pub trait WhenNotCollector: Sized {
    fn on_own_base(self) -> Self {
        self
    }

    fn on_other_base(&self) -> &Self {
        self
    }

    fn choose_base(&self) -> &Self {
        self
    }

    fn is_restarted(&self) -> bool {
        false
    }
}

impl<T: ?Sized, B: TimeBase, S> WhenNotCollector for Visit<'_, T, B, S> {}

pub struct PartVisit<V, const N: usize>(V);

impl<'a, T: Holds<N> + ?Sized, B: TimeBase, S: Open, const N: usize>
    PartVisit<Visit<'a, T, B, S>, N>
{
    pub fn visit_each(self, visit: impl FnMut(&mut T::Part)) -> Visit<'a, T, B, Entered> {
        self.0.value.each(visit);
        self.0.into_state()
    }
}

pub trait WhenNotContainer<V> {
    /// The code for the parts must still compile, so it is given plain data.
    fn visit_each(self, visit: impl FnMut(&mut ())) -> V;
}

impl<V, const N: usize> WhenNotContainer<V> for PartVisit<V, N> {
    fn visit_each(self, _: impl FnMut(&mut ())) -> V {
        self.0
    }
}

pub struct Verdict<S, const HAS_COLLECTOR: bool>(PhantomData<S>);

/// The use of a deprecated item is the one warning that a macro can cause.
pub trait Warning: Sized {
    #[deprecated = "this holds a collector that is not reset when the warm-up ends\n\
        = help: put `#[derive(Collector)]`, from `devs_core::statistics`, on the type that has it, \
        or mark this field `#[permit(unreset)]`"]
    fn unreset(self) {}

    #[deprecated = "a collector that is given for this type parameter is not reset when the warm-up ends\n\
        = help: on the struct, bound the parameter by `Collector`, from `devs_core::statistics`, \
        or mark this field `#[permit(unreset)]`"]
    fn unbounded(self) {}
}

impl Warning for Verdict<Unreached, true> {}

pub trait WhenReached {
    fn unreset(&self) {}

    fn unbounded(&self) {}
}

impl<S, const HAS_COLLECTOR: bool> WhenReached for Verdict<S, HAS_COLLECTOR> {}
