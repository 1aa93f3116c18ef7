//! The texts that a model is read from, laid end to end so that one number names a place in any.

use std::{
    cell::OnceCell,
    hash::Hasher,
    path::{Path, PathBuf},
    rc::Rc,
};

use fnv::FnvHasher;

use super::problem::Span;

/// A model file, the files that it names, and its text once its macros are expanded.
#[derive(Debug, Default)]
pub struct Files {
    /// In order of `start`, as are the pieces.
    files: Vec<File>,
    pieces: Vec<Piece>,
    end: usize,
}

#[derive(Debug)]
pub(crate) struct File {
    pub(crate) path: PathBuf,
    pub(crate) text: Rc<str>,
    pub(crate) start: usize,
    line_starts: OnceCell<Vec<usize>>,
}

/// A stretch of expanded text, which was copied from a file.
#[derive(Debug)]
pub(crate) struct Piece {
    pub(crate) span: Span,
    pub(crate) copied_from: usize,
    /// The `#macro` of the model file that it replaces.
    pub(crate) used_at: Option<Span>,
}

impl Files {
    /// Returns the place at which the text starts, which is 0 for the first file.
    pub(crate) fn add(&mut self, path: &Path, text: Rc<str>) -> usize {
        let start = self.reserve(text.len());
        self.files.push(File { path: path.to_owned(), text, start, line_starts: OnceCell::new() });
        start
    }

    /// Like [`add`](Self::add), for a text that is made of these pieces, counted from 0.
    pub(crate) fn add_expansion(&mut self, pieces: Vec<Piece>) -> usize {
        let start = self.reserve(pieces.last().map_or(0, |last| last.span.end));
        let moved = |piece: Piece| Piece {
            span: start + piece.span.start..start + piece.span.end,
            ..piece
        };
        self.pieces.extend(pieces.into_iter().map(moved));
        start
    }

    /// The end of a text is a place too, so the next starts one later.
    fn reserve(&mut self, length: usize) -> usize {
        let start = self.end;
        self.end += length + 1;
        start
    }

    /// A hash of the lines of every file but a palette, which changes no result.
    pub(crate) fn checksum(&self) -> u64 {
        let files = self.files.iter().filter(|file| devs_files::extension(&file.path) != "pal");
        let mut hasher = FnvHasher::default();
        for line in files.flat_map(|file| file.text.lines()) {
            hasher.write(line.as_bytes());
            hasher.write(b"\n");
        }
        hasher.finish()
    }

    /// Where a span was written, and if that is in a macro, where the macro was used.
    pub(crate) fn written(&self, span: &Span) -> (Span, Option<Span>) {
        let after = self.pieces.partition_point(|piece| piece.span.start <= span.start);
        match self.pieces[..after].last().filter(|piece| span.start <= piece.span.end) {
            Some(piece) => {
                let source =
                    |at: usize| at.min(piece.span.end) - piece.span.start + piece.copied_from;
                (source(span.start)..source(span.end.max(span.start)), piece.used_at.clone())
            }
            None => (span.clone(), None),
        }
    }

    /// The file that holds a place that is not in expanded text.
    pub(crate) fn file_at(&self, place: usize) -> &File {
        &self.files[self.files.partition_point(|file| file.start <= place) - 1]
    }

    /// The line of the model file that gives rise to a span, as in `life.ma:12`.
    pub(crate) fn origin(&self, span: &Span) -> String {
        let (written, used_at) = self.written(span);
        let place = used_at.unwrap_or(written).start;
        let file = self.file_at(place);
        format!("{}:{}", file.path.file_name().unwrap_or_default().display(), file.line(place).0)
    }
}

impl File {
    /// The number of the line that holds a place, and the byte of the text at which it starts.
    pub(crate) fn line(&self, place: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let number = starts.partition_point(|&start| start <= place - self.start);
        (number, starts[number - 1])
    }
}
