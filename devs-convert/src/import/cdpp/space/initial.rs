//! The values and the variables that cells start with, from keys and from data files.

use std::collections::HashSet;

use devs_files::error::quote;
use indexmap::IndexSet;

use super::{Context, cell, lacks, outside, whole};
use crate::{
    import::cdpp::{
        scanner::Scanner,
        sections::Section,
        words::{Problems, Read, Word, refuse, refuse_with},
    },
    structure::{
        behaviour::{Space, Table},
        problem::{Problem, Span},
        rules::Expression,
    },
};

pub(super) fn read_values(section: &Section, space: &mut Space, context: &mut Context) -> Read<()> {
    let Some(usual) = section.value("initialValue", context.problems) else {
        return lacks(section, "`initialValue`");
    };
    let mut table = Table { usual: number(usual)?, ..Table::default() };
    rows(section, &space.shape, &mut table)?;
    if let Some(name) = section.value("initialCellsValue", context.problems) {
        let text = context.folder.require(name)?;
        let mut data = Data { problems: context.problems, warnings: 0 };
        data.each_cell(text.whole(), space, |data, cell, value| {
            table.set(cell, data.number(value))
        })?;
    }
    if let Some(name) = section.value("initialMapValue", context.problems) {
        let text = context.folder.require(name)?;
        Data { problems: context.problems, warnings: 0 }.map(
            name,
            text.whole(),
            space,
            &mut table,
        )?;
    }
    space.initial = table;
    Ok(())
}

pub(super) fn read_variables(
    section: &Section,
    names: &IndexSet<String>,
    space: &mut Space,
    context: &mut Context,
) -> Read<()> {
    let values: Vec<_> = section.values("stateValues").collect();
    if let Some(first) = values.first().filter(|_| values.len() != names.len()) {
        return refuse(first.span(), miscount(names.len(), values.len()));
    }
    let usual = |at: usize| values.get(at).map_or(Ok(f64::NAN), |&word| number(word));
    let tables = (0..names.len()).map(|at| Ok(Table { usual: usual(at)?, ..Table::default() }));
    let mut tables = tables.collect::<Read<Vec<_>>>()?;
    if let Some(name) = section.value("initialVariablesValue", context.problems) {
        let text = context.folder.require(name)?;
        let mut data = Data { problems: context.problems, warnings: 0 };
        data.each_cell(text.whole(), space, |data, cell, line| {
            let count = line.words().take_while(|word| !word.text.starts_with('%')).count();
            if count != names.len() {
                data.warn(line.span(), miscount(names.len(), count));
            }
            for (table, word) in tables.iter_mut().zip(line.words()) {
                if word.is("?") {
                    data.warn(word.span(), "in a file of variables, `?` is read as 0".to_owned());
                }
                table.set(cell, if word.is("?") { 0.0 } else { data.number(word) });
            }
        })?;
    }
    space.variables = names.iter().cloned().zip(tables).collect();
    Ok(())
}

/// Rounds each value that a rule also writes as a literal, as that literal is rounded, so that a cell
/// which starts at 20.2 passes `= 20.2`. The others keep all their digits, as they do in CD++ 4.1.3.
pub(super) fn round_like_literals(space: &mut Space) {
    let mut literals = HashSet::new();
    for group in &space.groups {
        group.walk(&mut |expression| {
            if let Expression::Literal(literal) = expression {
                literals.insert(literal.to_bits());
            }
        });
    }
    let Table { usual, others } = &mut space.initial;
    for value in others.values_mut().chain([usual]) {
        if literals.contains(&(*value as f32).to_bits()) {
            *value = f64::from(*value as f32);
        }
    }
}

fn cell_number(at: &[usize], shape: &[usize]) -> usize {
    at.iter().zip(shape).fold(0, |number, (at, length)| number * length + at)
}

fn miscount(variables: usize, values: usize) -> String {
    format!("expected a value for each of the {variables} state variables, found {values}")
}

fn parse(text: &str) -> Option<f64> {
    if text == "?" {
        return Some(f64::NAN);
    }
    text.parse::<f64>().ok().filter(|number| !number.is_nan())
}

fn number(word: Word) -> Read<f64> {
    parse(word.text).map_or_else(
        || refuse(word.span(), format!("expected a number or `?`, found {}", quote(word.text))),
        Ok,
    )
}

