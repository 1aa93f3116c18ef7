//! The expressions and conditions of rules, as Rust.
//!
//! A condition is an ordinary `bool` wherever it need only be known whether it is true, and a
//! `Truth` where unknown must be told from false.

use super::{bytes, names::SpaceNames};
use crate::{
    export::rust::layout::Text,
    structure::rules::{Comparison, Condition, Connective, Expression},
};

/// A literal where a `Real` or an `f32` will do.
fn literal(value: f32) -> String {
    match value {
        f32::INFINITY => "INF".to_owned(),
        f32::NEG_INFINITY => "MINUS_INF".to_owned(),
        _ if value.is_nan() => "UNDEFINED".to_owned(),
        _ => format!("{value:?}"),
    }
}

/// A literal as a `Real`.
pub(super) fn real(value: f32) -> String {
    if value.is_finite() { format!("real({value:?})") } else { literal(value) }
}

/// The variable that holds a count of neighbours for which CD++ has a word.
pub(super) fn named_count(expression: &Expression) -> Option<(&'static str, f32)> {
    let Expression::Count { value, port: 0 } = expression else { return None };
    match **value {
        Expression::Literal(1.0) => Some(("truecount", 1.0)),
        Expression::Literal(0.0) => Some(("falsecount", 0.0)),
        Expression::Literal(value) if value.is_nan() => Some(("undefcount", value)),
        _ => None,
    }
}

fn is_sum(expression: &Expression) -> bool {
    matches!(expression, Expression::Arithmetic(_, rest) if matches!(rest[0].0, "+" | "-"))
}

