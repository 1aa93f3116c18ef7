//! What the name of a file says of it.

use std::{
    fs,
    path::{Path, PathBuf},
};

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Warns if the file's name promises another format than `content`, whose own extensions `fit`.
pub fn warn_of_misleading_name(path: &Path, content: &str, fit: &[&str]) {
    const FORMATS: &str = "arrow bz2 csv db docx dot ev feather gz h5 htm html json jsonl ma mat md \
        ndjson npy ods parquet pdf png sqlite svg tab toml tsv vcd xls xlsm xlsx xml xz yaml yml zip zst";
    let extension = extension(path);
    if FORMATS.split(' ').any(|format| format == extension) && !fit.contains(&&*extension) {
        let (path, usual) = (path.display(), fit[0]);
        tell!(
            "warning: {path} will hold {content}, which is no .{extension} file; name it .{usual}"
        );
    }
}

/// Whether the name of a table's file asks for JSON Lines, and not for CSV.
pub fn is_json_lines(path: &Path) -> bool {
    matches!(&*extension(path), "jsonl" | "ndjson" | "json")
}

/// Warns if the name of a table's file promises another format than CSV or JSON Lines.
pub fn warn_of_misleading_table(path: &Path) {
    warn_of_misleading_name(path, "comma-separated text", &["csv", "jsonl", "ndjson", "json"]);
}

/// The name by which the file is found from any folder, if it has one that JSON can hold.
pub fn full_name(path: &Path) -> PathBuf {
    let full = fs::canonicalize(path).ok().filter(|full| full.to_str().is_some() && path != "-");
    full.unwrap_or_else(|| path.to_string_lossy().into_owned().into())
}
