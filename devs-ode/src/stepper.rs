//! Chooses the method, asks it for the next steps, and tells when they can go no further.

use devs_core::save::Save;

use crate::{
    equations::System,
    integrate::{Outcome, Request, integrate},
    settings::Method,
    step::Step,
};

/// Steps taken in one go. Just after a restart it is fewer, as another input may soon discard them.
const STEPS: usize = 8;
const FIRST_STEPS: usize = 2;
/// How often a method that fails is started again, each time with a hundredth of the step.
const RETRIES: usize = 12;
/// Explicit steps before the implicit method is tried. This doubles each time that it loses.
const PATIENCE: u64 = 128;
/// How many times as long an implicit step must be, to be worth its cost.
const IMPLICIT_GAIN: f64 = 4.0;
/// How many tolerances the inside of an implicit step may be off.
const INSIDE_TOLERANCES: f64 = 10.0;
/// Stretches in a row that may get nowhere.
const MOST_STALLS: u32 = 1_000;

/// The next steps, and why there can be none after them.
pub(crate) struct Stretch {
    pub steps: Vec<Step>,
    pub failure: Option<String>,
}

#[derive(Save, Clone, Debug, Default)]
pub(crate) struct Stepper {
    /// The width to try next.
    pub guess: Option<f64>,
    /// What keeps the inside of implicit steps accurate.
    implicit_limit: Option<f64>,
    /// While the automatic method is implicit: the last explicit width.
    width_to_beat: Option<f64>,
    explicit_steps: u64,
    implicit_losses: u32,
    stalls: u32,
}

impl Stepper {
    /// The steps after `last`, which go no further than `limit`. Times within `resolution` of each
    /// other count as one.
    pub fn extend(
        &mut self,
        system: &mut System<'_>,
        last: &Step,
        resolution: f64,
        limit: Option<f64>,
    ) -> Stretch {
        let (start, state) = (last.end, last.state_at(last.end));
        let rates = match system.checked_rates(start, &state) {
            Ok(rates) => rates,
            Err(failure) => return Stretch { steps: Vec::new(), failure: Some(failure) },
        };
        let is_still = rates.iter().all(|&rate| rate == 0.0);
        if (is_still && !system.outline.reads_time) || state.is_empty() {
            return Self::rest(system, Step::ray(start, &state, &rates));
        }
        let mut undefined = None;
        for _ in 0..RETRIES {
            let request =
                self.request(system, start, &state, limit.map_or(f64::MAX, |it| it - start));
            let mut outcome = integrate(system, request);
            if request.is_implicit {
                self.check_insides(system, request, &mut outcome.steps);
            }
            if let Some(stretch) = end_of_domain(system, &outcome, last, resolution) {
                return stretch;
            }
            undefined = outcome.undefined.take().or(undefined);
            match outcome.steps.last() {
                Some(step) if step.width > 16.0 * f64::EPSILON * start => {
                    self.guess = Some(step.width);
                    if limit.is_some() {
                        // Steps that were cut short say nothing of the method or of its progress.
                        return Stretch { steps: outcome.steps, failure: None };
                    }
                    self.choose_method(request, &outcome.steps);
                    let failure = self.check_progress(system, request, &outcome).err();
                    return Stretch { steps: outcome.steps, failure };
                }
                Some(_) => break,
                None => {
                    (self.guess, self.width_to_beat) =
                        (Some(request.first.unwrap_or(1.0) / 100.0), None)
                }
            }
        }
        let cause = undefined.and_then(|(time, state)| system.checked_rates(time, &state).err());
        let failure = cause.unwrap_or_else(|| collapse(system, &state, &rates));
        Stretch { steps: Vec::new(), failure: Some(failure) }
    }

    /// Nothing moves. If a condition reads the time, the search must still get finite steps.
    fn rest(system: &System<'_>, mut ray: Step) -> Stretch {
        if system.outline.reads_time {
            ray.end = ray.start + longest_step(system, ray.start);
        }
        Stretch { steps: vec![ray], failure: None }
    }

