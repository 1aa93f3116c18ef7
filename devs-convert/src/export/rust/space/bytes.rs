//! Finds the spaces whose cells only ever hold small whole numbers, and only compare and count them.
//!
//! There a state is a `u8`, and one instruction evaluates many cells. `u8::MAX` stands for the
//! undefined value beyond an edge, which no cell of the space can take.

use crate::structure::{
    behaviour::Space,
    rules::{Comparison, Condition, Connective, Expression, Rule},
};

pub(super) fn suffice(space: &Space) -> bool {
    let is_plain = |rule: &Rule| {
        let is_fixed = rule.fixed_delay().is_some();
        is_fixed
            && is_test(&rule.condition)
            && rule.results.iter().all(|(_, result)| is_result(result, space))
    };
    let has_more = space.neighbour_ports.len() > 1
        || space.variables.len() + space.inputs.len() + space.outputs.len() > 0;
    !has_more
        && space.initial.others.values().chain([&space.initial.usual]).all(|&value| is_small(value))
        && space
            .groups
            .iter()
            .all(|group| group.is_exhaustive() && group.rules.iter().all(is_plain))
}

/// A literal of such a space.
pub(super) fn literal(value: f32) -> String {
    if value.is_nan() { "u8::MAX".to_owned() } else { (value as u8).to_string() }
}

fn is_small(value: f64) -> bool {
    value.fract() == 0.0 && (0.0..f64::from(u8::MAX)).contains(&value)
}

fn is_small_literal(expression: &Expression) -> bool {
    matches!(*expression, Expression::Literal(value) if is_small(value.into()))
}

fn is_state_literal(expression: &Expression) -> bool {
    is_small_literal(expression)
        || matches!(expression, Expression::Literal(value) if value.is_nan())
}

fn is_result(expression: &Expression, space: &Space) -> bool {
    match *expression {
        Expression::Neighbour { neighbour, .. } => {
            space.is_wrapped || space.neighbours[neighbour].iter().all(|&step| step == 0)
        }
        _ => is_small_literal(expression),
    }
}

fn is_test(condition: &Condition) -> bool {
    use Comparison::{AtLeast, Equal, Less, Unequal};
    match condition {
        Condition::True => true,
        Condition::Chain(first, rest) => {
            let is_joined = |(connective, next): &(_, _)| {
                matches!(connective, Connective::And | Connective::Or) && is_test(next)
            };
            is_test(first) && rest.iter().all(is_joined)
        }
        Condition::Compare(Expression::Neighbour { .. }, Equal | Unequal, right) => {
            is_state_literal(right)
        }
        // The compiler would warn that these say nothing of an unsigned number.
        Condition::Compare(_, Less | AtLeast, Expression::Literal(0.0)) => false,
        Condition::Compare(Expression::Count { value, .. }, _, right) => {
            is_state_literal(value) && is_small_literal(right)
        }
        _ => false,
    }
}
