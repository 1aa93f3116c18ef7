//! Reads expressions and conditions.
//!
//! A `(` may open either, so both are read by one descent, and told apart where they are used.

use devs_files::error::quote;

use super::{Parser, is_in_name, vocabulary};
use crate::{
    import::cdpp::words::{Read, Word, refuse, refuse_with},
    structure::{
        behaviour::tuple,
        problem::{Problem, Span},
        rules::{Comparison, Condition, Connective, Expression},
    },
};

const DEEPEST: usize = 100;

/// The most operands that one precedence joins, each of which is a level to the compiler.
const LONGEST_CHAIN: usize = 500;

const CONNECTIVES: [(&str, Connective); 5] = [
    ("and", Connective::And),
    ("or", Connective::Or),
    ("xor", Connective::Xor),
    ("imp", Connective::Imp),
    ("eqv", Connective::Eqv),
];

/// The longer signs come first.
const COMPARISONS: [(&str, Comparison); 6] = [
    ("!=", Comparison::Unequal),
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("=", Comparison::Equal),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];

/// Operators of other languages, with what CD++ has in their place.
const FOREIGN_OPERATORS: [(&str, &str); 6] = [
    ("==", "write `=`"),
    ("<>", "write `!=`"),
    ("&&", "write `and`"),
    ("||", "write `or`"),
    ("**", "write `power(base, exponent)`"),
    ("^", "write `power(base, exponent)`"),
];

pub(super) enum Tree {
    Number(Expression),
    Truth(Box<Condition>),
}

struct Node {
    tree: Tree,
    span: Span,
}

impl From<Condition> for Tree {
    fn from(condition: Condition) -> Self {
        Self::Truth(Box::new(condition))
    }
}

impl Node {
    fn number(self) -> Read<Expression> {
        match self.tree {
            Tree::Number(expression) => Ok(expression),
            Tree::Truth(_) => {
                let hint = "a rule is `result delay { condition }`, and `if(condition, 1, 0)` makes a number of a condition";
                refuse_with(self.span, "expected a number, found a condition", hint)
            }
        }
    }

    fn truth(self) -> Read<Condition> {
        match self.tree {
            Tree::Truth(condition) => Ok(*condition),
            Tree::Number(_) => refuse_with(
                self.span,
                "expected a condition, found a number",
                "compare it, as in `(0,0) = 1`",
            ),
        }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Read<Expression> {
        self.chain()?.number()
    }

    pub(super) fn condition(&mut self) -> Read<Condition> {
        self.chain()?.truth()
    }

    fn node(&self, start: usize, tree: impl Into<Tree>) -> Node {
        Node { tree: tree.into(), span: start..self.scanner.end }
    }

    /// The name that comes next, without taking it.
    fn next_name(&self) -> Word<'a> {
        self.scanner.rest().split_while(is_in_name).0
    }

