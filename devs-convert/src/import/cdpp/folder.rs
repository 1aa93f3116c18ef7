//! Finds the files that a model names, whatever their case, and only where the user allows.

use std::{
    collections::HashMap,
    fs,
    path::{Component, Path, PathBuf},
    rc::Rc,
};

use devs_files::{Limits, error::quote};

use super::words::{Read, Word, refuse, refuse_with};
use crate::{Options, structure::files::Files};

const LIMITS: Limits = Limits { file: 64 << 20, line: 1 << 20 };

/// The most text that one model's includes and data files may hold together.
const MOST_READ: usize = 256 << 20;

/// The folder of a model file, and the files that have been read.
pub(crate) struct Folder<'a> {
    pub(super) model: &'a Path,
    pub(super) options: &'a Options,
    pub(crate) files: Files,
    known: HashMap<PathBuf, Text>,
    bytes_read: usize,
}

/// The content of a file.
#[derive(Clone)]
pub(super) struct Text {
    pub(super) text: Rc<str>,
    pub(super) start: usize,
}

impl Text {
    pub(super) fn whole(&self) -> Word<'_> {
        Word { text: &self.text, start: self.start }
    }
}

impl<'a> Folder<'a> {
    pub(crate) fn new(model: &'a Path, options: &'a Options, files: Files) -> Self {
        Self { model, options, files, known: HashMap::new(), bytes_read: 0 }
    }

    /// Empty for the working folder.
    pub(super) fn path(&self) -> &'a Path {
        self.model.parent().unwrap_or(Path::new(""))
    }

    /// Reads the file that `name` names, which must exist.
    pub(super) fn require(&mut self, name: Word) -> Read<Text> {
        self.open(name)?.map_or_else(|| refuse(name.span(), missing(name)), Ok)
    }

    /// Reads the file that `name` names, if there is one.
    pub(super) fn open(&mut self, name: Word) -> Read<Option<Text>> {
        let written = PathBuf::from(name.text.replace('\\', "/"));
        let found = written
            .components()
            .try_fold(self.path().to_owned(), |folder, part| step(&folder, part));
        let leads_out = written
            .components()
            .any(|part| !matches!(part, Component::Normal(_) | Component::CurDir));
        if !found
            .as_deref()
            .map_or(!leads_out || !self.options.allowed.is_empty(), |path| self.allows(path))
        {
            let message = format!("{} is not in or below the model's folder", quote(name.text));
            return refuse_with(
                name.span(),
                message,
                "if you trust the model, allow that folder with --allow FOLDER",
            );
        }
        found
            .map(|path| self.read(&path).or_else(|message| refuse(name.span(), message)))
            .transpose()
    }

    /// Symbolic links are followed first, so none leads out.
    pub(super) fn allows(&self, path: &Path) -> bool {
        let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
        let folders = self.options.allowed.iter().map(PathBuf::as_path).chain([self.path()]);
        real(path)
            .is_some_and(|path| folders.filter_map(real).any(|folder| path.starts_with(folder)))
    }

    pub(super) fn read(&mut self, path: &Path) -> Result<Text, String> {
        if let Some(known) = self.known.get(path) {
            return Ok(known.clone());
        }
        // Opening a pipe or a device could wait for ever.
        if !path.is_file() {
            return Err(format!("{} is not a file", quote(&path.to_string_lossy())));
        }
        // A file may be called `-`, which alone means standard input.
        let whole_path = if path == Path::new("-") { Path::new("./-") } else { path };
        let read = devs_files::read_text_as(whole_path, LIMITS, self.options.encoding.as_deref());
        let text: Rc<str> = read.map_err(|error| error.to_string())?.text.into();
        self.bytes_read += text.len();
        if self.bytes_read > MOST_READ {
            return Err(format!(
                "the model's files hold more than the limit of {} MiB",
                MOST_READ >> 20
            ));
        }
        let text = Text { start: self.files.add(path, Rc::clone(&text)), text };
        self.known.insert(path.to_owned(), text.clone());
        Ok(text)
    }
}

pub(super) fn missing(name: Word) -> String {
    format!("there is no file {} beside the model", quote(name.text))
}

/// The paths of all that a folder holds, in order.
pub(super) fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| folder.join(entry.file_name())).collect();
    paths.sort();
    paths
}

/// The exact name wins over one that differs in case.
fn step(folder: &Path, part: Component) -> Option<PathBuf> {
    let exact = folder.join(part);
    if exact.exists() {
        return Some(exact);
    }
    let folded = |name: &std::ffi::OsStr| name.to_string_lossy().to_lowercase();
    let wanted = Some(folded(part.as_os_str()));
    entries(folder).into_iter().find(|path| path.file_name().map(folded) == wanted)
}
