//! The command that runs each top model of the source, and the defaults that it reports.

use std::{
    io::{BufRead, BufReader, Write},
    path::{Path, PathBuf},
    process::Command,
    sync::mpsc,
    thread,
    time::Duration,
};

use devs_edit::{Project, picture};
use serde::Serialize;
use serde_json::Value;

use super::process::Process;

const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Serialize)]
pub(super) struct Program {
    #[serde(skip)]
    binary: PathBuf,
    /// Its name in a catalogue.
    #[serde(skip)]
    selector: Option<String>,
    /// The default of each parameter, as `--set` would take it.
    defaults: Value,
}

/// `binaries` has the main source file and the executable of each.
pub(super) fn find(
    project: &Project,
    root: &Path,
    binaries: &[(PathBuf, PathBuf)],
) -> Vec<Option<Program>> {
    let picture = project.picture();
    let program = |found: &picture::Program| {
        let of = |file: &str| binaries.iter().find(|(main, _)| *main == root.join(file));
        let file = &found.source.file;
        let (main, binary) = of(file).or_else(|| of("src/main.rs")).or(binaries.first())?;
        let mut texts =
            project.sources().iter().filter(|(it, _)| *it == file || root.join(it) == *main);
        let is_in_catalogue = texts.any(|(_, text)| text.contains("catalogue("));
        let model = found.model.as_ref().and_then(|id| picture.model(id));
        let name = found.name.clone().or(model.map(|model| model.name.clone()));
        let selector = name.filter(|_| is_in_catalogue);
        let program = Program { binary: binary.clone(), selector, defaults: Value::Null };
        Some(Program { defaults: program.ask_defaults(root).unwrap_or_default(), ..program })
    };
    picture.programs.iter().map(program).collect()
}

impl Program {
    pub fn command(&self, root: &Path) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(&self.selector).current_dir(root);
        command
    }

    fn ask_defaults(&self, root: &Path) -> Option<Value> {
        let mut process = Process::start(self.command(root).arg("serve")).ok()?;
        process.child.stdin.take()?.write_all(b"{\"op\":\"describe\"}\n").ok()?;
        let lines = BufReader::new(process.child.stdout.take()?).lines().map_while(Result::ok);
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let mut replies = lines.filter_map(|line| serde_json::from_str::<Value>(&line).ok());
            sender.send(replies.find_map(|mut reply| reply.get_mut("parameters").map(Value::take)))
        });
        receiver.recv_timeout(PATIENCE).ok()?
    }
}
