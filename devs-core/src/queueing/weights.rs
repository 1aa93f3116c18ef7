//! Weights for a random choice.

use super::plan::Checked;

/// Refuses weights in the parameter `name` that nothing can be drawn from.
pub(super) fn check_weights(name: &str, weights: &[f64]) -> Checked {
    let total: f64 = weights.iter().sum();
    ensure!(
        total > 0.0 && total.is_finite() && weights.iter().all(|&weight| weight >= 0.0),
        "the weights in `{name}` must be finite, at least 0 and not all 0, but they are {weights:?}"
    );
    Ok(())
}