fn rows(section: &Section, shape: &[usize], table: &mut Table) -> Read<()> {
    for key in ["initialRow", "initialRowValue"] {
        let mut words = section.values(key);
        while let Some(first) = words.next() {
            let &[height, width] = shape else {
                return refuse(first.span(), format!("`{key}` needs a space with two axes"));
            };
            let Some(row) = usize::try_from(whole(first)?).ok().filter(|&row| row < height) else {
                return refuse(
                    first.span(),
                    format!("the rows of the space are 0 to {}", height - 1),
                );
            };
            let values: Vec<_> = if key == "initialRow" {
                words.by_ref().take(width).map(number).collect::<Read<_>>()?
            } else {
                let digit = |letter: char| letter.to_digit(10).map_or(f64::NAN, f64::from);
                words.next().unwrap_or_default().text.chars().map(digit).collect()
            };
            if values.len() != width {
                return refuse(
                    first.span(),
                    format!("the space is {width} cells wide, and this row has {}", values.len()),
                );
            }
            (row * width..).zip(values).for_each(|(cell, value)| table.set(cell, value));
        }
    }
    Ok(())
}

/// The reader of one data file.
struct Data<'a> {
    problems: &'a mut Problems,
    warnings: usize,
}

const DROPPED: &str = "CD++ drops a last line that has no line end, so this one is ignored";

impl Data<'_> {
    /// A file may have the same flaw on a million lines.
    fn warn(&mut self, span: Span, message: String) {
        const MOST: usize = 5;
        self.warnings += 1;
        let problem = Problem::warning(span, message);
        match self.warnings {
            ..MOST => self.problems.push(problem),
            MOST => self.problems.push(problem.hint("later lines of this file get no warning")),
            _ => {}
        }
    }

    /// As C reads a number: as far as it goes, and 0 if there is none.
    fn number(&mut self, text: Word) -> f64 {
        let mut words = text.words();
        let word = words.next().unwrap_or(text);
        let exact = parse(word.text);
        let starts = word.text.char_indices().take(40).map(|(end, _)| &word.text[..end]);
        let value = exact.or_else(|| starts.filter_map(parse).last()).unwrap_or(0.0);
        if exact.is_none()
            || words.next().is_some_and(|more| !more.text.starts_with(['%', '#', '/']))
        {
            let (shown, text) =
                (if value.is_nan() { "?".to_owned() } else { value.to_string() }, text.trim());
            self.warn(
                text.span(),
                format!("{} is not one number, and is read as {shown}", quote(text.text)),
            );
        }
        value
    }

    /// Calls `set` with the cell and the values of each line `(i,j) = values`.
    fn each_cell(
        &mut self,
        file: Word,
        space: &Space,
        mut set: impl FnMut(&mut Self, usize, Word),
    ) -> Read<()> {
        if !file.text.contains('=') {
            self.warn(
                file.start..file.start,
                "the file has no line `(i,j) = value`, so it sets no cell".to_owned(),
            );
        }
        for line in file.lines() {
            let Some((left, values)) = line.split_once('=') else { continue };
            let (before, coordinates) = left.split_while(|letter| letter != '(');
            let (has_prefix, words) =
                (!before.trim().text.is_empty(), Vec::from_iter(coordinates.words()));
            let found = Scanner::new(&words, left.start).coordinates(space.shape.len());
            if !line.text.ends_with('\n') {
                // Of all the warnings, this one must not be crowded out.
                self.problems.push(
                    Problem::warning(line.trim().span(), DROPPED)
                        .hint("to use it, end it with a line break"),
                );
            } else if found.is_err() && (coordinates.text.is_empty() || has_prefix) {
                self.warn(line.trim().span(), "this line names no cell, and is ignored".to_owned());
            } else {
                if has_prefix {
                    let message = "a data file has no comments, so this line sets its cell";
                    self.warn(before.trim().span(), message.to_owned());
                }
                let (coordinates, span) = found?;
                match cell(&coordinates, &space.shape) {
                    Some(at) => set(self, cell_number(&at, &space.shape), values.trim()),
                    None if space.is_wrapped => {
                        return refuse(span, outside(&coordinates, &space.shape));
                    }
                    None => self.warn(
                        span,
                        outside(&coordinates, &space.shape) + ", so the line is ignored",
                    ),
                }
            }
        }
        Ok(())
    }

    /// One value on each line, for each cell in turn.
    fn map(&mut self, name: Word, file: Word, space: &Space, table: &mut Table) -> Read<()> {
        let (cells, mut lines) = (space.shape.iter().product(), file.lines());
        for cell in 0..cells {
            let message = || {
                format!(
                    "the space has {cells} cells, and {} has values for {cell}",
                    quote(name.text)
                )
            };
            match lines.next() {
                Some(line) if line.text.ends_with('\n') => table.set(cell, self.number(line)),
                Some(last) => return refuse_with(last.span(), message(), DROPPED),
                None => return refuse(name.span(), message()),
            }
        }
        if let Some(line) = lines.map(Word::trim).find(|line| !line.text.is_empty()) {
            self.warn(
                line.span(),
                format!("the space has {cells} cells, so the values from here on are ignored"),
            );
        }
        Ok(())
    }
}
