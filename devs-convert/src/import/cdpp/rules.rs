//! Reads the rules of a group.

mod calls;
mod expression;
mod vocabulary;

use std::collections::HashMap;

use devs_files::{cdpp::is_blank, error::quote};
use indexmap::IndexSet;

use super::{
    scanner::Scanner,
    sections::{Comment, Section},
    words::{Problems, Read, Word, refuse, refuse_with},
};
use crate::structure::{
    behaviour::Offset,
    files::Files,
    problem::{Problem, Severity, Span},
    rules::{Condition, Expression, Rule},
};

/// These two hold for all the spaces of a file together.
const MOST_RULES: usize = 10_000;
const MOST_TERMS: usize = 500_000;

/// The most terms of one rule, past which the compiler would run out of stack.
const LONGEST_RULE: usize = 10_000;

/// What the rules of one space can name. Names are in lower case.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) axes: usize,
    pub(super) neighbours: IndexSet<Offset>,
    pub(super) neighbour_ports: IndexSet<String>,
    pub(super) variables: IndexSet<String>,
    pub(super) inputs: IndexSet<String>,
    /// A `send` adds its port, if no link has.
    pub(super) outputs: IndexSet<String>,
}

/// How much has been read, to hold against the limits.
#[derive(Default)]
pub(super) struct Size {
    rules: usize,
    terms: usize,
}

impl Size {
    pub(super) fn is_past_limit(&self) -> bool {
        self.rules > MOST_RULES || self.terms > MOST_TERMS
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    scope: &'a mut Scope,
    size: &'a mut Size,
    problems: &'a mut Problems,
    depth: usize,
    terms_before_rule: usize,
}

/// The rules that can apply. After a mistake, reading goes on at the next `rule` key.
pub(super) fn read(
    section: &Section,
    scope: &mut Scope,
    size: &mut Size,
    files: &Files,
    problems: &mut Problems,
) -> Vec<Rule> {
    const MOST_MISTAKES: usize = 20;
    let words: Vec<_> = section.values("rule").collect();
    let starts: Vec<_> =
        section.entries("rule").filter_map(|entry| Some(entry.values.first()?.start)).collect();
    let scanner = Scanner::new(&words, section.name.start);
    let mut parser = Parser { scanner, scope, size, problems, depth: 0, terms_before_rule: 0 };
    let (mut rules, mut comments, mut mistakes) = (Vec::<Rule>::new(), &section.comments[..], 0);
    let mut notes = section.comments.iter().filter(|comment| is_note(section, comment)).peekable();

    while !parser.scanner.is_done() && mistakes < MOST_MISTAKES && !parser.size.is_past_limit() {
        let next = parser.scanner.rest();
        // Within a rule CD++ would refuse a note, so there it is harmless to take it for a comment.
        while notes.next_if(|note| note.word.start < parser.scanner.end).is_some() {}
        let note = notes.peek().map(|note| note.word).filter(|note| note.start < next.start);
        if let Some(word) =
            note.or(is_unknown_word(next).then_some(next)).filter(|_| !rules.is_empty())
        {
            let has_more = starts.last().is_some_and(|&last| last > word.start);
            let lost = if has_more { "the rules after it are" } else { "what follows it is" };
            let message = format!(
                "{} ends the group {}, and {lost} ignored",
                quote(word.text),
                quote(section.name.text)
            );
            parser.problems.push(
                Problem::warning(word.span(), message)
                    .hint("a comment among rules starts with `%`"),
            );
            break;
        }
        match parser.rule() {
            Ok(_) if rules.last().is_some_and(|last| last.condition == Condition::True) => {
                let message = "this rule never applies, as an earlier one always does";
                parser.problems.push(Problem::warning(next.start..parser.scanner.end, message));
            }
            Ok(rule) => {
                let own =
                    comments.partition_point(|comment| comment.line_start < parser.scanner.end);
                let own = comments.split_off(..own).unwrap_or_default().iter();
                let own = own.filter(|comment| {
                    comment.after.is_none_or(|at| section.entries[at].key.is("rule"))
                });
                let comments = own.map(|comment| comment.text().to_owned()).collect();
                rules.push(Rule { origin: files.origin(&next.span()), comments, ..rule });
            }
            Err(problem) => {
                // The mistake may be seen only at the start of the next rule.
                let after = problem.location.start.max(next.start + 1);
                let resume = starts.get(starts.partition_point(|&start| start < after));
                let resume =
                    words.partition_point(|word| resume.is_none_or(|&start| word.start < start));
                parser.scanner =
                    Scanner::new(&words[resume..], words.get(resume).unwrap_or(&next).start);
                parser.problems.push(*problem);
                mistakes += 1;
            }
        }
    }
    rules
}

/// To CD++, `# text` after a rule is more of the group's text, while `#rule :` is an unknown key.
fn is_note(section: &Section, comment: &Comment) -> bool {
    let after_word = comment.word.split_while(|letter| !is_blank(letter) && letter != ':').1.trim();
    let follows_rule = comment.after.is_some_and(|at| section.entries[at].key.is("rule"));
    follows_rule && comment.word.text.starts_with('#') && !after_word.text.starts_with(':')
}

fn is_unknown_word(word: Word) -> bool {
    let name = word.split_while(is_in_name).0;
    let is_symbol = word.text.starts_with(|letter: char| {
        letter.is_ascii_digit() || "{}()[],;.?+-*/<>=!$~".contains(letter)
    });
    !is_symbol && vocabulary::constant(name).is_none()
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

impl<'a> Parser<'a> {
    fn rule(&mut self) -> Read<Rule> {
        (self.depth, self.terms_before_rule) = (0, self.size.terms);
        self.size.rules += 1;
        if self.size.rules > MOST_RULES {
            return refuse(
                self.scanner.rest().span(),
                format!("there are more rules than the limit of {MOST_RULES}"),
            );
        }
        let results = if self.sees_assignments("~") {
            self.results()?
        } else {
            vec![(0, self.simple("a result")?)]
        };
        let assignments =
            if self.sees_assignments("$") { self.assignments(Self::variable)? } else { Vec::new() };
        let assignments = assignments.into_iter().map(|(variable, _, value)| (variable, value));
        // `$x := $x` does nothing, and the compiler would warn of it.
        let assignments = assignments
            .filter(|(variable, value)| *value != Expression::Variable(*variable))
            .collect();

        let delay = self.delay()?;
        if !self.scanner.accept("{") {
            return self.scanner.unexpected("a condition between `{` and `}`");
        }
        let condition = self.condition()?;
        self.scanner.expect("}")?;
        Ok(Rule {
            origin: String::new(),
            comments: Vec::new(),
            results,
            assignments,
            delay,
            condition,
        })
    }

    fn delay(&mut self) -> Read<Expression> {
        const UNIT: &str = "a delay is a number of milliseconds, so a minute is `60000`";
        let start = self.scanner.rest().start;
        let delay = self.simple("a delay")?;
        let span = start..self.scanner.end;
        if self.scanner.sees(":") {
            let span = start..self.scanner.rest().end();
            return refuse_with(span, "a delay cannot be written as `h:m:s:ms`", UNIT);
        }
        match delay {
            Expression::Literal(millis) if millis.is_nan() || millis <= -1.0 => {
                self.fails_if_reached(span, "a delay must be a number, and not negative".to_owned())
            }
            Expression::Literal(millis) if millis > 0.0 && millis < 1.0 => {
                self.problems.push(Problem::warning(span, "this delay is cut to 0").hint(UNIT));
            }
            _ => {}
        }
        Ok(delay)
    }

    /// A result or a delay.
    fn simple(&mut self, what: &str) -> Read<Expression> {
        if self.scanner.accept("{") {
            let value = self.expression()?;
            self.scanner.expect("}")?;
            return Ok(value);
        }
        self.plain_value()?.map_or_else(
            || {
                self.scanner.unexpected(&format!(
                    "{what}: a number, or an expression between `{{` and `}}`"
                ))
            },
            Ok,
        )
    }

    /// Whether `{}` comes next, or a `{` and an assignment to a name with this prefix.
    fn sees_assignments(&self, prefix: &str) -> bool {
        let mut ahead = self.scanner;
        ahead.accept("{")
            && (ahead.sees("}")
                || ahead.accept(prefix)
                    && !ahead.take_while(is_in_name).text.is_empty()
                    && ahead.sees(":="))
    }

    fn assignments(
        &mut self,
        target: fn(&mut Self) -> Read<usize>,
    ) -> Read<Vec<(usize, Span, Expression)>> {
        let mut assignments = Vec::new();
        self.scanner.expect("{")?;
        while !self.scanner.accept("}") {
            let start = self.scanner.rest().start;
            let (number, span) = (target(self)?, start..self.scanner.end);
            self.scanner.expect(":=")?;
            assignments.push((number, span, self.expression()?));
            if !self.scanner.sees("}") {
                self.scanner.expect(";")?;
            }
        }
        Ok(assignments)
    }

    fn results(&mut self) -> Read<Vec<(usize, Expression)>> {
        let all = self.assignments(Self::neighbour_port)?;
        let last: HashMap<_, _> = all.iter().map(|(port, span, _)| (*port, span.clone())).collect();
        let (kept, replaced): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|(port, span, _)| last[port] == *span);
        for (_, span, _) in replaced {
            self.problems.push(Problem::warning(
                span,
                "the rule sets this port again, so this value is ignored",
            ));
        }
        Ok(kept.into_iter().map(|(port, _, value)| (port, value)).collect())
    }

    fn name(&mut self, what: &str) -> Read<Word<'a>> {
        let name = self.scanner.take_while(is_in_name);
        if name.text.is_empty() { self.scanner.unexpected(what) } else { Ok(name) }
    }

