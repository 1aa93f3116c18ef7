//! Rows that wait to be written: in memory while they are few, and then in a temporary file.

use std::{
    env,
    io::{self, BufReader, BufWriter, Read, Seek, Write},
    path::Path,
};

use indexmap::IndexSet;
use tempfile::SpooledTempFile;

use super::{Row, RowSink};

const MOST_IN_MEMORY: usize = 1 << 20;

/// A row is stored as its number of cells, and each cell as its column, its length and its text.
pub struct Rows {
    columns: IndexSet<String>,
    store: BufWriter<SpooledTempFile>,
    len: u64,
}

/// Is given the names of the columns, and a cell for each.
type EachRow<'a> = dyn FnMut(&IndexSet<String>, &[String]) -> io::Result<()> + 'a;

impl Rows {
    /// The file is made in `folder`, or else in the system's temporary folder.
    pub fn new(folder: Option<&Path>) -> Self {
        let folder = folder.map_or_else(env::temp_dir, Path::to_owned);
        let store = BufWriter::new(SpooledTempFile::new_in(MOST_IN_MEMORY, folder));
        Self { columns: IndexSet::new(), store, len: 0 }
    }

    pub(super) fn with_columns(self, columns: Vec<String>) -> Self {
        Self { columns: columns.into_iter().collect(), ..self }
    }

    pub(super) fn columns(&self) -> &IndexSet<String> {
        &self.columns
    }

    pub(super) fn len(&self) -> u64 {
        self.len
    }

    pub fn move_to(mut self, sink: &mut dyn RowSink) -> io::Result<()> {
        let mut row = Row::default();
        self.drain(&mut |columns, cells| {
            row.len = 0;
            columns.iter().zip(cells).for_each(|(column, cell)| row.add(column).push_str(cell));
            sink.push(&row)
        })
    }

    /// Hands out every row in order, and keeps only the columns.
    pub(super) fn drain(&mut self, each: &mut EachRow) -> io::Result<()> {
        self.store.rewind()?;
        let mut reader = BufReader::new(self.store.get_mut());
        let (mut cells, mut bytes) = (vec![String::new(); self.columns.len()], Vec::new());
        for _ in 0..std::mem::take(&mut self.len) {
            cells.iter_mut().for_each(String::clear);
            let [count] = read_numbers(&mut reader)?;
            for _ in 0..count {
                let [column, len] = read_numbers(&mut reader)?;
                if bytes.len() < len {
                    bytes.resize(len, 0);
                }
                reader.read_exact(&mut bytes[..len])?;
                cells[column].push_str(str::from_utf8(&bytes[..len]).map_err(io::Error::other)?);
            }
            each(&self.columns, &cells)?;
        }
        self.store.rewind()
    }

    fn write_numbers<const N: usize>(&mut self, numbers: [usize; N]) -> io::Result<()> {
        let mut bytes = [[0; 4]; N];
        for (bytes, number) in bytes.iter_mut().zip(numbers) {
            *bytes = u32::try_from(number).map_err(io::Error::other)?.to_le_bytes();
        }
        self.store.write_all(bytes.as_flattened())
    }
}

impl RowSink for Rows {
    fn push(&mut self, row: &Row) -> io::Result<()> {
        self.write_numbers([row.cells().len()])?;
        let mut column = 0;
        for (name, text) in row.cells() {
            // Most cells follow the one before, which saves looking for their column.
            if self.columns.get_index(column) != Some(name) {
                let known = self.columns.get_index_of(name);
                column = known.unwrap_or_else(|| self.columns.insert_full(name.clone()).0);
            }
            self.write_numbers([column, text.len()])?;
            self.store.write_all(text.as_bytes())?;
            column += 1;
        }
        self.len += 1;
        Ok(())
    }
}

fn read_numbers<const N: usize>(reader: &mut impl Read) -> io::Result<[usize; N]> {
    let (mut bytes, mut numbers) = ([[0; 4]; N], [0; N]);
    reader.read_exact(bytes.as_flattened_mut())?;
    for (number, &bytes) in numbers.iter_mut().zip(&bytes) {
        *number = u32::from_le_bytes(bytes) as usize;
    }
    Ok(numbers)
}
