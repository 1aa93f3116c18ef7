//! Child processes that end with the studio, however it ends.
//!
//! On Unix each child joins the process group of a small shell, which reads a pipe from the studio.
//! The system closes that pipe even if the studio is killed, and the shell then kills the group.

use std::{
    io::{self, Write},
    process::{Child, Command, Stdio},
};

use signal_hook::consts::{SIGINT, SIGTERM};

/// The signals at which the studio tidies up and ends.
pub(super) fn closing_signals() -> Vec<i32> {
    let hang_up = cfg_select! {
        unix => (!is_under_nohup()).then_some(signal_hook::consts::SIGHUP),
        _ => None,
    };
    [SIGINT, SIGTERM].into_iter().chain(hang_up).collect()
}

/// `nohup` makes a program ignore SIGHUP, and a handler would undo that. Linux lists the ignored
/// signals. Elsewhere the sign is that `nohup` takes the output away from the terminal.
#[cfg(unix)]
fn is_under_nohup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match ignored.and_then(|bits| u128::from_str_radix(bits.trim(), 16).ok()) {
        Some(bits) => bits & 1 == 1,
        None => !io::IsTerminal::is_terminal(&io::stderr()),
    }
}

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