    fn variable(&mut self) -> Read<usize> {
        self.scanner.expect("$")?;
        find(self.name("the name of a variable")?, &self.scope.variables, "state variable")
    }

    fn neighbour_port(&mut self) -> Read<usize> {
        self.scanner.expect("~")?;
        let name = self.name("the name of a port")?;
        if name.is("neighborchange") {
            Ok(0)
        } else {
            find(name, &self.scope.neighbour_ports, "neighbour port")
        }
    }

    /// CD++ notices these mistakes only when it evaluates them, and published models rely on it.
    fn fails_if_reached(&mut self, span: Span, message: String) {
        self.problems.push(
            Problem::new(Severity::Mendable, span, message)
                .hint("a run fails if it evaluates this"),
        );
    }

    fn count_term(&mut self) -> Read<()> {
        self.size.terms += 1;
        let message = if self.size.terms > MOST_TERMS {
            format!("the rules have more terms than the limit of {MOST_TERMS}")
        } else if self.size.terms - self.terms_before_rule > LONGEST_RULE {
            format!("this rule has more terms than the limit of {LONGEST_RULE}")
        } else {
            return Ok(());
        };
        refuse(self.scanner.rest().span(), message)
    }
}

fn find(name: Word, known: &IndexSet<String>, what: &str) -> Read<usize> {
    known.get_index_of(&name.folded()).map_or_else(
        || {
            let hint = devs_rules::suggestion(
                &name.folded(),
                &format!("{what}s"),
                known.iter().map(String::as_str),
            );
            refuse_with(name.span(), format!("the space has no {what} {}", quote(name.text)), hint)
        },
        Ok,
    )
}
