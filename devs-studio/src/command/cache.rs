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
    cargo, tell,
    toolkit::{self, Toolkit},
};

const MANIFEST: &str = include_str!("../../template/run.toml.in");

/// Those that were used longest ago are removed.
const MOST_PROGRAMS: usize = 200;

pub(super) struct Cache {
    folder: PathBuf,
    checkout: PathBuf,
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
            checkout: toolkit::checkout(None, remedy)?,
        })
    }

    /// The program of these two source files, which is built unless it has been before.
    pub(super) fn program(&self, name: &str, main: &str, model: &str) -> Result<PathBuf> {
        let manifest = MANIFEST.replace(
            "@DEPENDENCIES@",
            &Toolkit::Checkout(self.checkout.clone()).dependencies(true),
        );
        let mut hasher = DefaultHasher::new();
        (&manifest, main, model, env::var_os("RUSTFLAGS")).hash(&mut hasher);
        hash_toolkit(&self.checkout, &mut hasher);
        let folder = self.folder.join("programs").join(format!("{:016x}", hasher.finish()));
        let program = folder.join(format!("{name}{}", env::consts::EXE_SUFFIX));
        if !program.exists() {
            let _lock = self.lock().map_err(|error| self.unusable(error))?;
            // Whoever held the lock may have built this very model.
            if !program.exists() {
                let project = self
                    .write_project(&manifest, main, model)
                    .map_err(|error| self.unusable(error))?;
                let built = cargo::build(&project, name)?;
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
        if let Ok(versions) = fs::read(self.checkout.join("Cargo.lock")) {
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
fn hash_toolkit(checkout: &Path, hasher: &mut impl Hasher) {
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
    let crates = entries(checkout).into_iter().filter(is_crate);
    let mut paths: Vec<_> = crates
        .flat_map(|folder| {
            ["Cargo.toml", "src", "web/src", "web/styles"].map(|part| folder.join(part))
        })
        .collect();
    paths.push(checkout.join("Cargo.lock"));
    while let Some(path) = paths.pop() {
        match path.symlink_metadata() {
            Ok(data) if data.is_dir() => paths.extend(entries(&path)),
            Ok(data) => (path, data.len(), data.modified().ok()).hash(hasher),
            Err(_) => {}
        }
    }
}