    fn request<'a>(
        &self,
        system: &System<'_>,
        start: f64,
        state: &'a [f64],
        span: f64,
    ) -> Request<'a> {
        let is_implicit = match system.settings.method {
            Method::Automatic => self.width_to_beat.is_some(),
            method => method == Method::Implicit,
        };
        let limit = self.implicit_limit.filter(|_| is_implicit).unwrap_or(f64::MAX);
        let longest = longest_step(system, start).min(limit).min(span);
        let count = if start == 0.0 { FIRST_STEPS } else { STEPS };
        let first = self.guess.map(|guess| guess.min(longest));
        Request { is_implicit, start, state, first, longest, count, span }
    }

    /// On a stiff system Radau takes long steps whose ends are right, but not the curve between
    /// them. So each is compared with a shorter one, and dropped with its successors if they differ.
    fn check_insides(
        &mut self,
        system: &mut System<'_>,
        request: Request<'_>,
        steps: &mut Vec<Step>,
    ) {
        for (number, step) in steps.iter().enumerate() {
            // The error of the cubic is largest near here.
            let (span, state) = (0.85 * step.width, step.state_at(step.start));
            let shorter = Request {
                start: step.start,
                state: &state,
                first: Some(span),
                span,
                count: usize::MAX,
                ..request
            };
            let error = integrate(system, shorter).steps.last().map_or(f64::INFINITY, |inner| {
                tolerances_apart(system, &inner.state_at(inner.end), &step.state_at(inner.end))
            }) / INSIDE_TOLERANCES;
            self.implicit_limit = Some(step.width * (0.8 * error.powf(-0.25)).clamp(0.1, 1e3));
            if error > 1.0 {
                return steps.truncate(number);
            }
        }
    }

    /// Tries the implicit method now and then, and keeps it while its steps are long or growing.
    fn choose_method(&mut self, request: Request<'_>, steps: &[Step]) {
        let (first, last) = (steps[0].width, steps[steps.len() - 1].width);
        match self.width_to_beat {
            Some(explicit) if last > IMPLICIT_GAIN * explicit => self.implicit_losses = 0,
            Some(_) if last > 2.0 * first || request.count == FIRST_STEPS => {}
            Some(_) => {
                (self.width_to_beat, self.implicit_losses) = (None, self.implicit_losses + 1)
            }
            None if request.is_implicit => {}
            None => {
                self.explicit_steps += steps.len() as u64;
                // A trial factorizes a dense matrix, which a large system must first earn.
                let patience = PATIENCE.max((request.state.len() as u64).pow(2));
                if self.explicit_steps >> self.implicit_losses.min(40) >= patience {
                    (self.width_to_beat, self.implicit_limit, self.explicit_steps) =
                        (Some(last), None, 0);
                }
            }
        }
    }

    /// Fails if tiny steps keep throwing a variable to and fro around one value.
    fn check_progress(
        &mut self,
        system: &mut System<'_>,
        request: Request<'_>,
        outcome: &Outcome,
    ) -> Result<(), String> {
        let (first, last) = (&outcome.steps[0], &outcome.steps[outcome.steps.len() - 1]);
        let width = (last.end - first.start) / outcome.steps.len() as f64;
        let is_tiny =
            width < (1e-5 * (system.origin + last.end)).min(system.settings.max_step / 2.0);
        let is_suspect = is_tiny && request.count == STEPS;
        let Some(index) =
            is_suspect.then(|| stuck(system, outcome, width, request.is_implicit)).flatten()
        else {
            self.stalls = self.stalls.saturating_sub(2);
            return Ok(());
        };
        self.stalls += 1;
        if self.stalls < MOST_STALLS {
            return Ok(());
        }
        let (name, value) = (system.name(index), last.state_at(last.end)[index]);
        Err(format!(
            "the solver's step has collapsed to {width:.1e} s, with `{name}` stuck at {value:?}: \
             if its derivative jumps there, switch a field in `#[when]` methods with a band \
             between them; if the system is stiff, use the solver `implicit`"
        ))
    }
}

/// A model that reads the time may change at any time, however calm it has been.
fn longest_step(system: &System<'_>, start: f64) -> f64 {
    let share_of_the_past = ((system.origin + start) / 32.0).max(1.0);
    let longest = if system.outline.reads_time { share_of_the_past } else { f64::MAX };
    longest.min(system.settings.max_step)
}

fn tolerances_apart(system: &System<'_>, one: &[f64], other: &[f64]) -> f64 {
    let apart = |(one, other): (&f64, &f64)| {
        (one - other).abs() / system.settings.tolerance(one.abs().max(other.abs()))
    };
    one.iter().zip(other).map(apart).fold(0.0, f64::max)
}

/// The number of the state that holds the steps down to `width`, if it gets nowhere by them.
fn stuck(system: &System<'_>, outcome: &Outcome, width: f64, is_implicit: bool) -> Option<usize> {
    let ends: Vec<_> = outcome.steps.iter().map(|step| step.state_at(step.end)).collect();
    // In tolerances: how far it has ranged, and how far its largest rate takes it in one step.
    let motion = |index: usize| {
        let values = || ends.iter().map(|state| state[index]);
        let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        let tolerance = system.settings.tolerance(high);
        ((high - low) / tolerance, outcome.peaks[index] * width / tolerance)
    };
    let mut variables = 0..outcome.peaks.len();
    if is_implicit {
        // Its large rates are no sign of trouble, but tiny steps in which nothing moves are.
        variables.clone().all(|index| motion(index).0 < 1.0).then_some(())?;
        return variables.max_by(|&one, &other| motion(one).1.total_cmp(&motion(other).1));
    }
    variables.find(|&index| {
        let (range, stride) = motion(index);
        (1.0..1e4).contains(&stride) && range < stride
    })
}

/// The last stretch, if the steps have come right up to a state that has no derivative.
///
/// It ends in that state, so that a condition on the same border fires: `level <= 0.0` does, although
/// the derivative takes the root of `level`.
fn end_of_domain(
    system: &mut System<'_>,
    outcome: &Outcome,
    before: &Step,
    resolution: f64,
) -> Option<Stretch> {
    let (time, beyond) = outcome.undefined.as_ref()?;
    let last = outcome.steps.last().unwrap_or(before);
    let (width, state) = (time - last.end, last.state_at(last.end));
    if width <= 0.0 || width > resolution || tolerances_apart(system, &state, beyond) > 1.0 {
        return None;
    }
    let bridge = Step::through(last.end, width, &state, |share, values| {
        let between = state.iter().zip(beyond).map(|(from, to)| from + share * (to - from));
        values.iter_mut().zip(between).for_each(|(value, between)| *value = between);
    });
    let steps = outcome.steps.iter().cloned().chain([bridge]).collect();
    Some(Stretch { steps, failure: system.checked_rates(*time, beyond).err() })
}

fn collapse(system: &mut System<'_>, state: &[f64], rates: &[f64]) -> String {
    let pace = |&index: &usize| rates[index].abs() / system.settings.tolerance(state[index]);
    let fastest =
        (0..state.len()).max_by(|one, other| pace(one).total_cmp(&pace(other))).unwrap_or(0);
    format!(
        "the solver's step has collapsed, where `{}` is {:.3e} and changes by {:.3e} per second: \
         it may grow without bound, or its derivative may jump",
        system.name(fastest),
        state[fastest],
        rates[fastest],
    )
}
