//! A few steps of `ivp`'s Dormand-Prince or Radau method. No other module knows that crate.
//!
//! It is started anew for each call, so all that lasts between events is plain data.

use std::cell::RefCell;

use ivp::{
    dense::StepInterpolant,
    ivp::FirstOrderSystem,
    matrix::{Matrix, MatrixStorage},
    methods::{DOPRI5, RADAU, Tolerance},
    solout::{ControlFlag, SolOut},
};

use crate::{equations::System, step::Step};

/// Steps that may be tried in one call, the rejected ones included.
const MOST_TRIES: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub is_implicit: bool,
    pub start: f64,
    pub state: &'a [f64],
    /// The width to try first, if there is a guess.
    pub first: Option<f64>,
    pub longest: f64,
    /// It ends after so many steps, or so many seconds.
    pub count: usize,
    pub span: f64,
}

pub(crate) struct Outcome {
    /// Fewer than were asked for, if the method failed.
    pub steps: Vec<Step>,
    /// The last time and state that were tried and have no finite rates.
    pub undefined: Option<(f64, Vec<f64>)>,
    /// The largest size of each rate.
    pub peaks: Vec<f64>,
}

pub(crate) fn integrate(system: &mut System<'_>, request: Request<'_>) -> Outcome {
    let Request { state, first, longest, span, .. } = request;
    // Radau rescales a scalar tolerance once for each variable, so these are vectors.
    let [rtol, atol] = [system.settings.rtol, system.settings.atol]
        .map(|tolerance| Tolerance::Vector(vec![tolerance; state.len()]));
    let outcome = Outcome { steps: Vec::new(), undefined: None, peaks: vec![0.0; state.len()] };
    let problem = Problem { start: request.start, inner: RefCell::new((system, outcome)) };
    let mut keeper = Keeper { request, last: state.to_vec(), steps: Vec::new() };
    let (first_step, max_step) = (first.map(|first| first.min(longest)), Some(longest.min(span)));
    let max_steps = MOST_TRIES;
    let solved = if request.is_implicit {
        // The default mass matrix is left at zero.
        let mass_storage = MatrixStorage::Identity;
        let method = RADAU { first_step, max_step, max_steps, mass_storage, ..RADAU::default() };
        method.solve(&problem, 0.0, state, span, rtol, atol, Some(&mut keeper))
    } else {
        let method = DOPRI5 { first_step, max_step, max_steps, ..DOPRI5::default() };
        method.solve(&problem, 0.0, state, span, rtol, atol, Some(&mut keeper))
    };
    let steps = if solved.is_ok() { keeper.steps } else { Vec::new() };
    Outcome { steps, ..problem.inner.into_inner().1 }
}

fn is_finite(values: &[f64]) -> bool {
    values.iter().all(|value| value.is_finite())
}

struct Problem<'a, 'model> {
    start: f64,
    inner: RefCell<(&'a mut System<'model>, Outcome)>,
}

impl FirstOrderSystem for Problem<'_, '_> {
    fn derivative(&self, time: f64, state: &[f64], rates: &mut [f64]) {
        if !is_finite(state) {
            return rates.fill(f64::NAN);
        }
        let (system, outcome) = &mut *self.inner.borrow_mut();
        rates.copy_from_slice(system.rates(self.start + time, state));
        if !is_finite(rates) {
            outcome.undefined = Some((self.start + time, state.to_vec()));
        }
        outcome.peaks.iter_mut().zip(rates).for_each(|(peak, rate)| *peak = peak.max(rate.abs()));
    }

    /// The default takes every variable to be of size one at least, which a concentration is not.
    fn jac(&self, time: f64, state: &[f64], jacobian: &mut Matrix) {
        let system = &mut self.inner.borrow_mut().0;
        let (time, mut moved) = (self.start + time, state.to_vec());
        let rates = system.rates(time, state).to_vec();
        for (column, &value) in state.iter().enumerate() {
            let shift = (f64::EPSILON.sqrt() * value.abs()).max(system.settings.atol);
            // At the border of the derivative's domain only one side has a slope.
            for shift in [shift, -shift] {
                moved[column] = value + shift;
                let shifted = system.rates(time, &moved);
                for (row, rate) in shifted.iter().enumerate() {
                    jacobian[(row, column)] = (rate - rates[row]) / shift;
                }
                if is_finite(shifted) {
                    break;
                }
            }
            moved[column] = value;
        }
    }
}

/// Keeps each accepted step.
struct Keeper<'a> {
    request: Request<'a>,
    /// The state after the last of them.
    last: Vec<f64>,
    steps: Vec<Step>,
}

impl SolOut for Keeper<'_> {
    fn solout(
        &mut self,
        from: f64,
        to: &mut f64,
        state: &mut [f64],
        dense: Option<&StepInterpolant<'_>>,
    ) -> ControlFlag {
        let Some(dense) = dense else { return ControlFlag::Continue };
        let (_, width) = dense.step_params();
        let start = self.steps.last().map_or(self.request.start, |step| step.end);
        let interpolate =
            |share, values: &mut [f64]| dense.interpolate(from + share * width, values);
        let step = Step::through(start, width, &self.last, interpolate);
        // Radau can accept a step with NaN, or one that it cut short when Newton's method stalled.
        if !step.is_finite() || from + width != *to {
            return ControlFlag::Interrupt;
        }
        self.last.copy_from_slice(state);
        self.steps.push(step);
        if self.steps.len() < self.request.count && *to < self.request.span {
            ControlFlag::Continue
        } else {
            ControlFlag::Interrupt
        }
    }
}
