//! The values that cells start with, in the text that `devs_cdpp::Table` reads.

use super::expression;
use crate::{
    export::code::Code,
    structure::behaviour::{Table, tuple},
};

/// A line goes on over so many cells that have the usual value.
const WIDEST_GAP: usize = 8;
const LONGEST_LINE: usize = 76;

/// Declares the table if it needs that, and returns the value of the cell `at`.
pub(super) fn write(table: &Table, shape: &[usize], name: &str, code: &mut Code) -> String {
    if table.others.is_empty() {
        return real(table.usual);
    }
    code.open(format!("static {name}: Table<{}> = Table::new(", shape.len()));
    code.line(format!("{shape:?},"));
    code.line(format!("{},", real(table.usual)));
    code.line("\"");
    lines(table, shape).iter().for_each(|line| code.line(line));
    code.line("\",");
    code.close(");");
    format!("{name}.get(at)")
}

/// The literal that has this very value, if there is one.
fn as_literal(value: f64) -> Option<f32> {
    (value.is_nan() || f64::from(value as f32) == value).then_some(value as f32)
}

fn real(value: f64) -> String {
    as_literal(value).map_or_else(|| format!("Real::new({value:?})"), expression::real)
}

fn show(value: f64) -> String {
    let exact = if value.abs() < 1e16 && value.fract() == 0.0 {
        value.to_string()
    } else {
        format!("{value:?}")
    };
    match as_literal(value).map(|literal| format!("{literal:?}f")) {
        _ if value.is_nan() => " ?".to_owned(),
        Some(rounded) if rounded.len() < exact.len() => format!(" {rounded}"),
        _ => format!(" {exact}"),
    }
}

fn lines(table: &Table, shape: &[usize]) -> Vec<String> {
    let width = shape.last().copied().unwrap_or(1);
    let (mut lines, mut last) = (Vec::<String>::new(), 0);
    for (&cell, &value) in &table.others {
        let is_near = cell / width == last / width && cell - last <= WIDEST_GAP;
        match lines.last_mut().filter(|line| is_near && line.len() < LONGEST_LINE) {
            Some(line) => *line += &(show(table.usual).repeat(cell - last - 1) + &show(value)),
            None => lines.push(tuple(&position(cell, shape)) + &show(value)),
        }
        last = cell;
    }
    lines
}

fn position(mut cell: usize, shape: &[usize]) -> Vec<usize> {
    let mut position = shape.to_vec();
    for at in position.iter_mut().rev() {
        (cell, *at) = (cell / *at, cell % *at);
    }
    position
}
