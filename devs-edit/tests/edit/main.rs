mod car_wash;
mod compiled;
mod continuous;
mod editing;
mod outlines;
mod pools;
mod random;
mod reading;

use std::{
    fs,
    path::{Path, PathBuf},
};

use devs_edit::{Change, Project, Refusal, Sources};
use serde_json::Value;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The Rust files below a folder, in order.
fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let below = |path: PathBuf| if path.is_dir() { rust_files(&path) } else { vec![path] };
    paths
        .into_iter()
        .flat_map(below)
        .filter(|path| path.extension().is_some_and(|it| it == "rs"))
        .collect()
}

/// The manifest and the `src` folder of a package of this repository.
fn package(name: &str) -> Sources {
    let folder = repository().join(name);
    let files = rust_files(&folder.join("src")).into_iter().chain([folder.join("Cargo.toml")]);
    let read = |path: PathBuf| {
        let name = path.strip_prefix(&folder).unwrap().to_str().unwrap().replace('\\', "/");
        (name, fs::read_to_string(&path).unwrap().replace("\r\n", "\n"))
    };
    files.map(read).collect()
}

fn project(files: &[(&str, &str)]) -> Project {
    Project::read(files.iter().map(|&(path, text)| (path.into(), text.into())).collect())
}

fn try_edit(project: &Project, edit: Value) -> Result<Change, Refusal> {
    project.edit(&serde_json::from_value(edit).unwrap())
}

fn changed(project: &Project, change: &Change) -> Project {
    let mut sources = project.sources().clone();
    sources.extend(change.apply(&sources).unwrap());
    project.reread(sources)
}

/// Carries out an edit, and returns its warnings.
#[track_caller]
fn edit(project: &mut Project, edit: Value) -> Vec<String> {
    let change = try_edit(project, edit).unwrap();
    *project = changed(project, &change);
    change.warnings
}
