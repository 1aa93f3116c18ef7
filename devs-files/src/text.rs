//! Decodes a text file, whatever its encoding and line ends.

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{
    error::{Error, Result, quote},
    streams::{is_stdin, open_input},
};

/// How much a reader accepts, in bytes as stored.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub file: u64,
    /// JSON is exempt, since programs write it on one line.
    pub line: usize,
}

/// The content of a text file.
#[derive(Debug)]
pub struct Text {
    /// Without a byte-order mark.
    pub text: String,
    /// The file was not Unicode and no encoding was given, so it was read as Windows-1252.
    pub guessed: bool,
}

impl Text {
    /// Makes every line end `\n`.
    pub fn with_plain_line_ends(mut self) -> Self {
        if self.text.contains('\r') {
            self.text = self.text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        self
    }
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every line end
/// becomes `\n`. The file `-` is standard input.
pub fn read_text(path: &Path, limits: Limits) -> Result<Text> {
    read_text_as(path, limits, None)
}

/// Like [`read_text`], with the encoding to use if the file has no byte-order mark.
pub fn read_text_as(path: &Path, limits: Limits, encoding: Option<&str>) -> Result<Text> {
    read_text_verbatim(path, limits, encoding).map(Text::with_plain_line_ends)
}

/// Like [`read_text_as`], for a format in which a line end may be part of a value.
pub fn read_text_verbatim(path: &Path, limits: Limits, encoding: Option<&str>) -> Result<Text> {
    let encoding = encoding.map(encoding_named).transpose()?;
    let bytes = read_bytes(path, limits).map_err(|error| Error::in_file(path, error))?;
    if bytes.overlong {
        let text = decode(&bytes.read, encoding).0.text;
        let line = count_line_ends(&text) + 1;
        let message = format!("the line is longer than the limit of {}", size(limits.line as u64));
        return Err(Error::at_line(path, line, message));
    }
    if bytes.read.starts_with(b"PK\x03\x04") || bytes.read.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Error::in_file(
            path,
            "this is a workbook or an archive; save it as plain text",
        ));
    }
    let (decoded, damaged) = decode(&bytes.read, encoding);
    let line_of = |offset| count_line_ends(&decoded.text[..offset]) + 1;
    if let Some(offset) = decoded.text.find('\0') {
        let message = "this is not text in UTF-8, UTF-16 or a code page: it holds a zero byte";
        return Err(Error::at_line(path, line_of(offset), message));
    }
    if let Some(encoding) = damaged {
        let line = decoded.text.find(char::REPLACEMENT_CHARACTER).map_or(1, line_of);
        return Err(Error::at_line(path, line, format!("this is not valid {}", encoding.name())));
    }
    Ok(decoded)
}

/// The length of the line end with which `text` begins, or 0.
pub(crate) fn line_end_len(text: &str) -> usize {
    // Python's `csv` module leaves the first of these in a file opened as text on Windows.
    ["\r\r\n", "\r\n", "\r", "\n"].into_iter().find(|end| text.starts_with(end)).map_or(0, str::len)
}

pub(crate) fn first_line(text: &str) -> &str {
    &text[..text.find(['\r', '\n']).unwrap_or(text.len())]
}

pub(crate) fn count_line_ends(text: &str) -> usize {
    text.match_indices(['\r', '\n']).filter(|&(at, _)| line_end_len(&text[at..]) == 1).count()
}

fn encoding_named(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let examples = "utf-8, windows-1250, windows-1251, macintosh, shift_jis or gbk";
        Error::new(format!("unknown encoding {}; try a name such as {examples}", quote(label)))
    })
}

struct Bytes {
    read: Vec<u8>,
    /// Reading stopped within a line that is past the limit.
    overlong: bool,
}

fn read_bytes(path: &Path, limits: Limits) -> io::Result<Bytes> {
    const CHUNK: u64 = 1 << 16;
    let too_large =
        || io::Error::other(format!("the file is larger than the limit of {}", size(limits.file)));
    let mut file = open_input(path)?;
    if !is_stdin(path) && fs::metadata(path)?.len() > limits.file {
        return Err(too_large());
    }
    let (mut read, mut line) = (Vec::new(), 0);
    loop {
        let start = read.len();
        if (&mut file).take(CHUNK).read_to_end(&mut read)? == 0 {
            return Ok(Bytes { read, overlong: false });
        }
        if read.len() as u64 > limits.file {
            return Err(too_large());
        }
        let past_limit = read[start..].iter().position(|byte| {
            line = if matches!(byte, b'\n' | b'\r') { 0 } else { line + 1 };
            line > limits.line
        });
        if let Some(offset) = past_limit.filter(|_| !is_json(&read)) {
            read.truncate(start + offset);
            return Ok(Bytes { read, overlong: true });
        }
    }
}

/// Whether the text begins with an object, or with an array of them, in any encoding.
fn is_json(bytes: &[u8]) -> bool {
    let mut marks = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    matches!((marks.next(), marks.next()), (Some(b'{'), _) | (Some(b'['), Some(b'{')))
}

/// The text, and its encoding if some bytes were not valid in it.
fn decode(bytes: &[u8], given: Option<&'static Encoding>) -> (Text, Option<&'static Encoding>) {
    let known = Encoding::for_bom(bytes).map(|(marked, _)| marked).or(given);
    let known = known.or_else(|| unmarked_utf16(bytes));
    let known = known.or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8));
    let (text, encoding, damaged) = known.unwrap_or(WINDOWS_1252).decode(bytes);
    // Tools that add a mark to a file that has one leave two.
    let text = text.trim_start_matches('\u{feff}').to_owned();
    (Text { text, guessed: known.is_none() }, damaged.then_some(encoding))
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

fn size(bytes: u64) -> String {
    let units = [(1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")];
    let whole = units.into_iter().find(|(unit, _)| bytes.is_multiple_of(*unit));
    let (unit, name) = whole.unwrap_or((1, "bytes"));
    format!("{} {name}", bytes / unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8], encoding: Option<&str>) -> Result<Text> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        read_text_as(file.path(), Limits { file: 100, line: 20 }, encoding)
    }

    #[test]
    fn every_encoding_and_line_end_reads_the_same() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        for bytes in [
            "\u{feff}café\r\n2\r\n".as_bytes().to_vec(),
            b"caf\xe9\r2\r".to_vec(),
            utf16("\u{feff}café\r\n2\r\n", u16::to_le_bytes),
            utf16("\u{feff}café\n2\n", u16::to_be_bytes),
            utf16("café\n2\n", u16::to_le_bytes),
            utf16("café\n2\n", u16::to_be_bytes),
        ] {
            assert_eq!(read(&bytes, None).unwrap().text, "café\n2\n");
        }
    }

    #[test]
    fn a_code_page_is_a_guess_unless_it_is_named() {
        assert!(read(b"\xe4\xe0", None).unwrap().guessed);
        let named = read(b"\xe4\xe0", Some("windows-1251")).unwrap();
        assert_eq!((&*named.text, named.guessed), ("да", false));
    }

    #[test]
    fn refusals_name_the_cause_and_the_line() {
        for (bytes, expected) in [
            (&b"a\n123456789012345678901\n"[..], ":2: the line is longer than the limit of 20"),
            (&[b'\n'; 101], "larger than the limit of 100 bytes"),
            (b"abcdef\nghijk\0", ":2: this is not text"),
            (b"\xef\xbb\xbfa\n\xff", ":2: this is not valid UTF-8"),
            (b"PK\x03\x04", "workbook"),
        ] {
            let message = read(bytes, None).unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }
}
