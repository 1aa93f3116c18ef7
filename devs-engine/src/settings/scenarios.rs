//! A table of scenarios, with one point of an experiment to a row.

use std::path::Path;

use devs_core::description::Variable;
use devs_files::{
    Content, Limits, Node, Record, Records,
    error::{Error, Result, quote, unknown},
    read_text, unescape_formula,
};
use indexmap::{IndexMap, IndexSet};

use super::{Given, MAX_RUNS, Origin};

/// The column that names the scenarios, unless the model has a parameter of this name.
pub(super) const LABEL: &str = "scenario";

const LIMITS: Limits = Limits { file: 256 << 20, line: 1 << 20 };
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// So many lines may stand above the header.
const MOST_TITLE_LINES: usize = 30;

/// Scenarios that have not been checked. A row lacks the cells that were empty.
#[derive(Clone, Debug)]
pub struct Scenarios {
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<IndexMap<String, Given>>,
    pub(super) origin: Origin,
    /// `None` if they stand in a run file.
    pub(super) delimiter: Option<char>,
}

/// What a column of the file holds.
#[derive(PartialEq)]
enum Column {
    /// A parameter, or the label.
    Kept(String),
    /// Notes, or the row numbers that R and pandas write under no heading.
    Ignored,
}

impl Scenarios {
    /// Those that stand in the run file at `path`, each as a table.
    pub fn of_tables(tables: Vec<Node>, path: &Path, origin: Origin) -> Result<Self> {
        let place = |line| Origin::File(path.to_owned(), line);
        let (mut columns, mut rows) = (IndexSet::<_>::new(), Vec::new());
        for table in tables {
            let Content::Table(cells) = table.content else {
                return Err(place(table.line).error("a scenario must be a table"));
            };
            columns.extend(cells.iter().map(|(name, _)| name.clone()));
            let given = |node: Node| Given { origin: place(node.line), text: node.into_text() };
            rows.push(cells.into_iter().map(|(name, node)| (name, given(node))).collect());
        }
        if columns.is_empty() {
            return Err(origin.error("the scenarios give no parameter"));
        }
        Ok(Self { columns: columns.into_iter().collect(), rows, origin, delimiter: None })
    }

    pub fn read(path: &Path, parameters: &[Variable], origin: &Origin) -> Result<Self> {
        let text = read_text(path, LIMITS)?.noting_guess(path);
        let (mut records, delimiter) = find_header(path, &text, parameters)?;
        let line = records.peek_line().map_or(1, |(line, _)| line);
        let header = records.read(delimiter);
        let columns =
            columns(&header, parameters).map_err(|why| Error::at_line(path, line, why))?;
        let mut rows = Vec::new();
        while let Some((line, _)) = records.peek_line() {
            let record = records.read(delimiter);
            let is_comment = record.source.starts_with('#') && record.cells.len() < columns.len();
            let is_header = record.texts().eq(header.texts());
            if record.texts().all(str::is_empty) || is_comment || is_header {
                continue;
            }
            let origin = Origin::File(path.to_owned(), line);
            if rows.len() as u64 == MAX_RUNS {
                return Err(origin.error(format!("this is past the limit of {MAX_RUNS} scenarios")));
            }
            rows.push(row(&record, &columns, &origin)?);
        }
        if let Some(label) = rows.last().and_then(|last: &IndexMap<String, Given>| last.get(LABEL))
            && ["total", "sum"].contains(&&*label.text.to_lowercase())
        {
            return Err(label.origin.error("this looks like a row of totals; remove or rename it"));
        }
        if rows.is_empty() {
            return Err(Error::in_file(path, "there is no scenario below the header"));
        }
        let columns = columns.into_iter().filter_map(|column| match column {
            Column::Kept(name) => Some(name),
            Column::Ignored => None,
        });
        Ok(Self {
            columns: columns.collect(),
            rows,
            origin: origin.clone(),
            delimiter: Some(delimiter),
        })
    }

    /// Forgets the parameters that a later source of settings has chosen. `None` if those are all.
    pub(super) fn without(mut self, is_chosen: impl Fn(&str) -> bool) -> Option<Self> {
        self.columns.retain(|name| !is_chosen(name));
        self.columns.iter().any(|name| name != LABEL).then_some(self)
    }
}

