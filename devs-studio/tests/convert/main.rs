//! The `devs` command, run as its users run it.

mod cdpp;
mod check;
mod files;
mod generated;
mod targets;

use std::{fs, path::PathBuf, process::Command};

use serde_json::Value;
use tempfile::TempDir;

const EVERYTHING: &str = include_str!("../../../devs-convert/samples/everything.json");
const QUIRKS: &str = include_str!("../../../devs-convert/samples/quirks.ma");

/// A scratch folder in which to run the command.
struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    succeeded: bool,
    out: String,
    err: String,
}

impl Folder {
    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::write(folder.path(name), content).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn devs(&self, arguments: &str) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_devs"));
        let output = command.args(arguments.split(' ')).current_dir(&self.0).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(matches!(output.status.code(), Some(0 | 1)), "{err}");
        Ran { succeeded: output.status.success(), out, err }
    }
}

impl Ran {
    #[track_caller]
    fn says(&self, texts: &[&str]) {
        for text in texts {
            assert!(self.err.contains(text), "{text:?} is not in:\n{}", self.err);
        }
    }

    /// The refusal must be for one mistake only.
    #[track_caller]
    fn refuses(&self, texts: &[&str]) {
        assert!(!self.succeeded && self.out.is_empty(), "{self:?}");
        self.says(texts);
        assert!(!self.err.contains(" errors\n"), "{}", self.err);
    }
}

fn convert(content: &str, format: &str) -> Ran {
    let ran = Folder::with("model", content).devs(&format!("convert model --to {format}"));
    assert!(ran.succeeded, "{}", ran.err);
    ran
}

fn to_json(content: &str) -> Value {
    serde_json::from_str(&convert(content, "json").out).unwrap()
}
