//! One step of the solver, kept as a polynomial.

use devs_core::save::Save;

/// Both methods interpolate with a degree of at most four.
const NODES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// The state over a span of time. All times are seconds since the flow last restarted.
///
/// The polynomials are in Newton's form, which gives the state at the start exactly. So a handler
/// that leaves a variable on a threshold does not see it cross again by rounding.
#[derive(Save, Clone, Debug)]
pub(crate) struct Step {
    pub start: f64,
    pub end: f64,
    /// The span over which the nodes lie.
    pub width: f64,
    polynomials: Vec<[f64; NODES.len()]>,
}

impl Step {
    /// Copies the solver's dense output, which `interpolate` gives for a share of the step.
    pub fn through(
        start: f64,
        width: f64,
        first: &[f64],
        interpolate: impl Fn(f64, &mut [f64]),
    ) -> Self {
        let mut polynomials: Vec<_> = first.iter().map(|&value| [value; NODES.len()]).collect();
        let mut values = first.to_vec();
        for (node, &share) in NODES.iter().enumerate().skip(1) {
            interpolate(share, &mut values);
            for (terms, &value) in polynomials.iter_mut().zip(&values) {
                let divide =
                    |rest, earlier: usize| (rest - terms[earlier]) / (share - NODES[earlier]);
                terms[node] = (0..node).fold(value, divide);
            }
        }
        Self { start, end: start + width, width, polynomials }
    }

    /// A step that ends as it starts.
    pub fn point(state: &[f64]) -> Self {
        Self { end: 0.0, ..Self::ray(0.0, state, &vec![0.0; state.len()]) }
    }

    /// A step without end, at constant rates.
    pub fn ray(start: f64, state: &[f64], rates: &[f64]) -> Self {
        let polynomials =
            state.iter().zip(rates).map(|(&value, &rate)| [value, rate, 0.0, 0.0, 0.0]);
        Self { start, end: f64::INFINITY, width: 1.0, polynomials: polynomials.collect() }
    }

    pub fn is_finite(&self) -> bool {
        self.polynomials.as_flattened().iter().all(|term| term.is_finite())
    }

    pub fn state_at(&self, time: f64) -> Vec<f64> {
        let share = (time - self.start) / self.width;
        let value = |terms: &[f64; NODES.len()]| {
            terms.iter().zip(NODES).rfold(0.0, |sum, (term, node)| term + (share - node) * sum)
        };
        self.polynomials.iter().map(value).collect()
    }
}
