//! A group of rules, as a method.

use std::collections::{BTreeMap, BTreeSet};

use super::{expression::named_count, names::SpaceNames};
use crate::{
    export::{code::Code, rust::layout::Text},
    structure::rules::{Condition, Expression, Group, Rule},
};

pub(super) fn write(names: &SpaceNames, number: usize, code: &mut Code) {
    let (group, model) = (&names.space.groups[number], names.model);
    code.comment("///", &format!("The rules of `[{}]`, at {}.", group.name, group.origin));
    let input = if names.takes_input[number] { "input: Real, " } else { "" };
    let mut body = code.inner();
    read_neighbourhood(names, group, &mut body);

    match shared_delay(names, group) {
        Some(delay) => write_table(names, group, &delay, &mut body),
        None => write_ifs(names, number, &mut body),
    }

    let mut uses_cell = !group.is_exhaustive()
        || group
            .rules
            .iter()
            .any(|rule| !rule.assignments.is_empty() || plain_delay(rule).is_none());
    let mut uses_input = !group.is_exhaustive();
    group.walk(&mut |expression| {
        use Expression::*;
        uses_input |= *expression == ThisPort;
        uses_cell |= !matches!(
            expression,
            Literal(_) | Constant(_) | Arithmetic(..) | Function(..) | If(..) | ThisPort
        );
    });
    let [input_mark, cell_mark] =
        [uses_input || input.is_empty(), uses_cell].map(|is_used| if is_used { "" } else { "_" });
    code.line("#[inline]");
    // With `self` at hand, a modeller can put a parameter in place of a number.
    code.line(format!(
        "fn {}(&self, {input_mark}{input}{cell_mark}cell: &mut {model}Cell) -> Option<{model}Change> {{",
        names.groups[number]
    ));
    code.append(body);
    code.line("}");
}

fn describe(rule: &Rule, code: &mut Code) {
    rule.comments.iter().for_each(|comment| code.comment("//", comment));
    code.comment("//", &rule.origin);
}

/// One `if` for each rule.
fn write_ifs(names: &SpaceNames, number: usize, code: &mut Code) {
    let group = &names.space.groups[number];
    // With no rule true, CD++ goes on only if chance or an undefined value may be the cause.
    let can_fail = !group.is_exhaustive() && group.fallback.is_none();
    let draws = group.rules.iter().any(|rule| rule.condition.draws());
    let tracks_unknown =
        can_fail && !draws && group.rules.iter().any(|rule| rule.condition.can_be_unknown());
    if tracks_unknown {
        code.line("let mut is_unknown = false;");
    }
    for rule in &group.rules {
        describe(rule, code);
        if rule.condition == Condition::True {
            apply(names, rule, ("", ""), code);
            continue;
        }
        let condition = if tracks_unknown && rule.condition.can_be_unknown() {
            names.truth(&rule.condition).method("holds", [Text::word("&mut is_unknown")])
        } else {
            names.boolean(&rule.condition)
        };
        let line = condition.around("if ", " {").lay_out(code.indent());
        match line.strip_suffix(" {").filter(|_| line.contains('\n')) {
            Some(lines) => {
                code.line(lines);
                code.open("{");
            }
            None => code.open(line),
        }
        apply(names, rule, ("return ", ";"), code);
        code.close("}");
    }
    match group.fallback {
        _ if group.is_exhaustive() => {}
        Some(fallback) => code.line(names.call(fallback, "input")),
        None => {
            let is_excused =
                if tracks_unknown { "is_unknown".to_owned() } else { draws.to_string() };
            code.line(format!("no_rule({:?}, {is_excused}, cell)", names.groups[number]));
        }
    }
}

/// The one delay of a group so small and plain that evaluating all of it costs less than a branch.
fn shared_delay(names: &SpaceNames, group: &Group) -> Option<String> {
    const MOST_TERMS: usize = 40;
    let (mut terms, mut is_cheap) = (0, true);
    group.walk(&mut |expression| {
        use Expression::{Arithmetic, Literal, Neighbour};
        terms += 1;
        is_cheap &= matches!(expression, Literal(_) | Neighbour { .. } | Arithmetic(..))
            || named_count(expression).is_some();
    });
    let [first, _, ..] = &group.rules[..] else { return None };
    let is_plain = |rule: &Rule| {
        rule.results.len() == 1 && rule.assignments.is_empty() && rule.delay == first.delay
    };
    let is_table = is_cheap && terms <= MOST_TERMS && !names.has_ports() && group.is_exhaustive();
    plain_delay(first).filter(|_| is_table && group.rules.iter().all(is_plain))
}

