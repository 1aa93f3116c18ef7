//! Puts the files of a conversion in their places.

use std::{
    fs,
    path::{Path, PathBuf},
};

use devs_convert::{Export, excerpt};
use devs_files::{
    error::{Error, Result},
    is_stdout,
};

use super::tell;

/// Where the `.ma` file goes: `output` itself, or a file named like the input in that folder.
pub(super) fn model_file(input: &Path, output: &Path) -> PathBuf {
    let is_named = output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ma"));
    let is_file = output.exists() && !output.is_dir();
    if is_named || is_file || is_stdout(output) {
        return output.to_owned();
    }
    let name = input.file_name().filter(|name| *name != "-");
    output.join(name.unwrap_or("model".as_ref())).with_extension("ma")
}

/// Writes nothing if any of the files exists, unless `force` is set.
pub(super) fn write(export: &Export, path: &Path, force: bool) -> Result<()> {
    let is_stream = is_stdout(path) || (path.exists() && !path.is_file());
    if is_stream && !export.beside.is_empty() {
        tell("note: the class skeletons are written only beside an --output file\n");
    }
    if is_stream || export.beside.is_empty() {
        return devs_files::write(path, &export.main, force);
    }
    let beside = export.beside.iter().map(|(name, text)| (path.with_file_name(name), text));
    let all: Vec<_> = [(path.to_owned(), &export.main)].into_iter().chain(beside).collect();
    for (path, _) in all.iter().filter(|(path, _)| path.exists()) {
        devs_files::NewFile::create(path, force)?;
    }
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|error| Error::in_file(folder, error))?;
    all.iter().try_for_each(|(path, text)| devs_files::write(path, text, force))
}

pub(super) fn tell_notes(export: &Export) {
    for note in export.notes.iter().take(excerpt::MOST_SHOWN) {
        tell(&format!("note: {}\n", excerpt::shorten(note)));
    }
    if export.notes.len() > excerpt::MOST_SHOWN {
        tell("note: the other notes are at the top of the output\n");
    }
}
