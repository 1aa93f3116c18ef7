//! The one trait that atomic and coupled models share.

use core::fmt;

use crate::{
    machinery::{
        base::{Direction, Phase},
        kernel::{Action, Destination, Kernel, Reading, Setup, Survey, View, Walk},
        outline::{
            AnyPool, Border, Link, Members, Outline, Shape, Spot, Wiring,
            port::{PortValue, Selector},
        },
    },
    observe::AnySpace,
    random::Stream,
    statistics::Statistic,
    time::TimeBase,
};

/// An atomic or coupled DEVS model.
///
/// `#[derive(Model)]` with an `#[atomic]` impl gives an atomic model, and `coupled!` a coupled
/// one. Name this trait in bounds, but do not implement it by hand: its hidden items may change.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "an atomic model needs `#[derive(Model)]` on its struct and an `#[atomic]` impl",
    note = "a coupled model is declared in `coupled!`"
)]
pub trait Model: Sized {
    /// The unit in which it counts time.
    type Base: TimeBase;
    /// A message at one of its input ports: `XInput` for a model `X`.
    type Input: PortValue;
    /// A message at one of its output ports: `XOutput` for a model `X`.
    type Output: PortValue;
    /// Its results, with one public field for each statistic.
    type Statistics: Statistic<Self::Base>;

    /// What the kernel keeps beside the model.
    #[doc(hidden)]
    type State: Clone;
    #[doc(hidden)]
    const SHAPE: Shape;
    /// Apart from `SHAPE`, so that the compiler evaluates it only where it looks for a loop.
    #[doc(hidden)]
    const WIRING: &'static Wiring;
    #[doc(hidden)]
    const BORDER: &'static Border = &Border::ATOMIC;
    /// Whether it is an atomic model whose state changes between events.
    #[doc(hidden)]
    const FLOWS: bool = false;

    #[doc(hidden)]
    fn outline() -> &'static Outline;
    /// The length of a port array, or 1 for a plain port.
    #[doc(hidden)]
    fn lanes(this: &Self, direction: Direction, port: usize) -> usize;
    #[doc(hidden)]
    fn members(this: &Self, component: usize) -> Option<&dyn Members>;
    /// Lists what a computed coupling joins for one value of its source's variables.
    #[doc(hidden)]
    fn links(this: &Self, coupling: usize, from: Spot, each: &mut dyn FnMut(Link));
    #[doc(hidden)]
    fn space(_: &Self) -> Option<&dyn AnySpace> {
        None
    }
    #[doc(hidden)]
    fn pool(_: &Self) -> Option<&dyn AnyPool> {
        None
    }
    /// Writes one state variable of an atomic model.
    #[doc(hidden)]
    fn show_variable(_: &Self, _: usize, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
    /// Writes one state variable of a model that flows, as it is at a time before its next event.
    #[doc(hidden)]
    fn show_flowed(_: &Self, _: u128, _: usize, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }

    #[doc(hidden)]
    fn prepare(this: &Self, stream: &Stream) -> Self::State;
    /// The number of atomic models at or below this one.
    #[doc(hidden)]
    fn slots(state: &Self::State) -> usize;
    /// Takes every atomic model through one phase of the run.
    #[doc(hidden)]
    fn enter_phase<C: Setup<Base = Self::Base>>(
        this: View<'_, Self>,
        kernel: &mut Kernel<C>,
        phase: Phase,
    );
    /// Acts on the atomic model in `slot`, and returns the slot to act on next.
    #[doc(hidden)]
    fn act<C: Setup<Base = Self::Base>, A: Action, D: Destination<C, Self::Output>>(
        this: View<'_, Self>,
        slot: usize,
        kernel: &mut Kernel<C>,
        destination: &mut D,
    ) -> usize;
    #[doc(hidden)]
    fn receive<C: Setup<Base = Self::Base>, K: Selector>(
        this: View<'_, Self>,
        kernel: &mut Kernel<C>,
        input: Self::Input,
    );
    #[doc(hidden)]
    fn measure(
        this: &Self,
        state: &Self::State,
        first: usize,
        reading: &Reading<'_, Self::Base>,
    ) -> Self::Statistics;
    /// Has the survey visit each component, given the model's state and its first slot.
    #[doc(hidden)]
    fn survey(_: &Self, _: &Self::State, _: usize, _: &mut Survey<'_, Self::Base>) {}
    /// Has the walk take in all the state at and below this model.
    #[doc(hidden)]
    fn walk(_: &mut Self, _: &mut Self::State, walk: &mut Walk<'_>) {
        walk.model(Self::outline(), &mut |walk| walk.refuse("it does not support that"));
    }
}
