//! A model as the solver sees it. Only `#[atomic(continuous)]` implements [`Equations`].

use std::slice;

use crate::{reading::Reading, settings::Settings};

pub trait Equations {
    fn outline(&self) -> &'static Outline;
    fn variable(&mut self, number: usize) -> &mut [f64];
    fn rates(&self, seconds: f64, rates: &mut Rates);
    /// Gives the values that are averaged over time, which are the rates of their integrals.
    fn averaged(&self, seconds: f64, values: &mut Rates);
    /// Evaluates the conditions, and then the comparisons in the averages and the derivatives.
    fn conditions(&self, seconds: f64, reading: &mut Reading);
}

pub struct Outline {
    pub variables: &'static [&'static str],
    pub averages: &'static [&'static str],
    pub conditions: &'static [Condition],
    /// How many the conditions, the averages and the derivatives have in all.
    pub comparisons: usize,
    /// The comparisons from this number on are those of the `if`s in derivatives.
    pub first_branch: usize,
    /// Whether a derivative, an average or a condition does.
    pub reads_time: bool,
}

impl Outline {
    pub(crate) fn has_branches(&self) -> bool {
        self.first_branch < self.comparisons
    }
}

pub struct Condition {
    pub text: &'static str,
    /// The number of its method among those marked `#[when]`.
    pub handler: usize,
}

#[derive(Default)]
pub struct Rates {
    values: Vec<f64>,
    /// The number of variables so far.
    variables: usize,
    /// A variable whose derivative has another length, and that length.
    misfit: Option<(usize, usize)>,
}

impl Rates {
    fn push(&mut self, rates: &[f64], length: usize) {
        if rates.len() != length {
            self.misfit = Some((self.variables, rates.len()));
        }
        let end = self.values.len() + length;
        self.values.extend(rates);
        self.values.resize(end, f64::NAN);
        self.variables += 1;
    }
}

/// A field that can flow, with a derivative of the type `R`.
#[diagnostic::on_unimplemented(
    message = "a field of the type `{Self}` cannot have a derivative of the type `{R}`",
    label = "cannot flow",
    note = "the field and its derivative are both `f64`, both `[f64; N]` or both `Vec<f64>`"
)]
pub trait Variable<R> {
    fn values_mut(&mut self) -> &mut [f64];
    fn push_rate(&self, rate: &R, rates: &mut Rates);
}

#[diagnostic::do_not_recommend]
impl Variable<Self> for f64 {
    fn values_mut(&mut self) -> &mut [f64] {
        slice::from_mut(self)
    }

    fn push_rate(&self, rate: &Self, rates: &mut Rates) {
        rates.push(&[*rate], 1);
    }
}

#[diagnostic::do_not_recommend]
impl<const N: usize> Variable<Self> for [f64; N] {
    fn values_mut(&mut self) -> &mut [f64] {
        self
    }

    fn push_rate(&self, rate: &Self, rates: &mut Rates) {
        rates.push(rate, N);
    }
}

#[diagnostic::do_not_recommend]
impl Variable<Self> for Vec<f64> {
    fn values_mut(&mut self) -> &mut [f64] {
        self
    }

    fn push_rate(&self, rate: &Self, rates: &mut Rates) {
        rates.push(rate, self.len());
    }
}

#[diagnostic::on_unimplemented(
    message = "a value of the type `{Self}` cannot be averaged over time",
    label = "return an `f64`, or a `bool` for the share of the time"
)]
pub trait Averaged: Sized {
    fn push(self, rates: &mut Rates);
}

#[diagnostic::do_not_recommend]
impl<T: Into<f64>> Averaged for T {
    fn push(self, rates: &mut Rates) {
        rates.values.push(self.into());
    }
}

/// A model's equations over one vector of state, which holds each variable in turn.
///
/// The model's fields are the scratch space: each call overwrites them with the state that it is given.
pub(crate) struct System<'a> {
    model: &'a mut dyn Equations,
    pub outline: &'static Outline,
    pub settings: Settings,
    /// The model's time, in seconds, at which the flow last restarted. Other times count from it.
    pub origin: f64,
    rates: Rates,
}

impl<'a> System<'a> {
    pub fn new(model: &'a mut dyn Equations, settings: Settings, origin: f64) -> Self {
        Self { outline: model.outline(), model, settings, origin, rates: Rates::default() }
    }

    /// The state in the model's fields.
    pub fn state(&mut self) -> Vec<f64> {
        let mut state = Vec::new();
        (0..self.outline.variables.len()).for_each(|it| state.extend(&*self.model.variable(it)));
        state
    }

    pub fn lengths(&mut self) -> Vec<usize> {
        (0..self.outline.variables.len()).map(|it| self.model.variable(it).len()).collect()
    }

    pub fn load(&mut self, state: &[f64]) {
        let mut values = state.iter();
        for number in 0..self.outline.variables.len() {
            self.model
                .variable(number)
                .iter_mut()
                .zip(&mut values)
                .for_each(|(to, from)| *to = *from);
        }
    }

    pub fn rates(&mut self, time: f64, state: &[f64]) -> &[f64] {
        self.load(state);
        self.rates.values.clear();
        (self.rates.variables, self.rates.misfit) = (0, None);
        self.model.rates(self.origin + time, &mut self.rates);
        &self.rates.values
    }

    pub fn averaged(&mut self, time: f64, state: &[f64]) -> &[f64] {
        self.load(state);
        self.rates.values.clear();
        self.model.averaged(self.origin + time, &mut self.rates);
        &self.rates.values
    }

    /// Refuses values of the averages, or their integrals, that are NaN or infinite.
    pub fn check_averages(&self, values: &[f64]) -> Result<(), String> {
        match self.outline.averages.iter().zip(values).find(|(_, value)| !value.is_finite()) {
            Some((name, value)) => {
                Err(format!("`{name}`, which is averaged over time, is {value}"))
            }
            None => Ok(()),
        }
    }

    pub fn read(&mut self, time: f64, state: &[f64]) -> Reading {
        self.load(state);
        self.read_fields(time)
    }

    pub fn read_fields(&self, time: f64) -> Reading {
        let mut reading = Reading::blank(self.outline.comparisons);
        self.model.conditions(self.origin + time, &mut reading);
        reading
    }

    /// The rates, or why the flow cannot go on from this state.
    pub fn checked_rates(&mut self, time: f64, state: &[f64]) -> Result<Vec<f64>, String> {
        if let Some(index) = state.iter().position(|value| !value.is_finite()) {
            return Err(format!("`{}` has become {}", self.name(index), state[index]));
        }
        let rates = self.rates(time, state).to_vec();
        if let Some((number, found)) = self.rates.misfit {
            let (name, length) = (self.outline.variables[number], self.lengths()[number]);
            return Err(format!("`{name}` has {length} elements, but its derivative has {found}"));
        }
        let Some(index) = rates.iter().position(|rate| !rate.is_finite()) else { return Ok(rates) };
        let (name, rate) = (self.name(index), rates[index]);
        Err(format!("the derivative of `{name}` is {rate}, where `{name}` is {:?}", state[index]))
    }

    /// The name of one number of the state, as in `level` or `cells[3]`.
    pub fn name(&mut self, mut index: usize) -> String {
        for (name, length) in self.outline.variables.iter().zip(self.lengths()) {
            match index.checked_sub(length) {
                Some(rest) => index = rest,
                None if length == 1 => return (*name).to_owned(),
                None => return format!("{name}[{index}]"),
            }
        }
        unreachable!("the state has no more numbers than the variables")
    }
}
