//! Writes a file under a temporary name, and gives it its own name once it is whole.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use tempfile::TempPath;

use crate::{
    error::{Error, Result},
    streams::{descriptor, is_stdout},
};

/// The temporary names given so far, for an exit that runs no destructor.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file that appears at [`commit`](Self::commit). Dropped before that, it leaves nothing.
///
/// `-` is standard output. That, a device, a pipe and a file that the shell has opened are written
/// directly.
pub struct NewFile {
    path: PathBuf,
    writer: BufWriter<Box<dyn Write + Send>>,
    draft: Option<Draft>,
    size: u64,
}

struct Draft {
    file: File,
    name: TempPath,
    target: PathBuf,
    force: bool,
}

/// Writes a whole file. One that exists is replaced only with `force`.
pub fn write(path: &Path, content: impl AsRef<[u8]>, force: bool) -> Result<()> {
    NewFile::create(path, force)?.commit_with(content)
}

/// Removes the files that have not been committed.
pub fn discard_drafts() {
    for draft in DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
        _ = fs::remove_file(draft);
    }
}

impl NewFile {
    /// Fails at once if the file cannot be written, or exists and `force` is not set.
    pub fn create(path: &Path, force: bool) -> Result<Self> {
        let (writer, draft) = open(path, force).map_err(|error| cannot_write(path, &error))?;
        let writer = BufWriter::with_capacity(1 << 16, writer);
        Ok(Self { path: path.to_owned(), writer, draft, size: 0 })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The bytes written so far.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Where it will be, unless it is written directly.
    pub fn folder(&self) -> Option<&Path> {
        self.draft.as_ref()?.target.parent()
    }

    /// Writes the whole content, and commits.
    pub fn commit_with(mut self, content: impl AsRef<[u8]>) -> Result<()> {
        let written = self.write_all(content.as_ref());
        self.commit_if(written)
    }

    /// Commits, if all the content was `written`.
    pub fn commit_if(self, written: io::Result<()>) -> Result<()> {
        written.map_err(|error| cannot_write(&self.path, &error))?;
        self.commit()
    }

    pub fn commit(mut self) -> Result<()> {
        self.publish()
    }

    /// Gives the file its own name now. It may go on growing, for others to read meanwhile.
    pub fn publish(&mut self) -> Result<()> {
        let draft = self.draft.take();
        let done = self.writer.flush().and_then(|()| draft.map_or(Ok(()), Draft::publish));
        done.map_err(|error| cannot_write(&self.path, &error))
    }
}

impl Write for NewFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).inspect(|&written| self.size += written as u64)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.size += bytes.len() as u64;
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Draft {
    fn publish(self) -> io::Result<()> {
        self.file.sync_all()?;
        let Self { name, target, force, .. } = self;
        let moved = if force { name.persist(target) } else { name.persist_noclobber(target) };
        moved.map_err(|failure| failure.error)
    }
}

fn open(path: &Path, force: bool) -> io::Result<(Box<dyn Write + Send>, Option<Draft>)> {
    if is_stdout(path) {
        return Ok((Box::new(io::stdout()), None));
    }
    match descriptor(path) {
        Some(2) => return Ok((Box::new(io::stderr()), None)),
        // The shell has emptied it already, unless it was opened with `>>`.
        Some(_) => return Ok((Box::new(File::options().append(true).open(path)?), None)),
        None => {}
    }
    let existing = fs::metadata(path).ok();
    let target = match &existing {
        Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(found) if !found.is_file() => {
            return Ok((Box::new(File::options().write(true).open(path)?), None));
        }
        Some(_) if !force => return Err(io::ErrorKind::AlreadyExists.into()),
        // Replace what a symbolic link points to, not the link.
        Some(_) => fs::canonicalize(path)?,
        None => std::path::absolute(path)?,
    };
    let folder = target.parent().filter(|folder| folder.is_dir());
    let folder = folder.ok_or_else(|| io::Error::other("its folder does not exist"))?;
    // Opened by us, since tempfile's own files are private to their owner.
    let mut builder = tempfile::Builder::new();
    let draft = builder.prefix(".devs-").suffix(".tmp").make_in(folder, |at| File::create_new(at));
    let (file, name) = draft?.into_parts();
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).push(name.to_path_buf());
    if let Some(replaced) = existing {
        file.set_permissions(replaced.permissions())?;
    }
    Ok((Box::new(file.try_clone()?), Some(Draft { file, name, target, force })))
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Error {
    if error.kind() == io::ErrorKind::BrokenPipe {
        Error::closed_pipe()
    } else if error.kind() == io::ErrorKind::AlreadyExists {
        Error::in_file(path, "the file exists; choose another name, or replace it with --force")
    } else if path == Path::new("-") {
        Error::new(format!("cannot write to standard output: {error}"))
    } else {
        Error::in_file(path, format!("cannot write: {error}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_appears_whole_or_not_at_all() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.txt");
        let mut abandoned = NewFile::create(&path, false).unwrap();
        abandoned.write_all(b"half").and_then(|()| abandoned.flush()).unwrap();
        assert!(!path.exists());
        drop(abandoned);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }

    #[test]
    fn only_force_replaces_a_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.txt");
        let slower = NewFile::create(&path, false).unwrap();
        write(&path, "first", false).unwrap();
        assert!(slower.commit().unwrap_err().to_string().contains("--force"));
        assert!(write(&path, "second", false).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");
        write(&path, "third", true).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "third");
    }
}
