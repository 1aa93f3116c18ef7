//! Standard input, output and error, treated as Unix tools treat them.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    iter,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

/// Like `eprintln!`, which would panic if standard error were a closed pipe or a lost terminal.
#[macro_export]
macro_rules! tell {
    ($($format:tt)*) => {
        $crate::write_stderr(&(format!($($format)*) + "\n"))
    };
}

/// Writes to standard error. If that is closed, there is nobody to tell.
pub fn write_stderr(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// Whether the path is `-` or another name of standard input, such as `/dev/stdin`.
pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-") || descriptor(path) == Some(0)
}

/// Whether the path is `-` or another name of standard output, such as `/dev/stdout`.
pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || descriptor(path) == Some(1)
}

/// Opens a file or standard input for reading.
pub fn open_input(path: &Path) -> io::Result<Box<dyn Read>> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    if !is_stdin(path) {
        return Ok(Box::new(File::open(path)?));
    }
    if IS_TAKEN.swap(true, Relaxed) {
        return Err(io::Error::other("it is named twice, and can give only one file"));
    }
    Ok(Box::new(io::stdin()))
}

/// The number of the open file that a path such as `/dev/stdout` or `/dev/fd/3` stands for.
pub(crate) fn descriptor(path: &Path) -> Option<u32> {
    const MOST_LINKS: usize = 8;
    let descriptors = fs::canonicalize("/dev/fd").ok()?;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let is_descriptor = |name: &PathBuf| {
        name.parent()
            .is_some_and(|folder| fs::canonicalize(folder).is_ok_and(|at| at == descriptors))
    };
    let name =
        iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).find(is_descriptor)?;
    name.file_name()?.to_str()?.parse().ok()
}
