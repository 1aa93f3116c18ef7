//! The values that cells start with, in the text that `devs_cdpp::Table` reads.

use super::expression::real;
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

fn lines(table: &Table, shape: &[usize]) -> Vec<String> {
    let show = |value: f32| if value.is_nan() { " ?".to_owned() } else { format!(" {value}") };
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
