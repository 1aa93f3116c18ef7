//! The finished runs of an experiment or a shard, kept in a file as they come.

mod header;
mod read;

use std::{
    env,
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
};

use devs_files::{
    cannot_write,
    error::{Error, Result},
    write_json_line,
};

pub(crate) use self::{
    header::Header,
    read::{Stored, read, read_header},
};
use crate::results::RunResult;

/// Finished runs, in the order in which they finished.
pub(crate) struct Journal {
    header: Header,
    runs: Vec<RunResult>,
    disk: Option<Disk>,
}

struct Disk {
    path: PathBuf,
    file: File,
    /// The user did not ask for this file, so it is deleted once the results are written.
    is_automatic: bool,
}

impl Journal {
    /// A journal that has no file until [`keep`](Self::keep) is called.
    pub(crate) fn in_memory(header: Header) -> Self {
        Self { header, runs: Vec::new(), disk: None }
    }

    /// Begins a journal in a new file, or carries on with one of the same experiment.
    pub(crate) fn open(path: &Path, header: Header, allow_changed_model: bool) -> Result<Self> {
        if path == Path::new("-") || path.exists() && !path.is_file() {
            return Err(Error::in_file(path, "a journal must be an ordinary file"));
        }
        let failed = |error| cannot_write(path, &error);
        let file = File::options().append(true).create(true).open(path).map_err(failed)?;
        // Some file systems of clusters have no locks.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::in_file(path, "another process is writing this journal"));
        }
        let mut disk = Disk { path: path.to_owned(), file, is_automatic: false };
        if disk.file.metadata().map_err(failed)?.len() == 0 {
            disk.append(&header)?;
            return Ok(Self { header, runs: Vec::new(), disk: Some(disk) });
        }
        let stored = read(path)?;
        check_same(&stored.header, &header, allow_changed_model)
            .map_err(|why| Error::in_file(path, why))?;
        disk.file
            .set_len(stored.whole)
            .and_then(|()| disk.file.write_all(b"\n"))
            .map_err(failed)?;
        Ok(Self { header, runs: stored.runs, disk: Some(disk) })
    }

    pub(crate) fn header(&self) -> &Header {
        &self.header
    }

    pub(crate) fn runs(&self) -> &[RunResult] {
        &self.runs
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.disk.as_ref().map(|disk| &*disk.path)
    }

    pub(crate) fn add(&mut self, run: RunResult) -> Result<()> {
        self.disk.iter_mut().try_for_each(|disk| disk.append(&run))?;
        self.runs.push(run);
        Ok(())
    }

    /// Gives the journal a file if it has runs and no file, in the current folder if it can.
    pub(crate) fn keep(&mut self) -> Result<()> {
        if self.disk.is_none() && !self.runs.is_empty() {
            let model = &self.header.settings.model;
            let disk = Disk::automatic(Path::new(""), model);
            let mut disk = disk.or_else(|_| Disk::automatic(&env::temp_dir(), model))?;
            disk.append(&self.header)?;
            self.runs.iter().try_for_each(|run| disk.append(run))?;
            self.disk = Some(disk);
        }
        Ok(())
    }

    /// Waits until the file is safely stored.
    pub(crate) fn sync(&self) -> Result<()> {
        let sync = |disk: &Disk| disk.file.sync_all().map_err(|why| cannot_write(&disk.path, &why));
        self.disk.iter().try_for_each(sync)
    }

    /// Says that the results have been delivered.
    pub(crate) fn close(self) {
        if let Some(Disk { path, file, is_automatic: true }) = self.disk {
            drop(file);
            _ = fs::remove_file(path);
        }
    }
}

fn check_same(stored: &Header, wanted: &Header, allow_changed_model: bool) -> Result<(), String> {
    if let Some(difference) = stored.difference(wanted) {
        return Err(format!("this is the journal of another experiment: {difference}"));
    }
    if stored.shard != wanted.shard {
        return Err(format!("this is the journal of shard {}, not {}", stored.shard, wanted.shard));
    }
    if stored.model_checksum != wanted.model_checksum && !allow_changed_model {
        return Err("the model has changed since this journal was begun; \
             begin a new one, or keep its runs with --allow-changed-model"
            .to_owned());
    }
    Ok(())
}

impl Disk {
    fn automatic(folder: &Path, model: &str) -> Result<Self> {
        let model = file_name_of(model);
        let mut number = 0;
        loop {
            number += 1;
            let path = folder.join(format!("{model}-journal-{number}.jsonl"));
            match File::create_new(&path) {
                Ok(file) => {
                    _ = file.try_lock();
                    return Ok(Self { path, file, is_automatic: true });
                }
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) => return Err(cannot_write(&path, &error)),
            }
        }
    }

    /// In one write, so that a process that is killed leaves whole lines.
    fn append(&mut self, record: &impl serde::Serialize) -> Result<()> {
        let mut line = Vec::new();
        let written = write_json_line(&mut line, record).and_then(|()| self.file.write_all(&line));
        written.map_err(|error| cannot_write(&self.path, &error))
    }
}

/// A model's name, such as `Ring<4>`, fit for a file's.
pub(crate) fn file_name_of(model: &str) -> String {
    let words = model.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}
