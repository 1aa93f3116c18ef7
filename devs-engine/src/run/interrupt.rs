//! Ctrl-C, a lost terminal, and the signal with which a cluster ends a job.

use std::{
    process,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

use signal_hook::consts::{SIGINT, SIGTERM};

pub const EXIT_CODE: u8 = 130;

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static ACKNOWLEDGED: AtomicBool = AtomicBool::new(false);

/// From now on a signal asks the work to stop. If nobody [`acknowledge`]s it, as when a model is
/// stuck in a loop of its own, the process ends soon after and leaves no unfinished file.
pub fn install() {
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
        // Without a handler the signal still ends the process.
        _ = signal_hook::flag::register(signal, Arc::clone(&REQUESTED));
    }
    // A program that waits for this one names itself, so that its death counts as a signal.
    let owner = std::env::var("DEVS_PARENT").ok().and_then(|id| id.parse::<u32>().ok());
    let owner = owner.filter(|&id| id == parent());
    thread::spawn(move || {
        while !requested() {
            REQUESTED.fetch_or(owner.is_some_and(|id| id != parent()), Relaxed);
            thread::sleep(Duration::from_millis(100));
        }
        thread::sleep(Duration::from_secs(2));
        if ACKNOWLEDGED.load(Relaxed) {
            thread::sleep(Duration::from_secs(60));
        }
        devs_files::discard_drafts();
        process::exit(EXIT_CODE.into());
    });
}

/// `SIGHUP`, unless `nohup` has had it ignored, which a handler would undo.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    use std::io::{IsTerminal, stderr};

    use signal_hook::consts::SIGHUP;

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = ignored.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    // Only Linux says which signals are ignored. Elsewhere, `nohup` takes the terminal away.
    let is_heeded = ignored.map_or(stderr().is_terminal(), |mask| mask >> (SIGHUP - 1) & 1 == 0);
    is_heeded.then_some(SIGHUP)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}

/// A flag that is set whenever the process goes on after it was suspended.
pub fn watch_for_resumption() -> Arc<AtomicBool> {
    let is_resumed = Arc::default();
    #[cfg(unix)]
    {
        _ = signal_hook::flag::register(signal_hook::consts::SIGCONT, Arc::clone(&is_resumed));
    }
    is_resumed
}

pub fn requested() -> bool {
    REQUESTED.load(Relaxed)
}

fn parent() -> u32 {
    cfg_select! {
        unix => std::os::unix::process::parent_id(),
        _ => 0,
    }
}

/// Says that the work has stopped, and that what is worth keeping is being saved. That gets a
/// minute.
pub fn acknowledge() {
    ACKNOWLEDGED.store(true, Relaxed);
}
