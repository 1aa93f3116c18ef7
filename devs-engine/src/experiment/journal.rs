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
    is_stdout, tell, write_json_line,
};

pub use self::{
    header::{Checksum, Header},
    read::{Stored, read, read_header},
};
use super::Shard;
use crate::results::{RunResult, precision};

/// Finished runs, and the file that keeps them.
pub struct Journal {
    header: Header,
    runs: Vec<RunResult>,
    disk: Option<Disk>,
    /// The folders that an automatic journal has yet to try, the last one first.
    folders: Vec<PathBuf>,
}

struct Disk {
    path: PathBuf,
    file: File,
    /// The user did not ask for this file, so it is deleted once the results are written.
    is_automatic: bool,
}

impl Journal {
    /// A journal that has no file until [`keep_if_possible`](Self::keep_if_possible) is called.
    pub fn in_memory(header: Header) -> Self {
        Self {
            // Room that is never filled takes no memory, and growing would take twice as much.
            runs: Vec::with_capacity(header.run_count() as usize),
            header,
            disk: None,
            folders: vec![env::temp_dir(), PathBuf::new()],
        }
    }

    /// The runs of all shards of an experiment, as one journal without a file.
    pub fn merged(mut header: Header, runs: Vec<RunResult>) -> Self {
        header.shard = Shard::WHOLE;
        Self { header, runs, disk: None, folders: Vec::new() }
    }

    /// Begins a journal in a new file, or carries on with one of the same experiment. The runs that
    /// are there must be of a model that `accepts` takes.
    #[inline]
    pub fn open(path: &Path, header: Header, accepts: &dyn Fn(&Checksum) -> bool) -> Result<Self> {
        check_ordinary(path)?;
        let failed = |error| cannot_write(path, &error);
        let file = File::options().append(true).create(true).open(path).map_err(failed)?;
        // Some file systems of clusters have no locks.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::in_file(path, "another process is writing this journal"));
        }
        let mut disk = Disk { path: path.to_owned(), file, is_automatic: false };
        if disk.file.metadata().map_err(failed)?.len() == 0 {
            disk.append(&header)?;
            return Ok(Self { disk: Some(disk), ..Self::in_memory(header) });
        }
        let stored = read(path)?;
        check_same(&stored.header, &header, accepts).map_err(|why| Error::in_file(path, why))?;
        disk.file
            .set_len(stored.whole)
            .and_then(|()| disk.file.write_all(b"\n"))
            .map_err(failed)?;
        Ok(Self { runs: stored.runs, disk: Some(disk), ..Self::in_memory(header) })
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    pub fn runs(&self) -> &[RunResult] {
        &self.runs
    }

    pub fn path(&self) -> Option<&Path> {
        self.disk.as_ref().map(|disk| &*disk.path)
    }

    /// Whether it has a file that the user did not ask for.
    pub fn is_automatic(&self) -> bool {
        self.disk.as_ref().is_some_and(|disk| disk.is_automatic)
    }

    /// Fails only if a file that the user asked for cannot be written.
    pub fn add(&mut self, run: RunResult) -> Result<()> {
        if let Some(Err(error)) = self.disk.as_mut().map(|disk| disk.append(&run)) {
            self.disk.take_if(|disk| disk.is_automatic).ok_or_else(|| error.clone())?.remove();
            warn_of_automatic(&error);
        }
        run.add_to(&mut self.runs);
        Ok(())
    }

    pub fn sort(&mut self) {
        sort(&mut self.runs);
    }

    /// Whether it has every run that is needed. It must be sorted.
    pub fn is_whole(&self) -> bool {
        self.runs.len() as u64 == self.header.run_count()
            || precision::is_enough(&self.header.settings, &self.runs)
    }

    /// Forgets the runs that a precision did not need. It must be sorted.
    pub fn keep_needed(&mut self) {
        if self.header.shard == Shard::WHOLE {
            precision::keep_needed(&self.header.settings, &mut self.runs);
        }
    }

    /// Gives the journal a file if it has runs and no file: in the current folder, or else in the
    /// system's temporary one. The runs are in memory too, so a folder that fails is only a warning.
    pub fn keep_if_possible(&mut self) {
        while self.disk.is_none()
            && !self.runs.is_empty()
            && let Some(folder) = self.folders.pop()
        {
            self.disk = self.copy_to(&folder).inspect_err(warn_of_automatic).ok();
        }
    }

