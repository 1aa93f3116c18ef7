//! Takes a file's rows from its reader, checks them and stores them.

use std::{borrow::Cow, path::Path};

use devs_files::error::{Error, Result};

use super::{
    Options,
    decimals::Marks,
    notes::Notes,
    ports::{Address, Ports},
    rounding::{Rounded, Rounder},
    store::Store,
    times::{TimeCells, Times},
};

/// One reading of a file, from its start to its end.
pub(super) struct Intake<'a, 'o> {
    pub(super) path: &'a Path,
    pub(super) ports: &'a Ports<'a>,
    pub(super) options: &'a Options<'o>,
    pub(super) times: &'a mut Times<'o>,
    pub(super) notes: Notes<'a>,
    /// `None` in a format that has only decimal points.
    pub(super) marks: Option<Marks>,
    pub(super) rounder: Rounder,
    is_encoding_guessed: bool,
    store: Store,
}

impl<'a, 'o> Intake<'a, 'o> {
    pub(super) fn new(
        path: &'a Path,
        ports: &'a Ports<'a>,
        options: &'a Options<'o>,
        times: &'a mut Times<'o>,
        is_encoding_guessed: bool,
    ) -> Self {
        let rounder = Rounder::new(times.clock, options.round_times);
        let (notes, store) = (Notes::new(path), Store::default());
        Self {
            path,
            ports,
            options,
            times,
            notes,
            marks: None,
            rounder,
            is_encoding_guessed,
            store,
        }
    }

    /// `None` if the time cannot be known until the file is read again.
    pub(super) fn time(&mut self, cells: TimeCells) -> Result<Option<Rounded>, String> {
        let time = self.with_point(cells.time, || false);
        let Some(exact) = self.times.read(TimeCells { time: &time, ..cells }, &mut self.notes)?
        else {
            return Ok(None);
        };
        Ok(Some(self.rounder.round_time(exact, &time, self.notes.line)))
    }

    /// The text with a point for its decimal comma, unless it is no number or `is_text`.
    pub(super) fn with_point<'t>(
        &mut self,
        text: &'t str,
        is_text: impl FnOnce() -> bool,
    ) -> Cow<'t, str> {
        match &mut self.marks {
            Some(marks) => marks.with_point(text, self.notes.line, is_text),
            None => text.into(),
        }
    }

    /// The port has accepted the value.
    pub(super) fn add(&mut self, time: Option<Rounded>, to: Address, value: &str) {
        if self.is_encoding_guessed && !value.is_ascii() {
            let note =
                "this is not Unicode, and was read as Windows-1252; --encoding names another";
            self.notes.note_once("encoding", note);
        }
        if let Some(time) = time {
            self.store.push(time, to.port, to.lane, value, self.notes.line);
        }
    }

    /// An error on the line that is being read.
    pub(super) fn error(&self, why: impl std::fmt::Display) -> Error {
        Error::at_line(self.path, self.notes.line, why)
    }

    /// Makes the checks that need the whole file, and tells the notes.
    pub(super) fn finish(self) -> Result<Store> {
        let Self { path, times, mut notes, rounder, mut store, .. } = self;
        let is_in_order = store.first_out_of_order.is_none();
        times
            .finish(is_in_order, &mut notes)
            .map_err(|(line, why)| Error::at_line(path, line, why))?;
        store.sort().map_err(|why| Error::in_file(path, why))?;
        let mut cursor = store.cursor();
        let sorted = std::iter::from_fn(|| {
            let has_more = cursor.advance().unwrap_or(false);
            has_more.then_some(Rounded { ticks: cursor.input.time, remainder: cursor.remainder })
        });
        let rounded =
            rounder.judge(sorted).map_err(|(line, why)| Error::at_line(path, line, why))?;
        rounded.into_iter().for_each(|note| notes.conclude(note));
        if store.last_time().is_none() {
            notes.conclude("the file holds no inputs");
        }
        notes.tell();
        Ok(store)
    }
}