/// The first line that names a parameter, with the delimiter under which it names the most.
fn find_header<'a>(
    path: &Path,
    text: &'a str,
    parameters: &[Variable],
) -> Result<(Records<'a>, char)> {
    let (mut records, mut first) = (Records::new(text, 1), None);
    for _ in 0..MOST_TITLE_LINES {
        let Some((number, line)) = records.peek_line() else { break };
        let named = |delimiter| {
            let record = Record::split(line, delimiter);
            (record.texts().filter_map(|cell| parameter(cell, parameters)).count(), delimiter)
        };
        let best = DELIMITERS.map(named).into_iter().rev().max_by_key(|&(count, _)| count);
        match best {
            Some((1.., delimiter)) => return Ok((records, delimiter)),
            _ if line.trim().is_empty() => {}
            _ => first = first.or(Some((number, line))),
        }
        records.skip_line();
    }
    let Some((number, line)) = first else { return Err(Error::in_file(path, "the file is empty")) };
    let cell = line.split(DELIMITERS).map(str::trim).find(|cell| !cell.is_empty()).unwrap_or(line);
    let why = unknown("parameter", cell, parameters.iter().map(|known| &*known.name));
    Err(Error::at_line(path, number, format!("the header must name parameters: {why}")))
}

/// The parameter that a heading names, in any case and with spaces for underscores.
fn parameter<'a>(heading: &str, parameters: &'a [Variable]) -> Option<&'a str> {
    let plain = |name: &str| name.trim().to_lowercase().replace([' ', '-', '\u{a0}'], "_");
    let (heading, names) = (heading.trim_start_matches(['#', ' ']), parameters.iter());
    let mut names = names.map(|known| &*known.name);
    let exact = names.clone().find(|&name| name == heading);
    exact.or_else(|| names.find(|name| plain(name) == plain(heading)))
}

fn columns(header: &Record, parameters: &[Variable]) -> Result<Vec<Column>, String> {
    let mut columns = Vec::new();
    for (at, heading) in header.texts().enumerate() {
        let is_label_free = parameter(LABEL, parameters).is_none();
        let column = match (parameter(heading, parameters), &*heading.trim().to_lowercase()) {
            (Some(name), _) => Column::Kept(name.to_owned()),
            (_, LABEL | "name" | "label") if is_label_free => Column::Kept(LABEL.to_owned()),
            (_, "note" | "notes" | "comment" | "comments" | "remarks" | "description") => {
                Column::Ignored
            }
            (_, "" | "unnamed: 0") if at == 0 => Column::Ignored,
            // Cells under these are refused like those past the end of the header.
            _ if header.texts().skip(at).all(str::is_empty) => break,
            (_, "") => return Err(format!("column {} has no heading", at + 1)),
            _ => {
                let why = unknown("parameter", heading, parameters.iter().map(|it| &*it.name));
                return Err(format!("{why}; other columns must be `{LABEL}` or `notes`"));
            }
        };
        if column != Column::Ignored && columns.contains(&column) {
            return Err(format!("the column {} is given twice", quote(heading)));
        }
        columns.push(column);
    }
    Ok(columns)
}

fn row(record: &Record, columns: &[Column], origin: &Origin) -> Result<IndexMap<String, Given>> {
    if record.cells.iter().any(|cell| cell.is_unclosed) {
        return Err(origin.error("a quotation mark is not closed"));
    }
    let last_kept = columns.iter().rposition(|column| *column != Column::Ignored).unwrap_or(0);
    let is_long = record.texts().skip(columns.len()).any(|text| !text.is_empty());
    if is_long || record.cells.len() <= last_kept {
        let (found, wanted) = (record.cells.len(), columns.len());
        let hint = if is_long { "; put a value that holds a comma in quotation marks" } else { "" };
        return Err(origin.error(format!("this row has {found} cells for {wanted} columns{hint}")));
    }
    let cells = columns.iter().zip(record.texts()).filter_map(|(column, text)| match column {
        Column::Kept(name) if !text.is_empty() => {
            Some((name.clone(), Given::new(unescape_formula(text), origin)))
        }
        _ => None,
    });
    Ok(cells.collect())
}
