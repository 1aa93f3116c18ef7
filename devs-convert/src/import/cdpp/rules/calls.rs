//! Reads the functions of a rule, and the other words that stand for a value.

use devs_files::error::quote;

use super::{
    Parser,
    expression::Tree,
    find, is_in_name,
    vocabulary::{self, Kind},
};
use crate::{
    import::cdpp::words::{Read, Word, refuse, refuse_with},
    structure::{
        problem::Problem,
        rules::{Condition, Expression},
    },
};

impl<'a> Parser<'a> {
    /// Anything that starts with a name, but a constant.
    pub(super) fn call(&mut self) -> Read<Tree> {
        let name = self.name("a value")?;
        let count =
            |value| Expression::Count { value: Box::new(Expression::Literal(value)), port: 0 };
        let value = match &*name.folded() {
            "t" => return Ok(Condition::True.into()),
            "time" => Expression::Time,
            "truecount" => count(1.0),
            "falsecount" => count(0.0),
            "undefcount" => count(f32::NAN),
            "f" if !self.scanner.sees("(") => {
                return refuse_with(
                    name.span(),
                    "`f` is a random function in CD++, and not false",
                    "write `not t`",
                );
            }
            "if" => self.enclosed(|parser| parser.choice(name, 2))?,
            "ifu" => self.enclosed(|parser| parser.choice(name, 3))?,
            "statecount" => self.enclosed(Self::state_count)?,
            "cellpos" => self.enclosed(Self::coordinate)?,
            "portvalue" => self.enclosed(Self::port_value)?,
            "send" => self.enclosed(Self::send)?,
            _ => return self.function(name),
        };
        Ok(Tree::Number(value))
    }

    fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.scanner.expect("(")?;
        let inner = read(self)?;
        self.scanner.expect(")")?;
        Ok(inner)
    }

    fn function(&mut self, name: Word) -> Read<Tree> {
        let Some((kind, count, known)) = vocabulary::function(name) else {
            let hint = if self.scope.variables.contains(&name.folded()) {
                format!("a state variable is written `${}`", name.text)
            } else if name.is("true") || name.is("false") {
                "write `t` for true, and `not t` for false".to_owned()
            } else {
                devs_rules::suggestion(&name.folded(), "functions", vocabulary::functions())
            };
            return refuse_with(
                name.span(),
                format!("there is no function or constant {}", quote(name.text)),
                hint,
            );
        };
        if vocabulary::CORRECTED.contains(&known) {
            let message = format!(
                "`{known}` has its textbook value here, which CD++'s formula does not give"
            );
            self.problems.push(Problem::warning(name.span(), message));
        }
        let mut arguments = if count == 0 {
            Vec::new()
        } else {
            self.enclosed(|parser| parser.arguments(name, 0, count))?
        };
        if let ("power", [_, Expression::Literal(exponent)]) = (known, &arguments[..])
            && exponent.fract() != 0.0
        {
            let message = "this is always `?`, since CD++'s `power` takes only whole exponents";
            let hint = "use `sqrt(x)`, `root(x, n)` or `exp(exponent * ln(x))`";
            self.problems.push(Problem::warning(name.start..self.scanner.end, message).hint(hint));
        }
        Ok(match kind {
            Kind::Function => Tree::Number(Expression::Function(known, arguments)),
            Kind::Draw => Tree::Number(Expression::Draw(known, arguments)),
            Kind::Predicate => Condition::Predicate(known, arguments.remove(0)).into(),
        })
    }

    /// The `count` numbers that a function takes after the arguments that have been `read`.
    fn arguments(&mut self, function: Word, read: usize, count: usize) -> Read<Vec<Expression>> {
        let mut arguments = vec![self.expression()?];
        while self.scanner.accept(",") {
            arguments.push(self.expression()?);
        }
        if arguments.len() != count && self.scanner.sees(")") {
            let (name, wanted, given) =
                (quote(function.text), read + count, read + arguments.len());
            let noun = if wanted == 1 { "argument" } else { "arguments" };
            return refuse(
                function.start..self.scanner.end + 1,
                format!("{name} takes {wanted} {noun}, and has {given}"),
            );
        }
        Ok(arguments)
    }

    fn choice(&mut self, function: Word, values: usize) -> Read<Expression> {
        let condition = self.condition()?;
        self.scanner.expect(",")?;
        Ok(Expression::If(Box::new(condition), self.arguments(function, 1, values)?))
    }

    fn state_count(&mut self) -> Read<Expression> {
        let value = Box::new(self.expression()?);
        let port = if self.scanner.accept(",") { self.neighbour_port()? } else { 0 };
        Ok(Expression::Count { value, port })
    }

    fn coordinate(&mut self) -> Read<Expression> {
        let start = self.scanner.rest().start;
        let (axis, axes) = (self.expression()?, self.scope.axes);
        if matches!(axis, Expression::Literal(axis) if !(0.0..axes as f32).contains(&axis)) {
            self.fails_if_reached(
                start..self.scanner.end,
                format!("the axes of the space are 0 to {}", axes - 1),
            );
        }
        Ok(Expression::Coordinate(Box::new(axis)))
    }

    fn port_value(&mut self) -> Read<Expression> {
        let name = self.port_name()?;
        if name.is("thisport") {
            return Ok(Expression::ThisPort);
        }
        find(name, &self.scope.inputs, "linked cell input").map(Expression::PortValue)
    }

    fn send(&mut self) -> Read<Expression> {
        let name = self.port_name()?;
        let (port, is_new) = self.scope.outputs.insert_full(name.folded());
        if is_new {
            let message = format!(
                "no link comes from the port {} of a cell, so what is sent there is lost",
                quote(name.text)
            );
            self.problems.push(Problem::warning(name.span(), message));
        }
        self.scanner.expect(",")?;
        Ok(Expression::Send(port, Box::new(self.expression()?)))
    }

    /// A link may give a port a name such as `in-1`.
    fn port_name(&mut self) -> Read<Word<'a>> {
        let name = self.scanner.take_while(|letter| is_in_name(letter) || letter == '-');
        if name.text.is_empty() { self.scanner.unexpected("the name of a port") } else { Ok(name) }
    }
}
