//! The `devs` command, run as its users run it.

mod cdpp;
mod cell_files;
mod cell_runs;
mod check;
mod files;
mod generated;
#[cfg(unix)]
mod studio;
mod targets;

use std::{
    fs,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use serde_json::Value;
use tempfile::TempDir;

const EVERYTHING: &str = include_str!("../../../devs-convert/samples/everything.json");
const QUIRKS: &str = include_str!("../../../devs-convert/samples/quirks.ma");

/// A scratch folder in which to run the command.
struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    succeeded: bool,
    code: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(tempfile::tempdir().unwrap()).and(name, content)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_devs"));
        command.args(arguments.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn devs(&self, arguments: &str) -> Ran {
        self.devs_reading("", arguments)
    }

    fn devs_reading(&self, input: &str, arguments: &str) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let code = output.status.code().filter(|code| (0..=2).contains(code)).expect(&err);
        Ran { succeeded: code == 0, code, out, err }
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
        assert!(self.code == 1 && self.out.is_empty(), "{self:?}");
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