    fn copy_to(&self, folder: &Path) -> Result<Disk> {
        let mut disk = Disk::automatic(folder, &self.header.settings.model)?;
        let header = disk.append(&self.header);
        match header.and_then(|()| self.runs.iter().try_for_each(|run| disk.append(run))) {
            Ok(()) => Ok(disk),
            Err(error) => {
                disk.remove();
                Err(error)
            }
        }
    }

    /// Waits until the file is safely stored.
    pub fn sync(&self) -> Result<()> {
        let sync = |disk: &Disk| disk.file.sync_all().map_err(|why| cannot_write(&disk.path, &why));
        self.disk.iter().try_for_each(sync)
    }

    /// Says that the results have been delivered.
    pub fn close(self) {
        if let Some(disk) = self.disk.filter(|disk| disk.is_automatic) {
            disk.remove();
        }
    }
}

/// The runs of all the shards, in order.
pub fn join(shards: Vec<Stored>) -> Vec<RunResult> {
    let mut runs = Vec::with_capacity(shards.iter().map(|stored| stored.runs.len()).sum());
    for mut stored in shards {
        // From the end, so that a shard's memory is given back while it is moved.
        while !stored.runs.is_empty() {
            runs.extend(stored.runs.drain(stored.runs.len().saturating_sub(1 << 12)..));
            stored.runs.shrink_to_fit();
        }
    }
    sort(&mut runs);
    runs
}

fn sort(runs: &mut [RunResult]) {
    runs.sort_unstable_by_key(|run| run.id);
}

/// Refuses a stream as a journal to write, since its runs could not be read back.
pub fn check_ordinary(path: &Path) -> Result<()> {
    if is_stdout(path) || path.exists() && !path.is_file() {
        return Err(Error::new(format!("{}: a journal must be an ordinary file", path.display())));
    }
    Ok(())
}

fn warn_of_automatic(error: &Error) {
    tell!("warning: the experiment goes on without this automatic journal: {error}");
}

#[inline]
fn check_same(
    stored: &Header,
    wanted: &Header,
    accepts: &dyn Fn(&Checksum) -> bool,
) -> Result<(), String> {
    if let Some(difference) = stored.difference(&wanted.settings) {
        return Err(format!("this is the journal of another experiment: {difference}"));
    }
    if stored.shard != wanted.shard {
        return Err(format!("this is the journal of shard {}, not {}", stored.shard, wanted.shard));
    }
    if !accepts(&stored.checksum) {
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

    fn remove(self) {
        drop(self.file);
        _ = fs::remove_file(self.path);
    }

    /// In one write, so that a process that is killed leaves whole lines.
    fn append(&mut self, record: &impl serde::Serialize) -> Result<()> {
        let mut line = Vec::with_capacity(1024);
        let written = write_json_line(&mut line, record).and_then(|()| self.file.write_all(&line));
        written.map_err(|error| cannot_write(&self.path, &error))
    }
}

/// A model's name, such as `Ring<4>`, fit for a file's.
pub fn file_name_of(model: &str) -> String {
    let words = model.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

#[cfg(test)]
#[cfg(target_os = "linux")]
mod tests {
    use serde_json::{from_value, json};

    use super::*;
    use crate::settings::Settings;

    #[test]
    fn an_automatic_journal_that_fails_loses_no_run() {
        let settings = Settings { model: "m".into(), replications: Some(3), ..Settings::default() };
        let checksum = from_value(json!({"model_checksum": "0"})).unwrap();
        let run = |replication: u64| {
            let run = json!({"point": 0, "replication": replication, "events": 1, "stop": "idle",
                "time": "1s", "statistics": {}});
            from_value(run).unwrap()
        };
        let [first, second] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let mut journal = Journal::in_memory(Header::new(checksum, &settings, Shard::WHOLE));
        journal.folders =
            vec![second.path().into(), first.path().into(), first.path().join("absent")];
        let fill_disk = |journal: &mut Journal| {
            let full = File::options().write(true).open("/dev/full").unwrap();
            journal.disk.as_mut().unwrap().file = full;
        };

        journal.add(run(0)).unwrap();
        journal.keep_if_possible();
        fill_disk(&mut journal);
        journal.add(run(1)).unwrap();
        journal.keep_if_possible();
        assert_eq!(fs::read_dir(&first).unwrap().count(), 0);
        assert_eq!(read(journal.path().unwrap()).unwrap().runs, [run(0), run(1)]);

        fill_disk(&mut journal);
        journal.add(run(2)).unwrap();
        journal.keep_if_possible();
        assert_eq!((journal.path(), journal.runs().len()), (None, 3));
    }
}
