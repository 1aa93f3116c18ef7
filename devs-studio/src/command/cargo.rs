//! Runs Cargo for `devs run`, with one line of progress in place of its own output.

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, IsTerminal},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use devs_files::error::{Error, Result};
use serde_json::Value;

use super::tell;

/// Builds a project, and returns the path of its program.
pub(super) fn build(project: &Path, name: &str, variable: (&str, &str)) -> Result<PathBuf> {
    let (target, log) = (project.join("target"), project.join("build.log"));
    let note = if target.exists() { "" } else { " (the first build compiles the toolkit too)" };
    let progress = Progress::start(format!("building {name}{note}"));
    let mut cargo = Command::new("cargo")
        .args(["build", "--release", "--message-format=json-render-diagnostics", "--target-dir"])
        .arg(target)
        // The user is waiting, so the model is compiled on all cores.
        .args(["--config", "profile.release.codegen-units=16", "--config", "profile.release.strip=true"])
        // Not "off": this lets the compiler inline across those units.
        .args(["--config", "profile.release.lto=false"])
        .envs([variable])
        // Cargo obeys the configuration of its working folder, and a model's folder is not trusted.
        .current_dir(project)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(File::create(&log).map_err(|error| Error::in_file(&log, error))?)
        .spawn()
        .map_err(|error| Error::new(format!("cannot start `cargo`, which builds the model: {error}; install Rust from https://rustup.rs")))?;

    let (sender, messages) = mpsc::channel();
    let lines = cargo.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
    thread::spawn(move || lines.map_while(io::Result::ok).try_for_each(|line| sender.send(line)));
    let (mut program, mut crates) = (None, 0);
    loop {
        match messages.recv_timeout(Duration::from_millis(250)) {
            Ok(line) => {
                let message: Value = serde_json::from_str(&line).unwrap_or_default();
                crates += usize::from(message["fresh"] == false);
                program = message["executable"].as_str().map(PathBuf::from).or(program);
            }
            Err(RecvTimeoutError::Timeout) => progress.show(crates),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    drop(progress);
    let has_succeeded = cargo.wait().is_ok_and(|status| status.success());
    program.filter(|_| has_succeeded).ok_or_else(|| failure(&log))
}

fn failure(log: &Path) -> Error {
    const MOST_LINES: usize = 30;
    let text = fs::read_to_string(log).unwrap_or_default();
    let lines = text.lines().skip_while(|line| !line.starts_with("error")).take(MOST_LINES);
    Error::new(format!(
        "the build failed; all that Cargo said is in {}\n{}",
        log.display(),
        lines.collect::<Vec<_>>().join("\n")
    ))
}

/// On a terminal it is redrawn, and wiped at the end. Elsewhere it is one plain line.
struct Progress {
    title: String,
    start: Instant,
    is_live: bool,
}

impl Progress {
    fn start(title: String) -> Self {
        let is_live = io::stderr().is_terminal();
        if !is_live {
            tell(&format!("{title}\n"));
        }
        Self { title, start: Instant::now(), is_live }
    }

    fn show(&self, crates: usize) {
        if self.is_live {
            let done = if crates > 1 { format!(", {crates} crates done") } else { String::new() };
            tell(&format!("\r\x1b[K{}: {} s{done}", self.title, self.start.elapsed().as_secs()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_live {
            tell("\r\x1b[K");
        }
    }
}
