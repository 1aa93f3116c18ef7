//! A scratch folder to run the program in.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// The names of its files, hidden ones too, in order.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The program, with arguments that spaces separate.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_models"));
        command.args(arguments.split_whitespace()).current_dir(self.path());
        command.env("RUST_BACKTRACE", "1").env("NO_COLOR", "1");
        command
    }

    /// Runs a shell script in which `models` is the program.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Output {
        let script = format!("models() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_models")]).current_dir(self.path());
        shell.output().unwrap()
    }

    /// Standard output, of a command that must succeed.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        ended_with(0, self.command(arguments).output().unwrap()).0
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    /// Standard error, of a command that must exit with this code.
    #[track_caller]
    pub fn stderr(&self, code: i32, arguments: &str) -> String {
        ended_with(code, self.command(arguments).output().unwrap()).1
    }

    /// The command must be refused in these words, and leave no file behind.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &[&str]) {
        let before = self.files();
        assert_says(&self.stderr(2, arguments), words);
        assert_eq!(self.files(), before);
    }
}

/// Standard output and standard error.
#[track_caller]
pub fn ended_with(code: i32, output: Output) -> (String, String) {
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert_eq!(output.status.code(), Some(code), "{stdout}{stderr}");
    (stdout, stderr)
}

#[track_caller]
pub fn assert_says(text: &str, words: &[&str]) {
    for words in words {
        assert!(text.contains(words), "no {words:?} in:\n{text}");
    }
}

/// A table without the column `seconds`, which is its last.
pub fn without_seconds(table: &str) -> String {
    let is_seconds = |cell: &str| cell == "seconds\n" || cell.trim_end().parse::<f64>().is_ok();
    let line = |line: &str| match line.rsplit_once(',') {
        Some((start, last)) if is_seconds(last) => format!("{start}\n"),
        _ => line.to_owned(),
    };
    table.split_inclusive('\n').map(line).collect()
}
