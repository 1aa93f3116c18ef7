//! The run loop: it moves the clock, and hands each step to the kernel.

use super::{Outcome, Simulation, Stop};
use crate::{
    Error, Model,
    machinery::{
        base::Phase,
        kernel::{Destination, Kernel, Setup, Top, View},
        outline::port::Selector,
    },
    observe::Observer,
    time::TimeIn,
};

/// How far to run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    OneStep,
    ToTheEnd,
}

impl<M: Model, O: Observer<M::Base>> Simulation<M, O> {
    /// Runs every event before `end`, and leaves the clock there. Running to 5 and then to 10 is
    /// the same as running to 10.
    ///
    /// # Errors
    /// If a model fails, panics, overflows time or livelocks. The simulation then refuses to go on.
    pub fn run_until(&mut self, end: TimeIn<M::Base>) -> Result<Stop, Error<M::Base>> {
        self.run_until_with(end, ignore::<M>)
    }

    /// [`run_until`](Self::run_until), passing each output of the top model to `on_output`.
    ///
    /// # Errors
    /// As for [`run_until`](Self::run_until).
    pub fn run_until_with(
        &mut self,
        end: TimeIn<M::Base>,
        on_output: impl FnMut(TimeIn<M::Base>, M::Output),
    ) -> Result<Stop, Error<M::Base>> {
        let stop = self.run_before(end, on_output)?;
        if stop != Stop::Requested && end.is_finite() && end > self.now() {
            self.kernel.move_to(end.ticks());
        }
        if const { M::SHAPE.has_flows } {
            self.enter_phase(Phase::Pause)?;
        }
        Ok(stop)
    }

    /// [`run_until_with`](Self::run_until_with), leaving the clock at the last event.
    #[doc(hidden)]
    pub fn run_before(
        &mut self,
        limit: TimeIn<M::Base>,
        on_output: impl FnMut(TimeIn<M::Base>, M::Output),
    ) -> Result<Stop, Error<M::Base>> {
        self.run(limit, Pace::ToTheEnd, on_output, &mut || None)?;
        self.measuring.is_over = self.was_stopped || !limit.is_finite();
        Ok(if self.was_stopped {
            Stop::Requested
        } else if self.next_time().is_finite() {
            Stop::EndTime
        } else {
            Stop::Idle
        })
    }

    /// Takes one Parallel round, or under Classic DEVS one step or one input. Returns its time, or
    /// `None` if nothing is left to happen. [`stop_requested`](Self::stop_requested) then tells
    /// whether a model asked to end the run.
    ///
    /// # Errors
    /// As for [`run_until`](Self::run_until).
    pub fn step(&mut self) -> Result<Option<TimeIn<M::Base>>, Error<M::Base>> {
        self.step_with(ignore::<M>)
    }

    /// [`step`](Self::step), passing each output of the top model to `on_output`.
    ///
    /// # Errors
    /// As for [`run_until`](Self::run_until).
    pub fn step_with(
        &mut self,
        on_output: impl FnMut(TimeIn<M::Base>, M::Output),
    ) -> Result<Option<TimeIn<M::Base>>, Error<M::Base>> {
        self.step_in_halves(on_output, &mut || None)
    }

    /// [`step_with`](Self::step_with), for a simulator that takes this model for an atomic one. In
    /// a Parallel round with an observer, `late` gives inputs after the outputs have been passed on.
    #[doc(hidden)]
    pub fn step_in_halves(
        &mut self,
        on_output: impl FnMut(TimeIn<M::Base>, M::Output),
        late: &mut dyn FnMut() -> Option<M::Input>,
    ) -> Result<Option<TimeIn<M::Base>>, Error<M::Base>> {
        // The caller asks for a step, so a request to stop from before it has been served.
        self.kernel.interrupt = None;
        let time = self.next_time();
        self.run(TimeIn::INFINITY, Pace::OneStep, on_output, late)?;
        self.measuring.is_over = self.was_stopped || !time.is_finite();
        if const { M::SHAPE.has_flows } {
            self.enter_phase(Phase::Pause)?;
        }
        Ok(time.is_finite().then_some(time))
    }

    /// Whether a model called [`Context::stop`](crate::Context::stop) in the latest step or run, or
    /// since then, as in `init` or `warm_up`. The simulation can go on all the same.
    #[must_use]
    pub fn stop_requested(&self) -> bool {
        self.was_stopped || self.kernel.interrupt.is_some()
    }

    fn run(
        &mut self,
        end: TimeIn<M::Base>,
        pace: Pace,
        on_output: impl FnMut(TimeIn<M::Base>, M::Output),
        late: &mut dyn FnMut() -> Option<M::Input>,
    ) -> Outcome<(), M> {
        let (end, mut outside) = (end.ticks(), Outside(on_output));
        self.was_stopped = false;
        self.catching_faults(|Self { model, state, kernel, inputs, .. }| {
            while kernel.interrupt.is_none() {
                let time = kernel.next_time().min(inputs.next_time());
                if time >= end {
                    break;
                }
                if time != kernel.now {
                    kernel.move_to(time);
                }
                let top = View::new(&mut **model, state, 0);
                let horizon = (pace == Pace::ToTheEnd).then(|| end.min(inputs.next_time()));
                if !Top::<M, O>::CLASSIC {
                    let input_round = inputs.next_round(time);
                    kernel.run_parallel(
                        top,
                        horizon,
                        input_round,
                        |round| inputs.pop(time, round),
                        late,
                        &mut outside,
                    );
                } else if let Some(input) = inputs.pop(time, 0) {
                    kernel.deliver(top, input);
                } else {
                    kernel.run_classic(top, horizon, &mut outside);
                }
                if pace == Pace::OneStep {
                    break;
                }
            }
        })?;
        self.was_stopped = self.kernel.interrupt.take().is_some();
        Ok(())
    }
}

/// One function for all callers that want no output, so that they share one compiled simulator.
fn ignore<M: Model>(_: TimeIn<M::Base>, _: M::Output) {}

/// The destination of the top model.
struct Outside<F>(F);

impl<C: Setup, T, F: FnMut(TimeIn<C::Base>, T)> Destination<C, T> for Outside<F> {
    #[inline(always)]
    fn send<K: Selector>(&mut self, kernel: &mut Kernel<C>, output: T) {
        let now = TimeIn::from_ticks(kernel.now);
        kernel.outside(|_| (self.0)(now, output));
    }
}