impl SpaceNames<'_> {
    /// An expression of the type that the space computes with.
    pub(super) fn value(&self, expression: &Expression) -> Text {
        match expression {
            Expression::Literal(value) if !self.has_bytes => Text::Word(real(*value)),
            _ => self.argument(expression),
        }
    }

    /// Like [`value`](Self::value), but a literal stands bare.
    pub(super) fn argument(&self, expression: &Expression) -> Text {
        let cell = || Text::word("cell");
        if let Some((name, _)) = named_count(expression) {
            return Text::word(name);
        }
        match expression {
            Expression::Literal(value) if self.has_bytes => Text::Word(bytes::literal(*value)),
            Expression::Literal(value) => Text::Word(literal(*value)),
            Expression::Constant(name) => Text::word(*name),
            Expression::Neighbour { neighbour, port } if self.has_ports() => {
                Text::Word(format!("{}.{}", self.neighbour(*neighbour), self.ports[*port]))
            }
            Expression::Neighbour { neighbour, .. } => Text::Word(self.neighbour(*neighbour)),
            Expression::Stranger(offset) => {
                Text::Word(format!("not_a_neighbour(&{offset:?}, cell)"))
            }
            Expression::Variable(number) => Text::Word(format!("own.{}", self.variables[*number])),
            Expression::Arithmetic(first, rest) => {
                // The file's parentheses stay, since floating-point arithmetic is not associative.
                let operand = |operand: &Expression, text: Text| {
                    let binds_tighter = is_sum(expression) && !is_sum(operand);
                    if matches!(operand, Expression::Arithmetic(..)) && !binds_tighter {
                        text.parenthesized()
                    } else {
                        text
                    }
                };
                let rest = rest
                    .iter()
                    .map(|(sign, next)| (format!("{sign} "), operand(next, self.argument(next))));
                Text::Chain(Box::new(operand(first, self.value(first))), rest.collect())
            }
            Expression::Function(name, arguments) => Text::call(name, self.list(arguments)),
            Expression::Draw(name, arguments) => {
                Text::call(name, self.list(arguments).chain([Text::word("cell.rng()")]))
            }
            Expression::If(condition, values) if values.len() == 2 => {
                Text::call("choose", [self.boolean(condition)].into_iter().chain(self.list(values)))
            }
            Expression::If(condition, values) => {
                Text::call("ifu", [self.truth(condition)].into_iter().chain(self.list(values)))
            }
            Expression::Count { value, port } => self.count(self.argument(value), *port),
            Expression::Coordinate(axis) => match self.fixed_axis(axis) {
                Some(axis) => Text::Word(format!("position[{axis}]")),
                None => Text::call("cellpos", [self.argument(axis), cell()]),
            },
            Expression::Time => Text::word("time(cell)"),
            Expression::PortValue(port) => Text::Word(format!(
                "own.{}",
                self.kept_inputs[*port].as_deref().unwrap_or_default()
            )),
            Expression::ThisPort => Text::word("input"),
            Expression::Send(port, value) => Text::call(
                &format!("Self::{}", self.senders[*port].as_deref().unwrap_or_default()),
                [self.value(value), cell()],
            ),
        }
    }

    fn list(&self, arguments: &[Expression]) -> impl Iterator<Item = Text> {
        arguments.iter().map(|argument| self.argument(argument))
    }

    pub(super) fn count(&self, value: Text, port: usize) -> Text {
        if self.has_ports() {
            Text::call(
                "portcount",
                [
                    value,
                    Text::Word(format!("|ports| ports.{}", self.ports[port])),
                    Text::word("cell"),
                ],
            )
        } else if self.has_bytes {
            value.around("cell.count(|&state| state == ", ")")
        } else {
            Text::call("statecount", [value, Text::word("cell")])
        }
    }

    /// The argument of `cellpos`, if it is a literal that names an axis.
    pub(super) fn fixed_axis(&self, axis: &Expression) -> Option<usize> {
        let &Expression::Literal(axis) = axis else { return None };
        (0.0..self.space.shape.len() as f32).contains(&axis).then_some(axis as usize)
    }

    /// A `bool` that says whether the condition is true.
    pub(super) fn boolean(&self, condition: &Condition) -> Text {
        match condition {
            Condition::True => Text::word("true"),
            Condition::Predicate(name, argument) => Text::call(name, [self.argument(argument)]),
            Condition::Compare(left, comparison, right) => {
                let sign = format!("{} ", words(*comparison).0);
                Text::Chain(Box::new(self.value(left)), vec![(sign, self.argument(right))])
            }
            Condition::Not(inner) if !inner.can_be_unknown() => match self.boolean(inner) {
                chain @ Text::Chain(..) => chain.around("!(", ")"),
                simple => simple.around("!", ""),
            },
            Condition::Chain(first, rest) if is_plain(rest) => {
                let operand = |operand: &Condition| match (operand, self.boolean(operand)) {
                    (Condition::Chain(_, rest), text) if is_plain(rest) => text.parenthesized(),
                    (_, text) => text,
                };
                let mut runs = rest.chunk_by(|(one, _), (next, _)| one == next).peekable();
                let mut text = operand(first);
                while let Some(run) = runs.next() {
                    let sign = if run[0].0 == Connective::And { "&& " } else { "|| " };
                    let run = run.iter().map(|(_, next)| (sign.to_owned(), operand(next)));
                    text = Text::Chain(Box::new(text), run.collect());
                    if runs.peek().is_some() {
                        text = text.parenthesized();
                    }
                }
                text
            }
            Condition::Not(_) | Condition::Chain(..) => self.truth(condition).method("is_true", []),
        }
    }

    /// Like [`boolean`](Self::boolean), with `&` and `|`, which need no branch.
    pub(super) fn eager(&self, condition: &Condition) -> Text {
        let operand = |operand| match self.eager(operand) {
            chain @ Text::Chain(..) => chain.parenthesized(),
            simple => simple,
        };
        match condition {
            Condition::Chain(first, rest)
                if is_plain(rest)
                    && rest.iter().all(|(connective, _)| *connective == rest[0].0) =>
            {
                let sign = if rest[0].0 == Connective::And { "& " } else { "| " };
                let rest = rest.iter().map(|(_, next)| (sign.to_owned(), operand(next)));
                Text::Chain(Box::new(operand(first)), rest.collect())
            }
            _ => self.boolean(condition),
        }
    }

    /// An expression of the type `Truth`.
    pub(super) fn truth(&self, condition: &Condition) -> Text {
        match condition {
            Condition::Compare(left, comparison, right) if condition.can_be_unknown() => {
                self.value(left).method(words(*comparison).1, [self.argument(right)])
            }
            Condition::Not(inner) if inner.can_be_unknown() => {
                self.truth(inner).method("negated", [])
            }
            Condition::Chain(first, rest) => {
                rest.iter().fold(self.truth(first), |text, (connective, next)| {
                    let next =
                        if next.can_be_unknown() { self.truth(next) } else { self.boolean(next) };
                    text.method(method(*connective), [next])
                })
            }
            _ => Text::call("Truth::from", [self.boolean(condition)]),
        }
    }
}

/// Whether `&&` and `||` can join these, which skip what they do not need.
fn is_plain(rest: &[(Connective, Condition)]) -> bool {
    rest.iter().all(|(connective, next)| {
        matches!(connective, Connective::And | Connective::Or) && !next.has_effects()
    })
}

/// Rust's sign, and the method of `Real` that can give unknown.
fn words(comparison: Comparison) -> (&'static str, &'static str) {
    match comparison {
        Comparison::Equal => ("==", "eq"),
        Comparison::Unequal => ("!=", "ne"),
        Comparison::Less => ("<", "less"),
        Comparison::AtMost => ("<=", "at_most"),
        Comparison::Greater => (">", "greater"),
        Comparison::AtLeast => (">=", "at_least"),
    }
}

fn method(connective: Connective) -> &'static str {
    match connective {
        Connective::And => "and",
        Connective::Or => "or",
        Connective::Xor => "xor",
        Connective::Imp => "imp",
        Connective::Eqv => "eqv",
    }
}
