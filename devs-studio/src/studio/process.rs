//! Child processes that end with the studio, however it ends.
//!
//! On Unix each child joins the process group of a small shell, which reads a pipe from the studio.
//! The system closes that pipe even if the studio is killed, and the shell then kills the group.

use std::{
    io::{self, Write},
    process::{Child, Command, Stdio},
};

pub(super) struct Process {
    pub child: Child,
    keeper: Option<Child>,
}

impl Process {
    /// Starts the command, with pipes for its three streams.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut keeper = keep(command)?;
        match command.spawn() {
            Ok(child) => Ok(Self { child, keeper }),
            Err(error) => {
                _ = keeper.as_mut().map(Child::wait);
                Err(error)
            }
        }
    }

    /// Asks it to stop, as Ctrl-C does.
    pub fn interrupt(&mut self) {
        _ = match self.keeper.as_mut().and_then(|keeper| keeper.stdin.as_mut()) {
            Some(pipe) => pipe.write_all(b"\n"),
            None => self.child.kill(),
        };
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes the keeper's pipe.
        _ = self.keeper.as_mut().map(Child::wait);
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[cfg(unix)]
fn keep(command: &mut Command) -> io::Result<Option<Child>> {
    use std::{io::Read, os::unix::process::CommandExt};

    const SCRIPT: &str =
        "trap '' TERM HUP; echo; while read _; do kill -TERM 0; done; kill -KILL 0";
    let mut keeper = Command::new("/bin/sh")
        .args(["-c", SCRIPT])
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    // Once it has answered, its trap is set.
    keeper.stdout.take().map(|mut ready| ready.read_exact(&mut [0])).transpose()?;
    command.process_group(keeper.id().cast_signed());
    Ok(Some(keeper))
}

#[cfg(not(unix))]
fn keep(_: &mut Command) -> io::Result<Option<Child>> {
    Ok(None)
}