/// A row for each rule. In a busy space, a processor cannot guess which one applies.
fn write_table(names: &SpaceNames, group: &Group, delay: &str, code: &mut Code) {
    code.open("let result = first_true([");
    for rule in &group.rules {
        describe(rule, code);
        statement(
            Text::call("", [names.eager(&rule.condition), names.value(&rule.results[0].1)]),
            "",
            ",",
            code,
        );
    }
    code.close("]);");
    code.line(format!("Some((result, {delay}))"));
}

/// Gives a name to each thing in and around the cell that the rules read.
fn read_neighbourhood(names: &SpaceNames, group: &Group, code: &mut Code) {
    let (mut neighbours, mut counts, mut reads_position) =
        (BTreeSet::new(), BTreeMap::new(), false);
    let mut reads_memory = false;
    group.walk(&mut |expression| match expression {
        Expression::Variable(_) | Expression::PortValue(_) => reads_memory = true,
        Expression::Neighbour { neighbour, .. } => drop(neighbours.insert(*neighbour)),
        Expression::Coordinate(axis) => reads_position |= names.fixed_axis(axis).is_some(),
        _ => counts.extend(named_count(expression)),
    });
    let copy = if names.has_ports() { "" } else { "*" };
    for &number in &neighbours {
        let (name, offset) = (names.neighbour(number), &names.space.neighbours[number]);
        code.line(format!("let {name} = {copy}cell.neighbour({number}); // {offset:?}"));
    }
    for (name, &value) in &counts {
        statement(
            names.count(names.argument(&Expression::Literal(value)), 0),
            &format!("let {name} = "),
            ";",
            code,
        );
    }
    if reads_position {
        code.line("let position = coordinates(cell);");
    }
    if group.rules.iter().any(|rule| !rule.assignments.is_empty()) {
        code.line("let mut own = *cell.memory();");
    } else if reads_memory {
        code.line("let own = *cell.memory();");
    }
    if !code.is_empty() {
        code.blank();
    }
}

fn plain_delay(rule: &Rule) -> Option<String> {
    rule.fixed_delay().map(|millis| format!("Duration::from_millis({millis})"))
}

/// CD++ computes the delay, then the assignments in order, and then the results.
fn apply(names: &SpaceNames, rule: &Rule, (before, after): (&str, &'static str), code: &mut Code) {
    let delay = plain_delay(rule).unwrap_or_else(|| {
        statement(
            Text::call("delay_of", [names.value(&rule.delay), Text::word("cell")]),
            "let delay = ",
            "?;",
            code,
        );
        "delay".to_owned()
    });
    for (variable, value) in &rule.assignments {
        statement(names.value(value), &format!("own.{} = ", names.variables[*variable]), ";", code);
    }
    if !rule.assignments.is_empty() {
        code.line("*cell.memory() = own;");
    }
    let results = rule.results.iter().map(|(port, value)| (*port, names.value(value)));
    let change = match state(names, results.collect()) {
        Some(state) => Text::call("", [state, Text::Word(delay)]).around("Some(", ")"),
        None if delay == "delay" => {
            code.line("let _ = delay;");
            Text::word("None")
        }
        None => Text::word("None"),
    };
    statement(change, before, after, code);
}

/// A state that sets these ports, if there are any.
pub(super) fn state(names: &SpaceNames, mut results: Vec<(usize, Text)>) -> Option<Text> {
    if !names.has_ports() || results.is_empty() {
        return results.pop().map(|(_, value)| value);
    }
    let rest = (results.len() < names.ports.len()).then(|| Text::word("..Ports::KEEP"));
    let fields = results
        .into_iter()
        .map(|(port, value)| value.around(format!("{}: ", names.ports[port]), ""));
    Some(Text::List(format!("{} {{ ", names.state()), fields.chain(rest).collect(), " }"))
}

pub(super) fn statement(text: Text, before: &str, after: &'static str, code: &mut Code) {
    code.line(text.around(before, after).lay_out(code.indent()));
}
