//! The texts of the project's files, kept as they are on disk by looking again and again.
//!
//! Looking works on every file system and with every editor's way of saving, as notifications do not.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::PathBuf,
    time::{Duration, SystemTime},
};

use super::folder::{Folder, OWN};

const MOST_FILES: usize = 2000;
/// The coarsest clock of a file system. A file this young may change again with the same stamp.
const TICK: Duration = Duration::from_secs(2);

#[derive(Default)]
pub(super) struct Files {
    /// The text of each file, or why it cannot be read.
    pub texts: BTreeMap<String, Result<String, String>>,
    stamps: BTreeMap<String, Stamp>,
}

type Stamp = Option<(SystemTime, u64)>;

pub(super) fn is_source(file: &str) -> bool {
    file.ends_with(".rs") || file == "Cargo.toml"
}

impl Files {
    /// Returns the files that came, went or changed.
    pub fn refresh(&mut self, folder: &Folder) -> Vec<String> {
        let stamps = survey(folder);
        let gone = self.texts.extract_if(.., |file, _| !stamps.contains_key(file));
        let mut changed: Vec<_> = gone.map(|(file, _)| file).collect();
        for (file, stamp) in &stamps {
            let is_young = stamp.is_none_or(|(time, _)| time.elapsed().is_ok_and(|it| it < TICK));
            if !is_young && self.stamps.get(file) == Some(stamp) {
                continue;
            }
            let text =
                folder.read(file).map(Option::unwrap_or_default).map_err(|it| it.to_string());
            if self.texts.get(file) != Some(&text) {
                self.texts.insert(file.clone(), text);
                changed.push(file.clone());
            }
        }
        self.stamps = stamps;
        changed
    }

    pub fn text(&self, file: &str) -> Option<&str> {
        self.texts.get(file)?.as_deref().ok()
    }
}

/// The source below `src`, and whatever may be a run file or its inputs.
fn survey(folder: &Folder) -> BTreeMap<String, Stamp> {
    let mut found = BTreeMap::new();
    let mut seen = HashSet::<PathBuf>::new();
    let mut pending = vec![String::new(), format!("{OWN}/"), "runs/".into(), "src/".into()];
    while let Some(prefix) = pending.pop() {
        let is_in_source = prefix.starts_with("src/");
        let extensions: &[_] = if is_in_source { &[".rs"] } else { &[".toml", ".inputs.csv"] };
        let path = folder.locate(&prefix).ok().filter(|path| seen.insert(path.clone()));
        for entry in path.into_iter().flat_map(fs::read_dir).flatten().flatten() {
            let Ok(name) = entry.file_name().into_string() else { continue };
            let file = format!("{prefix}{name}");
            let is_wanted = extensions.iter().any(|it| name.ends_with(it));
            if name.starts_with('.') || found.len() == MOST_FILES || !(is_wanted || is_in_source) {
                continue;
            }
            let details = folder.locate(&file).ok().and_then(|path| fs::metadata(path).ok());
            if details.as_ref().is_some_and(fs::Metadata::is_dir) {
                pending.extend(is_in_source.then(|| file + "/"));
            } else if is_wanted {
                found.insert(file, details.and_then(|it| Some((it.modified().ok()?, it.len()))));
            }
        }
    }
    found
}
