//! A first look at a file's bytes: whether they are text, and in which encoding.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Limits;
use crate::{
    Spool,
    streams::{is_stdin, open_input},
};

const CHUNK: usize = 1 << 16;

/// A file that can be read again, even if it was a pipe.
pub(super) struct Bytes {
    pub(super) spool: Spool,
    /// `None` if it is not Unicode.
    pub(super) encoding: Option<&'static Encoding>,
    /// The bytes end early, within a line that is past the limit.
    pub(super) is_overlong: bool,
}

/// `given` is the encoding to use if the file has no byte-order mark.
pub(super) fn read(
    path: &Path,
    limits: Limits,
    given: Option<&'static Encoding>,
) -> io::Result<Bytes> {
    let too_large =
        || io::Error::other(format!("the file is larger than the limit of {}", size(limits.file)));
    let ordinary = (!is_stdin(path) && path.is_file()).then(|| File::open(path)).transpose()?;
    let mut source = match &ordinary {
        Some(file) if file.metadata()?.len() > limits.file => return Err(too_large()),
        Some(file) => Box::new(file.try_clone()?),
        None => open_input(path)?,
    };
    let mut chunk = Vec::new();
    let mut next = |chunk: &mut Vec<u8>| {
        chunk.clear();
        (&mut source).take(CHUNK as u64).read_to_end(chunk)
    };
    next(&mut chunk)?;
    refuse_packed(&chunk)?;
    let marked = Encoding::for_bom(&chunk).map(|(marked, _)| marked);
    let known = marked.or(given).or_else(|| unmarked_utf16(&chunk));
    let longest = if is_json(&chunk) { usize::MAX } else { limits.line };
    let (mut copy, mut len, mut line, mut utf8) = (Spool::default(), 0, 0, Utf8::default());
    let mut is_overlong = false;
    while !chunk.is_empty() && !is_overlong {
        if let Some(offset) = past_limit(&chunk, &mut line, longest) {
            chunk.truncate(offset);
            is_overlong = true;
        }
        len += chunk.len() as u64;
        if len > limits.file {
            return Err(too_large());
        }
        if ordinary.is_none() {
            copy.push(&chunk);
        }
        utf8.check(&chunk);
        next(&mut chunk)?;
    }
    let spool = ordinary.map_or(copy, |file| Spool::of_file(file, len));
    let is_utf8 = !utf8.is_invalid && utf8.unfinished.is_empty();
    Ok(Bytes { spool, encoding: known.or(is_utf8.then_some(UTF_8)), is_overlong })
}

fn refuse_packed(start: &[u8]) -> io::Result<()> {
    let message = match start {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            "this is a workbook or an archive, and not text; for a table, save it as CSV"
        }
        [0x1F, 0x8B, ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] | [0xFD, b'7', b'z', b'X', ..] => {
            "this is compressed; unpack it, or pipe it in as the file `-`"
        }
        [b'P', b'A', b'R', b'1', 0x15, ..] => "this is Parquet, and not text; save it as CSV",
        _ => return Ok(()),
    };
    Err(io::Error::other(message))
}

/// Where a line of the chunk passes `longest`. `line` is the length of the line that is under way.
fn past_limit(chunk: &[u8], line: &mut usize, longest: usize) -> Option<usize> {
    let mut start = 0;
    while start < chunk.len() {
        // Only the last line end within reach matters, so most bytes are never looked at.
        let reach = (longest - *line).saturating_add(1).min(chunk.len() - start);
        let ends = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let last_end = chunk[start..start + reach].iter().rposition(ends);
        *line = last_end.map_or(line.saturating_add(reach), |end| reach - end - 1);
        start += reach;
        if *line > longest {
            return Some(start - 1);
        }
    }
    None
}

/// Checks UTF-8 that comes in chunks.
#[derive(Default)]
struct Utf8 {
    is_invalid: bool,
    /// The start of a character that the last chunk cut short.
    unfinished: Vec<u8>,
}

impl Utf8 {
    fn check(&mut self, chunk: &[u8]) {
        self.unfinished.extend_from_slice(chunk);
        match str::from_utf8(&self.unfinished) {
            Err(cut) if cut.error_len().is_none() => _ = self.unfinished.drain(..cut.valid_up_to()),
            checked => {
                self.is_invalid |= checked.is_err();
                self.unfinished.clear();
            }
        }
    }
}

/// Whether the text begins with an object, or with an array of them, in any encoding.
fn is_json(bytes: &[u8]) -> bool {
    let mut marks = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    matches!((marks.next(), marks.next()), (Some(b'{'), _) | (Some(b'['), Some(b'{')))
}

/// Our formats are mostly ASCII, so in UTF-16 every second byte is mostly zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].chunks_exact(2);
    let mostly_zero = |side: usize| {
        let zeros = pairs.clone().filter(|pair| pair[side] == 0 && pair[1 - side] != 0);
        zeros.count() * 3 > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(side, _)| mostly_zero(*side)).map(|hit| hit.1)
}

pub(super) fn size(bytes: u64) -> String {
    let units = [(1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")];
    let whole = units.into_iter().find(|(unit, _)| bytes.is_multiple_of(*unit));
    let (unit, name) = whole.unwrap_or((1, "bytes"));
    format!("{} {name}", bytes / unit)
}
