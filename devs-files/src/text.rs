//! Decodes a text file, whatever its encoding and line ends.

mod bytes;
mod window;

use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, WINDOWS_1252};

pub use self::window::Window;
use crate::{
    Spool,
    error::{Error, Result, file_name, quote},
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

/// A file or a pipe that can be decoded any number of times, in constant memory.
#[derive(Debug)]
pub struct TextFile {
    path: PathBuf,
    bytes: Spool,
    encoding: &'static Encoding,
    /// As for [`Text`].
    pub guessed: bool,
}

impl Text {
    /// The text, after a note to the user if its encoding was a guess.
    pub fn noting_guess(self, path: &Path) -> String {
        if self.guessed {
            tell!(
                "note: {} is not Unicode, and was read as Windows-1252; if its letters come out wrong, \
                 save it as UTF-8",
                file_name(path)
            );
        }
        self.text
    }
}

impl TextFile {
    /// `encoding` is the one to use if the file has no byte-order mark.
    pub fn open(path: &Path, limits: Limits, encoding: Option<&str>) -> Result<Self> {
        let given = encoding.map(encoding_named).transpose()?;
        let read = bytes::read(path, limits, given).map_err(|error| Error::in_file(path, error))?;
        let (encoding, guessed) = (read.encoding.unwrap_or(WINDOWS_1252), read.encoding.is_none());
        let file = Self { path: path.to_owned(), bytes: read.spool, encoding, guessed };
        if !read.is_overlong {
            return Ok(file);
        }
        let mut window = file.window()?;
        while window.widen()? {
            window.skip(window.whole_lines().len());
        }
        window.skip(window.text().len());
        let limit = bytes::size(limits.line as u64);
        let message = format!("the line is longer than the limit of {limit}");
        Err(Error::at_line(path, window.line(), message))
    }

    /// The start of the text.
    pub fn window(&self) -> Result<Window<'_>> {
        Window::new(self)
    }
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every line end
/// becomes `\n`. The file `-` is standard input.
pub fn read_text(path: &Path, limits: Limits) -> Result<Text> {
    read_text_as(path, limits, None)
}

/// Like [`read_text`], with the encoding to use if the file has no byte-order mark.
pub fn read_text_as(path: &Path, limits: Limits, encoding: Option<&str>) -> Result<Text> {
    let file = TextFile::open(path, limits, encoding)?;
    let mut window = file.window()?;
    while window.widen()? {}
    Ok(Text { text: with_plain_line_ends(window.text()), guessed: file.guessed })
}

/// Makes every line end `\n`.
pub fn with_plain_line_ends(text: &str) -> String {
    if !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// The length of the line end with which `text` begins, or 0.
pub(crate) fn line_end_len(text: &str) -> usize {
    match text.as_bytes() {
        // Python's `csv` module leaves this in a file opened as text on Windows.
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

pub(crate) fn first_line(text: &str) -> &str {
    &text[..len_before(text, b'\n')]
}

/// The length of the text before the first `delimiter` or line end.
pub(crate) fn len_before(text: &str, delimiter: u8) -> usize {
    // Every byte of a table passes here. In a debug build, iterators take ten times as long.
    let (bytes, mut len) = (text.as_bytes(), 0);
    while len < bytes.len() && bytes[len] != delimiter && !matches!(bytes[len], b'\r' | b'\n') {
        len += 1;
    }
    len
}

pub(crate) fn count_line_ends(mut text: &str) -> usize {
    let mut count = 0;
    while let rest = &text[len_before(text, b'\n')..]
        && !rest.is_empty()
    {
        (count, text) = (count + 1, &rest[line_end_len(rest)..]);
    }
    count
}

fn encoding_named(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let examples = "utf-8, windows-1250, windows-1251, macintosh, shift_jis or gbk";
        Error::new(format!("unknown encoding {}; try a name such as {examples}", quote(label)))
    })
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
    fn letters_and_line_ends_may_straddle_the_pieces_of_a_long_file() {
        // Nine bytes to a line, so the pieces end at every place in it.
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "é€a\r\r\n".repeat(70_000)).unwrap();
        let file = TextFile::open(file.path(), Limits { file: 1 << 20, line: 20 }, None).unwrap();
        let (mut window, mut read) = (file.window().unwrap(), String::new());
        while window.widen().unwrap() {
            read += &with_plain_line_ends(window.whole_lines());
            window.skip(window.whole_lines().len());
        }
        assert!(read == "é€a\n".repeat(70_000));
        assert_eq!(window.line(), 70_001);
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
            (b"PK\x03\x04", "save it as CSV"),
            (b"\x1f\x8b\x08\0", "compressed"),
        ] {
            let message = read(bytes, None).unwrap_err().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }
}