    /// Takes `name` if it is the whole of the next name.
    fn accept_name(&mut self, name: &str) -> bool {
        self.next_name().is(name) && !self.scanner.take(name.len()).text.is_empty()
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == DEEPEST {
            let message = format!("this is nested deeper than the limit of {DEEPEST} levels");
            return refuse(self.scanner.rest().span(), message);
        }
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    fn check_length(&self, operands: usize) -> Read<()> {
        if operands < LONGEST_CHAIN {
            return Ok(());
        }
        let message = format!("more operands follow one another than the limit of {LONGEST_CHAIN}");
        refuse_with(self.scanner.rest().span(), message, "group them with parentheses")
    }

    fn chain(&mut self) -> Read<Node> {
        let first = self.nested(Self::negation)?;
        let (mut rest, mut is_reported) = (Vec::<(Connective, Condition)>::new(), false);
        while let Some((word, connective)) =
            CONNECTIVES.into_iter().find(|(word, _)| self.accept_name(word))
        {
            let follows_other = rest.last().is_some_and(|&(before, _)| before != Connective::And);
            if connective == Connective::And
                && follows_other
                && !std::mem::replace(&mut is_reported, true)
            {
                let span = self.scanner.end - word.len()..self.scanner.end;
                let message = "this `and` applies to all that comes before it: CD++ reads `a or b and c` as `(a or b) and c`";
                self.problems.push(
                    Problem::warning(span, message).hint("add parentheses to say which is meant"),
                );
            }
            self.check_length(rest.len())?;
            rest.push((connective, self.nested(Self::negation)?.truth()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.node(first.span.start, Condition::Chain(Box::new(first.truth()?), rest)))
    }

    fn negation(&mut self) -> Read<Node> {
        let start = self.scanner.rest().start;
        if self.accept_name("not") {
            let inner = self.nested(Self::negation)?.truth()?;
            return Ok(self.node(start, Condition::Not(Box::new(inner))));
        }
        let left = self.sum()?;
        let Some((_, comparison)) =
            COMPARISONS.into_iter().find(|(sign, _)| self.scanner.accept(sign))
        else {
            return Ok(left);
        };
        let compare = Condition::Compare(left.number()?, comparison, self.sum()?.number()?);
        Ok(self.node(start, compare))
    }

    fn sum(&mut self) -> Read<Node> {
        self.arithmetic(["+", "-"], |parser| parser.arithmetic(["*", "/"], Self::atom))
    }

    fn arithmetic(
        &mut self,
        signs: [&'static str; 2],
        operand: fn(&mut Self) -> Read<Node>,
    ) -> Read<Node> {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let Some(sign) = signs.into_iter().find(|sign| self.scanner.accept(sign)) {
            self.check_length(rest.len())?;
            rest.push((sign, operand(self)?.number()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        let start = first.span.start;
        Ok(self.node(start, Tree::Number(Expression::Arithmetic(Box::new(first.number()?), rest))))
    }

    fn atom(&mut self) -> Read<Node> {
        self.count_term()?;
        let (start, mut ahead) = (self.scanner.rest().start, self.scanner);
        let tree = if let Some(value) = self.plain_value()? {
            Tree::Number(value)
        } else if ahead.accept("(") && ahead.integer().is_ok() && ahead.sees(",") {
            Tree::Number(self.neighbour()?)
        } else if self.scanner.accept("(") {
            let inner = self.chain()?;
            self.scanner.expect(")")?;
            inner.tree
        } else if self.scanner.sees("$") {
            Tree::Number(Expression::Variable(self.variable()?))
        } else if self.scanner.sees("-") {
            return refuse_with(
                start..start + 1,
                "CD++ has no minus sign before a value, only in a number",
                "write `0 - x`",
            );
        } else if self.scanner.sees("[") {
            return refuse(start..start + 1, "tuples as values are not supported");
        } else if self.scanner.sees("!") {
            return refuse_with(start..start + 1, "CD++ has no operator `!`", "write `not`");
        } else {
            self.call()?
        };
        self.refuse_foreign_operator()?;
        Ok(self.node(start, tree))
    }

    fn refuse_foreign_operator(&self) -> Read<()> {
        let start = self.scanner.rest().start;
        let found = FOREIGN_OPERATORS.into_iter().find(|(sign, _)| self.scanner.sees(sign));
        found.map_or(Ok(()), |(sign, hint)| {
            refuse_with(start..start + sign.len(), format!("CD++ has no operator `{sign}`"), hint)
        })
    }

    /// A number, a constant or `?`, if one comes next.
    pub(super) fn plain_value(&mut self) -> Read<Option<Expression>> {
        let rest = self.scanner.rest();
        let (sign, unsigned) = rest.split_at(usize::from(rest.text.starts_with('-')));
        let digits = unsigned.split_while(|letter| letter.is_ascii_digit() || letter == '.');
        let constant = vocabulary::constant(unsigned.split_while(is_in_name).0);
        let (length, value) = match (sign.text, constant) {
            _ if rest.text.starts_with('?') => (1, Expression::Literal(f32::NAN)),
            ("", Some(name)) => (name.len(), Expression::Constant(name)),
            (_, Some("INF")) => ("-inf".len(), Expression::Constant("MINUS_INF")),
            _ if digits.0.text.is_empty() => return Ok(None),
            _ => {
                let word = rest.split_at(digits.0.end() - rest.start).0;
                let mut after = digits.1.text.chars();
                if matches!(
                    (after.next(), after.next()),
                    (Some('e' | 'E'), Some('0'..='9' | '-' | '+'))
                ) {
                    return refuse_with(
                        rest.span(),
                        "CD++ has no exponents in numbers",
                        "write all the digits",
                    );
                }
                let number = word.text.parse::<f64>();
                let number = number.or_else(|_| {
                    refuse(word.span(), format!("{} is not a number", quote(word.text)))
                })?;
                (word.text.len(), Expression::Literal(number as f32))
            }
        };
        self.scanner.take(length);
        Ok(Some(value))
    }

    fn neighbour(&mut self) -> Read<Expression> {
        let (offset, span) = self.scanner.tuple()?;
        let port = if self.scanner.sees("~") { self.neighbour_port()? } else { 0 };
        if let Some(neighbour) = self.scope.neighbours.get_index_of(&offset) {
            return Ok(Expression::Neighbour { neighbour, port });
        }
        let message = if offset.len() == self.scope.axes {
            format!("{} is not among the space's `neighbors`", quote(&tuple(&offset)))
        } else {
            format!("the space has {} axes, and this has {}", self.scope.axes, offset.len())
        };
        self.fails_if_reached(span, message);
        Ok(Expression::Stranger(offset))
    }
}
