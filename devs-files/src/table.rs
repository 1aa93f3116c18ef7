//! Writes CSV in which text stays text when a spreadsheet opens it.

use std::{
    borrow::Cow,
    io::{self, Write},
};

/// Writes one row. The `csv` crate would not quote a cell for its outer spaces, which our reader
/// then trims, nor for the separators of other locales.
pub fn write_csv_row(
    writer: &mut impl Write,
    cells: impl IntoIterator<Item: AsRef<str>>,
) -> io::Result<()> {
    for (column, cell) in cells.into_iter().enumerate() {
        write_cell(writer, column, cell.as_ref())?;
    }
    writer.write_all(b"\n")
}

/// Apart from the row, so that it is not compiled for each type of row.
fn write_cell(writer: &mut impl Write, column: usize, cell: &str) -> io::Result<()> {
    let cell = escape_formula(cell);
    if column > 0 {
        writer.write_all(b",")?;
    }
    let is_special = |byte| matches!(byte, b',' | b';' | b'\t' | b'"' | b'\r' | b'\n');
    if cell.bytes().any(is_special) || cell.trim().len() < cell.len() {
        write!(writer, "\"{}\"", cell.replace('"', "\"\""))
    } else {
        writer.write_all(cell.as_bytes())
    }
}

/// Puts an apostrophe before what a spreadsheet would take for a formula.
fn escape_formula(cell: &str) -> Cow<'_, str> {
    if is_formula(cell) { format!("'{cell}").into() } else { cell.into() }
}

/// The text of a cell that [`write_csv_row`] wrote.
pub fn unescape_formula(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

fn is_formula(cell: &str) -> bool {
    let is_number = || cell.parse::<f64>().is_ok_and(f64::is_finite);
    // Text that looks escaped is escaped again, so that it too reads back as it was.
    let start = cell.trim_start_matches(['\'', ' ']);
    start.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_number()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_escaped_and_read_back() {
        let cells = ["=1+1", "@SUM(A1)", "-2+3", " =A1", "'=x", "'-5", "-5", "-1.5e3", "'tis"];
        let escaped =
            ["'=1+1", "'@SUM(A1)", "'-2+3", "' =A1", "''=x", "''-5", "-5", "-1.5e3", "'tis"];
        assert_eq!(cells.map(escape_formula), escaped);
        assert_eq!(escaped.map(unescape_formula), cells);
    }
}
