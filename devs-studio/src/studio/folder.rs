//! The project's folder. Every read and write goes through here, and none leaves it.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Component, Path, PathBuf},
};

use devs_files::error::{Error, Result};

/// The studio's own files: unsaved text, the unnamed run and the latest results.
pub(super) const OWN: &str = ".devs";
const MOST_BYTES: u64 = 2 << 20;

/// Files are named by their path from the root, with `/`.
#[derive(Clone)]
pub(super) struct Folder {
    root: PathBuf,
}

/// `None` is a file that does not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Change {
    pub file: String,
    pub before: Option<String>,
    pub after: Option<String>,
}

impl Change {
    pub fn reversed(&self) -> Self {
        Self { file: self.file.clone(), before: self.after.clone(), after: self.before.clone() }
    }
}

impl Folder {
    pub fn new(root: &Path) -> Result<Self> {
        Ok(Self { root: root.canonicalize().map_err(|error| Error::in_file(root, error))? })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where a file is, or would be made, with every link followed.
    pub fn locate(&self, file: &str) -> Result<PathBuf> {
        let outside = || fault(file, "it lies outside the project, so the studio leaves it alone");
        let mut path = self.root.clone();
        for part in Path::new(file).components() {
            let Component::Normal(name) = part else { return Err(outside()) };
            path.push(name);
            if path.is_symlink() {
                path = path.canonicalize().map_err(|_| fault(file, "its link leads nowhere"))?;
            }
            if !path.starts_with(&self.root) {
                return Err(outside());
            }
        }
        Ok(path)
    }

    /// As [`locate`](Self::locate), and makes the folders above the file.
    pub fn make_room(&self, file: &str) -> Result<PathBuf> {
        let path = self.locate(file)?;
        fs::create_dir_all(path.parent().unwrap_or(&path)).map_err(|error| fault(file, error))?;
        if Path::new(file).starts_with(OWN) {
            let ignored = self.locate(&format!("{OWN}/.gitignore"))?;
            _ = File::create_new(ignored).and_then(|mut new| new.write_all(b"*\n"));
        }
        Ok(path)
    }

    pub fn read(&self, file: &str) -> Result<Option<String>> {
        self.read_up_to(file, MOST_BYTES)
    }

    pub fn read_up_to(&self, file: &str, most_bytes: u64) -> Result<Option<String>> {
        let path = self.locate(file)?;
        match fs::metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Ok(found) if !found.is_file() => return Err(fault(file, "it is no ordinary file")),
            _ => {}
        }
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|it| it.take(most_bytes + 1).read_to_end(&mut bytes));
        if read.map_err(|error| fault(file, error))? as u64 > most_bytes {
            return Err(fault(file, format!("it is over the limit of {} MiB", most_bytes >> 20)));
        }
        String::from_utf8(bytes).map(Some).map_err(|_| fault(file, "it is not UTF-8 text"))
    }

    /// Makes all the changes or none. Each file must still hold its `before`.
    pub fn apply(&self, changes: &[Change]) -> Result<()> {
        changes.iter().try_for_each(|change| self.expect(change))?;
        for (done, change) in changes.iter().enumerate() {
            if let Err(error) = self.make(change) {
                changes[..done].iter().rev().for_each(|made| _ = self.make(&made.reversed()));
                return Err(error);
            }
        }
        Ok(())
    }

    fn expect(&self, Change { file, before, after }: &Change) -> Result<()> {
        if after.as_ref().is_some_and(|text| text.len() as u64 > MOST_BYTES) {
            return Err(fault(
                file,
                format!("it would pass the limit of {} MiB", MOST_BYTES >> 20),
            ));
        }
        match self.read(file)? {
            found if found == *before => Ok(()),
            _ if before.is_none() => Err(fault(file, "it exists already")),
            _ => Err(changed_on_disk(file)),
        }
    }

    fn make(&self, change: &Change) -> Result<()> {
        let cannot_write = |error: io::Error| fault(&change.file, format!("cannot write: {error}"));
        let path = self.make_room(&change.file)?;
        let permissions = fs::metadata(&path).ok().map(|found| found.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(fault(&change.file, "it is read-only"));
        }
        let Some(text) = &change.after else {
            return fs::remove_file(self.root.join(&change.file)).map_err(cannot_write);
        };
        let mut whole = tempfile::Builder::new()
            .prefix(".devs-")
            .make_in(path.parent().unwrap_or(&self.root), |at| File::create_new(at))
            .map_err(cannot_write)?;
        whole.write_all(text.as_bytes()).map_err(cannot_write)?;
        if let Some(permissions) = permissions {
            whole.as_file().set_permissions(permissions).map_err(cannot_write)?;
        }
        whole.as_file().sync_all().map_err(cannot_write)?;
        // Waiting for the disk takes long enough for another editor to save.
        self.expect(change)?;
        let is_new = change.before.is_none();
        let moved = if is_new { whole.persist_noclobber(path) } else { whole.persist(path) };
        moved.map(drop).map_err(|failure| cannot_write(failure.error))
    }
}

pub(super) fn changed_on_disk(file: &str) -> Error {
    fault(file, "it has changed on disk since, so nothing was written")
}

pub(super) fn fault(file: &str, cause: impl std::fmt::Display) -> Error {
    Error::in_file(Path::new(file), cause)
}
