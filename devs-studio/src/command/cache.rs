//! The programs that `devs run` has built, and the Cargo project in which it builds them.
//!
//! All models share one project, so the toolkit is compiled once. Each finished program is copied
//! to a folder that is named by a hash of all that went into it.

use std::{
    cmp::Reverse,
    env,
    fs::{self, File},
    hash::{DefaultHasher, Hash, Hasher},
    io,
    path::{Path, PathBuf},
    time::SystemTime,
};

use devs_files::error::{Error, Result};

use super::{
    cargo, project, tell,
    toolkit::{Crates, Toolkit},
};

/// Those that were used longest ago are removed.
const MOST_PROGRAMS: usize = 200;

/// Folders of the toolkit's crates that no program is made from.
const NOT_SOURCES: [&str; 4] = ["node_modules", "samples", "target", "tests"];

/// Cargo sees a change by the times of files, which a network disk may get wrong. It also builds
/// anew when a variable that the program reads has changed, so the hash is passed in one.
const READS_HASH: &str = "\nconst _: Option<&str> = option_env!(\"DEVS_BUILD\");\n";

pub(super) struct Cache {
    folder: PathBuf,
    crates: Crates,
}

impl Cache {
    pub(super) fn open() -> Result<Self> {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let usual = variable("XDG_CACHE_HOME")
            .or(variable("LOCALAPPDATA"))
            .or(env::home_dir().map(|home| home.join(".cache")));
        let folder = variable("DEVS_CACHE").or(usual.map(|folder| folder.join("devs")));
        let folder = folder.ok_or_else(|| {
            Error::new("there is no home folder to build in; set DEVS_CACHE to a folder")
        })?;
        let remedy = "install `devs` again, or set DEVS_TOOLKIT to a checkout of the toolkit";
        Ok(Self {
            folder: std::path::absolute(&folder).unwrap_or(folder),
            crates: Crates::find(None, remedy)?,
        })
    }

    /// The program of these two source files, which is built unless it has been before.
    pub(super) fn program(&self, name: &str, main: &str, model: &str) -> Result<PathBuf> {
        let manifest = project::manifest("model", &Toolkit::Local(self.crates.clone()), true);
        let mut hasher = DefaultHasher::new();
        (&manifest, main, model, env::var_os("RUSTFLAGS")).hash(&mut hasher);
        hash_toolkit(&self.crates, &mut hasher);
        let hash = format!("{:016x}", hasher.finish());
        let folder = self.folder.join("programs").join(&hash);
        let program = folder.join(format!("{name}{}", env::consts::EXE_SUFFIX));
        if !program.exists() {
            let _lock = self.lock().map_err(|error| self.unusable(error))?;
            // Whoever held the lock may have built this very model.
            if !program.exists() {
                let project = self
                    .write_project(&manifest, &format!("{main}{READS_HASH}"), model)
                    .map_err(|error| self.unusable(error))?;
                let built = cargo::build(&project, name, ("DEVS_BUILD", &hash))?;
                self.keep(&built, &folder, &program).map_err(|error| self.unusable(error))?;
            }
        }
        File::open(&folder).and_then(|folder| folder.set_modified(SystemTime::now())).ok();
        Ok(program)
    }

    fn unusable(&self, error: io::Error) -> Error {
        Error::in_file(
            &self.folder,
            format!("cannot build here: {error}; DEVS_CACHE names another folder"),
        )
    }

    fn lock(&self) -> io::Result<File> {
        fs::create_dir_all(&self.folder)?;
        let file = File::create(self.folder.join("lock"))?;
        if file.try_lock().is_err() {
            tell("waiting for another `devs run` to finish its build\n");
            file.lock()?;
        }
        Ok(file)
    }

    fn write_project(&self, manifest: &str, main: &str, model: &str) -> io::Result<PathBuf> {
        let project = self.folder.join("project");
        fs::create_dir_all(project.join("src"))?;
        for (file, text) in
            [("Cargo.toml", manifest), ("src/main.rs", main), ("src/model.rs", model)]
        {
            fs::write(project.join(file), text)?;
        }
        // With the versions that `devs` was built with, Cargo has nothing to download.
        if let Ok(versions) = fs::read(self.crates.lock_file()) {
            fs::write(project.join("Cargo.lock"), versions)?;
        }
        Ok(project)
    }

    fn keep(&self, built: &Path, folder: &Path, program: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        // No other run may find half a program.
        let draft = folder.join(".draft");
        fs::copy(built, &draft)?;
        fs::rename(&draft, program)?;

        let mut all: Vec<_> = fs::read_dir(self.folder.join("programs"))?.flatten().collect();
        all.sort_by_cached_key(|entry| {
            Reverse(entry.metadata().and_then(|data| data.modified()).ok())
        });
        all.iter().skip(MOST_PROGRAMS).for_each(|entry| drop(fs::remove_dir_all(entry.path())));
        Ok(())
    }
}

/// Hashes the size and the time of each source file, so that a changed toolkit builds anew.
fn hash_toolkit(crates: &Crates, hasher: &mut impl Hasher) {
    let entries = |folder: &Path| {
        let mut paths: Vec<_> = fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        paths.sort();
        paths
    };
    let is_crate = |path: &PathBuf| {
        path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("devs-"))
    };
    let mut paths: Vec<_> = entries(&crates.root).into_iter().filter(is_crate).collect();
    paths.push(crates.lock_file());
    while let Some(path) = paths.pop() {
        match path.symlink_metadata() {
            _ if NOT_SOURCES.iter().any(|name| path.ends_with(name)) => {}
            Ok(data) if data.is_dir() => paths.extend(entries(&path)),
            Ok(data) => (path, data.len(), data.modified().ok()).hash(hasher),
            Err(_) => {}
        }
    }
}
