//! Decodes a file piece by piece.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult};

use super::{TextFile, count_line_ends, first_line, line_end_len};
use crate::{
    SpoolReader,
    error::{Error, Result},
};

const CHUNK: usize = 1 << 16;

/// The part of a file's text that has been decoded and not yet used. Line ends are as written.
pub struct Window<'a> {
    file: &'a TextFile,
    bytes: SpoolReader<'a>,
    decoder: Decoder,
    text: String,
    /// Where the unused text begins.
    start: usize,
    /// Where the last whole line ends.
    lines_end: usize,
    line: usize,
    is_at_end: bool,
}

impl<'a> Window<'a> {
    pub(super) fn new(file: &'a TextFile) -> Result<Self> {
        let (bytes, decoder) = (file.bytes.reader(), file.encoding.new_decoder());
        let (text, start, lines_end, is_at_end) = Default::default();
        let mut window = Self { file, bytes, decoder, text, start, lines_end, line: 1, is_at_end };
        window.widen()?;
        // Tools that add a mark to a file that has one leave two.
        window.start = window.text.len() - window.text.trim_start_matches('\u{feff}').len();
        Ok(window)
    }

    /// It may end anywhere.
    pub fn text(&self) -> &str {
        &self.text[self.start..]
    }

    /// The text as far as the last line that is known to be whole.
    pub fn whole_lines(&self) -> &str {
        let text = self.text();
        if self.is_at_end {
            return text;
        }
        &text[..self.lines_end.saturating_sub(self.start)]
    }

    /// The number of the line on which the text begins.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether the text reaches the end of the file.
    pub fn is_at_end(&self) -> bool {
        self.is_at_end
    }

    /// Moves past `len` bytes, which must not split a line end.
    pub fn skip(&mut self, len: usize) {
        self.skip_to(len, self.line + count_line_ends(&self.text()[..len]));
    }

    /// As [`skip`](Self::skip), for a reader that has counted the lines itself.
    pub fn skip_to(&mut self, len: usize, line: usize) {
        (self.start, self.line) = (self.start + len, line);
    }

    /// Moves past the next line, and returns its number and its text.
    pub fn next_line(&mut self) -> Result<Option<(usize, &str)>> {
        while self.whole_lines().is_empty() && self.widen()? {}
        let (line, start, len) = (self.line, self.start, first_line(self.text()).len());
        self.skip_to(len + line_end_len(&self.text()[len..]), line + 1);
        // Files that were joined end to end each bring their byte-order mark.
        Ok((self.start > start)
            .then(|| (line, self.text[start..start + len].trim_start_matches('\u{feff}'))))
    }

    /// Adds at least as many bytes as it holds, so that reading a long item again and again stays
    /// linear. Returns `false` if the file has no more.
    pub fn widen(&mut self) -> Result<bool> {
        if self.is_at_end {
            return Ok(false);
        }
        self.text.drain(..std::mem::take(&mut self.start));
        let (known, wanted) = (self.text.len(), self.text.len().max(CHUNK));
        let mut bytes = Vec::with_capacity(wanted);
        let read = (&mut self.bytes).take(wanted as u64).read_to_end(&mut bytes);
        self.is_at_end = read.map_err(|error| Error::in_file(&self.file.path, error))? < wanted;
        let room = self.decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        self.text.reserve(room.expect("a chunk is small"));
        let (result, _) = self.decoder.decode_to_string_without_replacement(
            &bytes,
            &mut self.text,
            self.is_at_end,
        );
        if let Some(offset) = self.text[known..].find('\0') {
            let message = "this is not text in UTF-8, UTF-16 or a code page: it holds a zero byte";
            return Err(self.error(known + offset, message));
        }
        if result != DecoderResult::InputEmpty {
            let message = format!("this is not valid {}", self.file.encoding.name());
            return Err(self.error(self.text.len(), &message));
        }
        // A line feed may yet follow a carriage return.
        self.lines_end =
            self.text.trim_end_matches('\r').rfind(['\r', '\n']).map_or(0, |end| end + 1);
        Ok(true)
    }

    fn error(&self, offset: usize, message: &str) -> Error {
        Error::at_line(&self.file.path, self.line + count_line_ends(&self.text[..offset]), message)
    }
}
