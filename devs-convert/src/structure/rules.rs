//! The rules of a cell space as trees, with numbers for the file's names.

/// The rules of one section. The first whose condition is true applies.
#[derive(Debug, Default)]
pub(crate) struct Group {
    pub(crate) name: String,
    /// The file and line of its heading.
    pub(crate) origin: String,
    pub(crate) rules: Vec<Rule>,
    /// The group that an input tries next.
    pub(crate) fallback: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Rule {
    /// Its file and line.
    pub(crate) origin: String,
    pub(crate) comments: Vec<String>,
    /// By neighbour port, each at most once.
    pub(crate) results: Vec<(usize, Expression)>,
    /// By variable.
    pub(crate) assignments: Vec<(usize, Expression)>,
    pub(crate) delay: Expression,
    pub(crate) condition: Condition,
}

/// Names of functions and constants are those of `devs-cdpp`, and never text of the file.
#[derive(Debug, PartialEq)]
pub(crate) enum Expression {
    /// NaN is `?`.
    Literal(f32),
    Constant(&'static str),
    /// By its place in the neighbourhood.
    Neighbour {
        neighbour: usize,
        port: usize,
    },
    /// An offset that is not in the neighbourhood, which fails the run if it is evaluated.
    Stranger(Vec<i32>),
    Variable(usize),
    /// Operators of one precedence, which group leftwards.
    Arithmetic(Box<Self>, Vec<(&'static str, Self)>),
    Function(&'static str, Vec<Self>),
    Draw(&'static str, Vec<Self>),
    /// The values for true and for false, and perhaps one for unknown.
    If(Box<Condition>, Vec<Self>),
    /// How many neighbours have this value on this port.
    Count {
        value: Box<Self>,
        port: usize,
    },
    Coordinate(Box<Self>),
    Time,
    /// The last value on this input of the cell.
    PortValue(usize),
    /// The value that the cell is being evaluated for.
    ThisPort,
    /// On this output of the cell.
    Send(usize, Box<Self>),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Condition {
    True,
    Not(Box<Self>),
    /// All connectives have one precedence, and group leftwards.
    Chain(Box<Self>, Vec<(Connective, Self)>),
    Compare(Expression, Comparison, Expression),
    Predicate(&'static str, Expression),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
    Xor,
    Imp,
    Eqv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Group {
    /// Whether some rule always applies.
    pub(crate) fn is_exhaustive(&self) -> bool {
        self.rules.last().is_some_and(|rule| rule.condition == Condition::True)
    }

    /// Calls `visit` on every expression at every depth.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expression)) {
        for rule in &self.rules {
            rule.condition.walk(visit);
            rule.delay.walk(visit);
            rule.assignments.iter().chain(&rule.results).for_each(|(_, value)| value.walk(visit));
        }
    }
}

impl Rule {
    /// The milliseconds of a literal delay that is sure to fit a `Duration`.
    pub(crate) fn fixed_delay(&self) -> Option<u64> {
        let Expression::Literal(millis) = self.delay else { return None };
        (0.0..=1e12).contains(&millis).then_some(millis as u64)
    }
}

impl Expression {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Arithmetic(first, rest) => {
                first.walk(visit);
                rest.iter().for_each(|(_, operand)| operand.walk(visit));
            }
            Self::Function(_, arguments) | Self::Draw(_, arguments) => {
                arguments.iter().for_each(|argument| argument.walk(visit));
            }
            Self::If(condition, values) => {
                condition.walk(visit);
                values.iter().for_each(|value| value.walk(visit));
            }
            Self::Count { value, .. } | Self::Coordinate(value) | Self::Send(_, value) => {
                value.walk(visit);
            }
            _ => {}
        }
    }
}

impl Condition {
    fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expression)) {
        match self {
            Self::True => {}
            Self::Not(inner) => inner.walk(visit),
            Self::Chain(first, rest) => {
                first.walk(visit);
                rest.iter().for_each(|(_, operand)| operand.walk(visit));
            }
            Self::Compare(left, _, right) => [left, right].iter().for_each(|side| side.walk(visit)),
            Self::Predicate(_, argument) => argument.walk(visit),
        }
    }

    fn holds_any(&self, is_sought: fn(&Expression) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |expression| is_found |= is_sought(expression));
        is_found
    }

    pub(crate) fn draws(&self) -> bool {
        self.holds_any(|expression| matches!(expression, Expression::Draw(..)))
    }

    /// Whether skipping it would show, as CD++ skips nothing.
    pub(crate) fn has_effects(&self) -> bool {
        use Expression::{Draw, Send, Stranger};
        self.holds_any(|expression| matches!(expression, Draw(..) | Send(..) | Stranger(_)))
    }

    pub(crate) fn can_be_unknown(&self) -> bool {
        match self {
            Self::True | Self::Predicate(..) => false,
            Self::Compare(_, Comparison::Equal | Comparison::Unequal, _) => false,
            Self::Compare(..) => true,
            Self::Not(inner) => inner.can_be_unknown(),
            Self::Chain(first, rest) => {
                first.can_be_unknown() || rest.iter().any(|(_, operand)| operand.can_be_unknown())
            }
        }
    }
}
